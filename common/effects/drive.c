/* in ─ tight ─ up 4× ─ × gain ─ clipper ─ down 4× ─ DC block (tube) ─ tone ─ × level ─ out */

#include "common/dsp/block.h"
#include "common/dsp/distortion/clipper.h"
#include "common/dsp/fade.h"
#include "common/dsp/one_pole.h"
#include "common/effects/registry.h"

enum {
    GAIN,
    CURVE,
    TIGHT,
    TONE,
    LEVEL,
    MIX,
    OVERSAMPLING,
    THRESHOLD,
    CONTROL_COUNT
};

enum {
    CURVES = TS_CURVE_TUBE + 1,
    DC_BLOCK_HZ = 10,
};

static const char *const curves[] = {"limit", "soft", "hard", "exp", "tanh", "tube"};
static const char *const oversamplings[TS_MOST_DOUBLINGS + 1] = {"4", "8", "16"};

static const TsControl controls[CONTROL_COUNT] = {
    [GAIN] = {TS_NAMED("gain", "Gain", "Drive"), TS_RANGE(LINEAR, DB, 0, 24, 48),
              .help = "How hard the guitar is pushed into the curve."},
    [CURVE] = {TS_NAMED("curve", "Curve", "Drive"), TS_CHOICE(curves, TS_CURVE_TUBE),
               .help = "The clipping shape: limit is the gentlest, and tube adds even harmonics."},
    [TIGHT] = {TS_NAMED("tight", "Tight", "Tone"), TS_RANGE(LINEAR, HZ, 0, 120, 1000),
               .off = TS_OFF_AT_MINIMUM,
               .help = "A high-pass before the curve, which keeps low notes from turning to mud."},
    [TONE] = {TS_NAMED("tone", "Tone", "Tone"), TS_RANGE(LOG, HZ, 200, 3500, 20000),
              .off = TS_OFF_AT_MAXIMUM, .help = "A low-pass after the curve."},
    [LEVEL] = {TS_NAMED("level", "Level", "Output"), TS_RANGE(LINEAR, DB, -48, -18, 12),
               .help = "The volume of the driven sound."},
    [MIX] = TS_BLEND_CONTROL(100),
    [OVERSAMPLING] =
        {TS_NAMED("oversampling", "Oversampling", "Drive"), TS_CHOICE(oversamplings, 0),
         .added = true,
         .help = "The curve's rate, in multiples of the host's. More keeps high gain cleaner."},
    [THRESHOLD] = {TS_NAMED("threshold", "Threshold", "Drive"),
                   TS_RANGE(LINEAR, PERCENT, 0, 0, 100), .off = TS_OFF_AT_MINIMUM, .added = true,
                   .help =
                       "What stays under this share of full scale, after the gain, is left alone."},
};

static const TsFactoryPreset presets[] = {
    TS_PRESET("Edge of Breakup", TS_SET("gain", 14), TS_SET("tight", 60), TS_SET("tone", 6000),
              TS_SET("level", -10)),
    TS_PRESET("Mid Push", TS_SET("gain", 30), TS_SET("curve", TS_CURVE_TANH), TS_SET("tight", 720),
              TS_SET("tone", 2200), TS_SET("level", -19)),
    TS_PRESET("Lead", TS_SET("gain", 38), TS_SET("curve", TS_CURVE_SOFT), TS_SET("tight", 250),
              TS_SET("tone", 2800), TS_SET("level", -25)),
    TS_PRESET("Fuzz", TS_SET("gain", 46), TS_SET("curve", TS_CURVE_HARD), TS_SET("tight", 0),
              TS_SET("tone", 1800), TS_SET("level", -27)),
    /* Sol's clipper, at the middle of its knob. */
    TS_PRESET("Broken Peaks", TS_SET("gain", 15), TS_SET("curve", TS_CURVE_EXP),
              TS_SET("threshold", 50), TS_SET("tight", 0), TS_SET("tone", 20000),
              TS_SET("level", -14)),
    {.label = NULL},
};

