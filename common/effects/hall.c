/*
 * in ─ lowcut ─ predelay ─ two all-passes ─┬─ a line, whose taps are the early reflections ─(+)─
 * out └─ three more ─(+)─ eight lines ─┬─ their taps ───┘ └─ mix ─ × decay ─ damping
 *
 * A feedback delay network with Hadamard's matrix. Every other line is swept.
 */

#include "common/dsp/allpass.h"
#include "common/dsp/hadamard.h"
#include "common/dsp/lfo.h"
#include "common/dsp/one_pole.h"
#include "common/effects/registry.h"
#include "common/engine/reach.h"

enum {
    DECAY,
    SIZE,
    PREDELAY,
    DAMPING,
    LOWCUT,
    FREEZE,
    MIX,
    TRAILS,
    CONTROL_COUNT
};

static const TsControl controls[CONTROL_COUNT] = {
    [DECAY] = {TS_NAMED("decay", "Decay", "Space"), TS_RANGE(LOG, SECONDS, 0.5, 2.4, 30),
               .help = "The time that the tail takes to fall 60 dB."},
    [SIZE] = {TS_NAMED("size", "Size", "Space"), TS_RANGE(LINEAR, PERCENT, 30, 100, 150),
              .motion = TS_MOTION_STEP, .help = "How far apart the walls are."},
    [PREDELAY] = {TS_NAMED("predelay", "Predelay", "Space"), TS_RANGE(LINEAR, MS, 0, 10, 250),
                  .motion = TS_MOTION_STEP,
                  .help = "A gap before the reverb, which keeps the pick clear."},
    [DAMPING] = {TS_NAMED("damping", "Damping", "Tone"), TS_RANGE(LOG, HZ, 500, 7000, 20000),
                 .off = TS_OFF_AT_MAXIMUM,
                 .help = "A low-pass on each reflection: the highs of the tail die sooner."},
    [LOWCUT] = {TS_NAMED("lowcut", "Low cut", "Tone"), TS_RANGE(LINEAR, HZ, 0, 80, 1000),
                .off = TS_OFF_AT_MINIMUM, .help = "A high-pass on the way in."},
    [FREEZE] = {TS_NAMED("freeze", "Freeze", "Space"), TS_TOGGLE(0),
                .help = "Holds the tail as it is, and lets nothing new in."},
    [MIX] = TS_ADD_CONTROL(15),
    [TRAILS] = TS_TRAILS_CONTROL,
};

static const TsFactoryPreset presets[] = {
    TS_PRESET("Live Room", TS_SET("decay", 0.8), TS_SET("size", 45), TS_SET("predelay", 0),
              TS_SET("mix", 20)),
    TS_PRESET("Concert Hall", TS_SET("decay", 2.2), TS_SET("size", 115), TS_SET("predelay", 20),
              TS_SET("damping", 5500), TS_SET("mix", 20)),
    TS_PRESET("Cathedral", TS_SET("decay", 7), TS_SET("size", 150), TS_SET("predelay", 40),
              TS_SET("lowcut", 150), TS_SET("mix", 18)),
    {.label = NULL},
};

enum {
    LINES = TS_HADAMARD_LINES,
    SWEEPS = LINES / 2,
    DIFFUSERS = 5,
    EARLY_DIFFUSERS = 2, /* of those, for the walls' roughness */
    TAPS = 10,
    EARLY = LINES, /* the line of the early reflections */
    SWEEP_US = 400,
};

/* Times are at a size of 100 %. */
static const TsValue line_times[LINES] = {TS_VALUE(31.27), TS_VALUE(37.93), TS_VALUE(44.65),
                                          TS_VALUE(53.09), TS_VALUE(61.81), TS_VALUE(71.93),
                                          TS_VALUE(83.23), TS_VALUE(97.31)};
static const TsValue early_time = TS_VALUE(43.13);

typedef struct {
    uint32_t line;
    TsValue time;
    TsFrac gain;
} Tap;

#define TAP(line, ms, gain)                 \
    {                                       \
        (line), TS_VALUE(ms), TS_FRAC(gain) \
    }

