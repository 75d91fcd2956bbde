/**
 * Waveshaping with antiderivative anti-aliasing: the output is the curve's mean along the
 * straight line between two inputs, not its value at one.
 */
#pragma once

#include "common/dsp/distortion/oversampler.h"

/** All but the last are odd. For x ≥ 0: */
typedef enum {
    TS_CURVE_LIMIT, /**< x/(1 + x) */
    TS_CURVE_SOFT,  /**< 2x up to 1/3, (3 - (2 - 3x)²)/3 up to 2/3, then 1 */
    TS_CURVE_HARD,  /**< 1.5x up to 2/3, then 1 */
    TS_CURVE_EXP,   /**< 1 - e^-x */
    TS_CURVE_TANH,
    TS_CURVE_TUBE, /**< tanh(x + 0.6) - tanh 0.6, for any x; its output carries DC */
} TsCurve;

/** Q10.21, within ±256, which holds full scale after 48 dB of gain. */
typedef int32_t TsDriven;

enum {
    TS_DRIVEN_BITS = 21
};

typedef struct {
    TsDriven last;
    TsSample carry; /**< the last segment's share of the next output */
} TsShaper;

/** Turns the span's oversampled frames into TsDriven ones, in place, and saturates. */
void ts_drive_frames(TsOversampled *fast, TsRamp gain, TsSpan span);

/** Delays by one sample. `count` is above 0, and `out` may be `in`. */
void ts_shape(TsShaper *shaper, TsCurve curve, TsOversampled *out, const TsDriven *in,
              uint32_t count);
