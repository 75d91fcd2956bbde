/**
 * a - ln cosh a, the area between tanh and 1, as a cubic Hermite spline from 0 to 8.
 *
 * Segment i starts at i/16. Its term n multiplies t^n, for t from 0 to 1, and has 31 + n
 * fraction bits. The last segment ends level. The slope gives tanh to within 4e-6.
 */
#pragma once

#include <stdint.h>

enum {
    TS_TANH_SEGMENT_BITS = 4,
    TS_TANH_SEGMENTS = 8 << TS_TANH_SEGMENT_BITS
};

extern const int32_t ts_tanh_spline[TS_TANH_SEGMENTS][4];
