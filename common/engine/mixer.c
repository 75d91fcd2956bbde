#include "common/engine/mixer.h"

#include "common/dsp/block.h"
#include "common/dsp/vector.h"

static TsFrac doubled_up_to_one(TsFrac x)
{
    return 2 * ts_min(x, TS_ONE / 2);
}

static TsMixRoute route_of(const TsMixer *mixer, const TsEffect *effect)
{
    if (!ts_mixer_is_engaged(mixer) || !ts_ramp_rests_at(mixer->make_up, 0)) {
        return TS_ROUTE_ANY;
    }
    if (ts_ramp_rests_at(mixer->wet, TS_ONE) && ts_ramp_rests_at(mixer->dry, 0)) {
        return TS_ROUTE_WET;
    }
    return effect->align_dry == NULL ? TS_ROUTE_PLAIN : TS_ROUTE_ANY;
}

void ts_mixer_tune(TsMixer *mixer, const TsEffect *effect, bool enabled, bool trails, TsTick *tick)
{
    const bool others_move = tick->again;
    tick->again = false;
    ts_toggle_to(&mixer->engaged, enabled, tick);
    ts_toggle_to(&mixer->trails, trails, tick);

    TsFrac wet = effect->mix_law == TS_MIX_NONE ? TS_ONE : mixer->mix;
    TsFrac dry = TS_ONE - wet;
    if (effect->mix_law == TS_MIX_ADD) {
        wet = doubled_up_to_one(wet);
        dry = doubled_up_to_one(dry);
    }
    const TsFrac engaged = mixer->engaged.gain.target;
    ts_ramp_to(&mixer->wet, ts_mul(wet, ts_blend(engaged, TS_ONE, mixer->trails.gain.target)),
               tick);
    ts_ramp_to(&mixer->dry, ts_mul(dry, engaged), tick);
    ts_ramp_to(&mixer->through, TS_ONE - engaged, tick);
    mixer->route = route_of(mixer, effect);
    mixer->settled = !tick->again;
    tick->again |= others_move;
}

void ts_mixer_fade_input(const TsMixer *mixer, TsBlock *block,
                         TsSample faded[TS_MAX_CHANNELS][TS_BLOCK])
{
    for (uint32_t c = 0; c < block->channels; c++) {
        ts_block_scale(faded[c], block->in[c], mixer->engaged.gain, block->span);
        block->in[c] = faded[c];
    }
}

void ts_mixer_mix_any(const TsMixer *mixer, const TsEffect *effect, void *state, const TsBlock *wet,
                      TsSample *const audio[])
{
    TsSample aligned[TS_MAX_CHANNELS][TS_BLOCK];
    const bool aligns = effect->align_dry != NULL && !ts_ramp_rests_at(mixer->dry, 0);
    if (aligns) {
        effect->align_dry(state, &(TsBlock){wet->span,
                                            wet->channels,
                                            {audio[0], audio[wet->channels - 1]},
                                            {aligned[0], aligned[1]}});
    }
    for (uint32_t c = 0; c < ts_fewer(wet->channels, TS_MAX_CHANNELS); c++) {
        TsSample *const out = wet->out[c];
        ts_block_mix(out, aligns ? aligned[c] : audio[c], mixer->dry, out, mixer->wet, wet->span);
        if (!ts_ramp_rests_at(mixer->make_up, 0)) {
            const TsRamp gain = {TS_UNITY_GAIN + mixer->make_up.target, mixer->make_up.step};
            ts_block_amplify(out, out, gain, wet->span);
        }
        if (!ts_mixer_is_engaged(mixer)) {
            ts_block_mix(out, audio[c], mixer->through, out, ts_steady(TS_ONE), wet->span);
        }
        ts_block_hand_over(audio[c], out, wet->span.frames);
    }
}

TS_INLINE void mix_plainly(TsRamp dry_ramp, TsRamp wet_ramp, const TsBlock *block,
                           TsSample *const audio[])
{
    const TsSpan span = block->span;
    for (uint32_t c = 0; c < block->channels; c++) {
        TsSample *restrict const dry = audio[c];
        const TsSample *const wet = block->out[c];
        TsVectorRamp dry_gain = ts_v_moving_ramp(dry_ramp, span);
        TsVectorRamp wet_gain = ts_v_moving_ramp(wet_ramp, span);
        TS_EACH_VECTOR(span.frames, (dry_ramp.step | wet_ramp.step) == 0, {
            TsWideVector sum = ts_v_product(ts_v_load(dry + i, lanes), ts_v_next(&dry_gain));
            sum = ts_v_plus_product(sum, ts_v_load(wet + i, lanes), ts_v_next(&wet_gain));
            ts_v_store(dry + i, ts_v_hand_over(ts_v_limit(ts_v_narrow(sum))), lanes);
        });
    }
}

void ts_mixer_mix_plainly(const TsMixer *mixer, const TsBlock *block, TsSample *const audio[])
{
    if (TS_HAS_VECTORS && (mixer->dry.step | mixer->wet.step) == 0) {
        mix_plainly(ts_steady(mixer->dry.target), ts_steady(mixer->wet.target), block, audio);
    } else {
        mix_plainly(mixer->dry, mixer->wet, block, audio);
    }
}
