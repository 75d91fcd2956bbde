#include "common/dsp/line.h"

void ts_line_init(TsLine *line, TsBuffer *buffer, uint32_t words)
{
    /* Starting past the mirror keeps an effect's lines from all copying to it in one block. */
    *line = (TsLine){ts_buffer_take(buffer, words), words - TS_BLOCK, TS_BLOCK};
}

void ts_line_advance_mirrored(TsLine *line, uint32_t frames)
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

/* The cubic through four frames, oldest first, at t of the way from the third back to the second.
 * That is the straight line, less t(1 - t)/2 times the second difference at (1 + t)/3. */
static inline TsSample lagrange(const TsSample *frames, int32_t at, TsDelay delay)
{
    const TsFrac t = ts_reformat(delay & (TS_ONE_FRAME - 1), TS_DELAY_BITS, TS_FRAC_BITS);
    const int32_t bow = ts_mul_high(2 * t, 2 * t) - t; /* -t(1 - t)/2 in Q31 */
    const TsFrac oldest =
        ts_mul_high(bow, ts_mul_high_add(TS_FRAC(2.0 / 3), 2 * t, TS_FRAC(4.0 / 3)));
    const TsFrac newest = (bow >> 1) - oldest;
    const TsFrac second = t + newest - 2 * oldest;
    const TsFrac third = TS_ONE - second - (bow >> 1);
    return ts_limit(
        ts_narrow_inward(ts_product(frames[at], oldest) + ts_product(frames[at + 1], second) +
                         ts_product(frames[at + 2], third) + ts_product(frames[at + 3], newest)));
}

static inline int32_t oldest_frame(const TsLine *line, int32_t start, TsDelay offset)
{
    const int32_t at = start - ts_reformat(offset, TS_DELAY_BITS, 0);
    return at < 0 ? at + (int32_t)line->size : at;
}

static inline bool share_whole_frames(const TsDelay *offsets)
{
    int32_t different = 0;
    for (uint32_t i = 0; i < TS_TICK; i++) {
        different |= offsets[i] ^ offsets[0];
    }
    return ts_reformat(different, TS_DELAY_BITS, 0) == 0;
}

TS_VECTORISED void ts_line_sweep(const TsLine *restrict line, uint32_t base, const TsDelay *offsets,
                                 TsSample *restrict out, uint32_t frames)
{
    const TsSample *const ring = line->ring;
    int32_t start = (int32_t)line->head - (int32_t)base - TS_SWEEP_MARGIN;
    while (frames > 0) {
        const int32_t run = (int32_t)ts_fewer(frames, TS_TICK);
        if (TS_HAS_VECTORS && run == TS_TICK && share_whole_frames(offsets)) {
            /* Most ticks of a slow sweep read neighbouring frames, which load as vectors. */
            const TsSample *const window = ring + oldest_frame(line, start, offsets[0]);
            for (int32_t i = 0; i < TS_TICK; i++) {
                out[i] = lagrange(window, i, offsets[i]);
            }
        } else {
            for (int32_t i = 0; i < run; i++) {
                out[i] = lagrange(ring, oldest_frame(line, start + i, offsets[i]), offsets[i]);
            }
        }
        start += run;
        offsets += run;
        out += run;
        frames -= (uint32_t)run;
    }
}
