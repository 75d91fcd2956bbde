/*
 * in ─ triode ─ × gain ─ up 4× ─ more triodes ─ tone stack ─ × master ─ tanh ─ down 4× ─┐
 *                               out ─ × level ─ presence ─ DC block ─ × sagging supply ─┘
 *
 * The level also makes up for most of what `gain` and `master` do to a guitar's loudness.
 */

#include "common/dsp/block.h"
#include "common/dsp/envelope.h"
#include "common/dsp/pieces.h"
#include "common/effects/amp/controls.h"
#include "common/effects/registry.h"

enum {
    FULL_SCALE_VOLTS = 2,
    INPUT_SHARE = FULL_SCALE_VOLTS * (TS_ONE >> (TS_SAMPLE_BITS - TS_DRIVEN_BITS)),

    /* What volts lose where they pass for a TsSample in the upsampler, and for its result. */
    UPSAMPLER_OCTAVES = TS_SAMPLE_BITS - TS_OVERSAMPLED_BITS,
    VOLT_OCTAVES = TS_OVERSAMPLED_BITS - TS_DRIVEN_BITS,

    /* In dB, over a knob's whole turn. */
    MASTER_RANGE = 36 * TS_VALUE_ONE,
    PRESENCE_RANGE = 12 * TS_VALUE_ONE,
    LOUDER_BY_GAIN = 2 * TS_VALUE_ONE,
    LOUDER_BY_MASTER = 10 * TS_VALUE_ONE,

    POWER_GRID_HZ = 7000 * TS_VALUE_ONE, /* the phase splitter and the power valves' stoppers */
    PRESENCE_HZ = 2000 * TS_VALUE_ONE,
    DC_BLOCK_HZ = 20 * TS_VALUE_ONE,
    SAG_MS = 30 * TS_VALUE_ONE,
    RECOVERY_MS = 120 * TS_VALUE_ONE,
};

static const TsFrac deepest_sag = TS_FRAC(0.7); /* of the supply, at full power */

typedef struct {
    TsOversampler oversampler;
    TsTriodeState triodes[TS_AMP_MOST_STAGES];
    TsToneStackState stack;
    TsShaper power;
    TsSample load; /* on the supply */
    TsSample last; /* out of the downsampler */
    TsSample dc;
    TsSample lows;
    uint32_t silent_frames;
} Channel;

typedef struct {
    const TsTriode *triodes[TS_AMP_VOICES]; /* kept, for each voice within reach */
    TsDip voice;
    TsRamp pot;
    TsToneStack stack;
    TsRamp master;
    TsRamp sag;
    TsEnvelope supply;
    TsFrac dc_pole;
    TsFrac presence_pole;
    TsRamp presence;
    TsRamp make_up;
    TsRamp level;
    uint32_t rate;
    Channel channels[TS_MAX_CHANNELS];
} Amp;

static TsNeeds needs(const TsSetup *setup)
{
    TsNeeds result = {.work = {0, ts_can_move(setup, VOICE)}};
    uint32_t stages = 0;
    for (int32_t v = ts_whole(setup->lowest[VOICE]); v <= ts_whole(setup->highest[VOICE]); v++) {
        stages = ts_amp_voices[v].stage_count;
        result.kept[0] += stages * (uint32_t)(sizeof(TsTriode) / sizeof(int32_t));
    }
    result.work[0] = setup->channels * stages;
    return result;
}

static void prepare(void *state, const TsSetup *setup)
{
    Amp *const self = state;
    TsTriode *triode = (void *)setup->kept[0].words;
    for (int32_t v = ts_whole(setup->lowest[VOICE]); v <= ts_whole(setup->highest[VOICE]); v++) {
        self->triodes[v] = triode;
        for (uint32_t s = 0; s < ts_amp_voices[v].stage_count; s++) {
            ts_triode_design(triode++, &ts_amp_voices[v].stages[s], s == 0 ? INPUT_SHARE : TS_ONE,
                             setup->rate * (s == 0 ? 1 : TS_OVERSAMPLING));
        }
    }
}

static void init(void *state, const TsSetup *setup, const TsBuffer *buffers)
{
    (void)buffers;
    Amp *const self = state;
    self->rate = setup->rate;
    self->supply = (TsEnvelope){ts_envelope_pole(SAG_MS, 1, setup->rate),
                                ts_envelope_pole(RECOVERY_MS, 1, setup->rate)};
    self->stack.pole = ts_pole_at(POWER_GRID_HZ, setup->rate * TS_OVERSAMPLING);
    self->dc_pole = ts_pole_at(DC_BLOCK_HZ, setup->rate);
    self->presence_pole = ts_pole_at(PRESENCE_HZ, setup->rate);
}

