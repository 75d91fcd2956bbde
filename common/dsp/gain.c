#include "common/dsp/gain.h"

#include "common/dsp/block.h"

TS_VECTORISED void ts_block_multiply(TsSample *out, const TsSample *in, const TsFrac *gains,
                                     uint32_t frames)
{
    for (uint32_t i = 0; i < frames; i++) {
        out[i] = ts_limit(ts_mul(in[i], gains[i]));
    }
}
