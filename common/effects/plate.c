/*
 * Dattorro's plate.
 *
 * in ─ predelay ─ bandwidth ─ four all-passes ─┬─ first half ──╮
 *                                              └─ second half ─╯ each feeds the other
 *
 * A half: (+) ─ swept all-pass ─ delay ─ damping ─ × decay ─ all-pass ─ delay ─ × decay
 * Each output sums seven taps on the halves' lines.
 */

#include "common/dsp/allpass.h"
#include "common/dsp/block.h"
#include "common/dsp/lfo.h"
#include "common/dsp/one_pole.h"
#include "common/registry.h"

enum {
    DECAY,
    SIZE,
    PREDELAY,
    BANDWIDTH,
    DAMPING,
    MODULATION,
    MIX,
    TRAILS,
    CONTROL_COUNT
};

static const TsControl controls[CONTROL_COUNT] = {
    [DECAY] = {TS_NAMED("decay", "Decay", "Space"), TS_RANGE(LOG, SECONDS, 0.3, 2.2, 30),
               .help = "The time that the tail takes to fall 60 dB."},
    [SIZE] = {TS_NAMED("size", "Size", "Space"), TS_RANGE(LINEAR, PERCENT, 25, 100, 150),
              .motion = TS_MOTION_STEP,
              .help = "Small is dense and metallic, and large is slow to bloom."},
    [PREDELAY] = {TS_NAMED("predelay", "Predelay", "Space"), TS_RANGE(LINEAR, MS, 0, 15, 250),
                  .motion = TS_MOTION_STEP,
                  .help = "A gap before the reverb, which keeps the pick clear."},
    [BANDWIDTH] = {TS_NAMED("bandwidth", "Bandwidth", "Tone"), TS_RANGE(LOG, HZ, 200, 8000, 20000),
                   .off = TS_OFF_AT_MAXIMUM, .help = "A low-pass on the way in."},
    [DAMPING] = {TS_NAMED("damping", "Damping", "Tone"), TS_RANGE(LOG, HZ, 200, 5000, 20000),
                 .off = TS_OFF_AT_MAXIMUM,
                 .help = "A low-pass in the tank: above it, the tail dies sooner."},
    [MODULATION] = {TS_NAMED("modulation", "Modulation", "Tone"),
                    TS_RANGE(LINEAR, PERCENT, 0, 100, 100),
                    .help = "A slow sweep in the tank, which keeps the tail from ringing."},
    [MIX] = TS_ADD_CONTROL(12),
    [TRAILS] = TS_TRAILS_CONTROL,
};

static const TsFactoryPreset presets[] = {
    TS_PRESET("Small Studio", TS_SET("decay", 0.9), TS_SET("size", 50), TS_SET("predelay", 5),
              TS_SET("mix", 14)),
    TS_PRESET("Bright Plate", TS_SET("decay", 2.8), TS_SET("bandwidth", 14000),
              TS_SET("damping", 11000), TS_SET("predelay", 25), TS_SET("mix", 15)),
    TS_PRESET("Ambient Wash", TS_SET("decay", 12), TS_SET("size", 140), TS_SET("predelay", 70),
              TS_SET("damping", 3000), TS_SET("mix", 20)),
    {NULL},
};

/* Lengths are in samples at this rate. */
enum {
    PAPER_RATE = 29761,
    SWEEP_LENGTH = 16
};

enum {
    DIFFUSERS = 4,
    TAPS = 7
};

/* The tank's lines, one half after the other. */
enum {
    SWEPT_1,
    A,
    B,
    C,
    SWEPT_2,
    D,
    E,
    F,
    TANK_LINES
};
enum {
    SWEPT,
    FIRST_DELAY,
    ALLPASS,
    SECOND_DELAY,
    LINES_A_HALF
};

static const struct {
    int16_t length;
    TsFrac gain;
} diffusers[DIFFUSERS] = {
    {142, TS_FRAC(0.75)}, {107, TS_FRAC(0.75)}, {379, TS_FRAC(0.625)}, {277, TS_FRAC(0.625)}};

