#include "common/dsp/combs.h"

#include "common/dsp/block.h"

#include <stddef.h>

/* Vectors need the promise. Without them it only tempts the compiler to load early, and spill. */
#if TS_HAS_VECTORS
#define APART restrict
#else
#define APART
#endif

/* A quarter of x, plus the feedback rounded towards zero. It is worked out at half level, so that
 * the gain can be a Q31, and held to half a sample's range, so that two outputs add up safely. */
static inline TsSample recirculated(TsSample x, TsSample delayed, int32_t gain)
{
    const int32_t half =
        ts_mul_high_add(x >> 3, delayed, gain) + (int32_t)((uint32_t)delayed >> 31);
    return TS_SATURATE(2 * half, 30);
}

static inline void feed_pair(const TsComb *pair, TsSample *APART first_in,
                             TsSample *APART second_in, TsSample *APART sum, const TsSample *in,
                             TsSpan span)
{
    const TsSample *const first_out = ts_line_past(&pair[0].line, pair[0].frames);
    const TsSample *const second_out = ts_line_past(&pair[1].line, pair[1].frames);
    const int32_t first_step = 2 * pair[0].gain.step;
    const int32_t second_step = 2 * pair[1].gain.step;
    int32_t first_gain = 2 * ts_ramp_before(pair[0].gain, span);
    int32_t second_gain = 2 * ts_ramp_before(pair[1].gain, span);
    TS_EACH_FRAME(span.frames, (first_step | second_step) == 0, {
        first_gain += first_step;
        second_gain += second_step;
        const TsSample x = in[i];
        const TsSample first = first_out[i];
        const TsSample second = second_out[i];
        first_in[i] = recirculated(x, first, first_gain);
        second_in[i] = recirculated(x, second, second_gain);
        sum[i] = first + second;
    });
}

/* Writes the sum of two combs' outputs. */
TS_VECTORISED static void run_pair(TsComb *pair, TsSample *sum, const TsSample *in,
                                   const TsSpan *span)
{
    feed_pair(pair, ts_line_head(&pair[0].line), ts_line_head(&pair[1].line), sum, in, *span);
    ts_line_advance(&pair[0].line, span->frames);
    ts_line_advance(&pair[1].line, span->frames);
}

TS_VECTORISED void ts_combs(TsComb combs[TS_COMBS], TsSample *restrict sum,
                            TsSample *restrict other, const TsSample *in, TsSpan span)
{
    TsSample second_pair[TS_BLOCK];
    run_pair(combs, sum, in, &span);
    run_pair(combs + 2, second_pair, in, &span);
    for (uint32_t i = 0; other != NULL && i < span.frames; i++) {
        other[i] = ts_subtract(sum[i], second_pair[i]);
    }
    ts_block_add(sum, sum, second_pair, span.frames);
}
