#include "common/dsp/biquad.h"

#include "common/dsp/maths.h"

enum {
    INNER_BITS = 24, /* of an integrator's high word: a resonance needs headroom */
    INNER_MAX = (32 << INNER_BITS) - 1,
    INPUT_MIX_BITS = 22,
    INNER_MIX_BITS = INPUT_MIX_BITS + TS_SAMPLE_BITS - INNER_BITS,
    SILENCE_CHECK_FRAMES = 64,
};

static TsGain times(TsGain a, TsGain b)
{
    return (TsGain)(ts_product(a, b) >> TS_GAIN_BITS);
}

static TsPrototype prototype_of(TsFilterShape shape)
{
    const TsGain one = TS_UNITY_GAIN;
    const TsGain k = ts_scale(one, TS_VALUE_ONE, shape.q);
    const TsLog log_a = ts_db_to_log(shape.db) / 2;
    const TsGain a = ts_exp2(log_a, TS_GAIN_BITS);
    const TsGain a_squared = times(a, a);

    switch (shape.type) {
    case TS_FILTER_LOWPASS:
        return (TsPrototype){k, 0, 0, one, 0};
    case TS_FILTER_HIGHPASS:
        return (TsPrototype){k, one, -k, -one, 0};
    case TS_FILTER_BANDPASS:
        return (TsPrototype){k, 0, k, 0, 0};
    case TS_FILTER_NOTCH:
        return (TsPrototype){k, one, -k, 0, 0};
    case TS_FILTER_LOWSHELF:
        return (TsPrototype){k, one, times(k, a - one), a_squared - one, -log_a / 2};
    case TS_FILTER_HIGHSHELF:
        return (TsPrototype){k, a_squared, times(k, a - a_squared), one - a_squared, log_a / 2};
    case TS_FILTER_PEAK: {
        const TsGain narrowed = times(k, ts_exp2(-log_a, TS_GAIN_BITS));
        return (TsPrototype){narrowed, one, times(k, a) - narrowed, 0, 0};
    }
    default:
        return (TsPrototype){k, one, 0, 0, 0};
    }
}

static int32_t inner_mix(TsGain a, TsFrac a_share, TsGain b, TsFrac b_share)
{
    return (int32_t)((ts_product(a, a_share) + ts_product(b, b_share)) >>
                     (TS_GAIN_BITS + TS_FRAC_BITS - INNER_MIX_BITS));
}

TsBiquad ts_biquad_tuned(const TsPrototype *prototype, TsPhase step)
{
    enum {
        TOTAL_BITS = 26,
        SHARE_BITS = 29
    };

    /* The prewarped frequency is sine/cosine. Keeping the two apart keeps both below 1. */
    TsFrac sine = ts_sine(step / 2);
    TsFrac cosine = ts_cosine(step / 2);
    if (prototype->detune < 0) {
        sine = ts_mul(sine, ts_exp2(prototype->detune, TS_FRAC_BITS));
    } else if (prototype->detune > 0) {
        cosine = ts_mul(cosine, ts_exp2(-prototype->detune, TS_FRAC_BITS));
    }
    const TsFrac both = ts_mul(sine, cosine);
    const TsFrac square = ts_mul(sine, sine);

    /* Each term is a share of sine² + damping·sine·cosine + cosine². */
    const TsWide loss = square + (ts_product(both, prototype->damping) >> TS_GAIN_BITS);
    const int32_t total = (int32_t)((loss + ts_mul(cosine, cosine)) >> (TS_FRAC_BITS - TOTAL_BITS));
    const int32_t share = ts_divide(1 << TOTAL_BITS, total, SHARE_BITS);
    const TsFrac lost = (TsFrac)((loss * share) >> SHARE_BITS);
    const TsFrac cross = (TsFrac)(ts_product(both, share) >> SHARE_BITS);
    const TsFrac direct = (TsFrac)(ts_product(square, share) >> SHARE_BITS);

    return (TsBiquad){{
        [TS_BAND_FROM_BAND] = -2 * lost,
        [TS_CROSS] = 2 * cross,
        [TS_LOW_FROM_ERROR] = 2 * direct,
        [TS_OUT_FROM_INPUT] =
            ts_reformat(prototype->input + prototype->low, TS_GAIN_BITS, INPUT_MIX_BITS),
        [TS_OUT_FROM_BAND] = inner_mix(prototype->band, TS_ONE - lost, prototype->low, cross),
        [TS_OUT_FROM_ERROR] = inner_mix(prototype->band, cross, prototype->low, direct - TS_ONE),
    }};
}

TsBiquad ts_biquad_design(TsFilterShape shape, uint32_t rate)
{
    const TsPrototype prototype = prototype_of(shape);
    return ts_biquad_tuned(&prototype, ts_hz_to_step(shape.hz, rate));
}

TsBiquad ts_biquad_blend(const TsBiquad *from, const TsBiquad *to, TsFrac weight)
{
    TsBiquad blend;
    for (uint32_t i = 0; i < TS_BIQUAD_TERMS; i++) {
        blend.k[i] =
            ts_narrow(ts_product(from->k[i], TS_ONE - weight) + ts_product(to->k[i], weight));
    }
    return blend;
}

void ts_biquad_aim(TsBiquadRamp *ramp, const TsBiquad *target, bool jump)
{
    int32_t any = 0;
    for (uint32_t i = 0; i < TS_BIQUAD_TERMS; i++) {
        ramp->step.k[i] =
            jump ? 0 : (int32_t)(((TsWide)target->k[i] - ramp->target.k[i]) / TS_TICK);
        any |= ramp->step.k[i];
    }
    ramp->target = *target;
    ramp->moving = any != 0;
}

