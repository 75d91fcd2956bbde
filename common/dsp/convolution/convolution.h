/**
 * Convolution without latency: a direct head, then tiers of growing FFT partitions.
 *
 *     taps   0 ─ 128 ───── 2048 ─────── 65536 ─────── end
 *            direct   64 each   1024 each    16384 each
 *
 * The plan is the same for every response and length, so spare room changes no bit.
 */
#pragma once

#include "common/dsp/convolution/tier.h"

enum {
    TS_TIERS = 3
};

typedef struct {
    int32_t *taps;
    TsSample *recent; /**< the input that the taps reach, after `held` older frames */
} TsConvolutionHead;

typedef struct {
    TsTaps taps;
    uint32_t channels;
    TsConvolutionHead heads[TS_MAX_CHANNELS];
    uint32_t held;
    uint32_t place; /**< of the next frame in the shortest period */
    uint32_t tier_count;
    TsTier tiers[TS_TIERS];

    /* The gain, and the same as a shift down and a factor of at most 1. */
    TsLog gain;
    int32_t shift;
    TsRamp factor;
} TsConvolution;

/** Adds what the convolution takes. */
void ts_convolution_count(TsNeeds *needs, const TsConvolutionSetup *setup);

/** Fills its share of the kept buffers, with `convolution` as scratch. */
void ts_convolution_prepare(TsConvolution *convolution, const TsConvolutionSetup *setup,
                            TsBuffer *kept);

/** Takes its share of both kinds of buffer. `convolution` comes zeroed. It is quick. */
void ts_convolution_init(TsConvolution *convolution, const TsConvolutionSetup *setup,
                         TsConvolutionMemory *memory);

/**
 * Unless the setup is fixed, call at the first tick. Later it changes the head's taps at once, so
 * the output must be faded out. The rest return as after a change of length.
 */
void ts_convolution_choose(TsConvolution *convolution, TsTaps taps, const TsTick *tick);

/** Call at every tick, with a length from ts_cut_length(). The gain stops at 9 octaves. */
void ts_convolution_tune(TsConvolution *convolution, uint32_t length, TsLog gain, TsTick *tick);

/** Only the result saturates, not the sums on the way to it. */
void ts_convolve(TsConvolution *convolution, const TsBlock *block);

/** Whether silence goes into every tier, and comes out. */
bool ts_convolution_is_quiet(const TsConvolution *convolution);

/** Takes a convolution that holds only silence through more of it. */
void ts_convolution_skip(TsConvolution *convolution, uint32_t frames);
