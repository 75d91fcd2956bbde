/** Schroeder's all-pass, (z^-D - g)/(1 - g·z^-D), around a delay line. */
#pragma once

#include "common/dsp/line.h"

/**
 * Filters `audio` in place and advances the line. `delayed` is what the caller read from the
 * line, so the delay may be fixed, fading or swept. `gain` lies within ±0.99.
 */
void ts_allpass(TsLine *line, const TsSample *delayed, TsRamp gain, TsSample *audio, TsSpan span);
