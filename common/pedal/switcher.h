/**
 * Two chains side by side, so that one can ring out while the other takes over, and after them the
 * bypass, master mix and volume. With one chain at rest, the output is that chain's, bit for bit.
 */
#pragma once

#include "common/dsp/fade.h"
#include "common/engine/glide.h"
#include "common/pedal/assignment.h"

enum {
    TS_CHAIN_LANES = 2,
    TS_SWITCH_MS = 10
};

typedef struct {
    TsChain chain;
    bool running; /**< its memory is in use */
    bool fed;     /**< it gets the input */
    bool heard;
    bool replaced; /**< it only rings out */
    bool closing;  /**< it stops running once it is out of hearing */
    TsToggle input;
    TsToggle output;
} TsLane;

/** Change the flags between two ticks, and then call ts_switcher_stir(). */
typedef struct {
    TsLane lanes[TS_CHAIN_LANES];
    bool bypassed; /**< the input goes straight through, beside what the lanes still give */
    bool muted;
    bool overloaded; /**< it has stopped both lanes, and bypasses until this is cleared */

    uint32_t rate;
    uint32_t overruns;   /**< lately */
    uint32_t overran_at; /**< frame */
    uint32_t since_tick; /**< for ts_switcher_play() */
    bool started;
    bool restless;
    TsChain *alone; /**< the chain, while nothing else touches the sound */
    TsGlide master[TS_MASTER_CONTROLS];
    TsGlidePoles poles;
    TsToggle through;
    TsToggle unmuted;
    TsRamp wet;
    TsRamp dry;
} TsSwitcher;

/** Until the first tick, every change takes hold at once. */
void ts_switcher_init(TsSwitcher *switcher, uint32_t rate);

static inline void ts_switcher_stir(TsSwitcher *switcher)
{
    switcher->restless = true;
}

void ts_switcher_set_master(TsSwitcher *switcher, TsMasterControl control, TsValue value);

/** Does the first tick's work now, so that the first block is no slower than the rest. */
void ts_switcher_start(TsSwitcher *switcher);

/**
 * Tells it that a block was late, at a frame of any steady count. It cuts a replaced chain's trails
 * at once. With none to cut, the third such block, each within 10 s of the last, overloads it.
 */
void ts_switcher_shed(TsSwitcher *switcher, uint32_t frame);

/** Plays TS_TICK frames in place. A mono input must be in both buffers. */
void ts_switcher_process(TsSwitcher *switcher, TsSample *const audio[TS_MAX_CHANNELS]);

/** The same for any number of frames, as a host asks for them. Use one of the two throughout. */
void ts_switcher_play(TsSwitcher *switcher, TsSample *const audio[TS_MAX_CHANNELS],
                      uint32_t frames);
