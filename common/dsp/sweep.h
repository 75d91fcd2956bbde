/** Swept gains, frequencies and delays, the last right down to no delay at all. */
#pragma once

#include "common/dsp/lfo.h"
#include "common/dsp/line.h"
#include "common/dsp/maths.h"

/** For a gain of top·(1 - depth + depth·lfo). `top` is below 2. */
static inline void ts_sweep_gain_to(TsSweep *sweep, TsFrac top, TsFrac depth, TsTick *tick)
{
    const TsFrac swing = ts_mul(top, depth);
    ts_ramp_to(&sweep->base, top - swing, tick);
    ts_ramp_to(&sweep->depth, swing, tick);
}

/** For a TsDelay that follows a control in milliseconds. Call at every tick. */
static inline void ts_delay_ramp_follow(TsRamp *ramp, uint32_t control, TsTick *tick)
{
    if (tick->moved[control]) {
        ts_ramp_to(ramp, ts_ms_to_delay(tick->value[control], tick->rate), tick);
    }
}

/** A frequency that is swept in octaves: the logarithm of its turns a frame. */
static inline TsLog ts_hz_to_log_step(TsValue hz, uint32_t rate)
{
    return ts_log2(hz, 0) - ts_log2((int32_t)rate * TS_VALUE_ONE, 0);
}

/** The phase step of such a frequency, held at 0.45 of the rate. */
static inline TsPhase ts_log_step_to_step(TsLog log_step)
{
    return 2 * (TsPhase)ts_exp2(ts_min(log_step, TS_LOG(-1.152003093)), 31);
}

/** Once the span is written, reads frame i at `base` + `delays[i]`, which may be as little as 0. */
void ts_sweep_read(const TsLine *line, uint32_t base, const TsDelay *delays, TsSample *out,
                   uint32_t frames);

/**
 * A comb: writes in + feedback·out to the line, and reads `out` at `delays`. The feedback itself
 * always takes two frames or more. `out` and `in` must not overlap.
 */
void ts_sweep_comb(TsLine *line, const TsDelay *delays, TsRamp feedback, TsSample *out,
                   const TsSample *in, TsSpan span);
