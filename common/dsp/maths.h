/** Elementary functions in integers, each good to about 2^-26. */
#pragma once

#include "common/dsp/loop.h"

#define TS_LN_2 0.6931471805599453

enum {
    TS_OCTAVE_STEP_BITS = 6,
    TS_OCTAVE_STEPS = 1 << TS_OCTAVE_STEP_BITS
};

extern const TsFrac ts_exp2_steps[TS_OCTAVE_STEPS]; /**< 2^(i/64) */

/** 1/(1 + i/64) rounded up, and -log2 of that. The last pair is padding for ts_v_rows(). */
extern const TsFrac ts_log2_steps[TS_OCTAVE_STEPS + 1][2];

/** Taylor's series for log2(1 + x)/x, from the highest power down. */
static const TsFrac ts_log2_series[] = {TS_FRAC(-1 / (4 * TS_LN_2)), TS_FRAC(1 / (3 * TS_LN_2)),
                                        TS_FRAC(-1 / (2 * TS_LN_2)), TS_FRAC(1 / TS_LN_2)};

/** 2^x with `bits` fraction bits, rounded down. It must fit. */
static inline int32_t ts_exp2(TsLog x, int32_t bits)
{
    enum {
        REST_BITS = TS_LOG_BITS - TS_OCTAVE_STEP_BITS
    };
    const int32_t shift = TS_FRAC_BITS - bits - (x >> TS_LOG_BITS);
    const TsFrac step = ts_exp2_steps[(x >> REST_BITS) & (TS_OCTAVE_STEPS - 1)];
    const int32_t rest = (x & ((1 << REST_BITS) - 1)) << (32 - TS_LOG_BITS); /* Q32 */

    /* Taylor's series for (2^rest - 1)/rest, in Q31. */
    int32_t series = TS_FRAC(2 * TS_LN_2 * TS_LN_2 * TS_LN_2 / 6);
    series = ts_mul_high_add(TS_FRAC(2 * TS_LN_2 * TS_LN_2 / 2), series, rest);
    series = ts_mul_high_add(TS_FRAC(2 * TS_LN_2), series, rest);
    return ts_mul_high_add(step, step, ts_mul_high(series, 2 * rest)) >> ts_min(shift, 31);
}

/** log2 of a TsFrac from 1 to just below 2, as a TsFrac. */
static inline TsFrac ts_log2_of_mantissa(TsFrac mantissa)
{
    const int32_t step = (mantissa >> (TS_FRAC_BITS - TS_OCTAVE_STEP_BITS)) & (TS_OCTAVE_STEPS - 1);
    const int32_t rest = (int32_t)(uint32_t)(ts_product(mantissa, ts_log2_steps[step][0]) >>
                                             (2 * TS_FRAC_BITS - 32)); /* Q32: the 1 drops off */
    TsFrac series = ts_log2_series[0];
    TS_UNROLL(3)
    for (uint32_t i = 1; i < TS_COUNT(ts_log2_series); i++) {
        series = ts_mul_high_add(ts_log2_series[i], series, rest);
    }
    return ts_mul_high_add(ts_log2_steps[step][1], series, rest);
}

/** log2 of an `x` above 0 that has `bits` fraction bits. */
static inline TsLog ts_log2(int32_t x, int32_t bits)
{
    const int32_t shift = ts_leading_zeros((uint32_t)x) - 1;
    return (TS_FRAC_BITS - bits - shift) * TS_OCTAVE +
           ts_reformat(ts_log2_of_mantissa(x << shift), TS_FRAC_BITS, TS_LOG_BITS);
}

/** log2(1 + 2^x): 0 far below 0, and x far above. */
TsLog ts_softplus(TsLog x);

/** A minimax fit of sin(x·π/2)/x in x², from the highest power down. */
static const TsFrac ts_sine_series[] = {TS_FRAC(0.0001508171603), TS_FRAC(-0.0046722203),
                                        TS_FRAC(0.0796884748), TS_FRAC(-0.6459633582),
                                        TS_FRAC(1.5707962899)};

/** Never beyond ±1. */
static inline TsFrac ts_sine(TsPhase phase)
{
    /* Folded into the quarter turns either side of zero, which a TsFrac reads as ±1. */
    const bool falling = (int32_t)(phase + TS_QUARTER_TURN) < 0;
    const TsFrac x = (TsFrac)(falling ? 2U * TS_QUARTER_TURN - phase : phase);
    const TsFrac square = ts_mul(x, x);

    TsFrac series = ts_sine_series[0];
    TS_UNROLL(4)
    for (uint32_t i = 1; i < TS_COUNT(ts_sine_series); i++) {
        series = ts_sine_series[i] + ts_mul(series, square);
    }
    return ts_clamp(ts_mul(series, x), -TS_ONE, TS_ONE);
}

static inline TsFrac ts_cosine(TsPhase phase)
{
    return ts_sine(phase + TS_QUARTER_TURN);
}

/** The raised cosine: 0 at the start of a turn, and 1 at its middle. */
static inline TsFrac ts_hann(TsPhase phase)
{
    return TS_ONE / 2 - ts_cosine(phase) / 2;
}

/** Of an `x` from 0 to 2, rounded down. */
TsFrac ts_sqrt(TsFrac x);

/** 1/x in Q2.29, for a TsFrac from 1 to just below 2: one 32-bit division and a Newton step. */
static inline int32_t ts_reciprocal(TsFrac mantissa)
{
    const int32_t guess = (int32_t)(0x80000000U / ((uint32_t)mantissa >> 15)) << 13;
    const int32_t excess =
        (int32_t)(uint32_t)(ts_product(guess, mantissa) >> 27); /* Q32, as above */
    return guess - ts_mul_high(guess, excess);
}

/**
 * x/divisor with `bits` more fraction bits than their formats give, good to 2^-26 of itself.
 * It takes one 32-bit division, which the Cortex-M7 has, in place of a 64-bit one. The divisor
 * is above 0, `bits` at most 29, and the result must fit.
 */
static inline int32_t ts_divide(TsWide x, int32_t divisor, int32_t bits)
{
    const int32_t shift = ts_leading_zeros((uint32_t)divisor) - 1;
    const int32_t scaled = (int32_t)((x * (1 << shift)) >> (TS_FRAC_BITS - bits + 1));
    return (int32_t)(ts_product(scaled, ts_reciprocal(divisor << shift)) >> (TS_FRAC_BITS - 2));
}
