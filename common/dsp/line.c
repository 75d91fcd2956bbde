#include "common/dsp/line.h"

#include "common/dsp/block.h"

void ts_line_init(TsLine *line, TsBuffer *buffer, uint32_t words)
{
    *line = (TsLine){.ring = ts_buffer_take(buffer, words), .size = words - TS_BLOCK};
}

void ts_line_advance(TsLine *line, uint32_t frames)
{
    TsSample *const mirror = line->ring + line->size;
    if (line->head < TS_BLOCK) {
        ts_block_copy(mirror + line->head, ts_line_head(line),
                      ts_fewer(frames, TS_BLOCK - line->head));
    }
    line->head += frames;
    if (line->head >= line->size) {
        line->head -= line->size;
        ts_block_copy(line->ring, mirror, line->head);
    }
}

void ts_line_write(TsLine *line, const TsSample *in, uint32_t frames)
{
    ts_block_copy(ts_line_head(line), in, frames);
    ts_line_advance(line, frames);
}

const TsSample *ts_line_tap(const TsLine *line, uint32_t from, uint32_t to, const TsFade *fade,
                            TsSample *scratch, TsSpan span)
{
    if (!ts_fade_is_moving(fade)) {
        return ts_line_past(line, to);
    }
    ts_block_crossfade(scratch, ts_line_past(line, from), ts_line_past(line, to),
                       fade->arrival.gain, span);
    return scratch;
}

/* The cubic through four frames, at `t` of the way from `near` back to `far`: the straight
 * line, less t(1 - t)/2 times the second difference at (1 + t)/3. */
static inline TsSample lagrange(TsSample older, TsSample far, TsSample near, TsSample newer,
                                TsFrac t)
{
    const TsFrac bow = ts_mul(t, TS_ONE - t) / 2;
    const TsFrac far_bow = ts_mul(bow, TS_FRAC(1.0 / 3) + ts_mul(t, TS_FRAC(1.0 / 3)));
    const TsFrac near_bow = bow - far_bow;
    const TsWide bend = ts_product(far - near, t + far_bow - near_bow) +
                        ts_product(far - older, far_bow) + ts_product(near - newer, near_bow);
    return ts_limit(ts_narrow_inward(bend + ts_product(near, TS_ONE)));
}

TS_VECTORISED void ts_line_sweep(const TsLine *line, uint32_t base, const TsDelay *offsets,
                                 TsSample *restrict out, uint32_t frames)
{
    const TsSample *const ring = line->ring;
    const int32_t size = (int32_t)line->size;
    const int32_t start = (int32_t)line->head - (int32_t)base - TS_SWEEP_MARGIN;
    for (int32_t i = 0; i < (int32_t)frames; i++) {
        int32_t at = start + i - ts_reformat(offsets[i], TS_DELAY_BITS, 0);
        at += at < 0 ? size : 0;
        const TsFrac t = ts_reformat(offsets[i] & (TS_ONE_FRAME - 1), TS_DELAY_BITS, TS_FRAC_BITS);
        out[i] = lagrange(ring[at], ring[at + 1], ring[at + 2], ring[at + 3], t);
    }
}
