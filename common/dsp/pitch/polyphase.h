/** The inner loops of filters that change the rate. Each lays its taps on the input twice. */
#pragma once

#include "common/dsp/fixed.h"

#include <stddef.h>

enum {
    TS_PHASE_TAPS = 16,
    TS_PHASE_REACH = TS_PHASE_TAPS + 1, /**< the samples that a set of phases reads */

    TS_LOW_BITS = 25, /**< fraction bits of the samples at the lower rate */
};

/** The sums of products with `early` and `late`. The taps are symmetric, and each half is a
 * multiple of TS_PHASE_TAPS. */
void ts_decimate(TsWide sums[2], const TsFrac *taps, size_t length, const TsSample *early,
                 const TsSample *late);

/** A set of taps for each of the frames that are made from the same samples. */
typedef struct {
    TsFrac *taps; /**< ts_polyphase_words() of them, side by side as vectors take them */
    uint32_t phases;
} TsPolyphase;

/** The same on every processor, so with room for the widest vectors. */
static inline uint32_t ts_polyphase_words(uint32_t phases)
{
    return (phases + 7) / 8 * 8 * TS_PHASE_REACH;
}

/** Sets a phase's weight for one of the samples, which count from the oldest. */
void ts_polyphase_set(const TsPolyphase *filter, uint32_t phase, uint32_t sample, TsFrac tap);

/** Writes the frames of every phase from `early`, and then from `late`. */
void ts_interpolate(TsSample *out, const TsPolyphase *filter, const int32_t *early,
                    const int32_t *late);
