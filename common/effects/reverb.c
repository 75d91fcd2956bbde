/*
 *                  ┌─ four combs ─ sum, with signs for each side ─ two all-passes ─┐  schroeder
 * in ─ mono ─ tone ┤                                                              (+)─ out
 *                  └─ five all-passes for each side ───────────────────────────────┘  colorless
 *
 * `mode` steers the input. The other network rings out, and then costs nothing.
 */

#include "common/dsp/allpass.h"
#include "common/dsp/block.h"
#include "common/dsp/maths.h"
#include "common/dsp/one_pole.h"
#include "common/dsp/schroeder.h"
#include "common/effects/registry.h"
#include "common/engine/reach.h"

enum {
    MODE,
    DECAY,
    TONE,
    MIX,
    TRAILS,
    CONTROL_COUNT
};

enum {
    SCHROEDER,
    COLORLESS,
    MODES
};

static const char *const modes[MODES] = {"schroeder", "colorless"};

static const TsControl controls[CONTROL_COUNT] = {
    [MODE] = {TS_NAMED("mode", "Mode", "Reverb"), TS_CHOICE(modes, SCHROEDER),
              .help = "Combs that ring like a room, or all-passes that keep the tone and flutter."},
    [DECAY] = {TS_NAMED("decay", "Decay", "Reverb"), TS_RANGE(LOG, SECONDS, 0.3, 1.5, 10),
               .help = "The time to fall 60 dB."},
    [TONE] = {TS_NAMED("tone", "Tone", "Reverb"), TS_RANGE(LOG, HZ, 500, 20000, 20000),
              .off = TS_OFF_AT_MAXIMUM, .help = "A low-pass on the way in, for a darker room."},
    [MIX] = TS_ADD_CONTROL(20),
    [TRAILS] = TS_TRAILS_CONTROL,
};

static const TsFactoryPreset presets[] = {
    TS_PRESET("Tiled Room", TS_SET("decay", 0.5), TS_SET("tone", 6000), TS_SET("mix", 30)),
    TS_PRESET("Dark Hall", TS_SET("decay", 3.5), TS_SET("tone", 1800), TS_SET("mix", 18)),
    /* The STM32 processor's two reverbs. */
    TS_PRESET("Schroeder", TS_SET("decay", 1), TS_SET("mix", 30)),
    TS_PRESET("Colorless", TS_SET("mode", COLORLESS), TS_SET("decay", 1.937), TS_SET("mix", 30)),
    {.label = NULL},
};

enum {
    STAGES = 5, /* of colorless, on each side */
    INVERTED_STAGE = 1,
    COLORLESS_LOOP_MS = 100,
    MOST_RINGS = TS_MAX_CHANNELS * STAGES,
};

/* In this order the two pairs of combs have the same energy, so their sum and difference are
 * uncorrelated. The right side's all-passes are longer or shorter, so that the sides differ. */
static const struct {
    uint32_t combs;
    uint32_t stages;
    TsValue ms[MOST_RINGS];
} layouts[MODES] = {
    [SCHROEDER] = {TS_COMBS, TS_DIFFUSERS, {30000, 45000, 37000, 42000, 5000, 1700, 4300, 2100}},
    [COLORLESS] = {0,
                   STAGES,
                   {100000, 68000, 60000, 19700, 5850, 98300, 72100, 56300, 21900, 6450}},
};

typedef struct {
    TsToggle fed;
    uint32_t ringing; /* frames until it is certain to be silent, once it is not fed */
    TsDelayRing rings[MOST_RINGS];
} Network;

typedef struct {
    TsRamp tone_pole;
    TsSample tone;
    TsRamp comb_gains[TS_COMBS];
    TsRamp colorless_gain;
    Network networks[MODES];
} Reverb;

static uint32_t ring_count(uint32_t mode, uint32_t channels)
{
    return layouts[mode].combs + channels * layouts[mode].stages;
}

static bool is_reachable(const TsSetup *setup, uint32_t mode)
{
    return ts_whole(setup->lowest[MODE]) <= (int32_t)mode &&
           (int32_t)mode <= ts_whole(setup->highest[MODE]);
}

/* One buffer for each side's all-passes, and one for the combs. */
static uint32_t buffer_of(uint32_t mode, uint32_t ring)
{
    const uint32_t combs = layouts[mode].combs;
    return ring < combs ? TS_MAX_CHANNELS : (ring - combs) / layouts[mode].stages;
}

