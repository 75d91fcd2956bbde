#include "common/pedal/switcher.h"

#include "common/dsp/block.h"

enum {
    MOST_OVERRUNS = 2,
    FORGIVING_SECONDS = 10,
};

void ts_switcher_init(TsSwitcher *switcher, uint32_t rate)
{
    *switcher = (TsSwitcher){.rate = rate, .restless = true, .poles = ts_glide_poles(rate)};
    for (TsMasterControl control = 0; control < TS_MASTER_CONTROLS; control++) {
        ts_switcher_set_master(switcher, control, ts_master_controls[control].initial);
    }
}

void ts_switcher_set_master(TsSwitcher *switcher, TsMasterControl control, TsValue value)
{
    TsGlide *const glide = &switcher->master[control];
    if (!switcher->started) {
        ts_glide_init(glide, &ts_master_controls[control], value);
    } else if (value != glide->target) {
        ts_glide_aim(glide, value);
        ts_switcher_stir(switcher);
    }
}

static TsFrac step_master(TsSwitcher *self, TsMasterControl control, TsTick *tick)
{
    TsGlide *const glide = &self->master[control];
    TsValue percent = glide->target;
    if (ts_glide_is_moving(glide)) {
        percent = ts_glide_step(glide, &self->poles);
        tick->again = true;
    }
    return ts_clamp(ts_percent_to_frac(percent), 0, TS_ONE);
}

static void tune_lane(TsLane *lane, TsTick *tick)
{
    ts_toggle_to(&lane->input, lane->fed, tick);
    ts_toggle_to(&lane->output, lane->heard && !lane->closing, tick);
    lane->running = !(lane->closing && ts_toggle_is_off(&lane->output));
}

static TsChain *find_lone_chain(TsSwitcher *self)
{
    TsLane *const lane = &self->lanes[self->lanes[0].running ? 0 : 1];
    const bool untouched = self->lanes[0].running != self->lanes[1].running &&
                           ts_ramp_rests_at(lane->input.gain, TS_ONE) &&
                           ts_ramp_rests_at(lane->output.gain, TS_ONE) &&
                           ts_ramp_rests_at(self->wet, TS_ONE) && ts_ramp_rests_at(self->dry, 0);
    return untouched ? &lane->chain : NULL;
}

static void tune(TsSwitcher *self)
{
    TsTick tick = {
        .rate = self->rate,
        .fade_step = ts_fade_step(TS_SWITCH_MS, self->rate),
        .first = !self->started,
    };
    for (TsLane *lane = self->lanes; lane < self->lanes + TS_CHAIN_LANES; lane++) {
        if (lane->running) {
            tune_lane(lane, &tick);
        }
    }
    ts_toggle_to(&self->through, self->bypassed || self->overloaded, &tick);
    ts_toggle_to(&self->unmuted, !self->muted, &tick);

    const TsFrac volume =
        ts_mul(step_master(self, TS_MASTER_VOLUME, &tick), self->unmuted.gain.target);
    const TsFrac wet = ts_mul(volume, step_master(self, TS_MASTER_MIX, &tick));
    ts_ramp_to(&self->wet, wet, &tick);
    ts_ramp_to(&self->dry, volume - ts_mul(wet, TS_ONE - self->through.gain.target), &tick);

    self->alone = find_lone_chain(self);
    self->restless = tick.again;
    self->started = true;
}

/* The input fades too, or the chain's delay lines would record the switch as a click. */
static void add_lane(TsLane *lane, TsSample *const input[], TsSample sum[][TS_TICK], TsSpan span)
{
    TsSample played[TS_MAX_CHANNELS][TS_TICK];
    for (uint32_t c = 0; c < ts_fewer(lane->chain.channels_in, TS_MAX_CHANNELS); c++) {
        ts_block_scale(played[c], input[c], lane->input.gain, span);
    }
    ts_chain_process(&lane->chain, (TsSample *const[]){played[0], played[1]}, span.frames);
    for (uint32_t c = 0; c < TS_MAX_CHANNELS; c++) {
        ts_block_mix(sum[c], sum[c], ts_steady(TS_ONE), played[c], lane->output.gain, span);
    }
}

static void mix_lanes(TsSwitcher *self, TsSample *const audio[], TsSpan span)
{
    TsSample sum[TS_MAX_CHANNELS][TS_TICK] = {{0}};
    for (TsLane *lane = self->lanes; lane < self->lanes + TS_CHAIN_LANES; lane++) {
        if (lane->running) {
            add_lane(lane, audio, sum, span);
        }
    }
    for (uint32_t c = 0; c < TS_MAX_CHANNELS; c++) {
        ts_block_mix(audio[c], audio[c], self->dry, sum[c], self->wet, span);
    }
}

void ts_switcher_start(TsSwitcher *switcher)
{
    tune(switcher);
}

void ts_switcher_shed(TsSwitcher *switcher, uint32_t frame)
{
    TsLane *const lanes = switcher->lanes;
    ts_switcher_stir(switcher);
    for (TsLane *lane = lanes; lane < lanes + TS_CHAIN_LANES; lane++) {
        if (lane->running && lane->replaced) {
            lane->running = false;
            return;
        }
    }
    const bool recurs = frame - switcher->overran_at < FORGIVING_SECONDS * switcher->rate;
    switcher->overruns = recurs ? switcher->overruns + 1 : 1;
    switcher->overran_at = frame;
    if (switcher->overruns > MOST_OVERRUNS) {
        lanes[0].running = false;
        lanes[1].running = false;
        switcher->overloaded = true;
    }
}

void ts_switcher_process(TsSwitcher *switcher, TsSample *const audio[TS_MAX_CHANNELS])
{
    if (switcher->restless) {
        tune(switcher);
    }
    if (switcher->alone != NULL) {
        ts_chain_process(switcher->alone, audio, TS_TICK);
    } else {
        mix_lanes(switcher, audio, (TsSpan){.frames = TS_TICK});
    }
}

void ts_switcher_play(TsSwitcher *switcher, TsSample *const audio[TS_MAX_CHANNELS], uint32_t frames)
{
    for (uint32_t done = 0; done < frames;) {
        if (switcher->restless && switcher->since_tick == 0) {
            tune(switcher);
        }
        TsSample *const rest[] = {audio[0] + done, audio[1] + done};
        TsSpan span = {frames - done, switcher->since_tick};
        if (switcher->restless || switcher->alone == NULL) {
            span.frames = ts_fewer(span.frames, TS_TICK - span.since_tick);
        }
        if (switcher->alone != NULL) {
            ts_chain_process(switcher->alone, rest, span.frames);
        } else {
            mix_lanes(switcher, rest, span);
        }
        switcher->since_tick = (span.since_tick + span.frames) % TS_TICK;
        done += span.frames;
    }
}
