/** A sum of products with a cosine and a sine, which holds a partial's size and phase. */
#pragma once

#include "common/dsp/fixed.h"

typedef struct {
    TsWide re;
    TsWide im;
} TsPhasor;

/** The longer side plus half the shorter: up to 12 % high. */
static inline TsWide ts_phasor_size(TsPhasor z)
{
    const TsWide a = z.re < 0 ? -z.re : z.re;
    const TsWide b = z.im < 0 ? -z.im : z.im;
    return a > b ? a + b / 2 : b + a / 2;
}

/** Within 0.0001 radians. */
static inline TsPhase ts_phasor_angle(TsPhasor z)
{
    const TsWide wide_x = z.re < 0 ? -z.re : z.re;
    const TsWide wide_y = z.im < 0 ? -z.im : z.im;
    const int32_t excess = ts_max(48 - __builtin_clzll((uint64_t)(wide_x | wide_y) | 1U), 0);
    const int32_t x = (int32_t)(wide_x >> excess);
    const int32_t y = (int32_t)(wide_y >> excess);
    const TsFrac slope =
        ts_reformat((ts_min(x, y) << 15) / ts_max(ts_max(x, y), 1), 15, TS_FRAC_BITS);

    /* A minimax fit of atan(x)/x in quarter turns, which is how a TsFrac reads a phase. */
    const TsFrac square = ts_mul(slope, slope);
    TsFrac series = TS_FRAC(0.0132640);
    series = TS_FRAC(-0.0541974) + ts_mul(series, square);
    series = TS_FRAC(0.1146813) + ts_mul(series, square);
    series = TS_FRAC(-0.2102752) + ts_mul(series, square);
    series = TS_FRAC(0.6365345) + ts_mul(series, square);
    TsPhase angle = (TsPhase)ts_mul(series, slope);
    angle = y > x ? TS_QUARTER_TURN - angle : angle;
    angle = z.re < 0 ? 2U * TS_QUARTER_TURN - angle : angle;
    return z.im < 0 ? -angle : angle;
}
