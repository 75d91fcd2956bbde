/** Up to eight taps on one line, each with its delay or its level swept by the oscillators. */
#pragma once

#include "common/dsp/line.h"
#include "common/dsp/voicing/oscillators.h"

enum {
    TS_MAX_VOICES = 8,
    TS_SHORTEST_VOICE = TS_SWEEP_MARGIN * TS_ONE_FRAME,
};

typedef struct {
    TsDelay delay; /**< at least TS_SHORTEST_VOICE */
    TsFrac gain;
    TsWaveBlend blend;
} TsVoice;

/** What the channels share. */
typedef struct {
    uint32_t count;
    bool coupled; /**< one sine at equal steps of phase, in place of the blends */
    bool tremolo; /**< sweeps levels in place of delays */
    bool audible; /**< when false, each voice plays its oscillator in place of the line */
    TsDelay delay_depth;
    TsFrac level_depth;
    TsVoice voice[TS_MAX_VOICES];
} TsVoices;

/** Where one channel's voices go during a tick. */
typedef struct {
    TsRamp delay[TS_MAX_VOICES];
    TsRamp gain[TS_MAX_VOICES];
} TsVoicePaths;

/** Call once a tick. `offset` is the channel's phase, and `jump` starts at the targets. */
void ts_voices_aim(const TsVoices *voices, TsVoicePaths *paths, const TsOscillators *bank,
                   TsPhase offset, bool jump);

/**
 * Writes the mean of the voices, for a span within one tick. `written` is the number of its
 * frames that the line already holds; if that is 0, the span is shorter than every delay.
 */
void ts_voices_play(const TsVoices *voices, const TsVoicePaths *paths, const TsLine *line,
                    uint32_t written, TsSample *out, TsSpan span);
