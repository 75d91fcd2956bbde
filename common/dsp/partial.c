#include "common/dsp/partial.h"

#include "common/dsp/block.h"
#include "common/dsp/ratio.h"

enum {
    KERNEL_BITS = 20,
    ANGLE_BITS = 28,
    WIDEST_ANGLE = (1 << ANGLE_BITS) / 6, /* radians: 45 cents, and its tangent is 1 % more */
};

TsPartial ts_partial_from(const TsHistory *history, TsDelay period, uint32_t number)
{
    const TsDelay length = TS_PARTIAL_WINDOW * TS_ONE_FRAME / period * period;
    const uint32_t window = (uint32_t)(length + TS_ONE_FRAME / 2) / TS_ONE_FRAME;
    return (TsPartial){
        .then = history->now,
        .window = window,
        .hop = (uint32_t)(period + TS_ONE_FRAME / 2) / TS_ONE_FRAME,
        .step = 4U * number * (TsPhase)ts_fraction(TS_ONE_FRAME, period),
        .window_step = UINT32_MAX / window,
    };
}

TS_VECTORISED void ts_partial_step(TsPartial *partial, const TsHistory *history, uint32_t count)
{
    TsPartial self = *partial;
    const uint32_t left = self.window - self.done;
    const TsSample *const late = ts_history_at(history, self.then, left);
    const TsSample *const early = ts_history_at(history, self.then, left + self.hop);
    count = ts_fewer(count, left);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t n = self.done + i;
        const int32_t hann = ts_reformat(TS_ONE / 2 - ts_cosine(n * self.window_step) / 2,
                                         TS_FRAC_BITS, KERNEL_BITS);
        const int32_t real = ts_mul(hann, ts_cosine(n * self.step));
        const int32_t imaginary = -ts_mul(hann, ts_sine(n * self.step));
        self.early.real += ts_product(early[i], real);
        self.early.imaginary += ts_product(early[i], imaginary);
        self.late.real += ts_product(late[i], real);
        self.late.imaginary += ts_product(late[i], imaginary);
    }
    self.done += count;
    *partial = self;
}

/* The longer side plus half the shorter. */
static TsWide size_of(TsPhasor z)
{
    const TsWide a = z.real < 0 ? -z.real : z.real;
    const TsWide b = z.imaginary < 0 ? -z.imaginary : z.imaginary;
    return a > b ? a + b / 2 : b + a / 2;
}

TsSample ts_partial_amplitude(const TsPartial *partial)
{
    /* A Hann window's mean is a half, and so is a sine's share at the positive frequency. */
    return (TsSample)((size_of(partial->late) >> (KERNEL_BITS - 2)) / partial->window);
}

/* a times the conjugate of b, to some scale. */
static TsPhasor turned_back(TsPhasor a, TsPhasor b)
{
    const int32_t a_excess = ts_excess_bits(size_of(a));
    const int32_t b_excess = ts_excess_bits(size_of(b));
    const int32_t a_real = (int32_t)(a.real >> a_excess);
    const int32_t a_imaginary = (int32_t)(a.imaginary >> a_excess);
    const int32_t b_real = (int32_t)(b.real >> b_excess);
    const int32_t b_imaginary = (int32_t)(b.imaginary >> b_excess);
    return (TsPhasor){ts_product(a_real, b_real) + ts_product(a_imaginary, b_imaginary),
                      ts_product(a_imaginary, b_real) - ts_product(a_real, b_imaginary)};
}

TsPhase ts_partial_frequency(const TsPartial *partial)
{
    const TsPhase expected = partial->hop * partial->step;
    const TsPhasor extra = turned_back(turned_back(partial->late, partial->early),
                                       (TsPhasor){ts_cosine(expected), ts_sine(expected)});
    if (extra.real <= 0) {
        return 0;
    }
    const int32_t angle = ts_wide_ratio(extra.imaginary, extra.real, ANGLE_BITS);
    if (ts_abs(angle) > WIDEST_ANGLE) {
        return 0;
    }
    const int32_t turns = ts_reformat(ts_mul(angle, TS_FRAC(0.15915494309)), ANGLE_BITS, 32);
    return partial->step + (TsPhase)(turns / (int32_t)partial->hop);
}
