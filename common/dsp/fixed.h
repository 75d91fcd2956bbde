/**
 * The core's number formats and the operations on them. Qm.n has n fraction bits.
 *
 * Samples stay within ±8 (18 dB over full scale), which leaves one guard bit: the sum or
 * difference of two never wraps, and ts_limit() brings it back into range.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

_Static_assert((-3 >> 1) == -2, "a right shift must round down");
_Static_assert((int32_t)UINT32_MAX == -1, "conversion to a signed type must wrap");

typedef int32_t TsSample; /**< Q4.27 audio, full scale 1 */
typedef int32_t TsFrac;   /**< Q1.30 coefficient, within ±1 unless stated */
typedef int32_t TsGain;   /**< Q8.23 gain, below 256 (48 dB) */
typedef int32_t TsLog;    /**< Q5.26 logarithm to base 2 */
typedef int32_t TsDelay;  /**< Q15.16 frames, for delays that move */
typedef uint32_t TsPhase; /**< Q0.32 turns, wrapping */
typedef int64_t TsWide;   /**< a product, or a sum of products */

enum {
    TS_SAMPLE_BITS = 27,
    TS_FRAC_BITS = 30,
    TS_GAIN_BITS = 23,
    TS_LOG_BITS = 26,
    TS_DELAY_BITS = 16,

    TS_FULL_SCALE = 1 << TS_SAMPLE_BITS,
    TS_SAMPLE_MAX = (8 << TS_SAMPLE_BITS) - 1,
    TS_SAMPLE_MIN = -(8 << TS_SAMPLE_BITS),
    TS_ONE = 1 << TS_FRAC_BITS,
    TS_UNITY_GAIN = 1 << TS_GAIN_BITS,
    TS_OCTAVE = 1 << TS_LOG_BITS,
    TS_ONE_FRAME = 1 << TS_DELAY_BITS,
    TS_QUARTER_TURN = 1 << 30,
};

/** Literals. The compiler folds them, so no floating point is left at run time. */
#define TS_ROUNDED(x) ((int32_t)(((int64_t)((x)*2.0) + ((x) < 0 ? -1 : 1)) / 2))
#define TS_SAMPLE(x) TS_ROUNDED((x) * (double)TS_FULL_SCALE)
#define TS_FRAC(x) TS_ROUNDED((x) * (double)TS_ONE)
#define TS_GAIN(x) TS_ROUNDED((x) * (double)TS_UNITY_GAIN)
#define TS_LOG(x) TS_ROUNDED((x) * (double)TS_OCTAVE)

#define TS_COUNT(array) ((uint32_t)(sizeof(array) / sizeof((array)[0])))

static inline int32_t ts_min(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static inline int32_t ts_max(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

static inline uint32_t ts_fewer(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static inline uint32_t ts_more(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

static inline int32_t ts_clamp(int32_t x, int32_t lowest, int32_t highest)
{
    return ts_min(ts_max(x, lowest), highest);
}

static inline TsWide ts_clamp_wide(TsWide x, TsWide lowest, TsWide highest)
{
    const TsWide raised = x > lowest ? x : lowest;
    return raised < highest ? raised : highest;
}

/** `x` must be above INT32_MIN. */
static inline int32_t ts_abs(int32_t x)
{
    return x < 0 ? -x : x;
}

/** `magnitude` with the sign of `x`. */
static inline int32_t ts_with_sign(int32_t magnitude, int32_t x)
{
    return x < 0 ? -magnitude : magnitude;
}

/** `x` must not be 0. */
static inline int32_t ts_leading_zeros(uint32_t x)
{
    return __builtin_clz(x);
}

/** Saturates to the range of a sample. */
static inline TsSample ts_limit(int32_t x)
{
#ifdef __ARM_FEATURE_SAT
    return (TsSample)__builtin_arm_ssat(x, 31);
#else
    return ts_clamp(x, TS_SAMPLE_MIN, TS_SAMPLE_MAX);
#endif
}

static inline TsSample ts_add(TsSample a, TsSample b)
{
    return ts_limit(a + b);
}

static inline TsSample ts_subtract(TsSample a, TsSample b)
{
    return ts_limit(a - b);
}

static inline TsSample ts_mean(TsSample a, TsSample b)
{
    return (a + b) >> 1;
}

static inline TsWide ts_product(int32_t a, int32_t b)
{
    return (TsWide)a * b;
}

/** Takes products with a TsFrac back to the other factor's format, rounding down. Must fit. */
static inline int32_t ts_narrow(TsWide sum)
{
    /* The unsigned shift gives the same low word, and AVX2 has no signed one. */
    return (int32_t)(uint32_t)((uint64_t)sum >> TS_FRAC_BITS);
}

/** As ts_narrow(), but never away from zero, so that feedback dies out completely. */
static inline int32_t ts_narrow_inward(TsWide sum)
{
    const int32_t below = ts_narrow(sum);
    return below + (int32_t)((uint32_t)below >> 31);
}

/** x·k in the format of `x`, rounded down. Exact for k = 1. */
static inline int32_t ts_mul(int32_t x, TsFrac k)
{
    return ts_narrow(ts_product(x, k));
}

/** x·k for feedback paths: see ts_narrow_inward(). */
static inline int32_t ts_mul_inward(int32_t x, TsFrac k)
{
    return ts_narrow_inward(ts_product(x, k));
}

/** From `a` at weight 0 to `b` at weight 1, exact at both ends. */
static inline TsSample ts_blend(TsSample a, TsSample b, TsFrac weight)
{
    return a + ts_mul(b - a, weight);
}

/** Takes products with a TsGain back to a sample, rounding down and saturating. */
static inline TsSample ts_narrow_gain(TsWide sum)
{
    return (TsSample)ts_clamp_wide(sum >> TS_GAIN_BITS, TS_SAMPLE_MIN, TS_SAMPLE_MAX);
}

static inline TsSample ts_amplify(TsSample x, TsGain gain)
{
    return ts_narrow_gain(ts_product(x, gain));
}

/** Moves a number between formats: down rounds down, and up must fit. */
static inline int32_t ts_reformat(int32_t x, int32_t from_bits, int32_t to_bits)
{
    return to_bits >= from_bits ? x * (1 << (to_bits - from_bits)) : x >> (from_bits - to_bits);
}

/** x·numerator/denominator to the nearest, which must fit. Slow: for coefficients. */
static inline int32_t ts_scale(int32_t x, int32_t numerator, int32_t denominator)
{
    const TsWide product = ts_product(x, numerator);
    return (
        int32_t)((product + ((product < 0) == (denominator < 0) ? denominator : -denominator) / 2) /
                 denominator);
}

/** numerator/denominator as a TsFrac, which must be below 2. Slow: for coefficients. */
static inline TsFrac ts_fraction(int32_t numerator, int32_t denominator)
{
    return ts_scale(TS_ONE, numerator, denominator);
}
