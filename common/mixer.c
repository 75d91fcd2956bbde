#include "common/mixer.h"

#include "common/dsp/block.h"

static TsFrac doubled_up_to_one(TsFrac x)
{
    return 2 * ts_min(x, TS_ONE / 2);
}

void ts_mixer_tune(TsMixer *mixer, TsMixLaw law, bool enabled, bool trails, TsTick *tick)
{
    ts_toggle_to(&mixer->engaged, enabled, tick);
    ts_toggle_to(&mixer->trails, trails, tick);

    TsFrac wet = law == TS_MIX_NONE ? TS_ONE : mixer->mix;
    TsFrac dry = TS_ONE - wet;
    if (law == TS_MIX_ADD) {
        wet = doubled_up_to_one(wet);
        dry = doubled_up_to_one(dry);
    }
    const TsFrac engaged = mixer->engaged.gain.target;
    ts_ramp_to(&mixer->wet, ts_mul(wet, ts_blend(engaged, TS_ONE, mixer->trails.gain.target)),
               tick);
    ts_ramp_to(&mixer->dry, ts_mul(dry, engaged), tick);
    ts_ramp_to(&mixer->through, TS_ONE - engaged, tick);
}

static void mix_channel(const TsMixer *mixer, TsSample *audio, const TsSample *dry, TsSample *wet,
                        TsSpan span)
{
    if (!ts_ramp_rests_at(mixer->through, 0)) {
        ts_block_mix(wet, dry, mixer->dry, wet, mixer->wet, span);
        ts_block_mix(audio, audio, mixer->through, wet, ts_steady(TS_ONE), span);
    } else if (ts_ramp_rests_at(mixer->dry, 0) && ts_ramp_rests_at(mixer->wet, TS_ONE)) {
        ts_block_copy(audio, wet, span.frames);
    } else {
        ts_block_mix(audio, dry, mixer->dry, wet, mixer->wet, span);
    }
}

void ts_mixer_process(const TsMixer *mixer, const TsEffect *effect, void *state,
                      TsSample *const audio[], uint32_t channels, TsSpan span)
{
    TsSample scratch[TS_MAX_CHANNELS][TS_BLOCK];
    TsSample wet[TS_MAX_CHANNELS][TS_BLOCK];

    /* The effect's input fades too, or its delay lines would record the switch as a click. */
    TsBlock block = {span, channels, {audio[0], audio[channels - 1]}, {wet[0], wet[1]}};
    if (!ts_ramp_rests_at(mixer->engaged.gain, TS_ONE)) {
        for (uint32_t c = 0; c < channels; c++) {
            ts_block_scale(scratch[c], audio[c], mixer->engaged.gain, span);
            block.in[c] = scratch[c];
        }
    }
    effect->process(state, &block);

    const bool aligns = effect->align_dry != NULL && !ts_ramp_rests_at(mixer->dry, 0);
    if (aligns) {
        block =
            (TsBlock){span, channels, {audio[0], audio[channels - 1]}, {scratch[0], scratch[1]}};
        effect->align_dry(state, &block);
    }
    for (uint32_t c = 0; c < channels; c++) {
        mix_channel(mixer, audio[c], aligns ? scratch[c] : audio[c], wet[c], span);
    }
}
