/** Vectors of eight numbers on x86-64. See scalar.h. */
#pragma once

#define TS_VECTOR_WORDS 8

#include "common/dsp/vector/wide.h"

#include <immintrin.h>

TS_INLINE TsVector ts_v_lane_numbers(void)
{
    return (TsVector){0, 1, 2, 3, 4, 5, 6, 7};
}

TS_INLINE __m256i ts_v_first_lanes(uint32_t lanes)
{
    return (__m256i)(ts_v_lane_numbers() < (int32_t)lanes);
}

TS_INLINE TsVector ts_v_load(const int32_t *from, uint32_t lanes)
{
    return (TsVector)(lanes == TS_VECTOR_WORDS
                          ? _mm256_loadu_si256((const void *)from)
                          : _mm256_maskload_epi32(from, ts_v_first_lanes(lanes)));
}

TS_INLINE void ts_v_store(int32_t *to, TsVector x, uint32_t lanes)
{
    if (lanes == TS_VECTOR_WORDS) {
        _mm256_storeu_si256((void *)to, (__m256i)x);
    } else {
        _mm256_maskstore_epi32(to, ts_v_first_lanes(lanes), (__m256i)x);
    }
}

TS_INLINE void ts_v_put_pairs(int32_t *to, TsVector first, TsVector second)
{
    const TsVector halves[] = {__builtin_shufflevector(first, second, 0, 8, 1, 9, 2, 10, 3, 11),
                               __builtin_shufflevector(first, second, 4, 12, 5, 13, 6, 14, 7, 15)};
    ts_v_store(to, halves[0], TS_VECTOR_WORDS);
    ts_v_store(to + TS_VECTOR_WORDS, halves[1], TS_VECTOR_WORDS);
}

TS_INLINE TsVectorPair ts_v_get_pairs(const int32_t *from)
{
    const TsVector early = ts_v_load(from, TS_VECTOR_WORDS);
    const TsVector late = ts_v_load(from + TS_VECTOR_WORDS, TS_VECTOR_WORDS);
    const __m256 evens = _mm256_shuffle_ps((__m256)early, (__m256)late, _MM_SHUFFLE(2, 0, 2, 0));
    const __m256 odds = _mm256_shuffle_ps((__m256)early, (__m256)late, _MM_SHUFFLE(3, 1, 3, 1));
    return (TsVectorPair){
        (TsVector)_mm256_permute4x64_epi64((__m256i)evens, _MM_SHUFFLE(3, 1, 2, 0)),
        (TsVector)_mm256_permute4x64_epi64((__m256i)odds, _MM_SHUFFLE(3, 1, 2, 0))};
}

/* Eight loads and a transposition take less time than four gathers. */
TS_INLINE TsVectorRows ts_v_rows(const int32_t *table, TsVector at)
{
    uint32_t word[TS_VECTOR_WORDS];
    _mm256_storeu_si256((void *)word, (__m256i)at);
    __asm__("" : "+m"(word)); /* lanes come out of memory sooner than out of a register */
    __m256i rows[4];
    for (uint32_t i = 0; i < 4; i++) {
        rows[i] = _mm256_loadu2_m128i((const void *)(table + word[i + 4]),
                                      (const void *)(table + word[i]));
    }
    const __m256i low[] = {_mm256_unpacklo_epi32(rows[0], rows[1]),
                           _mm256_unpacklo_epi32(rows[2], rows[3])};
    const __m256i high[] = {_mm256_unpackhi_epi32(rows[0], rows[1]),
                            _mm256_unpackhi_epi32(rows[2], rows[3])};
    return (TsVectorRows){{(TsVector)_mm256_unpacklo_epi64(low[0], low[1]),
                           (TsVector)_mm256_unpackhi_epi64(low[0], low[1]),
                           (TsVector)_mm256_unpacklo_epi64(high[0], high[1]),
                           (TsVector)_mm256_unpackhi_epi64(high[0], high[1])}};
}

TS_INLINE TsVector ts_v_reversed(TsVector x)
{
    return __builtin_shufflevector(x, x, 7, 6, 5, 4, 3, 2, 1, 0);
}

TS_INLINE TsVector ts_v_previous(TsVector now, TsVector before)
{
    const __m256i between = _mm256_permute2x128_si256((__m256i)before, (__m256i)now, 0x21);
    return (TsVector)_mm256_alignr_epi8((__m256i)now, between, 12);
}

TS_INLINE TsVector ts_v_min(TsVector a, TsVector b)
{
    return (TsVector)_mm256_min_epi32((__m256i)a, (__m256i)b);
}

TS_INLINE TsVector ts_v_max(TsVector a, TsVector b)
{
    return (TsVector)_mm256_max_epi32((__m256i)a, (__m256i)b);
}

