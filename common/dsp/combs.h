/** Schroeder's four feedback combs in parallel. */
#pragma once

#include "common/dsp/line.h"

enum {
    TS_COMBS = 4
};

typedef struct {
    TsLine line;
    uint32_t frames; /**< no fewer than a span has */
    TsRamp gain;     /**< from 0 to below 1 */
} TsComb;

/**
 * Feeds each comb a quarter of `in`. Writes the sum of their outputs, and to `other`, unless it is
 * NULL, a sum with the last two inverted. Each comb saturates at half a sample's range.
 */
void ts_combs(TsComb combs[TS_COMBS], TsSample *sum, TsSample *other, const TsSample *in,
              TsSpan span);
