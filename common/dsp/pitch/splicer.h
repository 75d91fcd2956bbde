/**
 * Shifts pitch by moving a tap along a delay line. Before the tap runs out of line, it crossfades
 * to another one, at the distance where the sound best repeats.
 */
#pragma once

#include "common/dsp/pieces.h"
#include "common/dsp/pitch/lag_scan.h"

/** Delays and distances are in frames of the line. */
typedef struct {
    TsHistory history;
    TsDelay millisecond;
    uint32_t effort; /**< lags a tick */

    TsLagScan scan;
    TsTrough best;
    TsDelay jump; /**< from the last whole scan */

    TsRamp tap;
    TsRamp old_tap;
    TsRamp weight; /**< of `tap` */
    TsFrac progress;

    TsDelay pick_age;   /**< how far the latest lies down the line, up to twice the reach */
    TsDelay pick_delay; /**< at which to meet it; 0 once the tap has moved for that */
    TsRamp level;       /**< dips for that move */
} TsSplicer;

/** The longest delay that it reads. */
uint32_t ts_splicer_reach(uint32_t rate);

uint32_t ts_splicer_words(void);

/** `splicer` comes zeroed. Write the sound to its history, as well as to the lines. */
void ts_splicer_init(TsSplicer *splicer, TsBuffer buffer, uint32_t rate);

/**
 * Call once a tick, with a shift within ±13 semitones. The history may already hold a span's frames
 * `ahead` of the tick. A `silent` one is not searched.
 */
void ts_splicer_step(TsSplicer *splicer, TsLog shift, uint32_t ahead, bool silent);

/** Before a step: a pick is `warning` away from the line, and must be read once, `delay` after. */
static inline void ts_splicer_expect(TsSplicer *splicer, TsDelay warning, TsDelay delay)
{
    splicer->pick_age = -warning;
    splicer->pick_delay = delay;
}

/** Where the taps stand at each frame of a span. */
typedef struct {
    TsDelay tap[TS_BLOCK + TS_TICK];
    TsDelay old_tap[TS_BLOCK + TS_TICK];
    TsFrac weight[TS_BLOCK + TS_TICK];
    TsFrac level[TS_BLOCK + TS_TICK];
    bool fades; /**< at any frame */
    bool dips;
} TsSplices;

/** Call for each piece of a span in turn. */
void ts_splicer_note(const TsSplicer *splicer, TsSplices *splices, TsPiece piece);

/** Reads the span, after it was written to the line. */
void ts_splices_read(const TsSplices *splices, const TsLine *line, TsSample *out, uint32_t frames);
