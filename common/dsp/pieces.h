/** For effects that steer themselves at every tick, whether or not a control moves. */
#pragma once

#include "common/dsp/vector.h"

/** A part of a span that lies within one tick. It starts a tick if `span.since_tick` is 0. */
typedef struct {
    uint32_t offset;
    TsSpan span;
} TsPiece;

/** Moves a piece that starts zeroed through `whole`. Returns false after the last. */
static inline bool ts_next_piece(TsPiece *piece, TsSpan whole)
{
    piece->offset += piece->span.frames;
    piece->span.since_tick = piece->offset == 0 ? whole.since_tick : 0;
    piece->span.frames = ts_fewer(whole.frames - piece->offset, TS_TICK - piece->span.since_tick);
    return piece->span.frames > 0;
}

/** Writes the ramp's value at each frame. `out` has room for a whole tick. */
static inline void ts_ramp_fill(int32_t out[TS_TICK], TsRamp ramp, TsSpan span)
{
    /* A fixed count needs no loop. What lies past the tick may wrap, and is never used. */
    TsVectorRamp values = ts_v_moving_ramp(ramp, span);
    for (size_t i = 0; i < TS_TICK; i += TS_VECTOR_WORDS) {
        ts_v_put(out + i, ts_v_next(&values));
    }
}
