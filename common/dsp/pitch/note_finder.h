/**
 * Finds the frequency of a single note, from 29 to 1500 Hz, about 14 times a second.
 *
 * First the period, as the shortest lag that repeats nearly as well as the best. Then the exact
 * frequency, from the lowest partial that is strong enough. Each tick does a small, even share.
 */
#pragma once

#include "common/dsp/pitch/lag_scan.h"
#include "common/dsp/pitch/strobe.h"

enum {
    TS_MAX_TROUGHS = 16
};

typedef struct {
    TsHistory history;
    uint32_t rate;
    uint32_t effort;   /**< lags a tick */
    TsSample quietest; /**< the RMS, on the history's scale, below which there is no note */

    TsLagScan scan;
    TsWide mismatch_sum;
    TsTrough records[TS_MAX_TROUGHS]; /**< each better than the last; mismatch over its mean */
    uint32_t record_count;

    uint32_t partial_number; /**< 0 during the scan */
    TsDelay period;
    TsSample level;
    TsPartial partial;
    TsSighting second; /**< of the second partial, if the first is missing */
    TsStrobe strobe;

    TsValue hz; /**< the last answer, or 0 for no clear note */
} TsNoteFinder;

uint32_t ts_note_finder_words(void);

/** `finder` comes zeroed. Write the sound to its history. */
void ts_note_finder_init(TsNoteFinder *finder, TsBuffer buffer, uint32_t rate);

/** Call once a tick. Returns true when `hz` holds a new answer. */
bool ts_note_finder_step(TsNoteFinder *finder);
