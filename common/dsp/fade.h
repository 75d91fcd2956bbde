/** Switches without clicks. Call each ts_*_to() at every tick. */
#pragma once

#include "common/dsp/tick.h"

enum {
    TS_FADE_MS = 20
};

/** A tick's share of a crossfade that lasts `ms`. */
static inline TsFrac ts_fade_step(uint32_t ms, uint32_t rate)
{
    return TS_ONE / (int32_t)(rate * ms / 1000 / TS_TICK) + 1;
}

/** A TsFrac gain that eases between 0 and 1, and can turn back on the way. */
typedef struct {
    TsRamp gain;
    TsFrac progress;
} TsToggle;

/** The rare part of ts_toggle_to(). */
void ts_toggle_move(TsToggle *toggle, TsFrac goal, TsTick *tick);

static inline void ts_toggle_to(TsToggle *toggle, bool on, TsTick *tick)
{
    const TsFrac goal = on ? TS_ONE : 0;
    if (toggle->progress != goal || toggle->gain.step != 0) {
        ts_toggle_move(toggle, goal, tick);
    }
}

static inline bool ts_toggle_is_off(const TsToggle *toggle)
{
    return ts_ramp_rests_at(toggle->gain, 0);
}

/** A crossfade between two settings. A further change waits for its end. */
typedef struct {
    int32_t from;
    int32_t to;
    TsToggle arrival; /**< the weight of `to` */
} TsFade;

/** Returns true at the first tick and whenever a crossfade begins. */
bool ts_fade_to(TsFade *fade, int32_t wanted, TsTick *tick);

/** When false, only `to` counts. */
static inline bool ts_fade_is_moving(const TsFade *fade)
{
    return fade->from != fade->to;
}

/** For a setting that cannot run twice: the level dips to 0, and it changes there. */
typedef struct {
    int32_t setting;
    TsToggle level;
} TsDip;

/** Returns true at the first tick and whenever `setting` changes. */
bool ts_dip_to(TsDip *dip, int32_t wanted, TsTick *tick);
