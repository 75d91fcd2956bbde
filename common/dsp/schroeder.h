/**
 * Schroeder's reverberator.
 *
 *     in ─ four combs ─┬─ sum ──────────────────────── two all-passes ─ left
 *                      └─ sum, the last two inverted ─ two all-passes ─ right
 */
#pragma once

#include "common/dsp/delay_ring.h"

enum {
    TS_COMBS = 4,
    TS_DIFFUSERS = 2, /**< on each side */
};

/**
 * `rings` are the combs', then the all-passes' of each channel of `out`. Each comb gets a quarter
 * of `in`, and saturates at half a sample's range. Their `gains` lie from 0 to below 1.
 */
void ts_schroeder(TsDelayRing *rings, const TsRamp gains[TS_COMBS], const TsSample *in,
                  const TsBlock *out);