/* The tail is heard part of the way along the lines. From their ends it would repeat itself. */
static const Tap taps[TS_MAX_CHANNELS][TAPS] = {
    {TAP(EARLY, 8.31, 0.25), TAP(EARLY, 17.17, -0.21), TAP(EARLY, 28.93, -0.16),
     TAP(EARLY, 38.57, 0.13), TAP(0, 14.41, 0.4), TAP(1, 33.07, -0.4), TAP(2, 21.59, 0.4),
     TAP(3, 47.23, 0.4), TAP(5, 26.83, -0.4), TAP(6, 39.67, 0.4)},
    {TAP(EARLY, 11.29, 0.25), TAP(EARLY, 21.73, -0.21), TAP(EARLY, 25.31, -0.16),
     TAP(EARLY, 43.13, 0.13), TAP(0, 29.47, -0.4), TAP(1, 15.97, 0.4), TAP(2, 41.11, 0.4),
     TAP(4, 23.39, 0.4), TAP(5, 49.03, 0.4), TAP(7, 35.81, -0.4)},
};

static const TsValue diffuser_times[DIFFUSERS] = {TS_VALUE(2.93), TS_VALUE(4.79), TS_VALUE(3.61),
                                                  TS_VALUE(7.37), TS_VALUE(11.09)};
static const TsFrac diffuser_gain = TS_FRAC(0.62);
static const TsValue sweep_hz[SWEEPS] = {TS_VALUE(0.53), TS_VALUE(0.71), TS_VALUE(0.89),
                                         TS_VALUE(1.13)};
static const TsFrac feeds[LINES] = {TS_FRAC(0.6),  TS_FRAC(0.6),  TS_FRAC(-0.6), TS_FRAC(0.6),
                                    TS_FRAC(-0.6), TS_FRAC(-0.6), TS_FRAC(-0.6), TS_FRAC(0.6)};

/* The hall at one size, in frames. */
typedef struct {
    uint32_t lines[LINES];
    uint32_t taps[TS_MAX_CHANNELS][TAPS];
} Lengths;

typedef struct {
    TsLowCut lowcut;
    TsFade predelay; /* in frames */
    TsFade size;
    Lengths from;
    Lengths to;
    TsToggle freeze;
    TsRamp input;
    TsRamp damping_pole;
    TsRamp gains[LINES];
    TsRamp sweep; /* a TsDelay */

    TsSample lows;
    TsLine predelay_line;
    TsDelayRing diffusers[DIFFUSERS];
    TsLine lines[LINES + 1];
    TsSample damping[LINES];
    TsLfo lfos[SWEEPS];
} Hall;

static uint32_t frames_at(TsValue time, TsValue size, uint32_t rate)
{
    return ts_ms_to_frames(time * (size / 100) / TS_VALUE_ONE, rate);
}

static uint32_t sized_words(const TsSetup *setup, TsValue time)
{
    return ts_line_words(frames_at(time, setup->highest[SIZE], setup->rate) +
                         ts_ms_to_frames(SWEEP_US, setup->rate) + 1);
}

static uint32_t fixed_words(TsValue ms, uint32_t rate)
{
    return ts_line_words(ts_ms_to_frames(ms, rate));
}

/* One buffer for the way in, and two for the lines. */
static TsNeeds needs(const TsSetup *setup)
{
    TsNeeds result = {.words = {fixed_words(setup->highest[PREDELAY], setup->rate) +
                                sized_words(setup, early_time)}};
    result.work[0] = ts_can_move(setup, SIZE) ? 1 + setup->channels : 0; /* sets of crossfades */
    result.work[1] =
        ts_can_move(setup, SIZE) || ts_can_move(setup, DECAY) || ts_can_move(setup, FREEZE);
    result.work[2] = ts_count_movable(setup, DAMPING, MIX - DAMPING); /* poles to work out */
    for (uint32_t i = 0; i < DIFFUSERS; i++) {
        result.words[0] += ts_delay_ring_words(ts_ms_to_frames(diffuser_times[i], setup->rate));
    }
    for (uint32_t i = 0; i < LINES; i++) {
        result.words[1 + i % 2] += sized_words(setup, line_times[i]);
    }
    result.longest_gap = result.words[0] + result.words[1];
    return result;
}

