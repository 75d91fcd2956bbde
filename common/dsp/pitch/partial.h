/**
 * Measures one partial of a note whose period is roughly known, from the phase that it gains in
 * one period. A string's upper partials run sharp, so this is truer than the period itself.
 */
#pragma once

#include "common/dsp/pitch/history.h"
#include "common/dsp/pitch/phasor.h"

enum {
    TS_PARTIAL_WINDOW = 816 /**< the most stored samples in a window: three periods of 30 Hz */
};

typedef struct {
    uint32_t then;
    uint32_t window; /**< a whole number of periods, so the other partials fall on its zeros */
    uint32_t hop;
    uint32_t done; /**< the answers are ready when this reaches `window` */
    TsPhase step;  /**< of the frequency that is expected */
    TsPhase window_step;
    TsPhasor early;
    TsPhasor late;
} TsPartial;

/** `period` is in stored samples, and `number` is 1 for the fundamental. */
TsPartial ts_partial_from(const TsHistory *history, TsDelay period, uint32_t number);

/** Takes in up to `count` more samples, at most TS_BLOCK.  */
void ts_partial_step(TsPartial *partial, const TsHistory *history, uint32_t count);

/** Its amplitude on the history's scale, up to 12 % high. */
TsSample ts_partial_amplitude(const TsPartial *partial);

/** Where a partial stood at one moment. */
typedef struct {
    TsPhase step;  /**< gained in a stored sample, or 0 if it is not near what was expected */
    TsPhase phase; /**< at the window's middle */
    uint32_t when; /**< as the history's `now` */
} TsSighting;

TsSighting ts_partial_sighting(const TsPartial *partial);
