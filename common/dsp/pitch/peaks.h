/** Finds the frequencies of a sound's partials in its power spectrum. */
#pragma once

#include "common/dsp/fixed.h"

/** Q15.16 bins. Bin m covers the frequencies from m to m + 1. */
typedef int32_t TsBins;

enum {
    TS_BIN_BITS = 16,
    TS_ONE_BIN = 1 << TS_BIN_BITS,
    TS_BINS = 256,
    TS_MOST_PEAKS = 40,
};

typedef struct {
    uint32_t count;
    TsBins at[TS_MOST_PEAKS]; /**< rising, and at least a bin apart */
} TsPeaks;

/** Keeps the strongest peaks of a spectrum under a Hann window, to 52 dB below the top. */
void ts_peaks_find(TsPeaks *peaks, const TsWide power[TS_BINS]);
