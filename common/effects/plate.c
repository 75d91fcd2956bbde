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
#include "common/effects/registry.h"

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
    {.label = NULL},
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

/* An output is 0.6 times its first three taps less its last four. */
static const struct {
    int16_t line;
    int16_t at;
} taps[TS_MAX_CHANNELS][TAPS] = {
    {{D, 266}, {D, 2974}, {F, 1996}, {E, 1913}, {A, 1990}, {B, 187}, {C, 1066}},
    {{A, 353}, {A, 3627}, {C, 2673}, {B, 1228}, {D, 2111}, {E, 335}, {F, 121}},
};

/* The tank at one size, in frames. */
typedef struct {
    uint32_t lines[TANK_LINES];
    uint32_t taps[TS_MAX_CHANNELS][TAPS];
} Lengths;

typedef struct {
    TsFade predelay; /* in frames */
    TsRamp bandwidth_pole;
    TsRamp damping_pole;
    TsRamp decay;
    TsRamp sweep; /* a TsDelay */
    TsFade size;  /* a stretch */
    Lengths from;
    Lengths to;

    TsLine predelay_line;
    TsSample bandwidth;
    TsDelayRing diffusers[DIFFUSERS];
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
    const bool resizes = ts_can_move(setup, SIZE);
    TsNeeds result = {.words = {predelay_words(setup)},
                      .work = {resizes, resizes ? setup->channels : 0}};
    for (uint32_t i = 0; i < DIFFUSERS; i++) {
        result.words[0] += ts_delay_ring_words(diffuser_frames(i, setup->rate));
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
        ts_delay_ring_init(&self->diffusers[i], &left[0], diffuser_frames(i, setup->rate));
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

static void measure(Lengths *lengths, TsDelay stretch)
{
    for (uint32_t i = 0; i < TANK_LINES; i++) {
        lengths->lines[i] = stretched(tank_lengths[i], stretch);
    }
    for (uint32_t i = 0; i < TS_MAX_CHANNELS * TAPS; i++) {
        lengths->taps[i / TAPS][i % TAPS] = stretched(taps[i / TAPS][i % TAPS].at, stretch);
    }
}

static void tune(void *state, TsTick *tick)
{
    Plate *const self = state;
    const TsValue *const value = tick->value;
    const uint32_t rate = tick->rate;

    ts_fade_to(&self->predelay, (int32_t)ts_ms_to_frames(value[PREDELAY], rate), tick);
    const bool resized = ts_fade_is_moving(&self->size);
    if (ts_fade_to(&self->size, stretch_at(value[SIZE], rate), tick)) {
        self->from = self->to;
        measure(&self->to, self->size.to);
    }
    if (tick->moved[DECAY] || resized) {
        const TsDelay stretch =
            ts_blend(self->size.from, self->size.to, self->size.arrival.gain.target);
        ts_ramp_to(&self->decay, decay_gain(value[DECAY], stretch, rate), tick);
    }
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
    ts_tick_limit(tick, self->diffusers[1].frames); /* the shortest loop at any size */
}

/* The far end of a tank line, before this span is written. */
static inline const TsSample *line_end(const Plate *self, uint32_t line, TsSample *scratch,
                                       TsSpan span)
{
    return ts_line_tap(&self->tank[line], self->from.lines[line], self->to.lines[line], &self->size,
                       scratch, span);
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
        ts_allpass(&self->diffusers[i], ts_steady(diffusers[i].gain), out, span);
    }
}

static void read_swept(Plate *self, uint32_t half, TsSample *out, TsSpan span)
{
    const uint32_t line = half * LINES_A_HALF + SWEPT;
    TsDelay offsets[TS_BLOCK];
    ts_lfo_fill(&self->lfos[half], self->sweep, offsets, span);
    ts_line_sweep(&self->tank[line], self->to.lines[line], offsets, out, span.frames);
    if (ts_fade_is_moving(&self->size)) {
        TsSample old[TS_TICK];
        ts_line_sweep(&self->tank[line], self->from.lines[line], offsets, old, span.frames);
        ts_block_crossfade(out, old, out, self->size.arrival.gain, span);
    }
}

/* Each stage works in the head of the delay that follows it, which advances only at the end. */
static void run_tank(Plate *self, const TsSample *diffused, TsSpan span)
{
    TsLine *const tank = self->tank;
    TsSample *const early[] = {ts_line_head(&tank[A]), ts_line_head(&tank[D])};
    TsSample *const late[] = {ts_line_head(&tank[C]), ts_line_head(&tank[F])};
    TsSample scratch[TS_BLOCK];

    const TsSample *const delayed[] = {line_end(self, A, late[0], span),
                                       line_end(self, D, late[1], span)};
    ts_lowpass_pair(self->damping, self->damping_pole, late, delayed, span);

    for (uint32_t half = 0; half < 2; half++) {
        const uint32_t first = half * LINES_A_HALF;
        ts_block_add_scaled(early[half], diffused, line_end(self, half == 0 ? F : C, scratch, span),
                            self->decay, span);
        read_swept(self, half, scratch, span);
        ts_line_allpass(&tank[first + SWEPT], scratch, ts_steady(swept_gain), early[half], span);

        ts_block_decay(late[half], late[half], self->decay, span);
        ts_line_allpass(&tank[first + ALLPASS], line_end(self, first + ALLPASS, scratch, span),
                        ts_steady(allpass_gain), late[half], span);
    }
    for (uint32_t first = 0; first < TANK_LINES; first += LINES_A_HALF) {
        ts_line_advance(&tank[first + FIRST_DELAY], span.frames);
        ts_line_advance(&tank[first + SECOND_DELAY], span.frames);
    }
}

/* Seven eighths of a sample cannot overflow. */
static inline TsSample eighth(TsSample x)
{
    return ts_reformat(x, 3, 0);
}

static void sum_taps(const Plate *self, const Lengths *lengths, uint32_t channel,
                     TsSample *restrict out, uint32_t frames)
{
    const TsSample *t[TAPS];
    TS_UNROLLED for (uint32_t n = 0; n < TAPS; n++)
    {
        t[n] = ts_line_past(&self->tank[taps[channel][n].line], lengths->taps[channel][n] + frames);
    }
    TS_EACH_FRAME(frames, true, {
        const TsSample added = eighth(t[0][i]) + eighth(t[1][i]) + eighth(t[2][i]);
        const TsSample sum =
            added - eighth(t[3][i]) - eighth(t[4][i]) - eighth(t[5][i]) - eighth(t[6][i]);
        out[i] = ts_amplify(sum, TS_GAIN(8 * 0.6));
    });
}

static void process(void *state, const TsBlock *block)
{
    Plate *const self = state;
    const TsSpan span = block->span;
    TsSample diffused[TS_BLOCK];

    diffuse(self, block, diffused);
    run_tank(self, diffused, span);
    for (uint32_t c = 0; c < block->channels; c++) {
        sum_taps(self, &self->to, c, block->out[c], span.frames);
        if (ts_fade_is_moving(&self->size)) {
            TsSample old[TS_TICK];
            sum_taps(self, &self->from, c, old, span.frames);
            ts_block_crossfade(block->out[c], old, block->out[c], self->size.arrival.gain, span);
        }
    }
}

static bool is_still(const void *state, uint32_t channels)
{
    (void)channels;
    const Plate *const self = state;
    return self->bandwidth == 0 && ts_block_is_silent(self->damping, 2) &&
           ts_lines_are_quiet(self->tank, TANK_LINES) &&
           ts_delay_rings_are_quiet(self->diffusers, DIFFUSERS);
}

static void skip(void *state, uint32_t channels, uint32_t ticks)
{
    (void)channels;
    Plate *const self = state;
    ts_lfos_pass(self->lfos, 2, self->sweep, ticks);
}

const TsEffect ts_plate = {
    .name = "plate",
    .title = "Plate",
    .help = "A dense, smooth plate reverb.",
    .category = "Reverb",
    .colour = 0x0040FF,
    .picture = TS_PICTURE_ECHOES,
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
    .resting = TS_RESTING(is_still, skip),
};