/* From 0 to 1. */
static TsFrac turn_of(const TsTick *tick, uint32_t knob)
{
    return ts_percent_to_frac(10 * tick->value[knob]);
}

/* The loudness that is left of `x` by something that levels out at 1: x/(1 + x). */
static TsLog levelled(TsLog x)
{
    return -ts_softplus(-x);
}

static void tune_gains(Amp *self, const TsAmpVoice *voice, TsTick *tick)
{
    const TsFrac gain = turn_of(tick, GAIN);
    const TsFrac past_half = turn_of(tick, MASTER) - TS_ONE / 2;
    const TsFrac taper = ts_mul(TS_ONE - gain, TS_ONE - gain / 2); /* steepest at the bottom */
    const TsLog pot =
        ts_blend(ts_db_to_log(voice->highest_pot), ts_db_to_log(voice->lowest_pot), taper);
    const TsLog master = ts_mul(ts_db_to_log(MASTER_RANGE), past_half);
    ts_ramp_to(&self->pot, ts_exp2(pot, TS_GAIN_BITS + UPSAMPLER_OCTAVES), tick);
    ts_ramp_to(&self->master,
               ts_exp2(master + ts_db_to_log(voice->power), TS_GAIN_BITS + VOLT_OCTAVES), tick);

    /* A full preamp takes the power stage half way at `master` 5, which levels out more sharply. */
    const TsLog preamp = levelled(pot - ts_db_to_log(voice->breakup_pot));
    const TsLog loudness = levelled(2 * (preamp + master - TS_OCTAVE)) / 2;
    const TsLog wanted = ts_db_to_log(voice->level) +
                         ts_mul(ts_db_to_log(LOUDER_BY_GAIN), gain - TS_ONE / 2) +
                         ts_mul(ts_db_to_log(LOUDER_BY_MASTER), past_half);
    ts_ramp_to(&self->make_up, ts_exp2(wanted - loudness, TS_GAIN_BITS), tick);
}

static void tune(void *state, TsTick *tick)
{
    Amp *const self = state;
    const bool *const moved = tick->moved;

    /* While the voice changes, everything is tuned at every tick, so that its ramps come to rest.
     */
    if (ts_dip_to(&self->voice, ts_whole(tick->value[VOICE]), tick)) {
        __builtin_memset(self->channels, 0, sizeof self->channels);
    }
    const bool revoiced = moved[VOICE] || !ts_ramp_rests_at(self->voice.level.gain, TS_ONE);
    const TsAmpVoice *const voice = &ts_amp_voices[self->voice.setting];

    if (revoiced || moved[GAIN] || moved[MASTER]) {
        tune_gains(self, voice, tick);
    }
    if (moved[LEVEL]) {
        ts_ramp_to(&self->level, ts_db_to_gain(tick->value[LEVEL]), tick);
    }
    if (revoiced || moved[BASS] || moved[MIDDLE] || moved[TREBLE]) {
        const TsFrac pots[] = {[TS_STACK_TREBLE] = turn_of(tick, TREBLE),
                               [TS_STACK_BASS] = turn_of(tick, BASS),
                               [TS_STACK_MIDDLE] = turn_of(tick, MIDDLE)};
        ts_tone_stack_tune(&self->stack, &voice->stack, pots, tick);
    }
    if (moved[PRESENCE]) {
        const TsLog highs = ts_mul(ts_db_to_log(PRESENCE_RANGE), turn_of(tick, PRESENCE) - TS_ONE);
        ts_ramp_to(&self->presence, ts_exp2(highs, TS_FRAC_BITS), tick);
    }
    if (moved[SAG]) {
        ts_ramp_to(&self->sag, ts_mul(deepest_sag, turn_of(tick, SAG)), tick);
    }
}

static void play_valves(const Amp *self, Channel *channel, TsSample *out, const TsSample *in,
                        TsSpan span)
{
    const TsTriode *const triodes = self->triodes[self->voice.setting];
    const uint32_t count = span.frames * TS_OVERSAMPLING;
    TsVolts fast[TS_BLOCK * TS_OVERSAMPLING];
    ts_block_copy(out, in, span.frames);
    ts_triode(&channel->triodes[0], &triodes[0], false, out, span.frames);
    ts_block_amplify(out, out, self->pot, span);
    ts_upsample(&channel->oversampler, fast, out, span.frames);
    for (uint32_t s = 1; s < ts_amp_voices[self->voice.setting].stage_count; s++) {
        ts_triode(&channel->triodes[s], &triodes[s], s >= TS_AMP_FIRST_AVERAGED, fast, count);
    }
    ts_tone_stack(&channel->stack, &self->stack, fast, span);
    ts_drive_frames(fast, self->master, span);
    ts_shape(&channel->power, TS_CURVE_TANH, fast, fast, count);
    ts_downsample(&channel->oversampler, out, fast, span.frames);
}

