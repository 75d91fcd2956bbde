#include "common/dsp/fir.h"

enum {
    DROP = TS_CONVOLVED_DROP - TS_FIR_GUARD_BITS
};

void ts_fir(TsWide *out, const int32_t *taps, const TsSample *in, uint32_t frames)
{
    /* Two results at a time share their loads. */
    for (; frames >= 2; frames -= 2, in += 2, out += 2) {
        TsWide first = 0;
        TsWide second = 0;
        TsSample x = in[0];
#pragma GCC unroll 16
        for (uint32_t j = 0; j < TS_FIR_TAPS; j++) {
            first += ts_product(taps[j], x);
            x = in[j + 1];
            second += ts_product(taps[j], x);
        }
        out[0] = first >> DROP;
        out[1] = second >> DROP;
    }
    if (frames == 1) {
        TsWide last = 0;
        for (uint32_t j = 0; j < TS_FIR_TAPS; j++) {
            last += ts_product(taps[j], in[j]);
        }
        out[0] = last >> DROP;
    }
}
