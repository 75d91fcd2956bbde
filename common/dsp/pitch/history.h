/** The recent sound at about 8 kHz, and low-passed: enough to find its period. */
#pragma once

#include "common/dsp/biquad.h"
#include "common/dsp/line.h"

enum {
    TS_HISTORY_RATE = 8000,  /**< the highest that the stored rate can be */
    TS_HISTORY_HEADROOM = 64 /**< samples are divided by this, so sums of their squares fit */
};

typedef struct {
    uint32_t factor; /**< frames to a stored sample */
    TsFrac scale;
    TsFrac dc_pole;
    TsBiquad lowpass;

    uint32_t gathered; /**< frames since the last stored sample */
    TsSample sum;
    TsSample falling; /**< the sum of those sums */
    TsSample risen;
    TsSample dc;
    TsBiquadState lowpass_state;
    TsLine line;
    uint32_t now; /**< samples stored so far, wrapping */
} TsHistory;

static inline uint32_t ts_history_factor(uint32_t rate)
{
    return (rate + TS_HISTORY_RATE - 1) / TS_HISTORY_RATE;
}

/** `history` comes zeroed, and the buffer has ts_line_words() for the oldest sample to be read. */
void ts_history_init(TsHistory *history, TsBuffer buffer, TsFilterShape lowpass, uint32_t rate);

/** Stores the mean of two channels, which may be the same. At most TS_BLOCK frames. */
void ts_history_write(TsHistory *history, const TsSample *left, const TsSample *right,
                      uint32_t frames);

/** Whether its filters and its newest samples are zero. */
bool ts_history_is_quiet(const TsHistory *history);

/** Takes a history that holds only silence through more of it. */
void ts_history_skip(TsHistory *history, uint32_t frames);

/** What `now` was before the last `frames` were written. */
static inline uint32_t ts_history_then(const TsHistory *history, uint32_t frames)
{
    return history->now - (frames + history->factor - 1 - history->gathered) / history->factor;
}

/** Up to TS_BLOCK samples, from `before` samples ahead of an earlier value of `now`. */
static inline const TsSample *ts_history_at(const TsHistory *history, uint32_t then,
                                            uint32_t before)
{
    return ts_line_past(&history->line, history->now - then + before);
}
