/** Times a plugin in the lilv host. All figures are nanoseconds a frame. */
#pragma once

#include "tests/lilv/hosted.h"
#include "tests/support/signals.h"

typedef enum {
    TS_USUAL,          /**< blocks of 128 */
    TS_SHORT,          /**< blocks of 16 */
    TS_IN_MOTION,      /**< one control swept at every block */
    TS_OFF_TICK,       /**< blocks of 128, where the first sound came part of the way into one */
    TS_SHORT_OFF_TICK, /**< the same in blocks of 16 */
    TS_WORST,          /**< the slowest block of 128 */
    TS_SCENARIOS,
} TsScenario;

/** What the rounds so far have shown. The fastest counts, as noise only ever adds time. */
typedef struct {
    TsHosted *hosted;
    float *knob;
    bool has_ticks; /**< a peer has none to be off */
    double best[TS_SCENARIOS];
    GArray *best_blocks; /**< of double: each block's fastest round */
} TsTiming;

TsTiming ts_timing_new(TsHosted *hosted, const char *knob, bool has_ticks);

/** CPU time counts all threads of the process. */
void ts_timing_play(TsTiming *timing, TsScenario scenario, const TsSignal *audio);

/** Plays `audio` once in each scenario. */
void ts_timing_round(TsTiming *timing, const TsSignal *audio);

/** Lets any tail end, and returns the fastest of some seconds of the silence after it. */
double ts_timing_silence(const TsTiming *timing, int rounds);

void ts_timing_clear(TsTiming *timing);
