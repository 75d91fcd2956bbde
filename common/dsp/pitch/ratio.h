/** The quotient of two sums of products, without a 64-bit division. */
#pragma once

#include "common/dsp/maths.h"

/** How many bits a size that is not negative must lose to fit in 29. */
static inline int32_t ts_excess_bits(TsWide size)
{
    return ts_max(64 - 29 - __builtin_clzll((uint64_t)size | 1U), 0);
}

/** x/divisor with `bits` fraction bits, at most 28, held within ±1. The divisor is above 0. */
static inline int32_t ts_wide_ratio(TsWide x, TsWide divisor, int32_t bits)
{
    const int32_t excess = ts_excess_bits(divisor);
    return ts_divide(ts_clamp_wide(x, -divisor, divisor) >> excess, (int32_t)(divisor >> excess),
                     bits);
}
