/** A sum of products with a cosine and a sine, which holds a partial's size and phase. */
#pragma once

#include "common/dsp/vector.h"

typedef struct {
    TsWide re;
    TsWide im;
} TsPhasor;

/** Mirrored into the first quarter of the plane. */
static inline TsPhasor ts_phasor_sides(TsPhasor z)
{
    return (TsPhasor){z.re < 0 ? -z.re : z.re, z.im < 0 ? -z.im : z.im};
}

/** The longer side plus half the shorter: up to 12 % high. */
static inline TsWide ts_phasor_size(TsPhasor z)
{
    const TsPhasor sides = ts_phasor_sides(z);
    return sides.re > sides.im ? sides.re + sides.im / 2 : sides.im + sides.re / 2;
}

/** All that a phasor's angle needs: each side's size in 16 bits, inverted where it is negative. */
typedef struct {
    int32_t x;
    int32_t y;
} TsBearing;

static inline TsBearing ts_phasor_bearing(TsPhasor z)
{
    const TsPhasor sides = ts_phasor_sides(z);
    const int32_t excess = 48 - __builtin_clzll((uint64_t)(sides.re | sides.im) | 0x8000U);
    return (TsBearing){(int32_t)(sides.re >> excess) ^ (int32_t)(z.re >> 63),
                       (int32_t)(sides.im >> excess) ^ (int32_t)(z.im >> 63)};
}

/** Of bearings, within 0.0001 radians. */
TS_INLINE TsVectorBits ts_v_angle(TsVector x, TsVector y)
{
    const TsVector across = x ^ (x >> 31);
    const TsVector up = y ^ (y >> 31);
    const TsVector longer = ts_v_max(ts_v_max(across, up), ts_v_all(1));
    const TsVector slope = ts_v_quotient(ts_v_min(across, up), longer) << (TS_FRAC_BITS - 15);

    /* A minimax fit of atan(x)/x in quarter turns, which is how a TsFrac reads a phase. */
    const TsVector square = ts_v_mul(slope, slope);
    TsVector series = ts_v_all(TS_FRAC(0.0132640));
    series = TS_FRAC(-0.0541974) + ts_v_mul(series, square);
    series = TS_FRAC(0.1146813) + ts_v_mul(series, square);
    series = TS_FRAC(-0.2102752) + ts_v_mul(series, square);
    series = TS_FRAC(0.6365345) + ts_v_mul(series, square);
    const TsVector eighth = ts_v_mul(series, slope);
    const TsVector quarter = ts_v_choose(ts_v_less(across, up), TS_QUARTER_TURN - eighth, eighth);

    const TsVectorBits left = (TsVectorBits)(x >> 31);
    const TsVectorBits below = (TsVectorBits)(y >> 31);
    const TsVectorBits half = ((TsVectorBits)quarter ^ left) - left + (left << 31);
    return (half ^ below) - below;
}

static inline TsPhase ts_phasor_angle(TsPhasor z)
{
    const TsBearing bearing = ts_phasor_bearing(z);
    return TS_V_LANE(ts_v_angle(ts_v_all(bearing.x), ts_v_all(bearing.y)), 0);
}
