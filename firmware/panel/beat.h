/** Tempo from taps and from MIDI clock, in thousandths of a BPM. Both structs start zeroed. */
#pragma once

#include "common/dsp/value.h"
#include "firmware/panel/moment.h"

enum {
    TS_BEATS_KEPT = 5
};

typedef struct {
    uint32_t frames[TS_BEATS_KEPT]; /**< of the beats at the present tempo, newest first */
    uint32_t count;
} TsBeats;

typedef struct {
    TsBeats beats;
    uint32_t pulses; /**< since the last beat */
    uint32_t last_pulse;
} TsMidiClock;

/** The tempo after this tap, or 0 if the last was too near or too long ago. */
TsValue ts_beats_tap(TsBeats *taps, TsMoment now);

/** The tempo, if this pulse ends a beat and it is measurably not `present`. Otherwise 0. */
TsValue ts_midi_clock_pulse(TsMidiClock *clock, TsMoment now, TsValue present);
