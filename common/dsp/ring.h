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
} TsRing;

/** A span that passes the ring's end runs on into spare words. */
static inline uint32_t ts_ring_words(uint32_t frames)
{
    return frames + TS_BLOCK;
}

/** Takes its zeroed words from the buffer. */
static inline void ts_ring_init(TsRing *ring, TsBuffer *buffer, uint32_t frames)
{
    *ring = (TsRing){ts_buffer_take(buffer, ts_ring_words(frames)), frames, 0};
}

/** The rare parts of the next two. */
void ts_ring_unwrap(TsRing *ring, uint32_t frames);
void ts_ring_wrap(TsRing *ring);

/** The span that is due, as one array. Replace it with the new one, then call ts_ring_close(). */
static inline TsSample *ts_ring_open(TsRing *ring, uint32_t frames)
{
    if (__builtin_expect(ring->head + frames > ring->frames, 0)) {
        ts_ring_unwrap(ring, frames);
    }
    return ring->words + ring->head;
}

static inline void ts_ring_close(TsRing *ring, uint32_t frames)
{
    ring->head += frames;
    if (__builtin_expect(ring->head >= ring->frames, 0)) {
        ts_ring_wrap(ring);
    }
}

/** Whether the newest TS_BLOCK frames of `count` rings are all zero. */
bool ts_rings_are_quiet(const TsRing *rings, uint32_t count);
