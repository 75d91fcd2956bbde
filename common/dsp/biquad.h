/**
 * Second-order filters with the Audio EQ Cookbook's responses.
 *
 * The structure is the trapezoidal state-variable filter. Unlike the direct forms, it keeps its
 * accuracy at 20 Hz and 192 kHz in 32-bit coefficients, and stays stable while they move.
 */
#pragma once

#include "common/dsp/tick.h"

typedef enum {
    TS_FILTER_OFF,
    TS_FILTER_LOWPASS,
    TS_FILTER_HIGHPASS,
    TS_FILTER_BANDPASS, /**< 0 dB at its peak */
    TS_FILTER_NOTCH,
    TS_FILTER_LOWSHELF,
    TS_FILTER_HIGHSHELF,
    TS_FILTER_PEAK,
} TsFilterType;

typedef struct {
    TsFilterType type;
    TsValue hz;
    TsValue q;  /**< from 0.1 to 32 */
    TsValue db; /**< within ±18, for shelves and peaks */
} TsFilterShape;

/** With e = input - low: what each integrator gains in a frame, and the output's mix. */
typedef struct {
    TsFrac band_from_band;
    TsFrac cross; /**< band from e, and low from band */
    TsFrac low_from_error;
    TsGain out_from_input;
    TsGain out_from_band;
    TsGain out_from_error;
} TsBiquad;

/** The integrators, in Q9.54. They keep every product whole, so no error piles up in them. */
typedef struct {
    TsWide band;
    TsWide low;
} TsBiquadState;

TsBiquad ts_biquad_design(TsFilterShape shape, uint32_t rate);

/** Filters in place. */
void ts_biquad(TsBiquadState *state, const TsBiquad *biquad, TsSample *audio, uint32_t frames);
