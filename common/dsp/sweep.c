#include "common/dsp/sweep.h"

#include "common/dsp/block.h"

enum {
    SHORTEST_LOOP = TS_SWEEP_MARGIN * TS_ONE_FRAME
};

TS_VECTORISED void ts_sweep_fill(const TsSweep *sweep, TsLfo *lfo, int32_t *out, TsSpan span)
{
    if (ts_ramp_rests_at(sweep->depth, 0)) {
        ts_sweep_skip(lfo, span);
        ts_block_clear(out, span.frames);
    } else {
        ts_lfo_fill(lfo, sweep->depth, out, span);
    }
    const TsRamp base = sweep->base;
    int32_t value = ts_ramp_before(base, span);
    for (uint32_t i = 0; i < span.frames; i++) {
        out[i] += value;
        value += base.step;
    }
}

/* The cubic through the four newest frames, oldest first, at a delay of under two frames. */
static TsSample newest_cubic(const TsSample x[4], TsDelay delay)
{
    const TsFrac t = ts_reformat(delay, TS_DELAY_BITS, TS_FRAC_BITS);
    const TsFrac bow = ts_mul(t, TS_ONE - t) / 2;
    const TsFrac third = ts_mul(ts_mul(bow, TS_ONE - t / 2), TS_FRAC(2.0 / 3));
    const TsFrac second = -3 * third - bow;
    const TsFrac first = t - 2 * second - 3 * third;
    return ts_limit(ts_narrow_inward(ts_product(x[3], TS_ONE) + ts_product(x[2] - x[3], first) +
                                     ts_product(x[1] - x[3], second) +
                                     ts_product(x[0] - x[3], third)));
}

/* The line's own interpolator would look past the newest frame for these. */
static void read_shortest(const TsLine *line, const TsDelay *delays, TsSample *out, uint32_t frames)
{
    for (uint32_t i = 0; i < frames; i++) {
        if (delays[i] < SHORTEST_LOOP) {
            out[i] = newest_cubic(ts_line_past(line, frames - i + 3), delays[i]);
        }
    }
}

void ts_sweep_read(const TsLine *line, uint32_t base, const TsDelay *delays, TsSample *out,
                   uint32_t frames)
{
    ts_line_sweep(line, base + frames, delays, out, frames);
    if (base == 0) {
        read_shortest(line, delays, out, frames);
    }
}

void ts_sweep_comb(TsLine *line, const TsDelay *delays, TsRamp feedback, TsSample *out,
                   const TsSample *in, TsSpan span)
{
    TsDelay loop[TS_BLOCK];
    TsDelay shortest = INT32_MAX;
    for (uint32_t i = 0; i < span.frames; i++) {
        loop[i] = ts_max(delays[i], SHORTEST_LOOP);
        shortest = ts_min(shortest, loop[i]);
    }
    const uint32_t longest_run = (uint32_t)(shortest / TS_ONE_FRAME) - 1;
    for (uint32_t done = 0; done < span.frames;) {
        const TsSpan run = {ts_fewer(span.frames - done, longest_run),
                            (span.since_tick + done) % TS_TICK};
        ts_line_sweep(line, 0, loop + done, out + done, run.frames);
        ts_block_add_scaled(ts_line_head(line), in + done, out + done, feedback, run);
        ts_line_advance(line, run.frames);
        done += run.frames;
    }
    if (shortest == SHORTEST_LOOP) {
        read_shortest(line, delays, out, span.frames);
    }
}
