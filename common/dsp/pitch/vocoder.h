/**
 * Shifts each partial below about 2.3 kHz on its own, so that chords stay in tune.
 *
 * A long window finds the partials' frequencies. A short one, which alone sets the lag, measures
 * their amplitudes and phases. The work of a hop is spread over its eight steps.
 */
#pragma once

#include "common/dsp/pitch/grains.h"
#include "common/dsp/pitch/multirate.h"
#include "common/dsp/tick.h"

enum {
    TS_LONG_WINDOW = 2 * TS_BINS
};

/** Only 32-bit words, so that it can lie in a buffer. */
typedef struct {
    int32_t past[2 * TS_LONG_WINDOW]; /**< at the low rate, stored twice so that no window wraps */
    TsComplex points[TS_BINS];
    TsGrains grains;
} TsVocoderChannel;

typedef struct {
    uint32_t channel_count;
    uint32_t reach; /**< half the short window */
    TsMultirate multirate;
    TsFft fft;
    TsFrac *long_window;  /**< its rising half */
    TsFrac *short_window; /**< its falling half */
    uint8_t point_of_bin[TS_BINS];
    bool prepared; /**< the first hop works out the tables */

    uint32_t frames; /**< into the step */
    uint32_t head;   /**< of `past`, which also counts the steps and hops */
    TsMultirateChannel ends[2];
    TsVocoderChannel *channels;
    union {
        TsWide power[TS_BINS];
        TsComplex totals[TS_BINS + 1];
    } scratch;
    TsPeaks peaks;
    TsUnmixer unmixer;
    TsTracks tracks[2]; /**< of even and odd hops */
} TsVocoder;

typedef struct {
    TsSample *lows;
    TsSample *highs;
} TsBands;

/** How the highs are shifted. The partials that both bands carry can then add up in phase. */
typedef struct {
    TsDelay delays[2]; /**< of two taps on the highs, before the first frame */
    TsDelay drift;     /**< what they gain in a frame */
    TsFrac weight;     /**< of the second */
} TsHighsShift;

uint32_t ts_vocoder_words(uint32_t rate, uint32_t channels);

/** `vocoder` and the buffer come zeroed. */
void ts_vocoder_init(TsVocoder *vocoder, TsBuffer buffer, uint32_t rate, uint32_t channels);

/** How much later the lows come than the highs. */
TsDelay ts_vocoder_lag(const TsVocoder *vocoder);

/**
 * Writes each channel's shifted lows, and the highs that it leaves, which are 3 ms late. `shift` is
 * within ±13 semitones. `highs` may be NULL.
 */
void ts_vocoder_run(TsVocoder *vocoder, const TsSample *const *in, const TsBands *out,
                    uint32_t frames, TsLog shift, const TsHighsShift *highs);

/** Takes a vocoder that holds only silence through more of it. */
void ts_vocoder_skip(TsVocoder *vocoder, uint32_t frames);
