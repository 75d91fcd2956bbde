/**
 * A bank of five waves on two clocks, stepped once a tick. It remembers where the clocks stood,
 * so it can be read as it was a moment ago.
 */
#pragma once

#include "common/dsp/buffer.h"
#include "common/dsp/tick.h"

/** The shapes are the LFO's, but run from -1 to 1. */
typedef enum {
    TS_OSCILLATOR_SINE,
    TS_OSCILLATOR_SQUARE,
    TS_OSCILLATOR_PULSE, /**< as the square, but high for `duty` of the cycle */
    TS_OSCILLATOR_SAW,
    TS_OSCILLATOR_TRIANGLE,
    TS_OSCILLATOR_COUNT,
} TsOscillator;

typedef struct {
    TsPhase sine;
    TsPhase others;
    TsFrac duty;
} TsClocks;

typedef struct {
    TsLog stride_of_1_mhz;
    TsClocks now;
    TsClocks *history; /**< a ring, with an entry a tick */
    uint32_t size;
    uint32_t newest;
} TsOscillators;

/** A mix of the waves, scaled down so that it stays within ±`reach`, which is at most 1. */
typedef struct {
    TsFrac weight[TS_OSCILLATOR_COUNT];
    TsFrac reach;
} TsWaveBlend;

/** Words to remember `longest` frames. */
static inline uint32_t ts_oscillators_words(uint32_t longest)
{
    return (longest / TS_TICK + 2) * (uint32_t)(sizeof(TsClocks) / sizeof(int32_t));
}

void ts_oscillators_init(TsOscillators *bank, TsBuffer buffer, uint32_t rate);

/** Frequencies are the logs of a TsValue in Hz, and held at 100 Hz; `duty` within 2 to 98 %. */
void ts_oscillators_step(TsOscillators *bank, TsLog sine_hz, TsLog others_hz, TsFrac duty);

/** The clocks as they stood `lag` ago. */
TsClocks ts_oscillators_past(const TsOscillators *bank, TsDelay lag);

/** Writes every wave, `offset` ahead of the clocks. */
void ts_oscillators_read(TsClocks clocks, TsPhase offset, TsFrac waves[TS_OSCILLATOR_COUNT]);

/** Takes a percentage within ±100 for each wave. */
TsWaveBlend ts_wave_blend(const TsValue percent[TS_OSCILLATOR_COUNT]);

static inline TsFrac ts_wave_blend_of(const TsWaveBlend *blend,
                                      const TsFrac waves[TS_OSCILLATOR_COUNT])
{
    TsWide sum = 0;
    for (uint32_t w = 0; w < TS_OSCILLATOR_COUNT; w++) {
        sum += ts_product(waves[w], blend->weight[w]);
    }
    return ts_narrow(sum);
}
