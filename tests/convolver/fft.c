/* The integer FFT against kissfft, and the AVX2 kernels against their portable twins. */

#include "cli/measure/measure.h"
#include "common/dsp/convolution/convolution_avx2.h"
#include "tests/support/check.h"

#include <kiss_fft.h>

enum {
    MOST_POINTS = 16384
};

static TsComplex twiddles[MOST_POINTS];
static TsComplex points[MOST_POINTS];
static TsComplex copy[MOST_POINTS];

static TsFft prepared(uint32_t passes)
{
    const TsFft fft = {passes, twiddles};
    ts_fft_prepare(&fft, (TsRun){0, ts_fft_groups(passes)});
    return fft;
}

/* `copy` gets the same. */
static void randomise(int32_t bound)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)bound);
    for (size_t i = 0; i < MOST_POINTS; i++) {
        points[i].re = g_rand_int_range(random, -bound, bound);
        points[i].im = g_rand_int_range(random, -bound, bound);
        copy[i] = points[i];
    }
}

static uint32_t digits_reversed(uint32_t k, uint32_t passes)
{
    uint32_t reversed = 0;
    for (uint32_t digit = 0; digit < passes; digit++, k /= 4) {
        reversed = 4 * reversed + k % 4;
    }
    return reversed;
}

static double complex number(double re, double im)
{
    return re + (double complex)I * im;
}

static double complex value_of(TsComplex x)
{
    return number(x.re, x.im);
}

/* Compares a signal and a spectrum, which is `scale` times the plain sum. The quarter of a bin
 * is a twist of kissfft's input, and the roots' sign makes it kissfft's inverse. */
static double mismatch_db(const TsComplex *signal, const TsComplex *spectrum, uint32_t passes,
                          double scale)
{
    const uint32_t size = ts_fft_points(passes);
    g_autofree kiss_fft_cpx *oracle = g_new(kiss_fft_cpx, size);
    for (uint32_t n = 0; n < size; n++) {
        const double complex x = scale * value_of(signal[n]) * cexp(number(0, G_PI / 2 * n / size));
        oracle[n] = (kiss_fft_cpx){(float)creal(x), (float)cimag(x)};
    }
    kiss_fft_cfg plan = kiss_fft_alloc((int)size, 1, NULL, NULL);
    kiss_fft(plan, oracle, oracle);
    kiss_fft_free(plan);

    double error = 0;
    double energy = 0;
    for (uint32_t k = 0; k < size; k++) {
        const double complex wanted = number((double)oracle[k].r, (double)oracle[k].i);
        error += pow(cabs(value_of(spectrum[digits_reversed(k, passes)]) - wanted), 2);
        energy += pow(cabs(wanted), 2);
    }
    return ts_db(sqrt(error / energy));
}

TS_TEST(the_forward_transform_matches_kissfft)
{
    for (uint32_t passes = 3; passes <= 7; passes++) {
        const TsFft fft = prepared(passes);
        randomise(1 << 30);
        ts_fft_forward(&fft, points, (TsFftScale){0, 2 * passes},
                       (TsRun){0, ts_fft_butterflies(passes)});
        ts_assert_at_most(mismatch_db(copy, points, passes, 1.0 / ts_fft_points(passes)), -125,
                          "%u points: error, dB", ts_fft_points(passes));
    }
}

TS_TEST(the_inverse_transform_matches_kissfft_at_any_scale)
{
    for (uint32_t passes = 3; passes <= 7; passes++) {
        const TsFft fft = prepared(passes);
        for (uint32_t drop = 1; drop <= 2 * passes; drop++) {
            /* As many bins as may be loud at this scale. */
            randomise(1 << 28);
            for (uint32_t k = 1U << (drop - 1); k < MOST_POINTS; k++) {
                points[k] = copy[k] = (TsComplex){0, 0};
            }
            ts_fft_inverse(&fft, points, (TsFftScale){0, drop},
                           (TsRun){0, ts_fft_butterflies(passes)});
            ts_assert_at_most(mismatch_db(points, copy, passes, exp2(drop) / ts_fft_points(passes)),
                              -120, "%u points, %u bits dropped: error, dB", ts_fft_points(passes),
                              drop);
        }
    }
}

