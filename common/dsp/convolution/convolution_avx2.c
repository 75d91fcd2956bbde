/* A vector holds four complex points, or four 64-bit sums. Its one widening multiplication
 * reads the even words, which are the real parts. */

#include "common/dsp/convolution/convolution_avx2.h"

#ifdef TS_DISPATCH_AVX2

#include <immintrin.h>
#include <stddef.h>

#define TS_AVX2 __attribute__((target("avx2")))

typedef __m256i Vector;

enum {
    LANES = 4,
    WORDS = 8,
    ODD_WORDS = 0xAA,
    LOW_HALVES = 0x20,
    HIGH_HALVES = 0x31,
};

/* The four points of four butterflies. */
typedef struct {
    Vector at[4];
} Quad;

TS_AVX2 static inline Vector load(const void *from)
{
    return _mm256_loadu_si256(from);
}

TS_AVX2 static inline void store(void *to, Vector x)
{
    _mm256_storeu_si256(to, x);
}

TS_AVX2 static inline Vector swapped(Vector x)
{
    return _mm256_shuffle_epi32(x, _MM_SHUFFLE(2, 3, 0, 1));
}

TS_AVX2 static inline Vector plus_product(Vector sum, Vector a, Vector b)
{
    return _mm256_add_epi64(sum, _mm256_mul_epi32(a, b));
}

TS_AVX2 static inline Vector minus_product(Vector sum, Vector a, Vector b)
{
    return _mm256_sub_epi64(sum, _mm256_mul_epi32(a, b));
}

/* Stores eight 64-bit numbers, taken in turn from each vector. */
TS_AVX2 static inline void store_in_turn(void *to, Vector even, Vector odd)
{
    const Vector low = _mm256_unpacklo_epi64(even, odd);
    const Vector high = _mm256_unpackhi_epi64(even, odd);
    store(to, _mm256_permute2x128_si256(low, high, LOW_HALVES));
    store((Vector *)to + 1, _mm256_permute2x128_si256(low, high, HIGH_HALVES));
}

/* AVX2 has no signed shift of 64 bits, so the high words come from one of 32. */
TS_AVX2 static inline Vector dropped(Vector sum)
{
    const int bits = TS_CONVOLVED_DROP - TS_FIR_GUARD_BITS;
    return _mm256_blend_epi32(_mm256_srli_epi64(sum, bits), _mm256_srai_epi32(sum, bits),
                              ODD_WORDS);
}

/*
 * Two taps and two results take three products, not four. With d = x[n] - x[n + 1] at each n:
 *
 *     first  = (a + b)·x[1] + a·d[0]
 *     second = (a + b)·x[1] - b·d[1]
 */
typedef struct {
    const int32_t *taps;
    int32_t pair_sums[TS_FIR_TAPS];
    int32_t falls[TS_FIR_TAPS + TS_FIR_MOST_FRAMES + WORDS];
} Head;

/* Works out `count` runs of eight results. A run reads what the next one read four pairs before. */
TS_AVX2 TS_INLINE void sum_runs(TsWide *out, const Head *head, const TsSample *in, size_t first,
                                size_t count)
{
    const int32_t *const falls = head->falls + first;
    in += first;
    Vector shared[2] = {{0}, {0}};
    Vector even[2] = {{0}, {0}};
    Vector odd[2] = {{0}, {0}};
    for (size_t phase = 0; phase < WORDS; phase += 2) {
        Vector x = load(in + phase + 1);
        Vector d[2] = {load(falls + phase), load(falls + phase + 1)};
        TS_UNROLL(4)
        for (size_t j = phase; j < phase + TS_FIR_TAPS; j += WORDS) {
            for (size_t run = 0; run < count; run++) {
                shared[run] = plus_product(shared[run], _mm256_set1_epi32(head->pair_sums[j]), x);
                even[run] = plus_product(even[run], _mm256_set1_epi32(head->taps[j]), d[0]);
                odd[run] = minus_product(odd[run], _mm256_set1_epi32(head->taps[j + 1]), d[1]);
                if (run == 0) {
                    x = load(in + j + WORDS + 1);
                    d[0] = load(falls + j + WORDS);
                    d[1] = load(falls + j + WORDS + 1);
                }
            }
        }
    }
    for (size_t run = 0; run < count; run++) {
        store_in_turn(out + first + WORDS * run, dropped(_mm256_add_epi64(shared[run], even[run])),
                      dropped(_mm256_add_epi64(shared[run], odd[run])));
    }
}