TS_INLINE TsVector ts_v_abs(TsVector x)
{
    return (TsVector)_mm256_abs_epi32((__m256i)x);
}

TS_INLINE TsVector ts_v_with_sign(TsVector magnitude, TsVector x)
{
    return (TsVector)_mm256_sign_epi32((__m256i)magnitude, (__m256i)(x | 1));
}

TS_INLINE bool ts_v_any(TsVectorTruth truth)
{
    return _mm256_movemask_epi8((__m256i)truth) != 0;
}

TS_INLINE bool ts_v_every(TsVectorTruth truth)
{
    return _mm256_movemask_epi8((__m256i)truth) == -1;
}

TS_INLINE uint32_t ts_v_total(TsVectorBits x)
{
    __m128i sum =
        _mm_add_epi32(_mm256_castsi256_si128((__m256i)x), _mm256_extracti128_si256((__m256i)x, 1));
    sum = _mm_add_epi32(sum, _mm_unpackhi_epi64(sum, sum));
    return (uint32_t)_mm_cvtsi128_si32(_mm_add_epi32(sum, _mm_srli_epi64(sum, 32)));
}

/* The one widening multiplication reads the even lanes, so the odd ones are moved there. */
TS_INLINE __m256i ts_v_odd_lanes(TsVector x)
{
    return (__m256i)__builtin_shufflevector(x, x, 1, 1, 3, 3, 5, 5, 7, 7);
}

TS_INLINE TsWideVector ts_v_wide_get(const TsWide *from)
{
    const __m256i early = _mm256_loadu2_m128i((const void *)(from + 4), (const void *)from);
    const __m256i late = _mm256_loadu2_m128i((const void *)(from + 6), (const void *)(from + 2));
    return (TsWideVector){(TsVectorHalf)_mm256_unpacklo_epi64(early, late),
                          (TsVectorHalf)_mm256_unpackhi_epi64(early, late)};
}

TS_INLINE TsWideVector ts_v_product(TsVector a, TsVector b)
{
    return (TsWideVector){(TsVectorHalf)_mm256_mul_epi32((__m256i)a, (__m256i)b),
                          (TsVectorHalf)_mm256_mul_epi32(ts_v_odd_lanes(a), ts_v_odd_lanes(b))};
}

TS_INLINE TsWideVector ts_v_plus_product(TsWideVector sum, TsVector a, TsVector b)
{
    const TsWideVector product = ts_v_product(a, b);
    sum = (TsWideVector){sum.first + product.first, sum.second + product.second};
    __asm__("" : "+x"(sum.first), "+x"(sum.second)); /* or GCC holds all of a long sum's products */
    return sum;
}

TS_INLINE TsWide ts_v_wide_total(TsWideVector x)
{
    const __m256i both = (__m256i)(x.first + x.second);
    const __m128i sum =
        _mm_add_epi64(_mm256_castsi256_si128(both), _mm256_extracti128_si256(both, 1));
    return _mm_cvtsi128_si64(_mm_add_epi64(sum, _mm_unpackhi_epi64(sum, sum)));
}

TS_INLINE TsVector ts_v_word_at(TsWideVector x, int32_t bit)
{
    const __m256i even = (__m256i)x.first;
    const __m256i odd = (__m256i)x.second;
    return (TsVector)_mm256_blend_epi32(bit == 0 ? even : _mm256_srli_epi64(even, bit),
                                        bit == 32 ? odd : _mm256_slli_epi64(odd, 32 - bit), 0xAA);
}

TS_INLINE TsVector ts_v_mul_high(TsVector a, TsVector b)
{
    return ts_v_word_at(ts_v_product(a, b), 32);
}

TS_INLINE TsVector ts_v_mul_high_add(TsVector sum, TsVector a, TsVector b)
{
    return sum + ts_v_mul_high(a, b);
}

/* AVX2 cannot count zeros, but a float's exponent does. With its ninth bit cleared, no number
 * rounds up an octave. */
TS_INLINE TsVector ts_v_leading_zeros(TsVector x)
{
    enum {
        FRACTION_BITS = 23,
        EXPONENT_BIAS = 127
    };
    const TsVector rough = (TsVector) __builtin_convertvector(x & ~(x >> 8), TsVectorFloats);
    return EXPONENT_BIAS + 31 - (rough >> FRACTION_BITS);
}

/* The highest digit past 23 is the last one to keep, and a float's exponent finds it. */
TS_INLINE TsVector ts_v_hand_over(TsVector x)
{
    const TsVector top = (TsVector) __builtin_convertvector(x >> 23 | 1, TsVectorFloats);
    const TsVector minus_last_digit = (top & 0x7F800000) | INT32_MIN;
    return x & __builtin_convertvector((TsVectorFloats)minus_last_digit, TsVector);
}
