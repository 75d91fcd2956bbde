#include "common/dsp/biquad.h"

#include "common/dsp/rare.h"
#include "common/dsp/vector.h"

#include <stddef.h>

enum {
    LIMIT_BITS = TS_INNER_BITS + 6, /* ±32, which leaves room for a TsFrac's two whole bits */
    WIDEN = 1 << (32 - TS_FRAC_BITS),
};

static inline TsWide limited(TsWide integrator)
{
    const uint32_t high = (uint32_t)TS_SATURATE_RARE(ts_high_word(integrator), LIMIT_BITS);
    return (TsWide)((uint64_t)high << 32 | (uint32_t)integrator);
}

static inline TsLooped high_of(TsWide integrator)
{
    return (TsLooped)(integrator >> 32);
}

static inline TsLooped error_of(TsLooped x, TsLooped low)
{
    return (x >> (TS_SAMPLE_BITS - TS_INNER_BITS)) - low;
}

/* Only the high word saturates. */
static inline TsSample output_of(TsWide mix)
{
    const TsLooped kept = TS_SATURATE_LOOPED(high_of(mix), TS_INPUT_MIX_BITS - 1);
    if (kept == high_of(mix)) {
        return (TsSample)(mix >> TS_INPUT_MIX_BITS);
    }
    return (TsSample)kept * (1 << (32 - TS_INPUT_MIX_BITS)) +
           (int32_t)((uint32_t)mix >> TS_INPUT_MIX_BITS);
}

/* Only the integrators have to go a frame at a time. They leave two signals, which are then mixed
 * with the input in vectors. */
typedef struct {
    int32_t band[TS_TICK];
    int32_t other[TS_TICK];
} Inner;

TS_INLINE void mix_tick(TsSample *audio, const Inner *inner, const TsRamp weights[3])
{
    const TsSpan tick = {TS_TICK, 0};
    TsVectorRamp input = ts_v_moving_ramp(weights[0], tick);
    TsVectorRamp band = ts_v_moving_ramp(weights[1], tick);
    TsVectorRamp other = ts_v_moving_ramp(weights[2], tick);
    for (size_t i = 0; i < TS_TICK; i += TS_VECTOR_WORDS) {
        TsWideVector sum = ts_v_product(ts_v_get(audio + i), ts_v_next(&input));
        sum = ts_v_plus_product(sum, ts_v_get(inner->band + i), ts_v_next(&band));
        sum = ts_v_plus_product(sum, ts_v_get(inner->other + i), ts_v_next(&other));
        ts_v_put(audio + i, TS_V_NARROW_SATURATING(sum, TS_INPUT_MIX_BITS));
    }
}

/* Part of a tick is mixed by frames, as the next filter would wait long for part of a vector. */
TS_INLINE bool mixes_later(TsSpan span)
{
    return TS_VECTOR_WORDS > 1 && span.frames == TS_TICK;
}

TS_INLINE void give(TsSample *audio, Inner *inner, const TsRamp weights[3], TsSpan span, uint32_t i,
                    TsLooped band, TsLooped other)
{
    if (mixes_later(span)) {
        inner->band[i] = (int32_t)band;
        inner->other[i] = (int32_t)other;
        return;
    }
    const TsSpan next = {.since_tick = span.since_tick + i + 1};
    const TsWide sum = ts_product(audio[i], ts_ramp_before(weights[0], next)) +
                       (TsWide)band * ts_ramp_before(weights[1], next) +
                       (TsWide)other * ts_ramp_before(weights[2], next);
    audio[i] = output_of(sum);
}

/* Each term moves by its step in a frame. */
TS_INLINE void filter(TsBiquadState *state, const int32_t *terms, const int32_t *steps,
                      TsSample *audio, TsSpan span)
{
    TsRamp ramps[TS_BIQUAD_TERMS];
    TS_UNROLL(6)
    for (uint32_t term = 0; term < TS_BIQUAD_TERMS; term++) {
        ramps[term] = (TsRamp){terms[term], steps[term]};
    }
    TsLooped band_from_band = ts_ramp_before(ramps[TS_BAND_FROM_BAND], span);
    TsLooped cross = ts_ramp_before(ramps[TS_CROSS], span);
    TsLooped low_from_error = ts_ramp_before(ramps[TS_LOW_FROM_ERROR], span);
    TsBiquadState s = *state;
    Inner inner;
    for (uint32_t i = 0; i < span.frames; i++) {
        band_from_band += ramps[TS_BAND_FROM_BAND].step;
        cross += ramps[TS_CROSS].step;
        low_from_error += ramps[TS_LOW_FROM_ERROR].step;
        const TsLooped band = TS_SATURATE_LOOPED(high_of(s.band), LIMIT_BITS);
        const TsLooped error = TS_SATURATE_LOOPED(error_of(audio[i], high_of(s.low)), LIMIT_BITS);
        if (band != high_of(s.band)) {
            s.band = limited(s.band);
        }
        s.band += (TsWide)(WIDEN * band) * band_from_band + (TsWide)(WIDEN * error) * cross;
        s.low += (TsWide)(WIDEN * band) * cross + (TsWide)(WIDEN * error) * low_from_error;
        give(audio, &inner, ramps + TS_OUT_FROM_INPUT, span, i, band, error);
    }
    *state = s;
    if (mixes_later(span)) {
        mix_tick(audio, &inner, ramps + TS_OUT_FROM_INPUT);
    }
}