TS_AVX2 void ts_fir_avx2(TsWide *out, const int32_t *taps, const TsSample *in, uint32_t frames)
{
    Head head;
    head.taps = taps;
    for (size_t j = 0; j < TS_FIR_TAPS; j += WORDS) {
        store(head.pair_sums + j, _mm256_add_epi32(load(taps + j), swapped(load(taps + j))));
    }
    for (size_t n = 0; n < TS_FIR_TAPS + frames; n += WORDS) {
        store(head.falls + n, _mm256_sub_epi32(load(in + n), load(in + n + 1)));
    }
    size_t done = 0;
    for (; done + WORDS < frames; done += 2 * (size_t)WORDS) {
        sum_runs(out, &head, in, done, 2);
    }
    if (done < frames) {
        sum_runs(out, &head, in, done, 1);
    }
}

TS_AVX2 void ts_spectrum_multiply_avx2(TsBinSum *sums, const TsProducts *products, TsRun run)
{
    const TsTerm *const end = products->terms + products->term_count;
    for (size_t bin = run.first; bin < (size_t)run.first + run.count; bin += TS_FFT_GRAIN) {
        const TsComplex *const inputs = products->inputs + bin;
        const TsComplex *const responses = products->responses + bin;
        Vector re[2] = {{0}, {0}};
        Vector im[2] = {{0}, {0}};
        for (const TsTerm *term = products->terms; term != end; term++) {
            const Vector shift = _mm256_set1_epi32((int)term->shift);
            for (size_t half = 0; half < 2; half++) {
                const TsComplex *const input = inputs + term->input + LANES * half;
                const Vector x = load(&input->re);
                const Vector x_im = load(&input->im); /* a word into the gap after a spectrum */
                const Vector h =
                    _mm256_srav_epi32(load(responses + term->response + LANES * half), shift);
                re[half] = minus_product(plus_product(re[half], x, h), x_im, swapped(h));
                im[half] = plus_product(plus_product(im[half], x, swapped(h)), x_im, h);
            }
        }
        store_in_turn(sums + bin, re[0], im[0]);
        store_in_turn(sums + bin + LANES, re[1], im[1]);
    }
}

TS_AVX2 static inline Vector high_words(Vector re, Vector im)
{
    return _mm256_blend_epi32(swapped(re), im, ODD_WORDS);
}

/* Each has its part in the even words. Loads can put them there at no cost. */
typedef struct {
    Vector re;
    Vector im;
} Parts;

TS_AVX2 static inline Parts parts_of(Vector x)
{
    return (Parts){x, swapped(x)};
}

TS_AVX2 static inline Vector turned(Vector a, Parts w)
{
    return high_words(minus_product(_mm256_mul_epi32(a, w.re), swapped(a), w.im),
                      plus_product(_mm256_mul_epi32(swapped(a), w.re), a, w.im));
}

TS_AVX2 static inline Vector turned_back(Vector a, Parts w)
{
    return high_words(plus_product(_mm256_mul_epi32(a, w.re), swapped(a), w.im),
                      minus_product(_mm256_mul_epi32(swapped(a), w.re), a, w.im));
}

TS_AVX2 static inline Vector times_i(Vector a)
{
    return _mm256_sign_epi32(swapped(a), _mm256_setr_epi32(-1, 1, -1, 1, -1, 1, -1, 1));
}

/* The four-point transform. Its inverse is the same with results 1 and 3 exchanged. */
TS_AVX2 static inline Quad butterfly(Quad x)
{
    const Vector even = _mm256_add_epi32(x.at[0], x.at[2]);
    const Vector odd = _mm256_add_epi32(x.at[1], x.at[3]);
    const Vector across = _mm256_sub_epi32(x.at[0], x.at[2]);
    const Vector up = times_i(_mm256_sub_epi32(x.at[1], x.at[3]));
    return (Quad){{_mm256_add_epi32(even, odd), _mm256_add_epi32(across, up),
                   _mm256_sub_epi32(even, odd), _mm256_sub_epi32(across, up)}};
}

/* Within each half of the vectors. */
TS_AVX2 static inline Quad transposed(Quad x)
{
    return (Quad){{_mm256_unpacklo_epi64(x.at[0], x.at[1]), _mm256_unpackhi_epi64(x.at[0], x.at[1]),
                   _mm256_unpacklo_epi64(x.at[2], x.at[3]),
                   _mm256_unpackhi_epi64(x.at[2], x.at[3])}};
}

