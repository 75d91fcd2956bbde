#include "common/dsp/biquad.h"

#include "common/dsp/maths.h"

enum {
    INNER_BITS = 24, /* a resonance needs more headroom inside than a sample has */
    INNER_MAX = (1 << 29) - 1,
    /* With no input, rounding could keep a high Q ringing below this (-120 dBFS) for ever. */
    SETTLED = 16,
};

/* The output as a mix of the input and the analogue prototype's band-pass and low-pass. */
typedef struct {
    TsGain damping; /* 1/Q */
    TsLog detune;   /* a shelf's poles lie off its centre */
    TsGain input;
    TsGain band;
    TsGain low;
} Prototype;

static TsGain times(TsGain a, TsGain b)
{
    return ts_narrow_gain(ts_product(a, b));
}

static Prototype prototype_of(TsFilterShape shape)
{
    const TsGain one = TS_UNITY_GAIN;
    const TsGain k = ts_scale(one, TS_VALUE_ONE, shape.q);
    const TsLog log_a = ts_db_to_log(shape.db) / 2;
    const TsGain a = ts_exp2(log_a, TS_GAIN_BITS);
    const TsGain a_squared = times(a, a);

    switch (shape.type) {
    case TS_FILTER_LOWPASS:
        return (Prototype){k, 0, 0, 0, one};
    case TS_FILTER_HIGHPASS:
        return (Prototype){k, 0, one, -k, -one};
    case TS_FILTER_BANDPASS:
        return (Prototype){k, 0, 0, k, 0};
    case TS_FILTER_NOTCH:
        return (Prototype){k, 0, one, -k, 0};
    case TS_FILTER_LOWSHELF:
        return (Prototype){k, -log_a / 2, one, times(k, a - one), a_squared - one};
    case TS_FILTER_HIGHSHELF:
        return (Prototype){k, log_a / 2, a_squared, times(k, a - a_squared), one - a_squared};
    case TS_FILTER_PEAK: {
        const TsGain narrowed = times(k, ts_exp2(-log_a, TS_GAIN_BITS));
        return (Prototype){narrowed, 0, one, times(k, a) - narrowed, 0};
    }
    case TS_FILTER_OFF:
        break;
    }
    return (Prototype){k, 0, one, 0, 0};
}

TsBiquad ts_biquad_design(TsFilterShape shape, uint32_t rate)
{
    const Prototype prototype = prototype_of(shape);

    /* The prewarped frequency is sine/cosine. Keeping the two apart keeps both below 1. */
    const TsPhase half_angle = ts_hz_to_step(shape.hz, rate) / 2;
    const TsFrac sine =
        ts_mul(ts_sine(half_angle), ts_exp2(ts_min(prototype.detune, 0), TS_FRAC_BITS));
    const TsFrac cosine =
        ts_mul(ts_cosine(half_angle), ts_exp2(ts_min(-prototype.detune, 0), TS_FRAC_BITS));
    const TsFrac both = ts_mul(sine, cosine);
    const TsWide total = (ts_product(sine, sine) + ts_product(cosine, cosine)) / TS_ONE +
                         ts_product(both, prototype.damping) / TS_UNITY_GAIN;
    const TsFrac a1 = (TsFrac)(ts_product(cosine, cosine) / total);
    const TsFrac a2 = (TsFrac)(ts_product(sine, cosine) / total);
    const TsFrac a3 = (TsFrac)(ts_product(sine, sine) / total);

    return (TsBiquad){
        .band_from_band = 2 * (a1 - TS_ONE),
        .cross = 2 * a2,
        .low_from_error = 2 * a3,
        .out_from_input = prototype.input + prototype.low,
        .out_from_band = ts_mul(prototype.band, a1) + ts_mul(prototype.low, a2),
        .out_from_error = ts_mul(prototype.band, a2) + ts_mul(prototype.low, a3 - TS_ONE),
    };
}

static inline TsWide saturated(TsWide integrator)
{
    return ts_clamp_wide(integrator, ts_product(-INNER_MAX, TS_ONE), ts_product(INNER_MAX, TS_ONE));
}

void ts_biquad(TsBiquadState *state, const TsBiquad *biquad, TsSample *audio, uint32_t frames)
{
    const TsBiquad k = *biquad;
    TsBiquadState s = *state;
    for (uint32_t i = 0; i < frames; i++) {
        const TsSample x = audio[i];
        const int32_t band = ts_narrow(s.band);
        const int32_t error = ts_reformat(x, TS_SAMPLE_BITS, INNER_BITS) - ts_narrow(s.low);
        if (x == 0 && ts_abs(band) < SETTLED && ts_abs(error) < SETTLED) {
            s = (TsBiquadState){0, 0};
            continue;
        }
        s.band =
            saturated(s.band + ts_product(band, k.band_from_band) + ts_product(error, k.cross));
        s.low = saturated(s.low + ts_product(band, k.cross) + ts_product(error, k.low_from_error));
        const TsWide inner =
            ts_product(band, k.out_from_band) + ts_product(error, k.out_from_error);
        audio[i] = ts_narrow_gain(ts_product(x, k.out_from_input) +
                                  inner * (1 << (TS_SAMPLE_BITS - INNER_BITS)));
    }
    *state = s;
}
