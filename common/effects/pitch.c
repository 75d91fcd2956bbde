/*
 * in ─┬─ vocoder ─┬─ lows, shifted ─────────────────────────── + ─ × level ─ out
 *     │           └─ highs ─ line ─ moving taps, crossfaded ───┘
 *     └─ splicer ───────────────────────↑
 *
 * The channels share their partials and splices, so the stereo image holds still.
 */

#include "common/dsp/block.h"
#include "common/dsp/envelope.h"
#include "common/dsp/onset.h"
#include "common/dsp/pieces.h"
#include "common/dsp/pitch/splicer.h"
#include "common/dsp/pitch/vocoder.h"
#include "common/effects/registry.h"

enum {
    SEMITONES,
    CENTS,
    GLIDE,
    LEVEL,
    MIX,
    ALIGN,
    CONTROL_COUNT
};

enum {
    SPLICER_BUFFER = TS_MAX_CHANNELS,
    VOCODER_BUFFER,
};

static const TsControl controls[CONTROL_COUNT] = {
    [SEMITONES] = {TS_NAMED("semitones", "Semitones", "Pitch"),
                   TS_RANGE(INTEGER, SEMITONES, -12, 12, 12),
                   .help = "The interval from the note that you play to the shifted voice."},
    [CENTS] = {TS_NAMED("cents", "Cents", "Pitch"), TS_RANGE(LINEAR, CENTS, -100, 0, 100),
               .help = "Added to the interval. A few cents alone thicken the sound."},
    [GLIDE] = {TS_NAMED("glide", "Glide", "Pitch"), TS_RANGE(LOG, MS, 20, 20, 1000),
               .help = "How slowly the voice bends to a new interval."},
    [LEVEL] = {TS_NAMED("level", "Level", "Output"), TS_RANGE(LINEAR, DB, -24, 0, 12),
               .help = "The shifted voice's level."},
    [MIX] = TS_BLEND_CONTROL(30),
    [ALIGN] =
        {TS_NAMED("align", "Align", "Pitch"), TS_TOGGLE(0), .added = true,
         .help = "Keeps the voice's highs in step with its lows, for one attack and an even tone."},
};

static const TsFactoryPreset presets[] = {
    TS_PRESET("Twelve String", TS_SET("cents", 4), TS_SET("mix", 25), TS_SET("align", 1)),
    TS_PRESET("Octave Below", TS_SET("semitones", -12), TS_SET("level", 3), TS_SET("mix", 45),
              TS_SET("align", 1)),
    TS_PRESET("Fifth Above", TS_SET("semitones", 7), TS_SET("level", 2), TS_SET("mix", 40),
              TS_SET("align", 1)),
    TS_PRESET("Whole Step Down", TS_SET("semitones", -2), TS_SET("mix", 100), TS_SET("align", 1)),
    TS_PRESET("Detune", TS_SET("semitones", 0), TS_SET("cents", -11), TS_SET("level", 3),
              TS_SET("mix", 45), TS_SET("align", 1)),
    {.label = NULL},
};

typedef struct {
    TsLog wanted;
    TsLog shift;
    TsFrac glide;
    TsRamp level;
    bool aligns;
    TsOnset onset;
    TsVocoder vocoder;
    TsSplicer splicer;
    TsLine lines[TS_MAX_CHANNELS];
} Pitch;

static TsNeeds needs(const TsSetup *setup)
{
    TsNeeds result = {.longest_gap = ts_splicer_reach(setup->rate)};
    result.work[0] = setup->highest[ALIGN] != 0 ? setup->channels : 0;
    for (uint32_t c = 0; c < setup->channels; c++) {
        result.words[c] = ts_line_words(result.longest_gap);
    }
    result.words[SPLICER_BUFFER] = ts_splicer_words();
    result.words[VOCODER_BUFFER] = ts_vocoder_words(setup->rate, setup->channels);
    return result;
}

static void init(void *state, const TsSetup *setup, const TsBuffer *buffers)
{
    Pitch *const self = state;
    ts_vocoder_init(&self->vocoder, buffers[VOCODER_BUFFER], setup->rate, setup->channels);
    ts_splicer_init(&self->splicer, buffers[SPLICER_BUFFER], setup->rate);
    ts_onset_init(&self->onset, setup->rate);
    ts_lines_init(self->lines, buffers, setup->channels);
}