/* The first four of four rows, `step` apart, with a row in each lane. */
TS_AVX2 static inline Quad load_columns(const TsComplex *x, size_t step)
{
    Quad halves;
    for (size_t k = 0; k < 4; k++) {
        const TsComplex *const low = x + k % 2 * step + k / 2 * 2;
        halves.at[k] = _mm256_loadu2_m128i((const void *)(low + 2 * step), (const void *)low);
    }
    return transposed(halves);
}

TS_AVX2 static inline void store_columns(TsComplex *x, Quad columns)
{
    const Quad halves = transposed(columns);
    for (size_t k = 0; k < 4; k++) {
        TsComplex *const low = x + k % 2 * LANES + k / 2 * 2;
        _mm256_storeu2_m128i((void *)(low + 2 * LANES), (void *)low, halves.at[k]);
    }
}

/* In the narrowest pass a butterfly's points are neighbours, and each has its own twiddles. */
TS_AVX2 TS_INLINE Quad load_points(const TsComplex *x, size_t step, uint32_t lift, bool narrowest)
{
    Quad points = narrowest
                      ? load_columns(x, LANES)
                      : (Quad){{load(x), load(x + step), load(x + 2 * step), load(x + 3 * step)}};
    for (size_t k = 0; k < 4 && lift != 0; k++) {
        points.at[k] = _mm256_sllv_epi32(points.at[k], _mm256_set1_epi32((int)lift));
    }
    return points;
}

TS_AVX2 TS_INLINE void store_points(TsComplex *x, size_t step, Quad points, bool narrowest)
{
    if (narrowest) {
        store_columns(x, points);
        return;
    }
    for (size_t k = 0; k < 4; k++) {
        store(x + k * step, points.at[k]);
    }
}

typedef struct {
    Parts at[3];
} Twiddles;

TS_AVX2 TS_INLINE Twiddles load_twiddles(const TsComplex *w, bool narrowest)
{
    if (narrowest) {
        const Quad each = load_columns(w, 3);
        return (Twiddles){{parts_of(each.at[0]), parts_of(each.at[1]), parts_of(each.at[2])}};
    }
    Twiddles shared;
    for (size_t k = 0; k < 3; k++) {
        shared.at[k] = (Parts){_mm256_set1_epi32(w[k].re), _mm256_set1_epi32(w[k].im)};
    }
    return shared;
}

TS_AVX2 TS_INLINE Quad forward(Quad x, Twiddles w)
{
    x.at[0] = _mm256_srai_epi32(x.at[0], 2);
    for (size_t k = 1; k < 4; k++) {
        x.at[k] = turned(x.at[k], w.at[k - 1]);
    }
    return butterfly(x);
}

TS_AVX2 TS_INLINE Quad inverse(Quad x, Twiddles w)
{
    const Quad y = butterfly(x);
    x.at[0] = _mm256_srai_epi32(y.at[0], 2);
    for (size_t k = 1; k < 4; k++) {
        x.at[k] = turned_back(y.at[4 - k], w.at[k - 1]);
    }
    return x;
}

TS_AVX2 TS_INLINE void run_pass(TsFftPass pass, bool forwards, bool narrowest)
{
    const uint32_t span_bits = narrowest ? 0 : pass.span_bits;
    const size_t step = narrowest ? LANES : (size_t)1 << span_bits;
    for (size_t n = pass.run.first; n < (size_t)pass.run.first + pass.run.count; n += LANES) {
        TsComplex *const points = pass.points + ts_fft_first_point((uint32_t)n, span_bits);
        const Twiddles w = load_twiddles(pass.twiddles + 3 * (n >> span_bits), narrowest);
        const Quad x = load_points(points, step, pass.lift, narrowest);
        store_points(points, step, forwards ? forward(x, w) : inverse(x, w), narrowest);
    }
}

TS_AVX2 void ts_fft_forward_pass_avx2(const TsFftPass *pass)
{
    if (pass->span_bits == 0) {
        run_pass(*pass, true, true);
    } else {
        run_pass(*pass, true, false);
    }
}

TS_AVX2 void ts_fft_inverse_pass_avx2(const TsFftPass *pass)
{
    if (pass->span_bits == 0) {
        run_pass(*pass, false, true);
    } else {
        run_pass(*pass, false, false);
    }
}

#endif
