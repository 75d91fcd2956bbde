/**
 * Tells a new or bent note from a held one, by how much the levels in a bank of resonators
 * change. They lie a semitone apart from E6 to E♭8, among a guitar's upper harmonics.
 */
#pragma once

#include "common/dsp/biquad.h"
#include "common/dsp/envelope.h"

enum {
    TS_RESONATORS = 24
};

/** One array for each quantity, so that the resonators run side by side in vectors. */
typedef struct {
    TsBiquad highpass;
    TsFrac zero_sum[TS_RESONATORS]; /**< 2·r·cos θ, within ±2 */
    TsFrac pole_sum[TS_RESONATORS];
    TsFrac zero_product; /**< r² */
    TsFrac pole_product;
    TsFrac quick_pole;
    TsFrac slow_pole;
    TsEnvelope threshold_poles;

    TsBiquadState highpass_state;
    TsSample in[2];
    TsSample out[2][TS_RESONATORS];
    TsSample rectified[TS_RESONATORS]; /**< the mean over this tick so far */
    TsSample rough[TS_RESONATORS];
    TsSample level[TS_RESONATORS];
    TsSample earlier[TS_RESONATORS];
    TsFrac threshold;
} TsPitchChange;

/** `detector` comes zeroed. */
void ts_pitch_change_init(TsPitchChange *detector, uint32_t rate);

/** Takes frames that lie within one tick. */
void ts_pitch_change_listen(TsPitchChange *detector, const TsSample *in, uint32_t frames);

/** Call once a tick. From 0 on a held note to 1 on a new one, at any playing level. */
TsFrac ts_pitch_change_step(TsPitchChange *detector);
