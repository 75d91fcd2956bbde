/**
 * Plays tracks at a new pitch, at twice the rate that they were analysed at. Each hop starts a
 * grain of steady sines, which rises for one hop and falls for the next.
 */
#pragma once

#include "common/dsp/pitch/tracks.h"

enum {
    TS_GRAIN_HALF = 2 * TS_HOP,
    TS_GRAIN_QUARTER = TS_HOP,
};

/** One channel's sines, each by the recurrence next = 2·cos ω·now - last. */
typedef struct {
    int32_t twice_cosine[TS_MOST_PEAKS];
    int32_t now[TS_MOST_PEAKS];
    int32_t last[TS_MOST_PEAKS];
    uint32_t count;
    uint32_t played;                /**< samples of this grain */
    int32_t falling[TS_GRAIN_HALF]; /**< the second half of the one before */

    /** The last quarter of the hop before, then this hop's sound, in the amplitudes' format. */
    int32_t out[TS_GRAIN_QUARTER + TS_GRAIN_HALF];
} TsGrains;

/** Starts a grain, once the one before has been played whole. */
void ts_grains_start(TsGrains *grains, const TsTracks *tracks, uint32_t channel, int32_t ratio);

/** Plays a quarter of the grain. The first two each fill half of the hop's sound. */
void ts_grains_play(TsGrains *grains);
