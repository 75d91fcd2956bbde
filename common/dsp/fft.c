/*
 * A group holds a polynomial modulo x^4m - w^4. Its butterflies reduce it modulo x^m - w·i^k for
 * k = 0..3, which makes four groups of the next pass. Groups are numbered as in a heap.
 */

#include "common/dsp/fft.h"

#include "common/dsp/convolution_avx2.h"
#include "common/dsp/maths.h"

#include <stddef.h>

static TsPhase angle_of_group(uint32_t group)
{
    TsPhase angle = 0;
    TsPhase digit_weight = TS_QUARTER_TURN / 4;
    for (; group > 0; group = (group - 1) / 4) {
        angle += (group - 1) % 4 * digit_weight;
        digit_weight /= 4;
    }
    return angle + digit_weight;
}

void ts_fft_prepare(const TsFft *fft, TsRun groups)
{
    const uint32_t stride = ts_fft_groups(fft->passes);
    for (uint32_t group = groups.first; group < groups.first + groups.count; group++) {
        const TsPhase angle = angle_of_group(group);
        for (uint32_t power = 1; power <= 3; power++) {
            fft->twiddles[(power - 1) * stride + group] =
                (TsComplex){ts_cosine(power * angle), ts_sine(power * angle)};
        }
    }
}

static inline TsComplex sum(TsComplex a, TsComplex b)
{
    return (TsComplex){a.re + b.re, a.im + b.im};
}

static inline TsComplex difference(TsComplex a, TsComplex b)
{
    return (TsComplex){a.re - b.re, a.im - b.im};
}

static inline TsComplex times_i(TsComplex a)
{
    return (TsComplex){-a.im, a.re};
}

static inline TsComplex quarter(TsComplex a)
{
    return (TsComplex){a.re >> 2, a.im >> 2};
}

/* a·w/4: the high word of a product with a TsFrac. */
static inline TsComplex turned(TsComplex a, TsComplex w)
{
    return (TsComplex){(int32_t)((ts_product(a.re, w.re) + ts_product(a.im, -w.im)) >> 32),
                       (int32_t)((ts_product(a.im, w.re) + ts_product(a.re, w.im)) >> 32)};
}

static inline TsComplex turned_back(TsComplex a, TsComplex w)
{
    return turned(a, (TsComplex){w.re, -w.im});
}

static inline TsComplex lifted(TsComplex a, uint32_t bits)
{
    return (TsComplex){(int32_t)((uint32_t)a.re << bits), (int32_t)((uint32_t)a.im << bits)};
}

void ts_fft_forward_pass(const TsFftPass *pass)
{
    const TsFftPass p = *pass;
    const size_t span = (size_t)1 << p.span_bits;
    const size_t stride = p.twiddle_stride;
    for (uint32_t n = p.run.first; n < p.run.first + p.run.count; n++) {
        TsComplex *const x = p.points + ts_fft_first_point(n, p.span_bits);
        const TsComplex *const w = p.twiddles + (n >> p.span_bits);
        const TsComplex b = turned(lifted(x[span], p.lift), w[0]);
        const TsComplex d = turned(lifted(x[3 * span], p.lift), w[2 * stride]);
        const TsComplex c = turned(lifted(x[2 * span], p.lift), w[stride]);
        const TsComplex a = quarter(lifted(x[0], p.lift));
        x[0] = sum(sum(a, c), sum(b, d));
        x[2 * span] = difference(sum(a, c), sum(b, d));
        x[span] = sum(difference(a, c), times_i(difference(b, d)));
        x[3 * span] = difference(difference(a, c), times_i(difference(b, d)));
    }
}

void ts_fft_inverse_pass(const TsFftPass *pass)
{
    const TsFftPass p = *pass;
    const size_t span = (size_t)1 << p.span_bits;
    const size_t stride = p.twiddle_stride;
    for (uint32_t n = p.run.first; n < p.run.first + p.run.count; n++) {
        TsComplex *const x = p.points + ts_fft_first_point(n, p.span_bits);
        const TsComplex *const w = p.twiddles + (n >> p.span_bits);
        const TsComplex a = lifted(x[0], p.lift);
        const TsComplex c = lifted(x[2 * span], p.lift);
        const TsComplex b = lifted(x[span], p.lift);
        const TsComplex d = lifted(x[3 * span], p.lift);
        const TsComplex across = difference(a, c);
        const TsComplex up = times_i(difference(b, d));
        x[0] = quarter(sum(sum(a, c), sum(b, d)));
        x[2 * span] = turned_back(difference(sum(a, c), sum(b, d)), w[stride]);
        x[span] = turned_back(difference(across, up), w[0]);
        x[3 * span] = turned_back(sum(across, up), w[2 * stride]);
    }
}

static void transform(const TsFft *fft, TsComplex *points, uint32_t drop, TsRun butterflies,
                      bool inverse)
{
    const uint32_t per_pass = ts_fft_points(fft->passes - 1);
    const uint32_t end = butterflies.first + butterflies.count;
    for (uint32_t n = butterflies.first; n < end;) {
        const uint32_t done = n / per_pass;
        const uint32_t depth = inverse ? fft->passes - 1 - done : done;
        const TsFftPass pass = {
            .points = points,
            .twiddles = fft->twiddles + ts_fft_groups(depth),
            .twiddle_stride = ts_fft_groups(fft->passes),
            .span_bits = 2 * (fft->passes - 1 - depth),
            .lift = (uint32_t)ts_clamp(2 * (int32_t)done + 2 - (int32_t)drop, 0, 2),
            .run = {n % per_pass, ts_fewer(end - n, per_pass - n % per_pass)},
        };
        (inverse ? TS_FASTEST(ts_fft_inverse_pass) : TS_FASTEST(ts_fft_forward_pass))(&pass);
        n += pass.run.count;
    }
}

void ts_fft_forward(const TsFft *fft, TsComplex *points, uint32_t drop, TsRun butterflies)
{
    transform(fft, points, drop, butterflies, false);
}

void ts_fft_inverse(const TsFft *fft, TsComplex *points, uint32_t drop, TsRun butterflies)
{
    transform(fft, points, drop, butterflies, true);
}
