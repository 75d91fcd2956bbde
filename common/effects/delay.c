/*
 * in ─(+)─ soft clip ─ line (at 1/lofi of the rate) ─ tone ─ lowcut ─┬─ out
 *      └───────────────────── × feedback ────────────────────────────┘
 *
 * With pingpong, both inputs enter the left line and the feedback crosses over.
 */

#include "common/dsp/block.h"
#include "common/dsp/lofi.h"
#include "common/dsp/one_pole.h"
#include "common/effects/registry.h"
#include "common/engine/sync.h"

enum {
    TIME,
    FEEDBACK,
    TONE,
    LOFI,
    SYNC,
    BPM,
    MIX,
    TRAILS,
    PINGPONG,
    LOWCUT,
    CONTROL_COUNT
};

enum {
    LOFI_LAG = 4 /* the delay of both filters and the hold, in stored samples */
};

static const TsControl controls[CONTROL_COUNT] = {
    [TIME] = {TS_NAMED("time", "Time", "Delay"), TS_RANGE(LOG, MS, 0.1, 375, 2000),
              .motion = TS_MOTION_STEP, .heeded = {{TS_WHILE_OFF(SYNC)}},
              .help = "The gap between repeats. A change crossfades, so the pitch stays put."},
    [FEEDBACK] = {TS_NAMED("feedback", "Feedback", "Delay"),
                  TS_RANGE(LINEAR, PERCENT, -100, 35, 100),
                  .help = "How much of each repeat comes round again. Below 0 it is inverted."},
    [TONE] = {TS_NAMED("tone", "Tone", "Delay"), TS_RANGE(LOG, HZ, 200, 5000, 20000),
              .off = TS_OFF_AT_MAXIMUM,
              .help = "A low-pass in the loop: each repeat is darker than the last."},
    [LOFI] = {TS_NAMED("lofi", "Lo-fi", "Delay"), TS_RANGE(INTEGER, NONE, 1, 1, 10),
              .help = "Divides the line's sample rate, and so multiplies the time."},
    [SYNC] = TS_SYNC_CONTROL("Sets the gap to a note value in place of the time."),
    [BPM] = TS_BPM_CONTROL(SYNC),
    [MIX] = TS_ADD_CONTROL(20),
    [TRAILS] = TS_TRAILS_CONTROL,
    [PINGPONG] = {TS_NAMED("pingpong", "Ping-pong", "Stereo"), TS_TOGGLE(0), .stereo_only = true,
                  .help = "Bounces the repeats between left and right."},
    [LOWCUT] = {TS_NAMED("lowcut", "Low cut", "Delay"), TS_RANGE(LINEAR, HZ, 0, 0, 1000),
                .off = TS_OFF_AT_MINIMUM, .added = true,
                .help = "A high-pass in the loop: keeps bass and DC from building up."},
};

static const TsFactoryPreset presets[] = {
    TS_PRESET("Slapback", TS_SET("time", 105), TS_SET("feedback", 8), TS_SET("tone", 3500),
              TS_SET("lowcut", 60), TS_SET("mix", 28)),
    TS_PRESET("Dotted Eighth", TS_SET("sync", TS_SYNC_DOTTED_EIGHTH), TS_SET("feedback", 40),
              TS_SET("tone", 7000), TS_SET("lowcut", 100), TS_SET("mix", 30)),
    TS_PRESET("Bucket Brigade", TS_SET("time", 70), TS_SET("lofi", 6), TS_SET("feedback", 55),
              TS_SET("tone", 2500), TS_SET("lowcut", 70), TS_SET("mix", 22)),
    TS_PRESET("Long Bounce", TS_SET("time", 620), TS_SET("feedback", 62), TS_SET("tone", 3000),
              TS_SET("lowcut", 80), TS_SET("pingpong", 1)),
    /* The STM32 processor's three delays. */
    TS_PRESET("Forward Comb", TS_SET("time", 0.5), TS_SET("feedback", 0), TS_SET("tone", 20000),
              TS_SET("mix", 25)),
    TS_PRESET("Feedback Comb", TS_SET("time", 0.5), TS_SET("feedback", 50), TS_SET("tone", 20000),
              TS_SET("mix", 25)),
    TS_PRESET("Every Tenth Sample", TS_SET("time", 62.5), TS_SET("lofi", 10), TS_SET("feedback", 0),
              TS_SET("tone", 20000), TS_SET("mix", 25)),
    {.label = NULL},
};

typedef struct {
    TsLine line;
    TsLofi lofi;
    TsSample tone;
    TsSample lows;
} Channel;

