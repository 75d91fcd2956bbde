/** Vectors of four numbers on aarch64. See scalar.h. */
#pragma once

#define TS_VECTOR_WORDS 4

#include "common/dsp/vector/wide.h"

#include <arm_neon.h>

TS_INLINE TsVector ts_v_lane_numbers(void)
{
    return (TsVector){0, 1, 2, 3};
}

TS_INLINE TsVector ts_v_load(const int32_t *from, uint32_t lanes)
{
    if (lanes == TS_VECTOR_WORDS) {
        return vld1q_s32(from);
    }
    return (TsVector){from[0], lanes > 1 ? from[1] : 0, lanes > 2 ? from[2] : 0, 0};
}

TS_INLINE void ts_v_store(int32_t *to, TsVector x, uint32_t lanes)
{
    if (lanes == TS_VECTOR_WORDS) {
        vst1q_s32(to, x);
        return;
    }
    for (uint32_t i = 0; i < lanes && i < TS_VECTOR_WORDS - 1; i++) {
        to[i] = x[i];
    }
}

TS_INLINE void ts_v_put_pairs(int32_t *to, TsVector first, TsVector second)
{
    vst2q_s32(to, ((int32x4x2_t){{first, second}}));
}

TS_INLINE TsVectorPair ts_v_get_pairs(const int32_t *from)
{
    const int32x4x2_t pairs = vld2q_s32(from);
    return (TsVectorPair){pairs.val[0], pairs.val[1]};
}

TS_INLINE TsVectorRows ts_v_rows(const int32_t *table, TsVector at)
{
    const int32x4x2_t first = vzipq_s32(vld1q_s32(table + at[0]), vld1q_s32(table + at[2]));
    const int32x4x2_t second = vzipq_s32(vld1q_s32(table + at[1]), vld1q_s32(table + at[3]));
    const int32x4x2_t low = vzipq_s32(first.val[0], second.val[0]);
    const int32x4x2_t high = vzipq_s32(first.val[1], second.val[1]);
    return (TsVectorRows){{low.val[0], low.val[1], high.val[0], high.val[1]}};
}

TS_INLINE TsVector ts_v_reversed(TsVector x)
{
    return (TsVector){x[3], x[2], x[1], x[0]};
}

TS_INLINE TsVector ts_v_previous(TsVector now, TsVector before)
{
    return vextq_s32(before, now, TS_VECTOR_WORDS - 1);
}

TS_INLINE TsVector ts_v_min(TsVector a, TsVector b)
{
    return vminq_s32(a, b);
}

TS_INLINE TsVector ts_v_max(TsVector a, TsVector b)
{
    return vmaxq_s32(a, b);
}

TS_INLINE TsVector ts_v_abs(TsVector x)
{
    return vabsq_s32(x);
}

TS_INLINE TsVector ts_v_with_sign(TsVector magnitude, TsVector x)
{
    return (magnitude ^ (x >> 31)) - (x >> 31);
}

TS_INLINE bool ts_v_any(TsVectorTruth truth)
{
    return vminvq_s32(truth) != 0;
}

TS_INLINE bool ts_v_every(TsVectorTruth truth)
{
    return vmaxvq_s32(truth) != 0;
}

TS_INLINE uint32_t ts_v_total(TsVectorBits x)
{
    return vaddvq_u32(x);
}

TS_INLINE TsWideVector ts_v_wide_get(const TsWide *from)
{
    return (TsWideVector){vld1q_s64(from), vld1q_s64(from + 2)};
}

TS_INLINE TsWideVector ts_v_product(TsVector a, TsVector b)
{
    return (TsWideVector){vmull_s32(vget_low_s32(a), vget_low_s32(b)), vmull_high_s32(a, b)};
}

TS_INLINE TsWideVector ts_v_plus_product(TsWideVector sum, TsVector a, TsVector b)
{
    return (TsWideVector){vmlal_s32(sum.first, vget_low_s32(a), vget_low_s32(b)),
                          vmlal_high_s32(sum.second, a, b)};
}

TS_INLINE TsWide ts_v_wide_total(TsWideVector x)
{
    return vaddvq_s64(x.first + x.second);
}

TS_INLINE TsVector ts_v_word_at(TsWideVector x, int32_t bit)
{
    if (bit == 32) {
        return vuzp2q_s32((TsVector)x.first, (TsVector)x.second);
    }
    return vmovn_high_s64(vmovn_s64(x.first >> bit), x.second >> bit);
}

TS_INLINE TsVector ts_v_mul_high(TsVector a, TsVector b)
{
    return ts_v_word_at(ts_v_product(a, b), 32);
}

TS_INLINE TsVector ts_v_mul_high_add(TsVector sum, TsVector a, TsVector b)
{
    return sum + ts_v_mul_high(a, b);
}

TS_INLINE TsVector ts_v_leading_zeros(TsVector x)
{
    return vclzq_s32(x);
}

TS_INLINE TsVector ts_v_hand_over(TsVector x)
{
    return x & ~vshlq_s32(ts_v_all(0x7F), -vclsq_s32(x));
}