static void init(void *state, const TsSetup *setup, const TsBuffer *buffers)
{
    Hall *const self = state;
    TsBuffer left[] = {buffers[0], buffers[1], buffers[2]};
    ts_line_init(&self->predelay_line, &left[0],
                 fixed_words(setup->highest[PREDELAY], setup->rate));
    ts_line_init(&self->lines[EARLY], &left[0], sized_words(setup, early_time));
    for (uint32_t i = 0; i < DIFFUSERS; i++) {
        ts_delay_ring_init(&self->diffusers[i], &left[0],
                           ts_ms_to_frames(diffuser_times[i], setup->rate));
    }
    for (uint32_t i = 0; i < LINES; i++) {
        ts_line_init(&self->lines[i], &left[1 + i % 2], sized_words(setup, line_times[i]));
    }
    for (uint32_t i = 0; i < SWEEPS; i++) {
        ts_lfo_set_rate(&self->lfos[i], sweep_hz[i], setup->rate);
    }
}

static void measure(Lengths *lengths, TsValue size, uint32_t rate)
{
    for (uint32_t i = 0; i < LINES; i++) {
        lengths->lines[i] = frames_at(line_times[i], size, rate);
    }
    for (uint32_t i = 0; i < TS_MAX_CHANNELS * TAPS; i++) {
        lengths->taps[i / TAPS][i % TAPS] = frames_at(taps[i / TAPS][i % TAPS].time, size, rate);
    }
}

static void tune_gains(Hall *self, TsFrac thawed, TsTick *tick)
{
    for (uint32_t i = 0; i < LINES; i++) {
        const int32_t frames = ts_blend((int32_t)self->from.lines[i], (int32_t)self->to.lines[i],
                                        self->size.arrival.gain.target);
        const TsFrac gain = ts_decay_gain((uint32_t)frames, tick->value[DECAY], tick->rate);
        ts_ramp_to(&self->gains[i], ts_blend(TS_ONE, gain, thawed), tick);
    }
}

static void tune(void *state, TsTick *tick)
{
    Hall *const self = state;
    const TsValue *const value = tick->value;
    const uint32_t rate = tick->rate;

    ts_low_cut_tune(&self->lowcut, LOWCUT, tick);
    ts_fade_to(&self->predelay, (int32_t)ts_ms_to_frames(value[PREDELAY], rate), tick);
    const bool resized = ts_fade_is_moving(&self->size);
    if (ts_fade_to(&self->size, value[SIZE], tick)) {
        self->from = self->to;
        measure(&self->to, self->size.to, rate);
    }

    /* A frozen tail must lose nothing, so the sweep stops on whole frames too. */
    ts_toggle_to(&self->freeze, value[FREEZE] != 0, tick);
    const TsFrac thawed = TS_ONE - self->freeze.gain.target;
    const bool freezing = thawed != self->input.target || self->input.step != 0;
    ts_ramp_to(&self->input, thawed, tick);
    if (tick->moved[DECAY] || resized || freezing) {
        tune_gains(self, thawed, tick);
    }
    if (tick->moved[DAMPING] || freezing) {
        const TsFrac pole = ts_pole_or_off(value[DAMPING], controls[DAMPING].maximum, rate);
        ts_ramp_to(&self->damping_pole, ts_mul(pole, thawed), tick);
    }
    if (freezing) {
        ts_ramp_to(&self->sweep, ts_mul(ts_ms_to_delay(SWEEP_US, rate), thawed), tick);
    }
    ts_tick_limit(tick, self->diffusers[0].frames); /* the shortest loop at any size */
}

/* Leaves the input in the early line, and in `out` as the network gets it. */
static void take_in(Hall *self, const TsBlock *block, TsSample *out)
{
    const TsSpan span = block->span;
    TsLine *const line = &self->predelay_line;
    TsSample *const head = ts_line_head(line);
    ts_block_mean(head, block->in[0], block->in[block->channels - 1], span.frames);
    ts_highpass(&self->lows, self->lowcut.pole, self->lowcut.on.gain, head, head, span);
    ts_line_advance(line, span.frames);
    const TsSample *const delayed =
        ts_line_tap(line, (uint32_t)self->predelay.from + span.frames,
                    (uint32_t)self->predelay.to + span.frames, &self->predelay, out, span);
    ts_block_scale(out, delayed, self->input, span);
    for (uint32_t i = 0; i < DIFFUSERS; i++) {
        if (i == EARLY_DIFFUSERS) {
            ts_line_write(&self->lines[EARLY], out, span.frames);
        }
        ts_allpass(&self->diffusers[i], ts_steady(diffuser_gain), out, span);
    }
}