static const int16_t tank_lengths[TANK_LINES] = {672, 4453, 1800, 3720, 908, 4217, 2656, 3163};
static const TsFrac swept_gain = TS_FRAC(-0.7);
static const TsFrac allpass_gain = TS_FRAC(0.5);
static const TsValue sweep_hz[2] = {TS_VALUE(1.0), TS_VALUE(0.87)};

static const struct {
    int16_t line;
    int16_t at;
    TsFrac gain;
} taps[TS_MAX_CHANNELS][TAPS] = {
    {{D, 266, TS_FRAC(0.6)},
     {D, 2974, TS_FRAC(0.6)},
     {E, 1913, TS_FRAC(-0.6)},
     {F, 1996, TS_FRAC(0.6)},
     {A, 1990, TS_FRAC(-0.6)},
     {B, 187, TS_FRAC(-0.6)},
     {C, 1066, TS_FRAC(-0.6)}},
    {{A, 353, TS_FRAC(0.6)},
     {A, 3627, TS_FRAC(0.6)},
     {B, 1228, TS_FRAC(-0.6)},
     {C, 2673, TS_FRAC(0.6)},
     {D, 2111, TS_FRAC(-0.6)},
     {E, 335, TS_FRAC(-0.6)},
     {F, 121, TS_FRAC(-0.6)}},
};

typedef struct {
    TsFade predelay; /* in frames */
    TsRamp bandwidth_pole;
    TsRamp damping_pole;
    TsRamp decay;
    TsRamp sweep; /* a TsDelay */
    TsFade size;  /* a stretch */

    TsLine predelay_line;
    TsSample bandwidth;
    TsLine diffuser_lines[DIFFUSERS];
    uint32_t diffuser_frames[DIFFUSERS];
    TsLine tank[TANK_LINES];
    TsSample damping[2];
    TsLfo lfos[2];
} Plate;

/* A stretch is a TsDelay: the frames that one of the paper's samples lasts. */
static TsDelay stretch_at(TsValue size, uint32_t rate)
{
    return ts_scale(ts_scale(TS_ONE_FRAME, (int32_t)rate, PAPER_RATE), size, TS_VALUE(100));
}

static uint32_t stretched(int32_t length, TsDelay stretch)
{
    return (uint32_t)((ts_product(length, stretch) + TS_ONE_FRAME / 2) / TS_ONE_FRAME);
}

static uint32_t diffuser_frames(uint32_t index, uint32_t rate)
{
    return stretched(diffusers[index].length, stretch_at(TS_VALUE(100), rate));
}

static uint32_t predelay_words(const TsSetup *setup)
{
    return ts_line_words(ts_ms_to_frames(setup->highest[PREDELAY], setup->rate));
}

static uint32_t tank_words(const TsSetup *setup, uint32_t line)
{
    const uint32_t sweep = stretched(SWEEP_LENGTH + 1, stretch_at(TS_VALUE(100), setup->rate));
    return ts_line_words(
        stretched(tank_lengths[line], stretch_at(setup->highest[SIZE], setup->rate)) + sweep);
}

/* One buffer for the way in, and one for each half. */
static TsNeeds needs(const TsSetup *setup)
{
    const bool resizes = setup->lowest[SIZE] != setup->highest[SIZE];
    TsNeeds result = {.words = {predelay_words(setup)},
                      .instructions = (resizes ? 2 : 1) * (900 + 150 * setup->channels)};
    for (uint32_t i = 0; i < DIFFUSERS; i++) {
        result.words[0] += ts_line_words(diffuser_frames(i, setup->rate));
    }
    for (uint32_t i = 0; i < TANK_LINES; i++) {
        result.words[1 + i / LINES_A_HALF] += tank_words(setup, i);
    }
    result.longest_gap = result.words[0] + result.words[1];
    return result;
}

