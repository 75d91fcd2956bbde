/** What AVX2 and NEON share, in the compiler's own vectors. Define TS_VECTOR_WORDS first. */
#pragma once

#include "common/dsp/loop.h"

#include <stddef.h>

typedef int32_t TsVector __attribute__((vector_size(4 * TS_VECTOR_WORDS)));
typedef uint32_t TsVectorBits __attribute__((vector_size(4 * TS_VECTOR_WORDS)));
typedef float TsVectorFloats __attribute__((vector_size(4 * TS_VECTOR_WORDS)));
typedef int64_t TsVectorHalf __attribute__((vector_size(4 * TS_VECTOR_WORDS)));
typedef TsVector TsVectorTruth;

/** Which lanes lie in which half is up to the processor. */
typedef struct {
    TsVectorHalf first;
    TsVectorHalf second;
} TsWideVector;

typedef struct {
    TsVector first;
    TsVector second;
} TsVectorPair;

typedef struct {
    TsVector word[4];
} TsVectorRows;

#define TS_V_SATURATE(x, bits) \
    ts_v_min(ts_v_max((x), ts_v_all(-(1 << ((bits)-1)))), ts_v_all((1 << ((bits)-1)) - 1))

#define TS_V_LANE(x, lane) ((x)[lane])

TS_INLINE TsVector ts_v_all(int32_t x)
{
    return x + (TsVector){0};
}

TS_INLINE TsVectorTruth ts_v_less(TsVector a, TsVector b)
{
    return a < b;
}

TS_INLINE TsVectorTruth ts_v_differ(TsVector a, TsVector b)
{
    return a != b;
}

TS_INLINE TsVector ts_v_choose(TsVectorTruth truth, TsVector if_true, TsVector if_false)
{
    return (truth & if_true) | (~truth & if_false);
}

TS_INLINE TsWideVector ts_v_wide_all(TsWide x)
{
    return (TsWideVector){x + (TsVectorHalf){0}, x + (TsVectorHalf){0}};
}

/* A float's quotient is at most 1 over, which the remainder shows. */
TS_INLINE TsVector ts_v_quotient(TsVector x, TsVector y)
{
    const TsVectorFloats quotient = 0x1p15F * __builtin_convertvector(x, TsVectorFloats) /
                                    __builtin_convertvector(y, TsVectorFloats);
    const TsVector rough = __builtin_convertvector(quotient, TsVector);
    return rough +
           ((TsVector)(((TsVectorBits)x << 15) - (TsVectorBits)rough * (TsVectorBits)y) >> 31);
}
