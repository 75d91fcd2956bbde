/**
 * Mix and bypass, the same for every effect.
 *
 *     in ─┬─ × engaged ─ effect ─ × wet ─┐
 *         ├─ align ────────────── × dry ─┴─ make-up ─┐
 *         └────────────────────────────── × through ─┴─ out
 */
#pragma once

#include "common/dsp/block.h"
#include "common/dsp/fade.h"
#include "common/engine/effect.h"

/** How much of that is at work. */
typedef enum {
    TS_ROUTE_ANY,
    TS_ROUTE_PLAIN, /**< only dry and wet */
    TS_ROUTE_WET,
} TsMixRoute;

typedef struct {
    TsToggle engaged;
    TsToggle trails;
    TsFrac mix;
    TsRamp wet;
    TsRamp dry;
    TsRamp make_up; /**< a TsGain less unity */
    TsRamp through;
    TsMixRoute route;
    bool settled; /**< until a setting changes, further ticks would change nothing */
} TsMixer;

/** Call at every tick until it has settled, with `mix` and `make_up` set. */
void ts_mixer_tune(TsMixer *mixer, const TsEffect *effect, bool enabled, bool trails, TsTick *tick);

/** True when bypass has faded the effect out of hearing. */
static inline bool ts_mixer_is_bypassed(const TsMixer *mixer)
{
    return mixer->engaged.progress == 0 && ts_ramp_rests_at(mixer->through, TS_ONE) &&
           ts_toggle_is_off(&mixer->trails);
}

static inline bool ts_mixer_is_engaged(const TsMixer *mixer)
{
    return ts_ramp_rests_at(mixer->engaged.gain, TS_ONE);
}

/**
 * Unless it is engaged, call before the effect plays the block. Its delay lines would record an
 * unfaded switch as a click.
 */
void ts_mixer_fade_input(const TsMixer *mixer, TsBlock *block,
                         TsSample faded[TS_MAX_CHANNELS][TS_BLOCK]);

/** Two routes of ts_mixer_mix(). The plain one gives the same bits in one pass. */
void ts_mixer_mix_any(const TsMixer *mixer, const TsEffect *effect, void *state, const TsBlock *wet,
                      TsSample *const audio[]);
void ts_mixer_mix_plainly(const TsMixer *mixer, const TsBlock *block, TsSample *const audio[]);

/** Mixes what the effect has played into `audio`, and rounds that by ts_hand_over(). */
static inline void ts_mixer_mix(const TsMixer *mixer, const TsEffect *effect, void *state,
                                const TsBlock *wet, TsSample *const audio[])
{
    if (mixer->route == TS_ROUTE_WET) {
        ts_block_hand_over(audio[0], wet->out[0], wet->span.frames);
        if (wet->channels == 2) {
            ts_block_hand_over(audio[1], wet->out[1], wet->span.frames);
        }
    } else if (mixer->route == TS_ROUTE_PLAIN) {
        ts_mixer_mix_plainly(mixer, wet, audio);
    } else {
        ts_mixer_mix_any(mixer, effect, state, wet, audio);
    }
}
