/** Between a host's floats and the core's samples. Both ways are exact for 24-bit audio. */
#pragma once

#include "common/dsp/exchange.h"

/** Truncates and saturates. NaN is 0. */
static inline TsSample ts_sample_from_float(float x)
{
    /* The bits of sizes are in the sizes' order, and compilers vectorise integer clamps best. */
    enum {
        OCTAVE = 1 << 23,
        EIGHT = 0x41000000,
        INFINITE = 0x7F800000
    };
    union {
        float x;
        int32_t bits;
    } number = {x};
    const int32_t size = number.bits & INT32_MAX;
    const int32_t held = size > INFINITE ? 0 : ts_min(size, EIGHT);
    number.bits = (number.bits ^ size) | (held + TS_SAMPLE_BITS * OCTAVE);
    return ts_min((TsSample)number.x, TS_HANDED_MAX);
}

/** Exact for what an instance gives out: see ts_hand_over(). */
static inline float ts_sample_to_float(TsSample x)
{
    return (float)x * (1.0F / (float)TS_FULL_SCALE);
}
