/**
 * Four times the rate and back, through polyphase all-pass half-band filters. They add no
 * latency to report, only a phase shift like an analogue filter's.
 */
#pragma once

#include "common/dsp/tick.h"

enum {
    TS_OVERSAMPLING = 4
};

/** Each path of n first-order all-passes remembers n + 1 samples. */
typedef struct {
    TsSample up_twice[2][3];
    TsSample up_again[2][2];
    TsSample down_once[2][2];
    TsSample down_again[2][5];
} TsOversampler;

typedef struct {
    TsSample up[3];
    TsSample inner[2];
    TsSample down[5];
} TsPhaseMatch;

/** Writes 4·frames samples. At 48 kHz, images of tones below 14 kHz are 86 dB down. */
void ts_upsample(TsOversampler *state, TsSample *out, const TsSample *in, uint32_t frames);

/** Reads 4·frames samples. At 48 kHz, it rejects 82 dB from 25 kHz and 62 dB from 72 kHz. */
void ts_downsample(TsOversampler *state, TsSample *out, const TsSample *in, uint32_t frames);

/** An all-pass with the phase of the trip up and down, plus one oversampled frame. */
void ts_match_phase(TsPhaseMatch *state, TsSample *out, const TsSample *in, uint32_t frames);