/* The power stage's current pulls its supply down, and its gain and ceiling with it. The mean
 * of two frames takes out what the downsampler folds back just under half the rate. */
static void sag(const Amp *self, Channel *channel, TsSample *audio, TsSpan span)
{
    TsSample last = channel->last;
    TsSample load = channel->load;
    channel->last = audio[span.frames - 1];
    TsFrac depth = ts_ramp_before(self->sag, span);
    const TsEnvelope supply = self->supply;
    const TsFrac step = self->sag.step;
    for (uint32_t i = 0; i < span.frames; i++) {
        depth += step;
        const TsSample x = ts_mean(last, audio[i]);
        last = audio[i];
        load = ts_envelope_step(load, ts_min(ts_abs(x), TS_FULL_SCALE), supply);
        const TsFrac fall = ts_mul(ts_reformat(load, TS_SAMPLE_BITS, TS_FRAC_BITS), depth);
        audio[i] = ts_mul(x, TS_ONE - fall);
    }
    channel->load = load;
}

/* So much gain would keep rounding errors alive for ever. After a second of silence nothing else
 * is left in the capacitors, so they are emptied. Returns true if there is then nothing to play. */
static bool rests(const Amp *self, Channel *channel, const TsSample *in, TsSpan span)
{
    const bool settled = channel->silent_frames >= self->rate;
    if (settled && span.since_tick == 0 && channel->silent_frames != UINT32_MAX) {
        *channel = (Channel){.silent_frames = UINT32_MAX};
    }
    uint32_t sounding = span.frames;
    while (sounding > 0 && in[sounding - 1] == 0) {
        sounding--;
    }
    if (sounding > 0) {
        channel->silent_frames = span.frames - sounding;
    } else if (!settled) {
        channel->silent_frames += span.frames;
    }
    return channel->silent_frames == UINT32_MAX;
}

static void play(const Amp *self, Channel *channel, TsSample *out, const TsSample *in, TsSpan span)
{
    if (rests(self, channel, in, span)) {
        ts_block_clear(out, span.frames);
        return;
    }
    TsSample lows[TS_BLOCK];
    play_valves(self, channel, out, in, span);
    sag(self, channel, out, span);
    ts_highpass(&channel->dc, ts_steady(self->dc_pole), ts_steady(TS_ONE), out, out, span);
    ts_lowpass(&channel->lows, ts_steady(self->presence_pole), lows, out, span);
    ts_block_crossfade(out, lows, out, self->presence, span);
    ts_block_amplify(out, out, self->make_up, span);
    ts_block_amplify(out, out, self->level, span);
    if (!ts_ramp_rests_at(self->voice.level.gain, TS_ONE)) {
        ts_block_scale(out, out, self->voice.level.gain, span);
    }
}

static void process(void *state, const TsBlock *block)
{
    Amp *const self = state;
    for (uint32_t c = 0; c < block->channels; c++) {
        Channel *const channel = &self->channels[c];
        if (channel->silent_frames < self->rate - TS_BLOCK) {
            play(self, channel, block->out[c], block->in[c], block->span);
            continue;
        }
        /* It empties and wakes at a tick. */
        for (TsPiece piece = {0}; ts_next_piece(&piece, block->span);) {
            play(self, channel, block->out[c] + piece.offset, block->in[c] + piece.offset,
                 piece.span);
        }
    }
}

static bool is_still(const void *state, uint32_t channels)
{
    const Amp *const self = state;
    bool still = true;
    for (uint32_t c = 0; c < channels; c++) {
        still = still && self->channels[c].silent_frames == UINT32_MAX;
    }
    return still;
}

const TsEffect ts_amp = {
    .name = "amp",
    .title = "Amp",
    .help = "A valve amplifier in three voices, from clean to high gain. Follow it with a cabinet.",
    .category = "Simulator",
    .colour = 0xFF6000,
    .picture = TS_PICTURE_TONE,
    .number = 20,
    .controls = controls,
    .control_count = CONTROL_COUNT,
    .knobs = {GAIN, TREBLE, LEVEL},
    .mix_law = TS_MIX_NONE,
    .presets = presets,
    .state_size = sizeof(Amp),
    .kept_size = offsetof(Amp, voice),
    .needs = needs,
    .prepare = prepare,
    .init = init,
    .tune = tune,
    .process = process,
    .resting = TS_RESTING(is_still, NULL),
};
