#include "common/dsp/voicing/oscillators.h"

#include "common/dsp/lfo.h"
#include "common/dsp/maths.h"

enum {
    EDGE = TS_ONE / TS_EDGES_PER_CYCLE,
};

static const TsLog log_of_100_hz = TS_LOG(16.609640474);

void ts_oscillators_init(TsOscillators *bank, TsBuffer buffer, uint32_t rate)
{
    bank->stride_of_1_mhz =
        ts_log2((int32_t)ts_hz_to_step(TS_VALUE(100) * TS_TICK, rate), 0) - log_of_100_hz;
    bank->history = (void *)buffer.words;
    bank->size = (uint32_t)(buffer.count * sizeof(int32_t) / sizeof(TsClocks));
}

static TsPhase stride(const TsOscillators *bank, TsLog hz)
{
    return (TsPhase)ts_exp2(ts_min(hz, log_of_100_hz) + bank->stride_of_1_mhz, 0);
}

void ts_oscillators_step(TsOscillators *bank, TsLog sine_hz, TsLog others_hz, TsFrac duty)
{
    bank->now.sine += stride(bank, sine_hz);
    bank->now.others += stride(bank, others_hz);
    bank->now.duty = ts_clamp(duty, EDGE, TS_ONE - EDGE);
    bank->newest = bank->newest + 1 < bank->size ? bank->newest + 1 : 0;
    bank->history[bank->newest] = bank->now;
}

static TsClocks ticks_ago(const TsOscillators *bank, uint32_t ticks)
{
    return bank->history[bank->newest + (bank->newest < ticks ? bank->size : 0) - ticks];
}

static TsPhase between(TsPhase from, TsPhase to, TsFrac weight)
{
    return from + (TsPhase)ts_mul((int32_t)(to - from), weight);
}

TsClocks ts_oscillators_past(const TsOscillators *bank, TsDelay lag)
{
    const TsDelay tick = TS_TICK * TS_ONE_FRAME;
    const TsClocks near = ticks_ago(bank, (uint32_t)(lag / tick));
    const TsClocks far = ticks_ago(bank, (uint32_t)(lag / tick) + 1);
    const TsFrac weight = lag % tick * (TS_ONE / tick);
    return (TsClocks){between(near.sine, far.sine, weight),
                      between(near.others, far.others, weight),
                      ts_blend(near.duty, far.duty, weight)};
}

static TsFrac centred(TsFrac wave)
{
    return 2 * (wave - TS_ONE / 2);
}

static TsFrac pulse(TsFrac triangle, TsFrac duty)
{
    return ts_clamp(triangle - (TS_ONE - duty), -EDGE, EDGE) * TS_EDGES_PER_CYCLE;
}

void ts_oscillators_read(TsClocks clocks, TsPhase offset, TsFrac waves[TS_OSCILLATOR_COUNT])
{
    const TsPhase phase = clocks.others + offset;
    const TsFrac triangle = ts_wave_at(TS_WAVE_TRIANGLE, phase);
    waves[TS_OSCILLATOR_SINE] = -ts_cosine(clocks.sine + offset);
    waves[TS_OSCILLATOR_SQUARE] = pulse(triangle, TS_ONE / 2);
    waves[TS_OSCILLATOR_PULSE] = pulse(triangle, clocks.duty);
    waves[TS_OSCILLATOR_SAW] = centred(ts_wave_at(TS_WAVE_SAW, phase));
    waves[TS_OSCILLATOR_TRIANGLE] = centred(triangle);
}

TsWaveBlend ts_wave_blend(const TsValue percent[TS_OSCILLATOR_COUNT])
{
    TsValue total = 0;
    for (uint32_t w = 0; w < TS_OSCILLATOR_COUNT; w++) {
        total += ts_abs(percent[w]);
    }
    /* Rounded down, so that the weights never add up to more than 1. */
    const TsWide per_value = ts_product(TS_ONE, TS_ONE) / ts_max(total, TS_VALUE(100));
    TsWaveBlend blend = {.reach = 0};
    for (uint32_t w = 0; w < TS_OSCILLATOR_COUNT; w++) {
        const TsFrac size = ts_narrow(per_value * ts_abs(percent[w]));
        blend.weight[w] = ts_with_sign(size, percent[w]);
        blend.reach += size;
    }
    return blend;
}