/* In one tick the gentle form's state grows by less than its format has to spare, so it is only
 * limited as a tick begins. */
static inline void limit_state(TsBiquadState *state)
{
    state->band = limited(state->band);
    state->low = limited(state->low);
}

/* Each run lies within one tick. run_gentle() limits the state itself if it is given all of it. */
#ifdef __ARM_ARCH_7EM__
#include "common/dsp/biquad_m7.h"
#else
static inline void run_gentle(TsBiquadState *state, const TsGentleBiquad *biquad, TsSample *audio,
                              uint32_t frames)
{
    if (frames == TS_TICK) {
        limit_state(state);
    }
    const TsGentleBiquad k = *biquad;
    TsWide wide_band = state->band;
    TsWide wide_low = state->low + ts_product(ts_high_word(wide_band), k.minus_g);
    TsLooped band = high_of(wide_band);
    TsLooped low = high_of(wide_low);
    const TsRamp weights[] = {ts_steady(k.out_from_input), ts_steady(k.out_from_band),
                              ts_steady(k.out_from_low)};
    const TsSpan span = {frames, 0};
    Inner inner;
    TS_UNROLL(4)
    for (uint32_t i = 0; i < frames; i++) {
        wide_low += (TsWide)band * k.low_from_band;
        wide_band +=
            (TsWide)band * k.band_from_band + (TsWide)error_of(audio[i], low) * k.band_from_error;
        band = high_of(wide_band);
        low = high_of(wide_low);
        give(audio, &inner, weights, span, i, band, low);
    }
    state->band = wide_band;
    state->low = wide_low - ts_product(ts_high_word(wide_band), k.minus_g);
    if (mixes_later(span)) {
        mix_tick(audio, &inner, weights);
    }
}

static inline void run_any(TsBiquadState *state, const int32_t *terms, TsSample *audio,
                           uint32_t frames)
{
    filter(state, terms, (const int32_t[TS_BIQUAD_TERMS]){0}, audio, (TsSpan){frames, 0});
}
#endif

/* With no input, rounding could keep a high Q ringing for ever. It grows with the frequency,
 * from -132 dBFS to -96 dBFS at Nyquist, and so does what counts as silence. */
static void settle(TsBiquadState *state, const TsBiquad *biquad)
{
    const int32_t silence =
        4 + ts_mul(64, biquad->k[TS_CROSS]) + ts_mul(128, biquad->k[TS_LOW_FROM_ERROR]);
    if (ts_abs(ts_high_word(state->band)) < silence && ts_abs(ts_high_word(state->low)) < silence) {
        state->band = 0;
        state->low = 0;
    }
}

static inline void run(TsBiquadState *state, const TsBiquad *biquad, TsSample *audio,
                       uint32_t frames)
{
    if (biquad->gentle.low_from_band != 0) {
        run_gentle(state, &biquad->gentle, audio, frames);
    } else {
        run_any(state, biquad->k, audio, frames);
    }
}

static inline void run_tick(TsBiquadState *state, const TsBiquad *biquad, TsSample *audio)
{
    if (__builtin_expect(audio[0] == 0, 0)) {
        settle(state, biquad);
    }
    run(state, biquad, audio, TS_TICK);
}

static void run_part(TsBiquadState *state, const TsBiquad *biquad, TsSample *audio, uint32_t frames)
{
    if (state->age == 0 && audio[0] == 0) {
        settle(state, biquad);
    }
    if (state->age == 0 && biquad->gentle.low_from_band != 0) {
        limit_state(state);
    }
    run(state, biquad, audio, frames);
    state->age = (state->age + frames) % TS_TICK;
}

void ts_biquad(TsBiquadState *state, const TsBiquad *biquad, TsSample *audio, uint32_t frames)
{
    while (frames > 0) {
        const uint32_t piece = ts_fewer(frames, TS_TICK - state->age);
        if (piece == TS_TICK) {
            run_tick(state, biquad, audio);
        } else {
            run_part(state, biquad, audio, piece);
        }
        audio += piece;
        frames -= piece;
    }
}

/* A move lasts whole ticks, so it leaves the age at 0. */
static void run_moving(TsBiquadState *state, const TsBiquadRamp *ramp, TsSample *restrict audio,
                       TsSpan span)
{
    if (span.since_tick == 0 && audio[0] == 0) {
        settle(state, &ramp->target);
    }
    filter(state, ramp->target.k, ramp->step, audio, span);
}

void ts_biquad_ramped(TsBiquadState *state, const TsBiquadRamp *ramp, TsSample *audio, TsSpan span)
{
    if (ramp->moving) {
        run_moving(state, ramp, audio, span);
    } else {
        ts_biquad(state, &ramp->target, audio, span.frames);
    }
}

void ts_biquad_cascade(TsBiquadStage *const *stages, uint32_t channel, TsSample *audio, TsSpan span)
{
    for (; *stages != NULL; stages++) {
        ts_biquad_ramped(&(*stages)->states[channel], &(*stages)->ramp, audio, span);
    }
}

void ts_biquad_cascade_tick(TsBiquadStage *const *stages, uint32_t channel, TsSample *audio)
{
    for (; *stages != NULL; stages++) {
        run_tick(&(*stages)->states[channel], &(*stages)->ramp.target, audio);
    }
}
