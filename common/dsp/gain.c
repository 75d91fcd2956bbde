#include "common/dsp/gain.h"

#include "common/dsp/block.h"

TS_VECTORISED void ts_block_multiply(TsSample *out, const TsSample *in, const TsFrac *gains,
                                     uint32_t frames)
{
    TS_EACH_FRAME(frames, true, out[i] = ts_limit(ts_mul(in[i], gains[i])));
}
