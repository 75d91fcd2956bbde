/**
 * Splits a sound into its lows, at about 6 kHz, and its highs. It also brings a sound up from
 * twice the low rate, which leaves the lows room to rise by an octave. All go a step at a time:
 * two samples down, and four up.
 */
#pragma once

#include "common/dsp/buffer.h"
#include "common/dsp/pitch/polyphase.h"

enum {
    TS_LOW_RATE = 6000, /**< the highest that the low rate can be */
    TS_LOW_WIDTH = 29,  /**< all the bits of a sample at either lower rate, so within ±8 */
    TS_STEP_DOWN = 2,
    TS_STEP_UP = 4,

    /** In samples at the low rate, besides the wait for a step to end. */
    TS_DOWN_AND_UP_LAG = 12,
};

/** The filters, which channels share. The lows are 6 dB down at 0.4 of the low rate. */
typedef struct {
    uint32_t step_frames;
    const TsFrac *down;
    uint32_t down_length;
    TsPolyphase back; /**< from the low rate */
    TsPolyphase up;   /**< from twice that */
} TsMultirate;

typedef struct {
    TsSample *ring; /**< the input, stored twice so that no sum has to wrap */
    uint32_t head;
    TsSample *highs; /**< to be played during this step */
    TsSample *risen; /**< the same */
} TsMultirateChannel;

/** Frames to a sample at twice the low rate. */
static inline uint32_t ts_multirate_factor(uint32_t rate)
{
    return (rate + 2 * TS_LOW_RATE - 1) / (2 * TS_LOW_RATE);
}

static inline uint32_t ts_multirate_low_rate(uint32_t rate)
{
    return rate / (2 * ts_multirate_factor(rate));
}

/** In frames. */
static inline uint32_t ts_multirate_highs_lag(const TsMultirate *multirate)
{
    return multirate->down_length + multirate->step_frames / 2;
}

uint32_t ts_multirate_words(uint32_t rate, uint32_t channels);

/** The channels and the buffer come zeroed. */
void ts_multirate_init(TsMultirate *multirate, TsMultirateChannel *channels, uint32_t count,
                       TsBuffer *buffer, uint32_t rate);

/** Takes frames that lie within one step. */
void ts_multirate_write(const TsMultirate *multirate, TsMultirateChannel *channel,
                        const TsSample *in, uint32_t frames);

/** Call when a whole step is written. */
void ts_multirate_down(const TsMultirate *multirate, const TsMultirateChannel *channel,
                       int32_t low[TS_STEP_DOWN]);

/** Fills `highs`, given the step's lows and the TS_PHASE_TAPS that lie before them. */
void ts_multirate_highs(const TsMultirate *multirate, const TsMultirateChannel *channel,
                        const int32_t *low);

/** Fills `risen`, given TS_STEP_UP samples and the TS_PHASE_TAPS - 1 that lie before them. */
void ts_multirate_up(const TsMultirate *multirate, const TsMultirateChannel *channel,
                     const int32_t *samples);
