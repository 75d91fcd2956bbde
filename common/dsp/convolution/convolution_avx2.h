/** Twins of convolution's four inner loops, with the same bits, for processors with AVX2. */
#pragma once

#include "common/dsp/convolution/fir.h"
#include "common/dsp/convolution/spectrum.h"
#include "common/dsp/loop.h"

void ts_fir_avx2(TsWide *out, const int32_t *taps, const TsSample *in, uint32_t frames);
void ts_fft_forward_pass_avx2(const TsFftPass *pass);
void ts_fft_inverse_pass_avx2(const TsFftPass *pass);
void ts_spectrum_multiply_avx2(TsBinSum *sums, const TsProducts *products, TsRun run);
