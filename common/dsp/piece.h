/** For signal code that decides something once a tick, whether or not a control moves. */
#pragma once

#include "common/dsp/tick.h"

/** The part of `span` from frame `done` up to the next tick, or to its end. */
static inline TsSpan ts_piece(TsSpan span, uint32_t done)
{
    const uint32_t since_tick = (span.since_tick + done) % TS_TICK;
    return (TsSpan){ts_fewer(span.frames - done, TS_TICK - since_tick), since_tick};
}

static inline bool ts_piece_ends_tick(TsSpan piece)
{
    return piece.since_tick + piece.frames == TS_TICK;
}

/** As ts_ramp_to(), for a ramp that is aimed at every tick. The move must fit 31 bits. */
static inline void ts_ramp_aim(TsRamp *ramp, int32_t target)
{
    *ramp = (TsRamp){.target = target, .step = (target - ramp->target) / TS_TICK};
}