static void init(void *state, const TsSetup *setup, const TsBuffer *buffers)
{
    Plate *const self = state;
    TsBuffer left[] = {buffers[0], buffers[1], buffers[2]};
    ts_line_init(&self->predelay_line, &left[0], predelay_words(setup));
    for (uint32_t i = 0; i < DIFFUSERS; i++) {
        self->diffuser_frames[i] = diffuser_frames(i, setup->rate);
        ts_line_init(&self->diffuser_lines[i], &left[0], ts_line_words(self->diffuser_frames[i]));
    }
    for (uint32_t i = 0; i < TANK_LINES; i++) {
        ts_line_init(&self->tank[i], &left[1 + i / LINES_A_HALF], tank_words(setup, i));
    }
    for (uint32_t half = 0; half < 2; half++) {
        ts_lfo_set_rate(&self->lfos[half], sweep_hz[half], setup->rate);
    }
}

/* A trip round the tank meets the decay gain four times. The all-passes ring on by themselves,
 * which lengthens the tail by a measured 15 % of (size/decay)², with size 1 and decay in seconds.
 */
static TsFrac decay_gain(TsValue decay, TsDelay stretch, uint32_t rate)
{
    int32_t trip = 0;
    for (uint32_t i = 0; i < TANK_LINES; i++) {
        trip += tank_lengths[i];
    }
    const TsValue size = ts_scale(TS_VALUE_ONE, stretch, stretch_at(TS_VALUE(100), rate));
    const TsFrac ratio = ts_fraction(ts_min(size, decay), decay);
    const TsFrac excess = ts_mul(ts_mul(ratio, ratio), TS_FRAC(0.15));
    const int32_t quarter = (int32_t)stretched(trip, stretch) / 4;
    return ts_decay_gain((uint32_t)ts_scale(quarter, TS_ONE + excess, TS_ONE), decay, rate);
}

static void tune(void *state, TsTick *tick)
{
    Plate *const self = state;
    const TsValue *const value = tick->value;
    const uint32_t rate = tick->rate;

    ts_fade_to(&self->predelay, (int32_t)ts_ms_to_frames(value[PREDELAY], rate), tick);
    ts_fade_to(&self->size, stretch_at(value[SIZE], rate), tick);
    const TsDelay stretch =
        ts_blend(self->size.from, self->size.to, self->size.arrival.gain.target);
    ts_ramp_to(&self->decay, decay_gain(value[DECAY], stretch, rate), tick);

    if (tick->moved[BANDWIDTH]) {
        ts_ramp_to(&self->bandwidth_pole,
                   ts_pole_or_off(value[BANDWIDTH], controls[BANDWIDTH].maximum, rate), tick);
    }
    if (tick->moved[DAMPING]) {
        ts_ramp_to(&self->damping_pole,
                   ts_pole_or_off(value[DAMPING], controls[DAMPING].maximum, rate), tick);
    }
    if (tick->moved[MODULATION]) {
        ts_ramp_to(&self->sweep, SWEEP_LENGTH * stretch_at(value[MODULATION], rate), tick);
    }
    ts_tick_limit(tick, self->diffuser_frames[1]); /* the shortest loop at any size */
}

/* Reads a tank line `length` of the paper's samples back, and `written` frames more. */
static const TsSample *read_tank(const Plate *self, const TsLine *line, int32_t length,
                                 uint32_t written, TsSample *scratch, TsSpan span)
{
    return ts_line_tap(line, stretched(length, self->size.from) + written,
                       stretched(length, self->size.to) + written, &self->size, scratch, span);
}

static void diffuse(Plate *self, const TsBlock *block, TsSample *out)
{
    const TsSpan span = block->span;
    TsLine *const line = &self->predelay_line;
    ts_block_mean(ts_line_head(line), block->in[0], block->in[block->channels - 1], span.frames);
    ts_line_advance(line, span.frames);
    const TsSample *const delayed =
        ts_line_tap(line, (uint32_t)self->predelay.from + span.frames,
                    (uint32_t)self->predelay.to + span.frames, &self->predelay, out, span);
    ts_lowpass(&self->bandwidth, self->bandwidth_pole, out, delayed, span);
    for (uint32_t i = 0; i < DIFFUSERS; i++) {
        TsLine *const diffuser = &self->diffuser_lines[i];
        ts_allpass(diffuser, ts_line_past(diffuser, self->diffuser_frames[i]),
                   ts_steady(diffusers[i].gain), out, span);
    }
}