typedef struct {
    TsFade length; /* in stored samples */
    TsDip divisor;
    TsLofiClock clock;
    TsRamp tone_pole;
    TsLowCut lowcut;
    TsRamp feedback;
    TsToggle pingpong;
    Channel channels[TS_MAX_CHANNELS];
} Delay;

/* The time that the line must hold at the full rate. A note too long for it is halved until
 * it fits, which keeps it on the beat. */
static TsValue line_ms(const TsValue *value, int32_t divisor)
{
    const TsSync note = (TsSync)ts_whole(value[SYNC]);
    if (note == TS_SYNC_OFF) {
        return value[TIME];
    }
    TsValue ms = ts_note_ms(note, value[BPM]) / divisor;
    while (ms > controls[TIME].maximum) {
        ms /= 2;
    }
    return ms;
}

static void start_clock(TsLofiClock *clock, int32_t divisor, uint32_t rate)
{
    const uint32_t frames = (uint32_t)divisor * ts_rate_multiple(rate);
    ts_lofi_clock_init(clock, frames, ts_scale(TS_VALUE(0.35), (int32_t)rate, (int32_t)frames),
                       rate);
}

static uint32_t line_length(TsValue ms, int32_t divisor, uint32_t rate)
{
    const uint32_t lag = divisor > 1 ? LOFI_LAG : 0;
    const uint32_t multiple = divisor > 1 ? ts_rate_multiple(rate) : 1;
    return ts_more(ts_ms_to_frames(ms, rate / multiple), lag + 1) - lag;
}

static TsValue longest_line_ms(const TsSetup *setup)
{
    const TsValue *const lowest = setup->lowest;
    TsValue ms = ts_whole(lowest[SYNC]) == TS_SYNC_OFF ? setup->highest[TIME] : 0;
    if (ts_whole(setup->highest[SYNC]) != TS_SYNC_OFF) {
        const TsSync note = (TsSync)ts_max(ts_whole(lowest[SYNC]), TS_SYNC_WHOLE);
        ms = ts_max(ms, ts_note_ms(note, lowest[BPM]) / ts_whole(lowest[LOFI]));
    }
    return ts_min(ms, controls[TIME].maximum);
}

static TsNeeds needs(const TsSetup *setup)
{
    const int32_t divisor = ts_whole(setup->highest[LOFI]);
    const uint32_t longest = line_length(longest_line_ms(setup), 1, setup->rate);
    const uint32_t shortest = line_length(setup->lowest[TIME], divisor, setup->rate);
    const uint32_t spans_a_tick = (TS_TICK + shortest - 1) / shortest;

    const uint32_t decimators = divisor > 1 ? setup->channels : 0;
    const uint32_t low_cuts = setup->highest[LOWCUT] > 0 ? setup->channels : 0;
    const uint32_t designs = (uint32_t)ts_can_move(setup, TONE) + ts_can_move(setup, LOWCUT);

    TsNeeds result = {
        .longest_gap = longest * (uint32_t)divisor,
        .work = {setup->channels * spans_a_tick, decimators, decimators * spans_a_tick, low_cuts,
                 designs, ts_can_move(setup, LOFI)},
    };
    for (uint32_t c = 0; c < setup->channels; c++) {
        result.words[c] = ts_line_words(longest);
    }
    return result;
}

static void init(void *state, const TsSetup *setup, const TsBuffer *buffers)
{
    Delay *const self = state;
    for (uint32_t c = 0; c < setup->channels; c++) {
        TsBuffer buffer = buffers[c];
        ts_line_init(&self->channels[c].line, &buffer, buffer.count);
    }
}

static void tune_length(Delay *self, TsTick *tick)
{
    const bool new_clock = ts_dip_to(&self->divisor, ts_whole(tick->value[LOFI]), tick);
    const int32_t divisor = self->divisor.setting;
    if (new_clock && divisor > 1) {
        start_clock(&self->clock, divisor, tick->rate);
    }
    const uint32_t length = line_length(line_ms(tick->value, divisor), divisor, tick->rate);
    ts_fade_to(&self->length, (int32_t)length, tick);
}

static void tune(void *state, TsTick *tick)
{
    Delay *const self = state;
    const TsValue *const value = tick->value;
    const bool *const moved = tick->moved;

    if (moved[TIME] || moved[LOFI] || moved[SYNC] || moved[BPM] ||
        ts_fade_is_moving(&self->length) || !ts_ramp_rests_at(self->divisor.level.gain, TS_ONE)) {
        tune_length(self, tick);
    }
    ts_tick_limit(tick, (uint32_t)ts_min(self->length.from, self->length.to));

    if (moved[TONE]) {
        ts_ramp_to(&self->tone_pole,
                   ts_pole_or_off(value[TONE], controls[TONE].maximum, tick->rate), tick);
    }
    ts_low_cut_tune(&self->lowcut, LOWCUT, tick);
    if (moved[FEEDBACK]) {
        ts_ramp_to(&self->feedback, ts_percent_to_frac(value[FEEDBACK]), tick);
    }
    ts_toggle_to(&self->pingpong, value[PINGPONG] != 0, tick);
}

