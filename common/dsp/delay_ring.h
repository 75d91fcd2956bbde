/**
 * A delay of one fixed length, for a loop that writes each frame where it has just read one. It
 * takes one pointer and less upkeep than a TsLine, which can be read anywhere.
 */
#pragma once

#include "common/dsp/buffer.h"
#include "common/dsp/tick.h"

typedef struct {
    TsSample *words;
    uint32_t frames; /**< the delay: no fewer than a span has */
    uint32_t head;
} TsDelayRing;

/** A span that passes the ring's end runs on into spare words. */
static inline uint32_t ts_delay_ring_words(uint32_t frames)
{
    return frames + TS_BLOCK;
}

/** Takes its zeroed words from the buffer. */
static inline void ts_delay_ring_init(TsDelayRing *ring, TsBuffer *buffer, uint32_t frames)
{
    *ring = (TsDelayRing){ts_buffer_take(buffer, ts_delay_ring_words(frames)), frames, 0};
}

/** The rare parts of the next two. */
void ts_delay_ring_unwrap(TsDelayRing *ring, uint32_t frames);
void ts_delay_ring_wrap(TsDelayRing *ring);

/** The span that is due, as one array. Replace it with the new one, and then close the ring. */
static inline TsSample *ts_delay_ring_open(TsDelayRing *ring, uint32_t frames)
{
    if (__builtin_expect(ring->head + frames > ring->frames, 0)) {
        ts_delay_ring_unwrap(ring, frames);
    }
    return ring->words + ring->head;
}

static inline void ts_delay_ring_close(TsDelayRing *ring, uint32_t frames)
{
    ring->head += frames;
    if (__builtin_expect(ring->head >= ring->frames, 0)) {
        ts_delay_ring_wrap(ring);
    }
}

/** Whether the newest TS_BLOCK frames of `count` rings are all zero. */
bool ts_delay_rings_are_quiet(const TsDelayRing *rings, uint32_t count);
