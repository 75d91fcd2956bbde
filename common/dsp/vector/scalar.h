/** A vector of one number, for vector.h. This is also the contract of the wider ones. */
#pragma once

#include "common/dsp/exchange.h"
#include "common/dsp/loop.h"

#include <stddef.h>

#define TS_VECTOR_WORDS 1

typedef int32_t TsVector;
typedef uint32_t TsVectorBits;
typedef TsWide TsWideVector;
typedef int32_t TsVectorTruth; /**< takes & and | */

typedef struct {
    TsVector first;
    TsVector second;
} TsVectorPair;

/** Rows of four words, turned so that each vector has one word of them all. */
typedef struct {
    TsVector word[4];
} TsVectorRows;

#define TS_V_SATURATE(x, bits) TS_SATURATE(x, bits)

#define TS_V_LANE(x, lane) ((void)(lane), (x))

TS_INLINE TsVector ts_v_all(int32_t x)
{
    return x;
}

/** 0, 1, 2 and so on. */
TS_INLINE TsVector ts_v_lane_numbers(void)
{
    return 0;
}

/** Touches only the first `lanes` words. The other lanes are 0. */
TS_INLINE TsVector ts_v_load(const int32_t *from, uint32_t lanes)
{
    (void)lanes;
    return *from;
}

TS_INLINE void ts_v_store(int32_t *to, TsVector x, uint32_t lanes)
{
    (void)lanes;
    *to = x;
}

/** Stores the lanes of two vectors in turn. */
TS_INLINE void ts_v_put_pairs(int32_t *to, TsVector first, TsVector second)
{
    to[0] = first;
    to[1] = second;
}

TS_INLINE TsVectorPair ts_v_get_pairs(const int32_t *from)
{
    return (TsVectorPair){from[0], from[1]};
}

/** The rows that begin at each lane's word of the table. */
TS_INLINE TsVectorRows ts_v_rows(const int32_t *table, TsVector at)
{
    const int32_t *const row = table + at;
    return (TsVectorRows){{row[0], row[1], row[2], row[3]}};
}

TS_INLINE TsVector ts_v_reversed(TsVector x)
{
    return x;
}

/** Each lane's predecessor. The first lane's is the last of `before`. */
TS_INLINE TsVector ts_v_previous(TsVector now, TsVector before)
{
    (void)now;
    return before;
}

TS_INLINE TsVector ts_v_min(TsVector a, TsVector b)
{
    return ts_min(a, b);
}

TS_INLINE TsVector ts_v_max(TsVector a, TsVector b)
{
    return ts_max(a, b);
}

TS_INLINE TsVector ts_v_abs(TsVector x)
{
    return ts_abs(x);
}

TS_INLINE TsVector ts_v_with_sign(TsVector magnitude, TsVector x)
{
    return ts_with_sign(magnitude, x);
}

TS_INLINE TsVectorTruth ts_v_less(TsVector a, TsVector b)
{
    return a < b;
}

TS_INLINE TsVectorTruth ts_v_differ(TsVector a, TsVector b)
{
    return a != b;
}

TS_INLINE bool ts_v_any(TsVectorTruth truth)
{
    return truth;
}

TS_INLINE bool ts_v_every(TsVectorTruth truth)
{
    return truth;
}

TS_INLINE TsVector ts_v_choose(TsVectorTruth truth, TsVector if_true, TsVector if_false)
{
    return truth ? if_true : if_false;
}

/** The sum of the lanes, wrapping. */
TS_INLINE uint32_t ts_v_total(TsVectorBits x)
{
    return x;
}

TS_INLINE TsWideVector ts_v_wide_all(TsWide x)
{
    return x;
}

TS_INLINE TsWideVector ts_v_wide_get(const TsWide *from)
{
    return *from;
}

TS_INLINE TsWideVector ts_v_product(TsVector a, TsVector b)
{
    return ts_product(a, b);
}

TS_INLINE TsWideVector ts_v_plus_product(TsWideVector sum, TsVector a, TsVector b)
{
    return sum + ts_product(a, b);
}

TS_INLINE TsWide ts_v_wide_total(TsWideVector x)
{
    return x;
}

/** The 32 bits from `bit` up, a constant from 0 to 32. */
TS_INLINE TsVector ts_v_word_at(TsWideVector x, int32_t bit)
{
    return (int32_t)(uint32_t)((uint64_t)x >> bit);
}

TS_INLINE TsVector ts_v_mul_high(TsVector a, TsVector b)
{
    return ts_mul_high(a, b);
}

TS_INLINE TsVector ts_v_mul_high_add(TsVector sum, TsVector a, TsVector b)
{
    return ts_mul_high_add(sum, a, b);
}

/** Of numbers above 0. */
TS_INLINE TsVector ts_v_leading_zeros(TsVector x)
{
    return ts_leading_zeros((uint32_t)x);
}

/** 2^15·x/y rounded down, where x, y and the result are at most 2^16, and y is above 0. */
TS_INLINE TsVector ts_v_quotient(TsVector x, TsVector y)
{
    return (int32_t)(((uint32_t)x << 15) / (uint32_t)y);
}

TS_INLINE TsVector ts_v_hand_over(TsVector x)
{
    return ts_hand_over(x);
}
