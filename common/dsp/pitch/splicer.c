#include "common/dsp/pitch/splicer.h"

#include "common/dsp/block.h"
#include "common/dsp/maths.h"

/* The mean delay is half a jump plus half the travel of a crossfade: under 21.5 ms. */
enum {
    SHORTEST_JUMP_MS = 10,
    LONGEST_JUMP_MS = 35,
    TRAVEL_MS = 7,
    LONGEST_FADE_MS = 24,
    REACH_MS = LONGEST_JUMP_MS + 2 * TRAVEL_MS + 2,

    /* Under a slight shift the tap lingers for seconds, so it must not go far. */
    SLIGHT_DRIFT = TS_ONE_FRAME / 24,
    SLIGHT_JUMP_MS = 24,

    PICK_MS = 12, /* of an attack, which no jump may skip or repeat */
    DIP_MS = 2,

    WINDOW = 192,     /* stored samples */
    FULL_EFFORT = 12, /* lags a tick, at a stored sample to a frame */
    NEAREST = TS_SWEEP_MARGIN * TS_ONE_FRAME,
};

uint32_t ts_splicer_reach(uint32_t rate)
{
    return REACH_MS * rate / 1000 + 1;
}

uint32_t ts_splicer_words(void)
{
    const uint32_t lags = LONGEST_JUMP_MS * TS_HISTORY_RATE / 1000;
    return ts_line_words(WINDOW + lags + lags * TS_TICK / FULL_EFFORT + 2 * TS_TICK);
}

static uint32_t lag_of(const TsSplicer *self, int32_t ms)
{
    return (uint32_t)(ms * self->millisecond) / TS_ONE_FRAME / self->history.factor;
}

static void start_scan(TsSplicer *self, uint32_t ahead)
{
    self->scan = ts_lag_scan_from(ts_history_then(&self->history, ahead), WINDOW,
                                  lag_of(self, SHORTEST_JUMP_MS));
    self->best = (TsTrough){(TsDelay)self->scan.lag * TS_ONE_FRAME, INT64_MAX};
}

void ts_splicer_init(TsSplicer *splicer, TsBuffer buffer, uint32_t rate)
{
    /* 6 dB an octave from 100 Hz. Else a string's upper partials, which run sharp, would set the
     * jumps and put its fundamental out of tune. */
    const TsFilterShape tilt = {TS_FILTER_LOWPASS, .hz = TS_VALUE(500), .q = TS_VALUE(0.2)};
    ts_history_init(&splicer->history, buffer, tilt, rate);
    splicer->millisecond = ts_ms_to_delay(TS_VALUE_ONE, rate);
    splicer->effort = (FULL_EFFORT + splicer->history.factor - 1) / splicer->history.factor;
    splicer->jump = SHORTEST_JUMP_MS * splicer->millisecond;
    splicer->tap = ts_steady(NEAREST);
    splicer->weight = ts_steady(TS_ONE);
    splicer->progress = TS_ONE;
    splicer->pick_age = 2 * REACH_MS * splicer->millisecond;
    splicer->level = ts_steady(TS_ONE);
    start_scan(splicer, 0);
}

static void search(TsSplicer *self, int32_t longest_ms, uint32_t ahead, bool silent)
{
    const uint32_t last = lag_of(self, longest_ms) + 1;
    for (uint32_t i = 0; i < self->effort && self->scan.lag <= last; i++) {
        TsTrough trough;
        if (silent) {
            self->scan.lag++;
        } else if (ts_lag_scan_step(&self->scan, &self->history, &trough) &&
                   trough.mismatch < self->best.mismatch) {
            self->best = trough;
        }
    }
    if (self->scan.lag > last) {
        self->jump = self->best.lag * (int32_t)self->history.factor;
        start_scan(self, ahead);
    }
}

/* How far the tap must jump now, if at all. `drift` is the delay that it gains in a frame. */
static TsDelay jump_due(const TsSplicer *self, TsDelay drift, int32_t longest_ms)
{
    const TsDelay delay = self->tap.target;
    if (drift >= 0) {
        return delay - self->jump >= NEAREST ? -self->jump : 0;
    }
    /* A tap that nears the head needs room for the crossfade. */
    const int32_t fade_frames = LONGEST_FADE_MS * self->millisecond / TS_ONE_FRAME;
    const TsDelay spare = delay - NEAREST + 2 * TS_TICK * drift -
                          ts_min(-drift * fade_frames, TRAVEL_MS * self->millisecond);
    if (spare < 0) {
        return self->jump;
    }
    return spare > ts_max(self->jump, (longest_ms + 1) * self->millisecond) ? -self->jump : 0;
}

