#include "common/dsp/spectrum.h"

#include "common/dsp/block.h"

#include <stddef.h>

TS_VECTORISED void ts_spectrum_pair(TsComplex *restrict points, const TsSample *re,
                                    const TsSample *im, TsRun run)
{
    for (size_t i = run.first; i < (size_t)run.first + run.count; i++) {
        points[i] = (TsComplex){re[i], im[i]};
    }
}

static inline TsWeight heavier(TsWeight weight, uint32_t magnitude)
{
    return (TsWeight){ts_more(weight.peak, magnitude), weight.total + magnitude};
}

TS_VECTORISED void ts_spectrum_weigh(TsWeight *weight, const TsComplex *points, TsRun run)
{
    TsWeight sum = *weight;
    for (size_t i = run.first; i < (size_t)run.first + run.count; i++) {
        sum = heavier(sum, (uint32_t)ts_abs(points[i].re) + (uint32_t)ts_abs(points[i].im));
    }
    *weight = sum;
}

TS_VECTORISED void ts_spectrum_lift(TsComplex *points, uint32_t bits, TsRun run)
{
    for (size_t i = run.first; i < (size_t)run.first + run.count; i++) {
        points[i].re = (int32_t)((uint32_t)points[i].re << bits);
        points[i].im = (int32_t)((uint32_t)points[i].im << bits);
    }
}

static inline TsSplit split(TsWide x)
{
    return (TsSplit){(uint32_t)x, (int32_t)(x >> 32)};
}

void ts_spectrum_multiply(TsBinSum *sums, const TsProducts *products, TsRun run)
{
    const TsTerm *const end = products->terms + products->term_count;
    for (uint32_t bin = run.first; bin < run.first + run.count; bin++) {
        const TsComplex *const inputs = products->inputs + bin;
        const TsComplex *const responses = products->responses + bin;
        TsWide re = 0;
        TsWide im = 0;
        for (const TsTerm *term = products->terms; term != end; term++) {
            const TsComplex x = inputs[term->input];
            const int32_t h_re = responses[term->response].re >> term->shift;
            const int32_t h_im = responses[term->response].im >> term->shift;
            re += ts_product(x.re, h_re);
            im += ts_product(x.re, h_im);
            im += ts_product(x.im, h_re);
            re += ts_product(x.im, -h_im);
        }
        sums[bin] = (TsBinSum){split(re), split(im)};
    }
}

/* Rounded up. */
static inline uint32_t high_magnitude(TsSplit x)
{
    return (uint32_t)(x.high ^ (x.high >> 31)) + 1;
}

TS_VECTORISED void ts_spectrum_weigh_sums(TsWeight *weight, const TsBinSum *sums, TsRun run)
{
    TsWeight sum = *weight;
    for (size_t i = run.first; i < (size_t)run.first + run.count; i++) {
        sum = heavier(sum, high_magnitude(sums[i].re) + high_magnitude(sums[i].im));
    }
    *weight = sum;
}

TS_VECTORISED void ts_spectrum_narrow(TsComplex *restrict points, const TsBinSum *sums,
                                      uint32_t bits, TsRun run)
{
    const size_t end = (size_t)run.first + run.count;
    if (bits >= 32) {
        for (size_t i = run.first; i < end; i++) {
            points[i] = (TsComplex){sums[i].re.high >> (bits - 32), sums[i].im.high >> (bits - 32)};
        }
        return;
    }
    for (size_t i = run.first; i < end; i++) {
        points[i].re = (int32_t)((uint32_t)sums[i].re.high << (32 - bits) | sums[i].re.low >> bits);
        points[i].im = (int32_t)((uint32_t)sums[i].im.high << (32 - bits) | sums[i].im.low >> bits);
    }
}

TS_VECTORISED void ts_spectrum_unpair(int32_t *restrict im, const TsComplex *points, uint32_t bits,
                                      TsRun run)
{
    const int32_t half = (1 << bits) / 2;
    for (size_t i = run.first; i < (size_t)run.first + run.count; i++) {
        im[i] = (points[i].im + half) >> bits;
    }
}
