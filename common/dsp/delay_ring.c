#include "common/dsp/delay_ring.h"

#include "common/dsp/block.h"

void ts_delay_ring_unwrap(TsDelayRing *ring, uint32_t frames)
{
    ts_block_copy(ring->words + ring->frames, ring->words, ring->head + frames - ring->frames);
}

void ts_delay_ring_wrap(TsDelayRing *ring)
{
    ring->head -= ring->frames;
    ts_block_copy(ring->words, ring->words + ring->frames, ring->head);
}

bool ts_delay_rings_are_quiet(const TsDelayRing *rings, uint32_t count)
{
    for (const TsDelayRing *ring = rings; ring < rings + count; ring++) {
        const uint32_t newest = ts_fewer(ring->frames, TS_BLOCK);
        const uint32_t since_wrap = ts_fewer(ring->head, newest);
        const uint32_t before_wrap = newest - since_wrap;
        if (!ts_block_is_silent(ring->words + ring->head - since_wrap, since_wrap) ||
            !ts_block_is_silent(ring->words + ring->frames - before_wrap, before_wrap)) {
            return false;
        }
    }
    return true;
}