typedef struct {
    TsOversampler oversampler;
    TsClipper clipper;
    TsClipper leaving; /* runs the old way during a crossfade */
    TsPhaseMatch dry;
} Channel;

typedef struct {
    TsLowCut tight;
    TsRamp gain;
    TsFade way; /* doublings·CURVES + curve */
    TsDriven threshold;
    TsToggle dc_block_on;
    TsFrac dc_pole;
    TsRamp tone_pole;
    TsRamp level;
    TsSample tight_lows[TS_MAX_CHANNELS];
    TsSample dc[TS_MAX_CHANNELS];
    TsSample tone[TS_MAX_CHANNELS];
    Channel channels[TS_MAX_CHANNELS];
} Drive;

static TsNeeds needs(const TsSetup *setup)
{
    /* The hard curve is slowest on a signal that crosses a corner at every sample. */
    const bool may_be_hard = ts_whole(setup->lowest[CURVE]) <= TS_CURVE_HARD &&
                             ts_whole(setup->highest[CURVE]) >= TS_CURVE_HARD;
    const bool fades = ts_can_move(setup, CURVE) || ts_can_move(setup, OVERSAMPLING);
    const uint32_t clippers = setup->channels * (fades ? 2 : 1);
    const uint32_t shapers = clippers << ts_whole(setup->highest[OVERSAMPLING]);
    const bool designs = ts_can_move(setup, TIGHT) || ts_can_move(setup, TONE);
    const bool spares = setup->highest[THRESHOLD] > 0;
    return (TsNeeds){.work = {may_be_hard ? shapers : 0, clippers - setup->channels, designs,
                              shapers - clippers, spares ? shapers : 0}};
}

static void init(void *state, const TsSetup *setup, const TsBuffer *buffers)
{
    (void)buffers;
    Drive *const self = state;
    self->dc_pole = ts_pole_at(TS_VALUE(DC_BLOCK_HZ), setup->rate);
}

static void tune(void *state, TsTick *tick)
{
    Drive *const self = state;
    const TsValue *const value = tick->value;

    ts_low_cut_tune(&self->tight, TIGHT, tick);
    if (tick->moved[GAIN]) {
        ts_ramp_to(&self->gain, ts_db_to_gain(value[GAIN]), tick);
    }
    if (tick->moved[THRESHOLD]) {
        self->threshold =
            ts_reformat(ts_percent_to_frac(value[THRESHOLD]), TS_FRAC_BITS, TS_DRIVEN_BITS);
    }
    if (ts_fade_to(&self->way, ts_whole(value[OVERSAMPLING] * CURVES + value[CURVE]), tick)) {
        for (uint32_t c = 0; c < TS_MAX_CHANNELS; c++) {
            self->channels[c].leaving = self->channels[c].clipper;
        }
    }
    ts_toggle_to(&self->dc_block_on, self->way.to % CURVES == TS_CURVE_TUBE, tick);
    if (tick->moved[TONE]) {
        ts_ramp_to(&self->tone_pole,
                   ts_pole_or_off(value[TONE], controls[TONE].maximum, tick->rate), tick);
    }
    if (tick->moved[LEVEL]) {
        ts_ramp_to(&self->level, ts_db_to_gain(value[LEVEL]), tick);
    }
    /* A tick after the dry sound has gone, its filter stands still: it must not keep anything. */
    tick->again |= tick->moved[MIX];
    for (uint32_t c = 0;
         c < TS_MAX_CHANNELS && !tick->moved[MIX] && value[MIX] == controls[MIX].maximum; c++) {
        self->channels[c].dry = (TsPhaseMatch){.up = {0}};
    }
}

static TsClipping clipping_of(const Drive *self, int32_t way)
{
    return (TsClipping){(TsCurve)(way % CURVES), (uint32_t)way / CURVES, self->threshold};
}

