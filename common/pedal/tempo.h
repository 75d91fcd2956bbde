/** The tempos that taps and MIDI clock can give a chain. */
#pragma once

#include "common/engine/chain.h"

enum {
    TS_SLOWEST_TAP = 40,  /**< BPM */
    TS_FASTEST_TAP = 240, /**< BPM */
};

/** TS_NO_CONTROL if it has none, or is the NULL of an empty slot. */
uint32_t ts_tempo_control(const TsEffect *effect);

/** Widens every tempo's reach to take in `slowest` BPM and TS_FASTEST_TAP. False if it has none. */
bool ts_patch_reach_tempo(TsPatch *patch, int32_t slowest);
