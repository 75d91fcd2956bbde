/**
 * The operations of fixed.h on TS_VECTOR_WORDS numbers at once: eight with AVX2, four with NEON and
 * one elsewhere. A loop is written once with them, and gives the same bits at every width.
 *
 * C's own +, -, *, &, |, ^ and shifts work on a TsVector too, also with a plain number.
 * vector/scalar.h says what each processor has to supply.
 */
#pragma once

#include "common/dsp/maths.h"

#if defined(__AVX2__)
#include "common/dsp/vector/avx2.h"
#elif defined(__aarch64__) && defined(__ARM_NEON)
#include "common/dsp/vector/neon.h"
#else
#include "common/dsp/vector/scalar.h"
#endif

/**
 * Runs the statements for each vector of `frames`. It starts at frame `i`, and `lanes` of it are in
 * use. `steady` is as for TS_EACH_FRAME(). No frame may read memory that another writes.
 */
#if TS_VECTOR_WORDS == 1
#define TS_EACH_VECTOR(frames, steady, ...) \
    TS_EACH_FRAME_APART(frames, steady, const uint32_t lanes = 1; __VA_ARGS__)
#else
#define TS_EACH_VECTOR(frames, steady, ...)                          \
    do {                                                             \
        if ((frames) % TS_VECTOR_WORDS == 0 && (steady)) {           \
            for (size_t i = 0; i < (frames); i += TS_VECTOR_WORDS) { \
                const uint32_t lanes = TS_VECTOR_WORDS;              \
                __VA_ARGS__;                                         \
            }                                                        \
        } else {                                                     \
            TS_VECTOR_LOOP(frames, __VA_ARGS__);                     \
        }                                                            \
    } while (0)
#endif

/** The same for a long body, which the pedal has no room to unroll. */
#define TS_VECTOR_LOOP(frames, ...)                                \
    do {                                                           \
        const size_t end = (frames);                               \
        size_t i = 0;                                              \
        for (; i + TS_VECTOR_WORDS <= end; i += TS_VECTOR_WORDS) { \
            const uint32_t lanes = TS_VECTOR_WORDS;                \
            __VA_ARGS__;                                           \
        }                                                          \
        if (TS_VECTOR_WORDS > 1 && __builtin_expect(i < end, 0)) { \
            const uint32_t lanes = (uint32_t)(end - i);            \
            __VA_ARGS__;                                           \
        }                                                          \
    } while (0)

/** For arrays that are padded to whole vectors. */
TS_INLINE TsVector ts_v_get(const int32_t *from)
{
    return ts_v_load(from, TS_VECTOR_WORDS);
}

TS_INLINE void ts_v_put(int32_t *to, TsVector x)
{
    ts_v_store(to, x, TS_VECTOR_WORDS);
}

/** For what has no form in vectors: replaces each lane of `x`, called `lane`, by the expression. */
#define TS_EACH_LANE(x, lane, ...)                     \
    do {                                               \
        int32_t words[TS_VECTOR_WORDS];                \
        ts_v_store(words, (x), TS_VECTOR_WORDS);       \
        for (size_t n = 0; n < TS_VECTOR_WORDS; n++) { \
            const int32_t lane = words[n];             \
            words[n] = __VA_ARGS__;                    \
        }                                              \
        (x) = ts_v_load(words, TS_VECTOR_WORDS);       \
    } while (0)

/** The last lane in use, in the last vector of `frames`. */
TS_INLINE int32_t ts_v_last(TsVector x, uint32_t frames)
{
    return TS_V_LANE(x, (frames - 1) % TS_VECTOR_WORDS);
}

/** A TsRamp on its way through a span. Lanes past the span's end may wrap. */
typedef struct {
    TsVectorBits value;
    TsVectorBits stride;
} TsVectorRamp;

/** As ts_v_ramp(), for a loop that has no copy for a steady ramp. */
TS_INLINE TsVectorRamp ts_v_moving_ramp(TsRamp ramp, TsSpan span)
{
    const TsVectorBits ahead =
        (TsVectorBits)ts_v_lane_numbers() + (span.since_tick + 1 - TS_TICK - TS_VECTOR_WORDS);
    const TsVectorBits step = (TsVectorBits)ts_v_all(ramp.step);
    return (TsVectorRamp){(uint32_t)ramp.target + ahead * step, TS_VECTOR_WORDS * step};
}

TS_INLINE TsVectorRamp ts_v_ramp(TsRamp ramp, TsSpan span)
{
    if (TS_VECTOR_WORDS > 1 && ramp.step == 0) {
        return (TsVectorRamp){(TsVectorBits)ts_v_all(ramp.target), (TsVectorBits)ts_v_all(0)};
    }
    return ts_v_moving_ramp(ramp, span);
}

