/** Schroeder's four feedback combs in parallel. */
#pragma once

#include "common/dsp/line.h"

enum {
    TS_COMBS = 4
};

typedef struct {
    TsLine lines[TS_COMBS];
    uint32_t frames[TS_COMBS]; /**< no fewer than a span has */
    TsRamp gains[TS_COMBS];
} TsCombs;

/**
 * Feeds each comb a quarter of `in`. Writes the sum of their outputs, and to `other`, unless it is
 * NULL, a sum with the middle two inverted. The two sums are all but uncorrelated.
 */
void ts_combs(TsCombs *combs, TsSample *sum, TsSample *other, const TsSample *in, TsSpan span);