/* One line cannot run on two clocks, so the loop goes quiet while lofi changes. */
static void dip(const Delay *self, TsSample *audio, TsSpan span)
{
    if (!ts_ramp_rests_at(self->divisor.level.gain, TS_ONE)) {
        ts_block_scale(audio, audio, self->divisor.level.gain, span);
    }
}

static void read_repeats(const Delay *self, Channel *channel, TsSample *out, TsSpan span)
{
    const TsFade *const length = &self->length;
    const TsSample *repeats = out;
    if (self->divisor.setting > 1) {
        ts_lofi_read(&channel->lofi, &self->clock, &channel->line, length, out, span);
    } else {
        repeats = ts_line_tap(&channel->line, (uint32_t)length->from, (uint32_t)length->to, length,
                              out, span);
    }
    ts_lowpass(&channel->tone, self->tone_pole, out, repeats, span);
    ts_highpass(&channel->lows, self->lowcut.pole, self->lowcut.on.gain, out, out, span);
    dip(self, out, span);
}

static void record(const Delay *self, Channel *channel, const TsSample *in, const TsSample *repeats,
                   TsSpan span)
{
    TsSample scratch[TS_BLOCK];
    const bool lofi = self->divisor.setting > 1;
    TsSample *const sum = lofi ? scratch : ts_line_head(&channel->line);
    ts_block_add_scaled(sum, in, repeats, self->feedback, span);
    ts_block_soft_clip(sum, span.frames);
    dip(self, sum, span);
    if (lofi) {
        ts_lofi_write(&channel->lofi, &self->clock, &channel->line, sum, span.frames);
    } else {
        ts_line_advance(&channel->line, span.frames);
    }
}

static void record_crossed(Delay *self, const TsBlock *block)
{
    const TsSpan span = block->span;
    TsSample in[TS_BLOCK];
    TsSample repeats[TS_BLOCK];
    for (uint32_t c = 0; c < 2; c++) {
        if (c == 0) {
            ts_block_mean(in, block->in[0], block->in[1], span.frames);
        } else {
            ts_block_clear(in, span.frames);
        }
        ts_block_crossfade(in, block->in[c], in, self->pingpong.gain, span);
        ts_block_crossfade(repeats, block->out[c], block->out[1 - c], self->pingpong.gain, span);
        record(self, &self->channels[c], in, repeats, span);
    }
}

static void process(void *state, const TsBlock *block)
{
    Delay *const self = state;
    for (uint32_t c = 0; c < block->channels; c++) {
        read_repeats(self, &self->channels[c], block->out[c], block->span);
    }
    if (block->channels == 2 && !ts_toggle_is_off(&self->pingpong)) {
        record_crossed(self, block);
    } else {
        for (uint32_t c = 0; c < block->channels; c++) {
            record(self, &self->channels[c], block->in[c], block->out[c], block->span);
        }
    }
    if (self->divisor.setting > 1) {
        ts_lofi_clock_advance(&self->clock, block->span.frames);
    }
}

static bool is_still(const void *state, uint32_t channels)
{
    const Delay *const self = state;
    bool still = true;
    for (uint32_t c = 0; c < channels; c++) {
        const Channel *const channel = &self->channels[c];
        still = still && channel->tone == 0 && channel->lows == 0 &&
                ts_lines_are_quiet(&channel->line, 1) &&
                (self->divisor.setting == 1 || ts_lofi_is_empty(&channel->lofi));
    }
    return still;
}

static void skip(void *state, uint32_t channels, uint32_t ticks)
{
    (void)channels;
    Delay *const self = state;
    if (self->divisor.setting > 1) {
        ts_lofi_clock_advance(&self->clock, ticks * TS_TICK);
    }
}

const TsEffect ts_delay = {
    .name = "delay",
    .title = "Delay",
    .help = "Repeats, from a comb filter to a 20-second lo-fi loop, free or in tempo.",
    .category = "Delay",
    .colour = 0x00FF40,
    .picture = TS_PICTURE_ECHOES,
    .number = 4,
    .controls = controls,
    .control_count = CONTROL_COUNT,
    .knobs = {TIME, FEEDBACK, MIX},
    .mix_law = TS_MIX_ADD,
    .presets = presets,
    .state_size = sizeof(Delay),
    .needs = needs,
    .init = init,
    .tune = tune,
    .process = process,
    .resting = TS_RESTING(is_still, skip),
};