bool ts_biquad_is_flat(const TsBiquadRamp *ramp)
{
    const int32_t *const k = ramp->target.k;
    const int32_t *const step = ramp->step.k;
    return k[TS_OUT_FROM_INPUT] == 1 << INPUT_MIX_BITS &&
           (k[TS_OUT_FROM_BAND] | k[TS_OUT_FROM_ERROR] | step[TS_OUT_FROM_INPUT] |
            step[TS_OUT_FROM_BAND] | step[TS_OUT_FROM_ERROR]) == 0;
}

static inline int32_t high_word(TsWide x)
{
    return (int32_t)(x >> 32);
}

static inline bool exceeds(int32_t x, int32_t highest)
{
    return __builtin_expect(x > highest || x < -highest - 1, 0);
}

static inline TsWide with_high_word(TsWide x, int32_t high)
{
    return (TsWide)((uint64_t)high << 32 | (uint32_t)x);
}

static inline TsSample filter(TsBiquadState *s, const int32_t *k, TsSample x)
{
    enum {
        MIX_MAX = TS_SAMPLE_MAX >> (32 - INPUT_MIX_BITS),
        WIDEN = 1 << (32 - TS_FRAC_BITS)
    };
    int32_t band = high_word(s->band);
    int32_t error = ts_reformat(x, TS_SAMPLE_BITS, INNER_BITS) - high_word(s->low);
    if (exceeds(band, INNER_MAX) || exceeds(error, INNER_MAX)) {
        band = ts_clamp(band, -INNER_MAX - 1, INNER_MAX);
        error = ts_clamp(error, -INNER_MAX - 1, INNER_MAX);
        s->band = with_high_word(s->band, band);
    }
    TsWide mix = ts_product(x, k[TS_OUT_FROM_INPUT]) + ts_product(band, k[TS_OUT_FROM_BAND]) +
                 ts_product(error, k[TS_OUT_FROM_ERROR]);
    if (exceeds(high_word(mix), MIX_MAX)) {
        mix = with_high_word(mix, ts_clamp(high_word(mix), -MIX_MAX - 1, MIX_MAX));
    }
    s->band +=
        ts_product(WIDEN * band, k[TS_BAND_FROM_BAND]) + ts_product(WIDEN * error, k[TS_CROSS]);
    s->low +=
        ts_product(WIDEN * band, k[TS_CROSS]) + ts_product(WIDEN * error, k[TS_LOW_FROM_ERROR]);
    return (TsSample)(mix >> INPUT_MIX_BITS);
}

static void run_steady(TsBiquadState *state, const TsBiquad *biquad, TsSample *out,
                       const TsSample *in, uint32_t frames)
{
    const TsBiquad now = *biquad;
    TsBiquadState s = *state;
    for (uint32_t i = 0; i < frames; i++) {
        out[i] = filter(&s, now.k, in[i]);
    }
    *state = s;
}

/* With no input, rounding could keep a high Q ringing for ever. It grows with the frequency,
 * from -132 dBFS to -96 dBFS at Nyquist, and so does what counts as silence. */
static void settle(TsBiquadState *state, const TsBiquad *biquad)
{
    const int32_t silence =
        4 + ts_mul(64, biquad->k[TS_CROSS]) + ts_mul(128, biquad->k[TS_LOW_FROM_ERROR]);
    if (ts_abs(high_word(state->band)) < silence && ts_abs(high_word(state->low)) < silence) {
        state->band = 0;
        state->low = 0;
    }
}

static void filter_steady(TsBiquadState *state, const TsBiquad *biquad, TsSample *out,
                          const TsSample *in, uint32_t frames)
{
    for (uint32_t done = 0; done < frames;) {
        const uint32_t run = ts_fewer(frames - done, SILENCE_CHECK_FRAMES - state->age);
        const bool silent = in[done + run - 1] == 0;
        run_steady(state, biquad, out + done, in + done, run);
        done += run;
        state->age = (state->age + run) % SILENCE_CHECK_FRAMES;
        if (silent && state->age == 0) {
            settle(state, biquad);
        }
    }
}

void ts_biquad(TsBiquadState *state, const TsBiquad *biquad, TsSample *audio, uint32_t frames)
{
    filter_steady(state, biquad, audio, audio, frames);
}

void ts_biquad_ramped(TsBiquadState *state, const TsBiquadRamp *ramp, TsSample *out,
                      const TsSample *in, TsSpan span)
{
    if (!ramp->moving) {
        filter_steady(state, &ramp->target, out, in, span.frames);
        return;
    }
    const bool silent = in[span.frames - 1] == 0;
    const TsBiquad step = ramp->step;
    TsBiquad now;
#pragma GCC unroll 6
    for (uint32_t term = 0; term < TS_BIQUAD_TERMS; term++) {
        now.k[term] = ts_ramp_before((TsRamp){ramp->target.k[term], step.k[term]}, span);
    }
    TsBiquadState s = *state;
    for (uint32_t i = 0; i < span.frames; i++) {
#pragma GCC unroll 6
        for (uint32_t term = 0; term < TS_BIQUAD_TERMS; term++) {
            now.k[term] += step.k[term];
        }
        out[i] = filter(&s, now.k, in[i]);
    }
    *state = s;
    if (silent && span.since_tick + span.frames == TS_TICK) {
        settle(state, &ramp->target);
    }
}
