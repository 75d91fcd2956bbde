/**
 * Finds the lags at which a sound repeats. It compares the latest window of a history with
 * earlier ones, one lag a call, so that the work can be spread over many ticks.
 */
#pragma once

#include "common/dsp/pitch/history.h"

enum {
    TS_LAG_RUN = 96 /**< samples that are compared in one go */
};

/** A lag whose mismatch, the sum of squared differences, is less than its neighbours'. */
typedef struct {
    TsDelay lag; /**< in stored samples, interpolated */
    TsWide mismatch;
} TsTrough;

typedef struct {
    uint32_t then;
    uint32_t window;
    uint32_t lag; /**< the next to be compared */
    uint32_t kept_lag;
    TsWide kept;
    TsWide last[2]; /**< the mismatch at the two lags before it */
} TsLagScan;

/** `window` is whole runs, of up to 512 samples in all. The first trough can lie at `lag` + 1. */
static inline TsLagScan ts_lag_scan_from(uint32_t then, uint32_t window, uint32_t lag)
{
    return (TsLagScan){.then = then, .window = window, .lag = lag};
}

/** Compares one more lag. Returns true, with `trough` filled, if the one before was a trough. */
bool ts_lag_scan_step(TsLagScan *scan, const TsHistory *history, TsTrough *trough);