/** Its values at the next vector's frames. */
TS_INLINE TsVector ts_v_next(TsVectorRamp *ramp)
{
    ramp->value += ramp->stride;
    return (TsVector)ramp->value;
}

/** x·2^bits, wrapping. */
TS_INLINE TsVector ts_v_shift_up(TsVector x, int32_t bits)
{
    return (TsVector)((TsVectorBits)x << bits);
}

TS_INLINE TsVector ts_v_shift_each_up(TsVector x, TsVector bits)
{
    return (TsVector)((TsVectorBits)x << (TsVectorBits)bits);
}

/** Shifts zeros in from the top. */
TS_INLINE TsVector ts_v_shift_down(TsVector x, int32_t bits)
{
    return (TsVector)((TsVectorBits)x >> bits);
}

TS_INLINE TsVector ts_v_clamp(TsVector x, int32_t lowest, int32_t highest)
{
    return ts_v_min(ts_v_max(x, ts_v_all(lowest)), ts_v_all(highest));
}

TS_INLINE TsVector ts_v_limit(TsVector x)
{
    return TS_V_SATURATE(x, 31);
}

TS_INLINE TsVector ts_v_inward(TsVector x)
{
    return x + ts_v_shift_down(x, 31);
}

TS_INLINE TsVector ts_v_narrow(TsWideVector sum)
{
    return ts_v_word_at(sum, TS_FRAC_BITS);
}

TS_INLINE TsVector ts_v_mul(TsVector x, TsVector k)
{
    return ts_v_narrow(ts_v_product(x, k));
}

TS_INLINE TsVector ts_v_mul_quick(TsVector x, TsVector k)
{
    return 2 * ts_v_inward(ts_v_mul_high(x, 2 * k));
}

TS_INLINE TsVector ts_v_blend(TsVector a, TsVector b, TsVector weight)
{
    return a + ts_v_mul(b - a, weight);
}

#define TS_V_NARROW_SATURATING(wide, bits)                                           \
    (ts_v_shift_up(TS_V_SATURATE(ts_v_word_at((wide), 32), (bits)-1), 32 - (bits)) | \
     ts_v_shift_down(ts_v_word_at((wide), 0), (bits)))

TS_INLINE TsVector ts_v_amplify(TsVector x, TsVector gain)
{
    const TsWideVector product = ts_v_product(x, gain);
    return TS_V_NARROW_SATURATING(product, TS_GAIN_BITS);
}

/** See ts_reciprocal(). */
TS_INLINE TsVector ts_v_reciprocal(TsVector mantissa)
{
    const TsVector guess = ts_v_quotient(ts_v_all(1 << 16), mantissa >> 15) << 13;
    return guess - ts_v_mul_high(guess, ts_v_word_at(ts_v_product(guess, mantissa), 27));
}

/** See ts_log2(). */
TS_INLINE TsVector ts_v_log2(TsVector x, int32_t bits)
{
    const TsVector shift = ts_v_leading_zeros(x) - 1;
    const TsVector mantissa = ts_v_shift_each_up(x, shift);
    const TsVector step =
        (mantissa >> (TS_FRAC_BITS - TS_OCTAVE_STEP_BITS)) & (TS_OCTAVE_STEPS - 1);
    const TsVectorRows row = ts_v_rows((const TsFrac *)ts_log2_steps, 2 * step);
    const TsVector rest = ts_v_word_at(ts_v_product(mantissa, row.word[0]), 2 * TS_FRAC_BITS - 32);
    TsVector series = ts_v_all(ts_log2_series[0]);
    TS_UNROLL(3)
    for (uint32_t i = 1; i < TS_COUNT(ts_log2_series); i++) {
        series = ts_v_mul_high_add(ts_v_all(ts_log2_series[i]), series, rest);
    }
    return (TS_FRAC_BITS - bits - shift) * TS_OCTAVE +
           (ts_v_mul_high_add(row.word[1], series, rest) >> (TS_FRAC_BITS - TS_LOG_BITS));
}

TS_INLINE TsVector ts_v_sine(TsVectorBits phase)
{
    const TsVectorTruth falling = ts_v_less((TsVector)(phase + TS_QUARTER_TURN), ts_v_all(0));
    const TsVector x =
        ts_v_choose(falling, (TsVector)(2U * TS_QUARTER_TURN - phase), (TsVector)phase);
    const TsVector square = ts_v_mul(x, x);
    TsVector series = ts_v_all(ts_sine_series[0]);
    TS_UNROLL(4)
    for (uint32_t i = 1; i < TS_COUNT(ts_sine_series); i++) {
        series = ts_sine_series[i] + ts_v_mul(series, square);
    }
    return ts_v_clamp(ts_v_mul(series, x), -TS_ONE, TS_ONE);
}

TS_INLINE TsVector ts_v_cosine(TsVectorBits phase)
{
    return ts_v_sine(phase + TS_QUARTER_TURN);
}
