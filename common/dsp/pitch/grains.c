#include "common/dsp/pitch/grains.h"

#include "common/dsp/loop.h"
#include "common/dsp/maths.h"

enum {
    /* Sines that run side by side: all of them in vectors, or as many as fit in registers. */
    GROUP = TS_HAS_VECTORS ? TS_MOST_PEAKS : 2,
    TURN_A_SAMPLE = TS_QUARTER_TURN / TS_ONE_BIN / TS_BINS, /* for each step of TsBins */
};

/* To the nearest, because the recurrence would sum a bias twice over. */
static inline int32_t rounded(TsWide sum)
{
    return ts_narrow(sum + TS_ONE / 2);
}

/* The sums wrap, so their order does not matter. They hold eight times the loudest sine. */
static inline void sum_sines(TsGrains *restrict self, int32_t *restrict sums)
{
    __builtin_memset(sums, 0, TS_GRAIN_QUARTER * sizeof(int32_t));
    for (uint32_t first = 0; first < self->count; first += GROUP) {
        const int32_t *const k = self->twice_cosine + first;
        int32_t *const now = self->now + first;
        int32_t *const last = self->last + first;
        for (uint32_t n = 0; n < TS_GRAIN_QUARTER; n += 2) {
            uint32_t even = (uint32_t)sums[n];
            uint32_t odd = (uint32_t)sums[n + 1];
            for (uint32_t p = 0; p < GROUP; p++) {
                even += (uint32_t)now[p];
                last[p] = rounded(ts_product(now[p], k[p])) - last[p];
                odd += (uint32_t)last[p];
                now[p] = rounded(ts_product(last[p], k[p])) - now[p];
            }
            sums[n] = (int32_t)even;
            sums[n + 1] = (int32_t)odd;
        }
    }
}

static inline int32_t real_part(int32_t re, int32_t im, TsPhase turn)
{
    return rounded(ts_product(re, ts_cosine(turn)) - ts_product(im, ts_sine(turn)));
}

TS_VECTORISED void ts_grains_start(TsGrains *restrict grains, const TsTracks *restrict tracks,
                                   uint32_t channel, int32_t ratio)
{
    const TsAmplitudes *const amplitudes = &tracks->amplitudes[channel];
    __builtin_memcpy(grains->out, grains->out + TS_GRAIN_HALF, TS_GRAIN_QUARTER * sizeof(int32_t));
    grains->played = 0;
    grains->count = tracks->peaks.count;
    const uint32_t in_whole_groups = (grains->count + GROUP - 1) / GROUP * GROUP;
    for (uint32_t p = 0; p < in_whole_groups; p++) {
        const TsBins played = ts_mul(4 * tracks->frequency[p], ratio);
        const TsPhase step = (TsPhase)played * TURN_A_SAMPLE;
        const TsPhase turn = tracks->turn[p] - TS_GRAIN_HALF * step;

        /* An offset is no partial, and what would alias is dropped. */
        const int32_t heard = (p < tracks->peaks.count) & (tracks->frequency[p] > TS_ONE_BIN) &
                              (played < 2 * TS_BINS * TS_ONE_BIN);
        const int32_t re = amplitudes->re[p] & -heard;
        const int32_t im = amplitudes->im[p] & -heard;
        grains->twice_cosine[p] = 2 * ts_min(ts_cosine(step), TS_ONE - 1);
        grains->now[p] = real_part(re, im, turn);
        grains->last[p] = real_part(re, im, turn - step);
    }
}

TS_VECTORISED void ts_grains_play(TsGrains *grains)
{
    int32_t sums[TS_GRAIN_QUARTER];
    sum_sines(grains, sums);
    const uint32_t first = grains->played % TS_GRAIN_HALF;
    int32_t *const falling = grains->falling + first;
    if (grains->played < TS_GRAIN_HALF) {
        int32_t *const out = grains->out + TS_GRAIN_QUARTER + first;
        for (uint32_t n = 0; n < TS_GRAIN_QUARTER; n++) {
            out[n] = ts_blend(TS_SATURATE(falling[n], TS_AMPLITUDE_WIDTH),
                              TS_SATURATE(sums[n], TS_AMPLITUDE_WIDTH),
                              (TsFrac)(first + n) * (TS_ONE / TS_GRAIN_HALF));
        }
    } else {
        __builtin_memcpy(falling, sums, sizeof(sums));
    }
    grains->played += TS_GRAIN_QUARTER;
}