static const TsSample *read_swept(Hall *self, uint32_t line, TsSample *out, TsSpan span)
{
    TsDelay offsets[TS_BLOCK];
    ts_lfo_fill(&self->lfos[line / 2], self->sweep, offsets, span);
    ts_line_sweep(&self->lines[line], self->to.lines[line], offsets, out, span.frames);
    if (ts_fade_is_moving(&self->size)) {
        TsSample old[TS_TICK];
        ts_line_sweep(&self->lines[line], self->from.lines[line], offsets, old, span.frames);
        ts_block_crossfade(out, old, out, self->size.arrival.gain, span);
    }
    return out;
}

static void sum_taps(const Hall *self, uint32_t channel, TsSample *out, TsSpan span)
{
    TsSample scratch[TS_TICK];
    ts_block_clear(out, span.frames);
    for (uint32_t n = 0; n < TAPS; n++) {
        const Tap *const tap = &taps[channel][n];
        const TsSample *const heard =
            ts_line_tap(&self->lines[tap->line], self->from.taps[channel][n] + span.frames,
                        self->to.taps[channel][n] + span.frames, &self->size, scratch, span);
        ts_block_add_scaled(out, out, heard, ts_steady(tap->gain), span);
    }
}

static void process(void *state, const TsBlock *block)
{
    Hall *const self = state;
    const TsSpan span = block->span;
    TsSample diffused[TS_BLOCK];
    TsSample ends[LINES][TS_BLOCK];
    take_in(self, block, diffused);
    for (uint32_t i = 0; i < LINES; i += 2) {
        const TsSample *const pair[] = {ts_line_tap(&self->lines[i], self->from.lines[i],
                                                    self->to.lines[i], &self->size, ends[i], span),
                                        read_swept(self, i + 1, ends[i + 1], span)};
        ts_lowpass_pair(&self->damping[i], self->damping_pole, (TsSample *[]){ends[i], ends[i + 1]},
                        pair, span);
    }
    ts_hadamard(ends, self->gains, span);
    for (uint32_t i = 0; i < LINES; i++) {
        ts_block_add_scaled(ts_line_head(&self->lines[i]), ends[i], diffused, ts_steady(feeds[i]),
                            span);
        ts_line_advance(&self->lines[i], span.frames);
    }
    for (uint32_t c = 0; c < block->channels; c++) {
        sum_taps(self, c, block->out[c], span);
    }
}

static bool is_still(const void *state, uint32_t channels)
{
    (void)channels;
    const Hall *const self = state;
    return self->lows == 0 && ts_block_is_silent(self->damping, LINES) &&
           ts_lines_are_quiet(self->lines, LINES) &&
           ts_delay_rings_are_quiet(self->diffusers, DIFFUSERS);
}

static void skip(void *state, uint32_t channels, uint32_t ticks)
{
    (void)channels;
    Hall *const self = state;
    ts_lfos_pass(self->lfos, SWEEPS, self->sweep, ticks);
}

const TsEffect ts_hall = {
    .name = "hall",
    .title = "Hall",
    .help = "A smooth, wide reverb from a room to a cathedral, which can freeze.",
    .category = "Reverb",
    .colour = 0x4060FF,
    .picture = TS_PICTURE_ECHOES,
    .number = 22,
    .controls = controls,
    .control_count = CONTROL_COUNT,
    .knobs = {DECAY, SIZE, MIX},
    .mix_law = TS_MIX_ADD,
    .presets = presets,
    .state_size = sizeof(Hall),
    .needs = needs,
    .init = init,
    .tune = tune,
    .process = process,
    .resting = TS_RESTING(is_still, skip),
};