TS_TEST(a_transform_in_pieces_gives_the_same_bits)
{
    const TsFft fft = prepared(5);
    const uint32_t all = ts_fft_butterflies(fft.passes);
    randomise(1 << 27);
    ts_fft_forward(&fft, copy, (TsFftScale){0, 10}, (TsRun){0, all});
    ts_fft_inverse(&fft, copy, (TsFftScale){0, 7}, (TsRun){0, all});
    for (uint32_t first = 0; first < all; first += 3 * TS_FFT_GRAIN) {
        ts_fft_forward(&fft, points, (TsFftScale){0, 10},
                       (TsRun){first, ts_fewer(3 * TS_FFT_GRAIN, all - first)});
    }
    for (uint32_t first = 0; first < all; first += 5 * TS_FFT_GRAIN) {
        ts_fft_inverse(&fft, points, (TsFftScale){0, 7},
                       (TsRun){first, ts_fewer(5 * TS_FFT_GRAIN, all - first)});
    }
    assert_memory_equal(points, copy, sizeof points);
}

#ifdef TS_DISPATCH_AVX2
static void compare_passes(void)
{
    const TsFft fft = prepared(5);
    for (uint32_t span_bits = 0; span_bits < 2 * fft.passes; span_bits += 2) {
        randomise(1 << 24);
        TsFftPass pass = {points, twiddles, span_bits, span_bits / 2 % 3, {8, 240}};
        ts_fft_forward_pass(&pass);
        ts_fft_inverse_pass(&pass);
        pass.points = copy;
        ts_fft_forward_pass_avx2(&pass);
        ts_fft_inverse_pass_avx2(&pass);
        assert_memory_equal(points, copy, sizeof points);
    }
}

static void compare_sums(void)
{
    static const TsTerm terms[] = {{0, 500, 1}, {1000, 72, 5}, {144, 2000, 29}};
    const TsProducts products = {points, points + 4096, terms, G_N_ELEMENTS(terms)};
    TsBinSum sums[2][64] = {0};
    randomise(1 << 30);
    ts_spectrum_multiply(sums[0], &products, (TsRun){8, 56});
    ts_spectrum_multiply_avx2(sums[1], &products, (TsRun){8, 56});
    assert_memory_equal(sums[0], sums[1], sizeof sums[0]);
}

static void compare_heads(void)
{
    int32_t taps[TS_FIR_TAPS];
    TsSample in[TS_FIR_TAPS + TS_FIR_MOST_FRAMES + TS_FIR_SPARE_WORDS];
    randomise(1 << 30);
    for (size_t i = 0; i < G_N_ELEMENTS(in); i++) {
        in[i] = points[i].re;
        taps[i % TS_FIR_TAPS] = points[i].im >> TS_FIR_GUARD_BITS;
    }
    for (uint32_t frames = 1; frames <= TS_FIR_MOST_FRAMES; frames++) {
        TsWide out[2][TS_FIR_MOST_FRAMES] = {0};
        ts_fir(out[0], taps, in, frames);
        ts_fir_avx2(out[1], taps, in, frames);
        assert_memory_equal(out[0], out[1], frames * sizeof(TsWide));
    }
}
#endif

TS_TEST(avx2_kernels_give_the_portable_bits)
{
#ifdef TS_DISPATCH_AVX2
    if (__builtin_cpu_supports("avx2")) {
        compare_passes();
        compare_sums();
        compare_heads();
        return;
    }
#endif
    skip();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_forward_transform_matches_kissfft),
        cmocka_unit_test(the_inverse_transform_matches_kissfft_at_any_scale),
        cmocka_unit_test(a_transform_in_pieces_gives_the_same_bits),
        cmocka_unit_test(avx2_kernels_give_the_portable_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