static void read_swept(Plate *self, uint32_t half, TsSample *out, TsSpan span)
{
    const uint32_t index = half * LINES_A_HALF + SWEPT;
    TsDelay offsets[TS_BLOCK];
    ts_lfo_fill(&self->lfos[half], self->sweep, offsets, span);
    ts_line_sweep(&self->tank[index], stretched(tank_lengths[index], self->size.to), offsets, out,
                  span.frames);
    if (ts_fade_is_moving(&self->size)) {
        TsSample old[TS_TICK];
        ts_line_sweep(&self->tank[index], stretched(tank_lengths[index], self->size.from), offsets,
                      old, span.frames);
        ts_block_crossfade(out, old, out, self->size.arrival.gain, span);
    }
}

/* `audio` holds the half's input, and is used up. */
static void run_half(Plate *self, uint32_t half, TsSample *audio, TsSpan span)
{
    const uint32_t first = half * LINES_A_HALF;
    TsLine *const lines = &self->tank[first];
    const int16_t *const lengths = &tank_lengths[first];
    TsSample scratch[TS_BLOCK];

    read_swept(self, half, scratch, span);
    ts_allpass(&lines[SWEPT], scratch, ts_steady(swept_gain), audio, span);
    ts_line_write(&lines[FIRST_DELAY], audio, span.frames);

    ts_lowpass(
        &self->damping[half], self->damping_pole, audio,
        read_tank(self, &lines[FIRST_DELAY], lengths[FIRST_DELAY], span.frames, scratch, span),
        span);
    ts_block_decay(audio, audio, self->decay, span);
    ts_allpass(&lines[ALLPASS],
               read_tank(self, &lines[ALLPASS], lengths[ALLPASS], 0, scratch, span),
               ts_steady(allpass_gain), audio, span);
    ts_line_write(&lines[SECOND_DELAY], audio, span.frames);
}

static void process(void *state, const TsBlock *block)
{
    Plate *const self = state;
    const TsSpan span = block->span;
    TsSample diffused[TS_BLOCK];
    TsSample scratch[TS_BLOCK];
    TsSample halves[2][TS_BLOCK];

    diffuse(self, block, diffused);
    for (uint32_t half = 0; half < 2; half++) {
        const uint32_t other_end = half == 0 ? F : C;
        ts_block_add_scaled(
            halves[half], diffused,
            read_tank(self, &self->tank[other_end], tank_lengths[other_end], 0, scratch, span),
            self->decay, span);
    }
    for (uint32_t half = 0; half < 2; half++) {
        run_half(self, half, halves[half], span);
    }

    for (uint32_t c = 0; c < block->channels; c++) {
        ts_block_clear(block->out[c], span.frames);
        for (uint32_t i = 0; i < TAPS; i++) {
            const TsSample *const tap = read_tank(self, &self->tank[taps[c][i].line], taps[c][i].at,
                                                  span.frames, scratch, span);
            ts_block_add_scaled(block->out[c], block->out[c], tap, ts_steady(taps[c][i].gain),
                                span);
        }
    }
}

const TsEffect ts_plate = {
    .name = "plate",
    .title = "Plate",
    .help = "A dense, smooth plate reverb.",
    .category = "Reverb",
    .colour = 0x0040FF,
    .number = 6,
    .controls = controls,
    .control_count = CONTROL_COUNT,
    .knobs = {DECAY, DAMPING, MIX},
    .mix_law = TS_MIX_ADD,
    .presets = presets,
    .state_size = sizeof(Plate),
    .needs = needs,
    .init = init,
    .tune = tune,
    .process = process,
};