static void tune(void *state, TsTick *tick)
{
    Pitch *const self = state;
    const TsValue *const value = tick->value;
    self->wanted = ts_scale(100 * value[SEMITONES] + value[CENTS], TS_OCTAVE, TS_VALUE(1200));
    if (tick->first) {
        self->shift = self->wanted;
    }
    self->aligns = value[ALIGN] != 0;
    if (tick->moved[GLIDE]) {
        self->glide = ts_envelope_pole(value[GLIDE], TS_TICK, tick->rate);
    }
    if (tick->moved[LEVEL]) {
        ts_ramp_to(&self->level, ts_db_to_gain(value[LEVEL]), tick);
    }
}

static void begin_tick(Pitch *self, uint32_t ahead, bool silent)
{
    self->shift = ts_lowpass_step(self->shift, self->wanted, self->glide);
    if (self->aligns && ts_onset_take(&self->onset)) {
        const uint32_t warning = ts_multirate_highs_lag(&self->vocoder.multirate) - TS_TICK;
        ts_splicer_expect(&self->splicer, (TsDelay)warning * TS_ONE_FRAME,
                          ts_vocoder_lag(&self->vocoder));
    }
    ts_splicer_step(&self->splicer, self->shift, ahead, silent);
}

static TsHighsShift highs_shift(const TsSplicer *splicer, TsSpan span)
{
    return (TsHighsShift){
        .delays = {ts_ramp_before(splicer->old_tap, span), ts_ramp_before(splicer->tap, span)},
        .drift = splicer->tap.step,
        .weight = splicer->weight.target,
    };
}

static void process(void *state, const TsBlock *block)
{
    Pitch *const self = state;
    const uint32_t frames = block->span.frames;
    const uint32_t last = block->channels - 1;
    TsSplices splices;
    ts_history_write(&self->splicer.history, block->in[0], block->in[last], frames);
    for (TsPiece piece = {0}; ts_next_piece(&piece, block->span);) {
        const uint32_t at = piece.offset;
        if (piece.span.since_tick == 0) {
            begin_tick(self, frames - at, false);
        }
        ts_splicer_note(&self->splicer, &splices, piece);
        const TsSample *const in[] = {block->in[0] + at, block->in[last] + at};
        const TsBands split[] = {{block->out[0] + at, ts_line_head(&self->lines[0]) + at},
                                 {block->out[last] + at, ts_line_head(&self->lines[last]) + at}};
        const TsHighsShift highs = highs_shift(&self->splicer, piece.span);
        ts_vocoder_run(&self->vocoder, in, split, piece.span.frames, self->shift,
                       self->aligns ? &highs : NULL);
        for (uint32_t c = 0; self->aligns && c < block->channels; c++) {
            ts_onset_listen(&self->onset, c, block->in[c] + at, piece.span.frames);
        }
    }
    for (uint32_t c = 0; c < block->channels; c++) {
        TsSample highs[TS_BLOCK];
        ts_line_advance(&self->lines[c], frames);
        ts_splices_read(&splices, &self->lines[c], highs, frames);
        ts_block_add(block->out[c], block->out[c], highs, frames);
        if (!ts_ramp_rests_at(self->level, TS_UNITY_GAIN)) {
            ts_block_amplify(block->out[c], block->out[c], self->level, block->span);
        }
    }
}

static bool is_still(const void *state, uint32_t channels)
{
    (void)channels;
    const Pitch *const self = state;
    return ts_history_is_quiet(&self->splicer.history);
}

static void skip(void *state, uint32_t channels, uint32_t ticks)
{
    (void)channels;
    Pitch *const self = state;
    for (uint32_t i = 0; i < ticks; i++) {
        begin_tick(self, 0, true);
        ts_history_skip(&self->splicer.history, TS_TICK);
    }
    ts_vocoder_skip(&self->vocoder, ticks * TS_TICK);
}

const TsEffect ts_pitch = {
    .name = "pitch",
    .title = "Pitch",
    .help = "A second voice up to an octave away, for notes and for chords. It lags by 24 ms.",
    .category = "Pitch",
    .colour = 0xFF60A0,
    .picture = TS_PICTURE_INTERVAL,
    .number = 18,
    .controls = controls,
    .control_count = CONTROL_COUNT,
    .knobs = {SEMITONES, CENTS, MIX},
    .mix_law = TS_MIX_BLEND,
    .presets = presets,
    .state_size = sizeof(Pitch),
    .needs = needs,
    .init = init,
    .tune = tune,
    .process = process,
    .resting = TS_RESTING(is_still, skip),
};
