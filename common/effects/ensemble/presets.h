/** The ensemble's factory presets. */
#pragma once

#include "common/effects/ensemble/controls.h"

#define TREMOLO TS_SET("mode", MODE_TREMOLO), TS_SET("mix", 100)

static const TsFactoryPreset presets[] = {
    TS_PRESET("Tri-Chorus", TS_SET("voices", 3), TS_SET("coupled", 1), TS_SET("rate", 0.6),
              TS_SET("depth", 3.5), TS_SET("highpass", 120), TS_SET("spread", 60)),
    TS_PRESET("String Section", TS_SET("voices", 8), TS_SET("depth", 4), TS_SET("rate", 0.55),
              TS_SET("period", 1150), TS_SET("rate_random", 25), TS_SET("period_random", -25),
              TS_SET("mix", 60)),
    TS_PRESET("Breathing", TS_SET("voices", 6), TS_SET("rate", 1.3), TS_SET("depth", 1.8),
              TS_SET("rate_lfo", 30), TS_SET("period_lfo", 40)),
    TS_PRESET("Dig In", TS_SET("voices", 3), TS_SET("coupled", 1), TS_SET("rate", 0.7),
              TS_SET("depth", 1), TS_SET("rate_envelope", 100), TS_SET("smooth", 150)),
    TS_PRESET("Singer's Vibrato", TS_SET("voices", 1), TS_SET("delay1", 0), TS_SET("rate", 5.5),
              TS_SET("depth", 0.6), TS_SET("rate_pitch", -100), TS_SET("rate_envelope", -10),
              TS_SET("smooth", 200), TS_SET("level", 0), TS_SET("mix", 100)),
    TS_PRESET("Shimmer on Change", TS_SET("voices", 6), TS_SET("rate", 0.5), TS_SET("depth", 2),
              TS_SET("rate_pitch", 100), TS_SET("period_pitch", -100), TS_SET("smooth", 120)),
    TS_PRESET("Bouncing Ball", TREMOLO, TS_SET("voices", 1), TS_SET("delay1", 0),
              TS_SET("sine1", 0), TS_SET("pulse1", 100), TS_SET("period", 70), TS_SET("duty", 30),
              TS_SET("period_envelope", 80), TS_SET("duty_envelope", 70),
              TS_SET("tremolo_depth", 85), TS_SET("level", 1.5)),
    TS_PRESET("Jet Stream", TS_SET("voices", 2), TS_SET("delay1", 1), TS_SET("delay2", 2.2),
              TS_SET("rate", 0.15), TS_SET("period", 9000), TS_SET("depth", 2.5),
              TS_SET("feedback", 75), TS_SET("rate_envelope", 40), TS_SET("level", -2)),

    /* The paper's defaults: its oscillators, no delay, no steering and no dry sound. It leaves
     * each program to choose a wave, and only its tremolo moves a voice that has no delay. */
    TS_PRESET("Paper Flutter", TREMOLO, TS_SET("voices", 1), TS_SET("delay1", 0),
              TS_SET("rate", 20), TS_SET("period", 50), TS_SET("duty", 20), TS_SET("smooth", 0.35)),
    /* Its eight coupled voices at 20 Hz, on a line of 23 ms, with the dry sound added. */
    TS_PRESET("Paper Eight", TS_SET("voices", 8), TS_SET("coupled", 1), TS_SET("rate", 20),
              TS_SET("period", 50), TS_SET("duty", 20), TS_SET("smooth", 0.35),
              TS_SET("depth", 0.15), TS_SET("delay4", 23), TS_SET("delay7", 5.3),
              TS_SET("delay8", 20.9)),
    {.label = NULL},
};
