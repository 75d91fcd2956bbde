#include "common/dsp/convolution/fir.h"

enum {
    DROP = TS_CONVOLVED_DROP - TS_FIR_GUARD_BITS
};

/* Two results at a time share their loads. */
static inline void sum_two(TsWide sums[2], const int32_t *taps, const TsSample *in)
{
    TsSample x = *in++;
#ifdef __ARM_FEATURE_DSP
    /* GCC would load one word at a time. */
    for (const int32_t *const end = taps + TS_FIR_TAPS; taps != end;) {
        __asm__(".rept 8\n"
                "ldrd  r0, r1, [%[taps]], #8\n"
                "smlal %Q[first], %R[first], r0, %[x]\n"
                "ldrd  r2, %[x], [%[in]], #8\n"
                "smlal %Q[second], %R[second], r0, r2\n"
                "smlal %Q[first], %R[first], r1, r2\n"
                "smlal %Q[second], %R[second], r1, %[x]\n"
                ".endr"
                : [first] "+r"(sums[0]), [second] "+r"(sums[1]), [x] "+r"(x), [taps] "+r"(taps),
                  [in] "+r"(in)
                :
                : "r0", "r1", "r2", "memory");
    }
#else
    for (uint32_t j = 0; j < TS_FIR_TAPS; j++) {
        sums[0] += ts_product(taps[j], x);
        x = in[j];
        sums[1] += ts_product(taps[j], x);
    }
#endif
}

void ts_fir(TsWide *out, const int32_t *taps, const TsSample *in, uint32_t frames)
{
    for (; frames >= 2; frames -= 2, in += 2, out += 2) {
        TsWide sums[2] = {0, 0};
        sum_two(sums, taps, in);
        out[0] = sums[0] >> DROP;
        out[1] = sums[1] >> DROP;
    }
    if (frames == 1) {
        TsWide last = 0;
        for (uint32_t j = 0; j < TS_FIR_TAPS; j++) {
            last += ts_product(taps[j], in[j]);
        }
        out[0] = last >> DROP;
    }
}
