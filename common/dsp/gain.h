/** Gains that differ from frame to frame. Results saturate, and `out` may be one of the inputs. */
#pragma once

#include "common/dsp/fixed.h"

/** in·gains, for gains from 0 to below 2. */
void ts_block_multiply(TsSample *out, const TsSample *in, const TsFrac *gains, uint32_t frames);