static void apply_curve(const Drive *self, Channel *channel, TsOversampled *fast, TsSpan span)
{
    const uint32_t count = span.frames * TS_OVERSAMPLING;
    const TsFade *const way = &self->way;
    const TsClipping to = clipping_of(self, way->to);
    if (!ts_fade_is_moving(way)) {
        ts_clip(&channel->clipper, &to, fast, fast, count);
        return;
    }
    const TsClipping from = clipping_of(self, way->from);
    TsOversampled old[TS_TICK * TS_OVERSAMPLING];
    ts_clip(&channel->leaving, &from, old, fast, count);
    ts_clip(&channel->clipper, &to, fast, fast, count);
    TsFrac weight = ts_ramp_before(way->arrival.gain, span);
    for (uint32_t i = 0; i < count; i++) {
        weight += i % TS_OVERSAMPLING == 0 ? way->arrival.gain.step : 0;
        fast[i] = ts_blend(old[i], fast[i], weight);
    }
}

static void process(void *state, const TsBlock *block)
{
    Drive *const self = state;
    const TsSpan span = block->span;
    TsSample *const *const out = block->out;
    const TsBlock in_place = {span, block->channels, {out[0], out[1]}, {out[0], out[1]}};

    ts_highpass_block(self->tight_lows, self->tight.pole, self->tight.on.gain, block);
    for (uint32_t c = 0; c < block->channels; c++) {
        Channel *const channel = &self->channels[c];
        TsOversampled fast[TS_BLOCK * TS_OVERSAMPLING];
        ts_upsample(&channel->oversampler, fast, out[c], span.frames);
        ts_drive_frames(fast, self->gain, span);
        apply_curve(self, channel, fast, span);
        ts_downsample(&channel->oversampler, out[c], fast, span.frames);
    }
    ts_highpass_block(self->dc, ts_steady(self->dc_pole), self->dc_block_on.gain, &in_place);
    if (block->channels == 2) {
        ts_lowpass_pair(self->tone, self->tone_pole, out, in_place.in, span);
    } else {
        ts_lowpass(self->tone, self->tone_pole, out[0], out[0], span);
    }
    for (uint32_t c = 0; c < block->channels; c++) {
        ts_block_amplify(out[c], out[c], self->level, span);
    }
}

static void align_dry(void *state, const TsBlock *block)
{
    Drive *const self = state;
    for (uint32_t c = 0; c < block->channels; c++) {
        ts_match_phase(&self->channels[c].dry, block->out[c], block->in[c], block->span.frames);
    }
}

static bool is_still(const void *state, uint32_t channels)
{
    const Drive *const self = state;
    bool still = true;
    for (uint32_t c = 0; c < channels; c++) {
        const Channel *const channel = &self->channels[c];
        still = still && (self->tight_lows[c] | self->dc[c] | self->tone[c]) == 0 &&
                ts_oversampler_is_empty(&channel->oversampler) &&
                ts_phase_match_is_empty(&channel->dry);
        for (uint32_t i = 0; i < clipping_of(self, self->way.to).doublings; i++) {
            still = still && ts_doubler_is_empty(&channel->clipper.doublers[i]);
        }
    }
    return still;
}

const TsEffect ts_drive = {
    .name = "drive",
    .title = "Drive",
    .help = "Overdrive, distortion and fuzz from six curves, with very little aliasing.",
    .category = "Distortion",
    .colour = 0xFF2000,
    .picture = TS_PICTURE_SHAPING,
    .peaks_after = THRESHOLD + 1,
    .number = 5,
    .controls = controls,
    .control_count = CONTROL_COUNT,
    .knobs = {GAIN, TONE, LEVEL},
    .mix_law = TS_MIX_BLEND,
    .presets = presets,
    .state_size = sizeof(Drive),
    .needs = needs,
    .init = init,
    .tune = tune,
    .process = process,
    .align_dry = align_dry,
    .resting = TS_RESTING(is_still, NULL),
};
