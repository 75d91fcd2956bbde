#include "common/dsp/schroeder.h"

#include "common/dsp/vector.h"

/* A comb works at half level, so that its gain can be a Q31. It is held to half a sample's range,
 * so that two outputs add up safely. The all-passes work at half level too. */
enum {
    EIGHTH_BITS = 3,
    HALF_RANGE_BITS = 30
};

enum {
    LEFT_RINGS = TS_COMBS,
    RIGHT_RINGS = LEFT_RINGS + TS_DIFFUSERS,
    RINGS = RIGHT_RINGS + TS_DIFFUSERS
};

/* A quarter of x, plus the feedback rounded towards zero. */
TS_INLINE TsVector recirculated(TsVector x, TsVector delayed, TsVector gain)
{
    const TsVector half =
        ts_v_mul_high_add(x >> EIGHTH_BITS, delayed, gain) + ts_v_shift_down(delayed, 31);
    return TS_V_SATURATE(2 * half, HALF_RANGE_BITS);
}

/* The gain of 0.7 never moves, so each all-pass can have the form with one product. What goes round
 * its loop is a blend of the input and itself, rounded towards zero, and needs no limit. */
TS_INLINE TsVector diffused(TsSample *const loops[TS_DIFFUSERS], size_t i, uint32_t lanes,
                            TsVector sum)
{
    const TsVector share = ts_v_all(TS_FRAC(4 * (1 - 0.7))); /* Q0.32 */
    TsVector x = sum >> 1;
    TS_UNROLL(2)
    for (uint32_t n = 0; n < TS_DIFFUSERS; n++) {
        const TsVector delayed = ts_v_load(loops[n] + i, lanes);
        const TsVector lead = TS_V_SATURATE(x, HALF_RANGE_BITS) - delayed;
        const TsVector blend =
            ts_v_mul_high_add(delayed, lead, share) + ts_v_shift_down(delayed, 31);
        ts_v_store(loops[n] + i, blend, lanes);
        x = blend - lead;
    }
    return 2 * TS_V_SATURATE(x, HALF_RANGE_BITS);
}

/* All in one loop: in a short span, a loop for each part would take longer to start than to run. */
TS_INLINE void run(TsSample *const loops[RINGS], const TsRamp gains[TS_COMBS], const TsSample *in,
                   const TsBlock *block, bool stereo, bool moving)
{
    const TsSpan span = block->span;
    TsSample *const out[] = {block->out[0], block->out[1]};
    TsVectorRamp ramps[TS_COMBS];
    TS_UNROLL(4)
    for (uint32_t n = 0; n < TS_COMBS; n++) {
        const TsRamp gain = {2 * gains[n].target, moving ? 2 * gains[n].step : 0};
        ramps[n] = ts_v_moving_ramp(gain, span);
    }
    TS_VECTOR_LOOP(span.frames, {
        const TsVector x = ts_v_load(in + i, lanes);
        TsVector pairs[] = {ts_v_all(0), ts_v_all(0)};
        TS_UNROLL(4)
        for (uint32_t n = 0; n < TS_COMBS; n++) {
            const TsVector delayed = ts_v_load(loops[n] + i, lanes);
            ts_v_store(loops[n] + i, recirculated(x, delayed, ts_v_next(&ramps[n])), lanes);
            pairs[n / 2] += delayed;
        }
        ts_v_store(out[0] + i, diffused(loops + LEFT_RINGS, i, lanes, pairs[0] + pairs[1]), lanes);
        if (stereo) {
            ts_v_store(out[1] + i, diffused(loops + RIGHT_RINGS, i, lanes, pairs[0] - pairs[1]),
                       lanes);
        }
    });
}

void ts_schroeder(TsDelayRing *rings, const TsRamp gains[TS_COMBS], const TsSample *in,
                  const TsBlock *out)
{
    const uint32_t frames = out->span.frames;
    const bool stereo = out->channels == 2;
    TsSample *loops[RINGS];
    TS_UNROLL(8)
    for (uint32_t n = 0; n < RINGS; n++) {
        loops[n] = stereo || n < RIGHT_RINGS ? ts_delay_ring_open(&rings[n], frames) : NULL;
    }

    /* With vectors, ramps cost less than a branch on them. */
    if (TS_HAS_VECTORS || (gains[0].step | gains[1].step | gains[2].step | gains[3].step) != 0) {
        run(loops, gains, in, out, stereo, true);
    } else {
        run(loops, gains, in, out, stereo, false);
    }

    TS_UNROLL(8)
    for (uint32_t n = 0; n < RINGS; n++) {
        if (stereo || n < RIGHT_RINGS) {
            ts_delay_ring_close(&rings[n], frames);
        }
    }
}
