/** Schroeder's all-pass, (z^-D - g)/(1 - g·z^-D). Each `gain` lies within ±0.99. */
#pragma once

#include "common/dsp/delay_ring.h"
#include "common/dsp/line.h"

/** Filters `audio` in place. */
void ts_allpass(TsDelayRing *ring, TsRamp gain, TsSample *audio, TsSpan span);

/**
 * The same around a line, which it advances. `delayed` is what the caller read from it, so the
 * delay may fade or sweep.
 */
void ts_line_allpass(TsLine *line, const TsSample *delayed, TsRamp gain, TsSample *audio,
                     TsSpan span);
