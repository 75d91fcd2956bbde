#include "common/dsp/convolution/spectrum.h"

#include "common/dsp/block.h"

#include <stddef.h>

void ts_spectrum_pair(TsComplex *restrict points, const TsSample *re, const TsSample *im, TsRun run)
{
    for (size_t i = run.first; i < (size_t)run.first + run.count; i += TS_VECTOR_WORDS) {
        ts_v_put_pairs((int32_t *)(points + i), ts_v_get(re + i), ts_v_get(im + i));
    }
}

static inline TsWeight heavier(TsWeight weight, uint32_t magnitude)
{
    return (TsWeight){ts_more(weight.peak, magnitude), weight.total + magnitude};
}

void ts_spectrum_weigh(TsWeight *weight, const TsComplex *points, TsRun run)
{
    TsWeight sum = *weight;
    for (size_t i = run.first; i < (size_t)run.first + run.count; i++) {
        sum = heavier(sum, (uint32_t)ts_abs(points[i].re) + (uint32_t)ts_abs(points[i].im));
    }
    *weight = sum;
}

void ts_spectrum_lift(TsComplex *points, uint32_t bits, TsRun run)
{
    for (size_t i = run.first; i < (size_t)run.first + run.count; i++) {
        points[i].re = (int32_t)((uint32_t)points[i].re << bits);
        points[i].im = (int32_t)((uint32_t)points[i].im << bits);
    }
}

static inline TsWideWords split(TsWide x)
{
    return (TsWideWords){(uint32_t)x, (int32_t)(x >> 32)};
}

/* Adds a grain of the bins of a term, and moves on to the next term. */
static inline void add_term(TsWide *re, TsWide *im, const TsTerm **term, const TsComplex *inputs,
                            const TsComplex *responses)
{
#ifdef __ARM_FEATURE_DSP
    /* The loop has just enough registers, which GCC does not find by itself. */
    __asm__("ldm   %[term]!, {r0, r1, r2}\n"
            "add   r1, %[responses], r1, lsl #3\n"
            "add   r0, %[inputs], r0, lsl #3\n"
            "ldrd  r1, r3, [r1]\n"
            "asr   r1, r2\n"
            "asr   r3, r2\n"
            "ldrd  r0, r2, [r0]\n"
            "smlal %Q[re], %R[re], r0, r1\n"
            "smlal %Q[im], %R[im], r0, r3\n"
            "neg   r3, r3\n"
            "smlal %Q[im], %R[im], r2, r1\n"
            "smlal %Q[re], %R[re], r2, r3"
            : [re] "+r"(*re), [im] "+r"(*im), [term] "+r"(*term)
            : [inputs] "r"(inputs), [responses] "r"(responses)
            : "r0", "r1", "r2", "r3", "memory");
#else
    const TsTerm t = *(*term)++;
    const TsComplex *const x = inputs + t.input;
    const TsComplex *const h = responses + t.response;
    TS_SIDE_BY_SIDE for (size_t k = 0; k < TS_FFT_GRAIN; k++)
    {
        const int32_t h_re = h[k].re >> t.shift;
        const int32_t h_im = h[k].im >> t.shift;
        re[k] += ts_product(x[k].re, h_re) - ts_product(x[k].im, h_im);
        im[k] += ts_product(x[k].re, h_im) + ts_product(x[k].im, h_re);
    }
#endif
}

void ts_spectrum_multiply(TsBinSum *sums, const TsProducts *products, TsRun run)
{
    const TsTerm *const end = products->terms + products->term_count;
    for (uint32_t bin = run.first; bin < run.first + run.count; bin += TS_FFT_GRAIN) {
        const TsComplex *const inputs = products->inputs + bin;
        const TsComplex *const responses = products->responses + bin;
        const TsTerm *term = products->terms;
        TsWide re[TS_FFT_GRAIN] = {0};
        TsWide im[TS_FFT_GRAIN] = {0};
        for (uint32_t odd = products->term_count % 3; odd > 0; odd--) {
            add_term(re, im, &term, inputs, responses);
        }
        while (term != end) {
            add_term(re, im, &term, inputs, responses);
            add_term(re, im, &term, inputs, responses);
            add_term(re, im, &term, inputs, responses);
        }
        for (size_t k = 0; k < TS_FFT_GRAIN; k++) {
            sums[bin + k] = (TsBinSum){split(re[k]), split(im[k])};
        }
    }
}

/* Rounded up. */
static inline uint32_t high_magnitude(TsWideWords x)
{
    return (uint32_t)(x.high ^ (x.high >> 31)) + 1;
}

void ts_spectrum_weigh_sums(TsWeight *weight, const TsBinSum *sums, TsRun run)
{
    TsWeight sum = *weight;
    for (size_t i = run.first; i < (size_t)run.first + run.count; i++) {
        sum = heavier(sum, high_magnitude(sums[i].re) + high_magnitude(sums[i].im));
    }
    *weight = sum;
}

void ts_spectrum_narrow(TsComplex *restrict points, const TsBinSum *sums, uint32_t bits, TsRun run)
{
    const int32_t *const words = (const int32_t *)(sums + run.first);
    int32_t *const parts = (int32_t *)(points + run.first);
    const size_t count = 2 * (size_t)run.count;
    const int32_t shift = (int32_t)bits % 32;
    if (bits >= 32) {
        TS_UNROLL(2)
        for (size_t i = 0; i < count; i += TS_VECTOR_WORDS) {
            ts_v_put(parts + i, ts_v_get_pairs(words + 2 * i).second >> shift);
        }
        return;
    }
    TS_UNROLL(2)
    for (size_t i = 0; i < count; i += TS_VECTOR_WORDS) {
        const TsVectorPair sum = ts_v_get_pairs(words + 2 * i);
        ts_v_put(parts + i,
                 ts_v_shift_up(sum.second, 32 - shift) | ts_v_shift_down(sum.first, shift));
    }
}

void ts_spectrum_unpair(int32_t *restrict im, const TsComplex *points, uint32_t bits, TsRun run)
{
    const int32_t half = (1 << bits) / 2;
    for (size_t i = run.first; i < (size_t)run.first + run.count; i += TS_VECTOR_WORDS) {
        ts_v_put(im + i, (ts_v_get_pairs((const int32_t *)(points + i)).second + half) >> bits);
    }
}