enum {
    STILL_ALLPASSES,
    MOVING_ALLPASSES,
    STILL_COMBS,
    MOVING_COMBS,
};

static TsNeeds needs(const TsSetup *setup)
{
    const bool moves = ts_count_movable(setup, 0, CONTROL_COUNT) > 0;
    TsNeeds result = {.longest_gap = ts_ms_to_frames(TS_VALUE(3 * COLORLESS_LOOP_MS), setup->rate)};
    for (uint32_t mode = 0; mode < MODES; mode++) {
        if (!is_reachable(setup, mode)) {
            continue;
        }
        for (uint32_t i = 0; i < ring_count(mode, setup->channels); i++) {
            result.words[buffer_of(mode, i)] +=
                ts_delay_ring_words(ts_ms_to_frames(layouts[mode].ms[i], setup->rate));
        }
        result.work[moves ? MOVING_ALLPASSES : STILL_ALLPASSES] +=
            setup->channels * layouts[mode].stages;
        result.work[moves ? MOVING_COMBS : STILL_COMBS] += layouts[mode].combs;
    }
    return result;
}

static void init(void *state, const TsSetup *setup, const TsBuffer *buffers)
{
    Reverb *const self = state;
    TsBuffer left[] = {buffers[0], buffers[1], buffers[TS_MAX_CHANNELS]};
    for (uint32_t mode = 0; mode < MODES; mode++) {
        for (uint32_t i = 0; i < ring_count(mode, setup->channels) && is_reachable(setup, mode);
             i++) {
            ts_delay_ring_init(&self->networks[mode].rings[i], &left[buffer_of(mode, i)],
                               ts_ms_to_frames(layouts[mode].ms[i], setup->rate));
        }
    }
}

/* `fall` is in quarters of a TsLog's step, for each millisecond. */
static TsFrac loop_gain(uint32_t fall, TsValue ms)
{
    return ts_exp2(-(TsLog)(fall * (uint32_t)ts_whole(ms) / 4), TS_FRAC_BITS);
}

TS_INLINE void tune_decay(Reverb *self, uint32_t mode, TsTick *tick)
{
    const uint32_t decay = (uint32_t)tick->value[DECAY];
    const uint32_t fall = (4 * (uint32_t)(3 * TS_LOG_OF_20_DB) + decay / 2) / decay;
    if (mode == COLORLESS) {
        ts_ramp_to(&self->colorless_gain, loop_gain(fall, TS_VALUE(COLORLESS_LOOP_MS)), tick);
    }
    for (uint32_t i = 0; i < layouts[mode].combs; i++) {
        ts_ramp_to(&self->comb_gains[i], loop_gain(fall, layouts[mode].ms[i]), tick);
    }
}

TS_INLINE void tune_network(Reverb *self, uint32_t mode, TsTick *tick)
{
    Network *const network = &self->networks[mode];
    ts_toggle_to(&network->fed, tick->value[MODE] == TS_VALUE_ONE * (int32_t)mode, tick);
    const bool fed = !ts_toggle_is_off(&network->fed);
    if (!fed && network->ringing == 0) {
        return;
    }
    if (fed || tick->moved[DECAY]) {
        /* A sample's whole range is 180 dB, or three decay times. */
        network->ringing = tick->rate / 1000 * (uint32_t)(4 * tick->value[DECAY] + TS_VALUE(1));
    }
    if (tick->moved[DECAY] || tick->moved[MODE]) {
        tune_decay(self, mode, tick);
    }
    const uint32_t shortest = network->rings[ring_count(mode, 1) - 1].frames;
    ts_tick_limit(tick, shortest < TS_TICK ? shortest : shortest / TS_TICK * TS_TICK);
}

static void tune(void *state, TsTick *tick)
{
    Reverb *const self = state;
    if (tick->moved[TONE]) {
        const TsFrac pole = ts_pole_or_off(tick->value[TONE], controls[TONE].maximum, tick->rate);
        ts_ramp_to(&self->tone_pole, pole, tick);
    }
    tune_network(self, SCHROEDER, tick);
    tune_network(self, COLORLESS, tick);
}

