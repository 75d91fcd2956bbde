/** Samples on their way in and out: 24-bit words, and what float32 can carry. */
#pragma once

#include "common/dsp/fixed.h"

enum {
    TS_PCM24_BITS = 23,
    TS_PCM24_MAX = (1 << TS_PCM24_BITS) - 1,
    /** The largest sample that a float32 holds exactly. */
    TS_HANDED_MAX = TS_SAMPLE_MAX + 1 - 64,
};

/** x / 2^bits to the nearest, ties to even as in IEEE 754. `bits` is at least 1. */
static inline int32_t ts_round_off(TsSample x, int32_t bits)
{
    return (x + (1 << (bits - 1)) - 1 + ((x >> bits) & 1)) >> bits;
}

/** `word` is sign-extended from 24 bits. */
static inline TsSample ts_from_pcm24(int32_t word)
{
    return ts_reformat(word, TS_PCM24_BITS, TS_SAMPLE_BITS);
}

/** Rounds as a host's lrint() does, and clips at full scale. */
static inline int32_t ts_to_pcm24(TsSample x)
{
    return ts_clamp(ts_round_off(x, TS_SAMPLE_BITS - TS_PCM24_BITS), -TS_PCM24_MAX - 1,
                    TS_PCM24_MAX);
}

/** What one effect hands the next: `x` rounded down to the 24 significant bits of a float32. */
static inline TsSample ts_hand_over(TsSample x)
{
    const uint32_t size = (uint32_t)(x ^ (x >> 31));
#ifdef __ARM_FEATURE_DSP
    uint32_t excess = 0;
    __asm__("clz %0, %1\n\tlsr %0, %2, %0" : "=&r"(excess) : "r"(size), "r"(0xFFU));
#else
    uint32_t excess = size >> 24;
    excess |= excess >> 1;
    excess |= excess >> 2;
    excess |= excess >> 4;
#endif
    return (TsSample)((uint32_t)x & ~excess);
}