static void move(const TsSplicer *self, TsRamp *tap, TsDelay drift)
{
    const TsDelay to =
        ts_clamp(tap->target + TS_TICK * drift, NEAREST, REACH_MS * self->millisecond);
    ts_ramp_aim(tap, to);
}

static void fade(TsSplicer *self, TsDelay drift)
{
    /* The crossfade is as long as its travel allows. */
    const TsDelay pace = ts_max(ts_abs(drift), TS_ONE_FRAME * TRAVEL_MS / LONGEST_FADE_MS);
    const TsFrac stride = TS_ONE / (TRAVEL_MS * self->millisecond / (TS_TICK * pace));
    self->progress += ts_min(stride, TS_ONE - self->progress);
    const TsFrac weight = self->progress == TS_ONE ? TS_ONE : ts_hann(2U * (TsPhase)self->progress);
    ts_ramp_aim(&self->weight, weight);
}

/* Shortens a jump that would come near the latest pick, or puts it off. */
static TsDelay clear_of_pick(const TsSplicer *self, TsDelay jump)
{
    const TsDelay past = self->pick_age - PICK_MS * self->millisecond - self->tap.target;
    return past > 0 ? ts_min(jump, past) : 0;
}

/* Both taps may be sounding, so the level dips while one moves to where it will meet the pick. */
static void go_to_pick(TsSplicer *self, TsDelay drift)
{
    if (self->pick_delay > 0 && self->level.target == 0) {
        const int32_t frames_left = (self->pick_delay - self->pick_age) / TS_ONE_FRAME;
        self->tap.target = self->pick_delay - drift * frames_left;
        self->weight = ts_steady(TS_ONE);
        self->progress = TS_ONE;
        self->pick_delay = 0;
    }
    if (self->pick_delay > 0 || !ts_ramp_rests_at(self->level, TS_ONE)) {
        const TsFrac stride =
            TS_ONE / (DIP_MS * self->millisecond / (TS_TICK * TS_ONE_FRAME) + 1) + 1;
        const TsFrac level = self->level.target + (self->pick_delay > 0 ? -stride : stride);
        ts_ramp_aim(&self->level, ts_clamp(level, 0, TS_ONE));
    }
    self->pick_age =
        ts_min(self->pick_age + TS_TICK * TS_ONE_FRAME, 2 * REACH_MS * self->millisecond);
}

void ts_splicer_step(TsSplicer *splicer, TsLog shift, uint32_t ahead, bool silent)
{
    const TsDelay drift = TS_ONE_FRAME - ts_exp2(shift, TS_DELAY_BITS);
    const int32_t longest_ms = ts_abs(drift) < SLIGHT_DRIFT ? SLIGHT_JUMP_MS : LONGEST_JUMP_MS;
    search(splicer, longest_ms, ahead, silent);
    go_to_pick(splicer, drift);

    const TsDelay jump = splicer->progress == TS_ONE
                             ? clear_of_pick(splicer, jump_due(splicer, drift, longest_ms))
                             : 0;
    if (jump != 0) {
        splicer->old_tap = splicer->tap;
        splicer->tap.target += jump;
        splicer->weight = ts_steady(0);
        splicer->progress = 0;
    }
    move(splicer, &splicer->tap, drift);
    if (splicer->progress < TS_ONE) {
        move(splicer, &splicer->old_tap, drift);
        fade(splicer, drift);
    } else {
        splicer->weight.step = 0;
    }
}

void ts_splicer_note(const TsSplicer *splicer, TsSplices *splices, TsPiece piece)
{
    const bool first = piece.offset == 0;
    splices->fades = (!first && splices->fades) || !ts_ramp_rests_at(splicer->weight, TS_ONE);
    splices->dips = (!first && splices->dips) || !ts_ramp_rests_at(splicer->level, TS_ONE);
    ts_ramp_fill(splices->tap + piece.offset, splicer->tap, piece.span);
    ts_ramp_fill(splices->old_tap + piece.offset, splicer->old_tap, piece.span);
    ts_ramp_fill(splices->weight + piece.offset, splicer->weight, piece.span);
    ts_ramp_fill(splices->level + piece.offset, splicer->level, piece.span);
}

void ts_splices_read(const TsSplices *splices, const TsLine *line, TsSample *out, uint32_t frames)
{
    ts_line_sweep(line, frames, splices->tap, out, frames);
    if (splices->fades) {
        TsSample old[TS_BLOCK];
        ts_line_sweep(line, frames, splices->old_tap, old, frames);
        TS_VECTOR_LOOP(frames, {
            const TsVector weight = ts_v_get(splices->weight + i);
            ts_v_store(out + i,
                       ts_v_blend(ts_v_load(old + i, lanes), ts_v_load(out + i, lanes), weight),
                       lanes);
        });
    }
    if (splices->dips) {
        ts_block_multiply(out, out, splices->level, frames);
    }
}
