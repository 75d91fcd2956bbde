/** The twin of ts_shape() for the two tanh curves, which most drive sounds use. */
#pragma once

#include "common/dsp/distortion/shaper.h"

/** Shapes the samples that fill whole vectors, and returns their number. */
uint32_t ts_shape_tanh_avx2(TsShaper *shaper, TsDriven bias, TsSample rest, TsOversampled *out,
                            const TsDriven *in, uint32_t count);
