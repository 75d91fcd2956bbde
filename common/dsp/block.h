/**
 * Arithmetic on spans of samples. Results saturate, and `out` may be one of the inputs.
 * Ramps hold a TsFrac unless stated.
 */
#pragma once

#include "common/dsp/vector.h"

/** The two must not overlap. */
static inline void ts_block_copy(TsSample *out, const TsSample *in, uint32_t frames)
{
    /* As one assignment, a tick's frames move in a few multi-word loads and stores. A load of a
     * vector would have to wait for those, unless they are vectors too. */
    typedef struct {
        TsSample at[TS_TICK];
    } Tick;
    if (frames == TS_TICK && TS_VECTOR_WORDS > 1) {
        for (size_t i = 0; i < TS_TICK; i += TS_VECTOR_WORDS) {
            ts_v_put(out + i, ts_v_get(in + i));
        }
    } else if (frames == TS_TICK) {
        *(Tick *)out = *(const Tick *)in;
    } else {
        __builtin_memcpy(out, in, frames * sizeof(TsSample));
    }
}

static inline void ts_block_clear(TsSample *out, uint32_t frames)
{
    __builtin_memset(out, 0, frames * sizeof(TsSample));
}

bool ts_block_is_silent(const TsSample *in, uint32_t frames);

/** in·gain. A gain of -1 is not allowed. */
void ts_block_scale(TsSample *out, const TsSample *in, TsRamp gain, TsSpan span);

/** in·gain by ts_mul_draining(), for a gain from 0 to 1. */
void ts_block_decay(TsSample *out, const TsSample *in, TsRamp gain, TsSpan span);

/** in·gain, for a TsGain. */
void ts_block_amplify(TsSample *out, const TsSample *in, TsRamp gain, TsSpan span);

/** in·gains, for gains from 0 to below 2 that differ from frame to frame. */
void ts_block_multiply(TsSample *out, const TsSample *in, const TsFrac *gains, uint32_t frames);

/** a + b. */
void ts_block_add(TsSample *out, const TsSample *a, const TsSample *b, uint32_t frames);

/** (a + b)/2. */
void ts_block_mean(TsSample *out, const TsSample *a, const TsSample *b, uint32_t frames);

/** a + b·gain, rounded for a feedback path. */
void ts_block_add_scaled(TsSample *out, const TsSample *a, const TsSample *b, TsRamp gain,
                         TsSpan span);

/** a·a_gain + b·b_gain, for gains from 0 to 1. */
void ts_block_mix(TsSample *out, const TsSample *a, TsRamp a_gain, const TsSample *b, TsRamp b_gain,
                  TsSpan span);

/** From `from` at weight 0 to `to` at weight 1. */
void ts_block_crossfade(TsSample *out, const TsSample *from, const TsSample *to, TsRamp weight,
                        TsSpan span);

/** For feedback loops: linear up to 0.75, then a parabola that levels out at full scale. */
void ts_block_soft_clip(TsSample *audio, uint32_t frames);

/** See ts_hand_over(). The two must not overlap. */
void ts_block_hand_over(TsSample *out, const TsSample *in, uint32_t frames);