/* The sides take turns, so that a processor need not wait for one stage's end to start the next. */
__attribute__((noinline)) static void run_colorless(Reverb *self, const TsSample *in,
                                                    const TsBlock *block)
{
    TsDelayRing *const rings = self->networks[COLORLESS].rings;
    for (uint32_t c = 0; c < block->channels; c++) {
        ts_block_copy(block->out[c], in, block->span.frames);
    }
    for (uint32_t i = 0; i < STAGES; i++) {
        const int32_t sign = i == INVERTED_STAGE ? -1 : 1;
        const TsRamp gain = {sign * self->colorless_gain.target, sign * self->colorless_gain.step};
        for (uint32_t c = 0; c < block->channels; c++) {
            ts_allpass(&rings[c * STAGES + i], gain, block->out[c], block->span);
        }
    }
}

TS_INLINE void run(Reverb *self, uint32_t mode, const TsSample *in, const TsBlock *block)
{
    Network *const network = &self->networks[mode];
    TsSample faded[TS_BLOCK];
    if (!ts_ramp_rests_at(network->fed.gain, TS_ONE)) {
        ts_block_scale(faded, in, network->fed.gain, block->span);
        in = faded;
    }
    if (mode == SCHROEDER) {
        ts_schroeder(network->rings, self->comb_gains, in, block);
    } else {
        run_colorless(self, in, block);
    }
}

/* Adds the network that `mode` has left, for as long as it rings. */
__attribute__((noinline)) static void ring_out(Reverb *self, uint32_t mode, const TsSample *in,
                                               const TsBlock *block)
{
    Network *const network = &self->networks[mode];
    TsSample tail[TS_MAX_CHANNELS][TS_BLOCK];
    TsBlock left = {block->span, block->channels, .out = {tail[0], tail[1]}};
    if (ts_toggle_is_off(&network->fed)) {
        left.span.frames = ts_fewer(left.span.frames, network->ringing);
        network->ringing -= left.span.frames;
    }
    run(self, mode, in, &left);
    for (uint32_t c = 0; c < block->channels; c++) {
        ts_block_add(block->out[c], block->out[c], tail[c], left.span.frames);
    }
}

static void process(void *state, const TsBlock *block)
{
    Reverb *const self = state;
    const TsSpan span = block->span;
    TsSample mono[TS_BLOCK];
    const TsSample *in = block->in[0];
    if (block->channels > 1) {
        ts_block_mean(mono, block->in[0], block->in[1], span.frames);
        in = mono;
    }
    if (ts_ramp_rests_at(self->tone_pole, 0)) {
        self->tone = in[span.frames - 1];
    } else {
        ts_lowpass(&self->tone, self->tone_pole, mono, in, span);
        in = mono;
    }

    const uint32_t mode = ts_toggle_is_off(&self->networks[SCHROEDER].fed) ? COLORLESS : SCHROEDER;
    const uint32_t other = MODES - 1 - mode;
    run(self, mode, in, block);
    if (self->networks[other].ringing > 0) {
        ring_out(self, other, in, block);
    }
}

static bool is_still(const void *state, uint32_t channels)
{
    const Reverb *const self = state;
    bool still = self->tone == 0;
    for (uint32_t mode = 0; mode < MODES; mode++) {
        const Network *const network = &self->networks[mode];
        still = still && (network->ringing == 0 ||
                          ts_delay_rings_are_quiet(network->rings, ring_count(mode, channels)));
    }
    return still;
}

static void skip(void *state, uint32_t channels, uint32_t ticks)
{
    (void)channels;
    Reverb *const self = state;
    for (Network *network = self->networks; network < self->networks + MODES; network++) {
        if (ts_toggle_is_off(&network->fed)) {
            network->ringing -= ts_fewer(network->ringing, ticks * TS_TICK);
        }
    }
}

const TsEffect ts_reverb = {
    .name = "reverb",
    .title = "Reverb",
    .help = "Schroeder's two classic reverberators.",
    .category = "Reverb",
    .colour = 0x5050FF,
    .picture = TS_PICTURE_ECHOES,
    .number = 12,
    .controls = controls,
    .control_count = CONTROL_COUNT,
    .knobs = {DECAY, TONE, MIX},
    .mix_law = TS_MIX_ADD,
    .presets = presets,
    .state_size = sizeof(Reverb),
    .needs = needs,
    .init = init,
    .tune = tune,
    .process = process,
    .resting = TS_RESTING(is_still, skip),
};
