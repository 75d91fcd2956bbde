/** The first taps of a response, convolved directly and so without latency. */
#pragma once

#include "common/dsp/fixed.h"

enum {
    TS_FIR_TAPS = 128,
    TS_FIR_MOST_FRAMES = 128,
    TS_FIR_SPARE_WORDS = 16,
    /** Taps are this many bits short of a TsFrac, so that no sum can pass 64 bits. */
    TS_FIR_GUARD_BITS = 5,
    /** Results are sums of sample·TsFrac, shifted down by this. 2^22 taps then fit. */
    TS_CONVOLVED_DROP = 20,
};

/**
 * out[i] = Σ taps[j]·in[i + j], so the taps are in reverse order and `in` starts
 * TS_FIR_TAPS - 1 frames before the first result. TS_FIR_SPARE_WORDS after `in` must be
 * readable, and any of the TS_FIR_MOST_FRAMES of `out` may be written.
 */
void ts_fir(TsWide *out, const int32_t *taps, const TsSample *in, uint32_t frames);
