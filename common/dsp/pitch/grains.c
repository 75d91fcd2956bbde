#include "common/dsp/pitch/grains.h"

#include "common/dsp/vector.h"

enum {
    /* Vectors of sines that run side by side: as many as fit in registers. */
    GROUP = TS_VECTOR_WORDS > 1 ? 5 : 2,
    GROUP_SINES = GROUP * TS_VECTOR_WORDS,
    TURN_A_SAMPLE = TS_QUARTER_TURN / TS_ONE_BIN / TS_BINS, /* for each step of TsBins */
};

_Static_assert(TS_MOST_PEAKS % GROUP_SINES == 0, "the arrays hold whole groups");

/* To the nearest, because the recurrence would sum a bias twice over. */
TS_INLINE TsWideVector rounding_product(TsVector a, TsVector b)
{
    return ts_v_plus_product(ts_v_wide_all(TS_ONE / 2), a, b);
}

/* The sums wrap, so their order does not matter. They hold eight times the loudest sine. */
TS_INLINE void add_group(TsGrains *restrict self, int32_t *restrict sums, size_t first,
                         size_t vectors)
{
    TsVector k[GROUP];
    TsVector now[GROUP];
    TsVector last[GROUP];
    for (size_t v = 0, p = first; v < vectors; v++, p += TS_VECTOR_WORDS) {
        k[v] = ts_v_get(self->twice_cosine + p);
        now[v] = ts_v_get(self->now + p);
        last[v] = ts_v_get(self->last + p);
    }
    for (uint32_t n = 0; n < TS_GRAIN_QUARTER; n += 2) {
        TsVectorBits even = {0};
        TsVectorBits odd = {0};
        for (size_t v = 0; v < vectors; v++) {
            even += (TsVectorBits)now[v];
            last[v] = ts_v_narrow(rounding_product(now[v], k[v])) - last[v];
            odd += (TsVectorBits)last[v];
            now[v] = ts_v_narrow(rounding_product(last[v], k[v])) - now[v];
        }
        sums[n] = (int32_t)((uint32_t)sums[n] + ts_v_total(even));
        sums[n + 1] = (int32_t)((uint32_t)sums[n + 1] + ts_v_total(odd));
    }
    for (size_t v = 0, p = first; v < vectors; v++, p += TS_VECTOR_WORDS) {
        ts_v_put(self->now + p, now[v]);
        ts_v_put(self->last + p, last[v]);
    }
}

static inline void sum_sines(TsGrains *restrict self, int32_t *restrict sums)
{
    __builtin_memset(sums, 0, TS_GRAIN_QUARTER * sizeof(int32_t));
    for (size_t first = 0; first < self->count; first += GROUP_SINES) {
        const size_t left = (self->count - first + TS_VECTOR_WORDS - 1) / TS_VECTOR_WORDS;
        if (TS_VECTOR_WORDS > 1 && left <= GROUP - 2) {
            add_group(self, sums, first, GROUP - 2);
        } else if (TS_VECTOR_WORDS > 1 && left == GROUP - 1) {
            add_group(self, sums, first, GROUP - 1);
        } else {
            add_group(self, sums, first, GROUP);
        }
    }
}

TS_INLINE TsVector real_part(TsVector re, TsVector im, TsVectorBits turn)
{
    return ts_v_narrow(
        ts_v_plus_product(rounding_product(re, ts_v_cosine(turn)), -im, ts_v_sine(turn)));
}

void ts_grains_start(TsGrains *restrict grains, const TsTracks *restrict tracks, uint32_t channel,
                     int32_t ratio)
{
    const TsAmplitudes *const amplitudes = &tracks->amplitudes[channel];
    __builtin_memcpy(grains->out, grains->out + TS_GRAIN_HALF, TS_GRAIN_QUARTER * sizeof(int32_t));
    grains->played = 0;
    grains->count = tracks->peaks.count;
    const uint32_t in_whole_groups = (grains->count + GROUP_SINES - 1) / GROUP_SINES * GROUP_SINES;
    for (uint32_t p = 0; p < in_whole_groups; p += TS_VECTOR_WORDS) {
        if (p >= grains->count) {
            ts_v_put(grains->now + p, ts_v_all(0));
            ts_v_put(grains->last + p, ts_v_all(0));
            continue;
        }
        const TsVector frequency = ts_v_get(tracks->frequency + p);
        const TsVector played = ts_v_mul(4 * frequency, ts_v_all(ratio));
        const TsVectorBits step = (TsVectorBits)played * TURN_A_SAMPLE;
        const TsVectorBits turn =
            (TsVectorBits)ts_v_get((const int32_t *)tracks->turn + p) - TS_GRAIN_HALF * step;

        /* An offset is no partial, and what would alias is dropped. */
        const TsVectorTruth heard =
            ts_v_less(ts_v_lane_numbers(), ts_v_all((int32_t)(grains->count - p))) &
            ts_v_less(ts_v_all(TS_ONE_BIN), frequency) &
            ts_v_less(played, ts_v_all(2 * TS_BINS * TS_ONE_BIN));
        const TsVector re = ts_v_choose(heard, ts_v_get(amplitudes->re + p), ts_v_all(0));
        const TsVector im = ts_v_choose(heard, ts_v_get(amplitudes->im + p), ts_v_all(0));
        ts_v_put(grains->twice_cosine + p, 2 * ts_v_min(ts_v_cosine(step), ts_v_all(TS_ONE - 1)));
        ts_v_put(grains->now + p, real_part(re, im, turn));
        ts_v_put(grains->last + p, real_part(re, im, turn - step));
    }
}

void ts_grains_play(TsGrains *grains)
{
    int32_t sums[TS_GRAIN_QUARTER];
    sum_sines(grains, sums);
    const uint32_t first = grains->played % TS_GRAIN_HALF;
    int32_t *const falling = grains->falling + first;
    if (grains->played < TS_GRAIN_HALF) {
        int32_t *const out = grains->out + TS_GRAIN_QUARTER + first;
        for (uint32_t n = 0; n < TS_GRAIN_QUARTER; n += TS_VECTOR_WORDS) {
            const TsVector weight =
                ((int32_t)(first + n) + ts_v_lane_numbers()) * (TS_ONE / TS_GRAIN_HALF);
            ts_v_put(out + n,
                     ts_v_blend(TS_V_SATURATE(ts_v_get(falling + n), TS_AMPLITUDE_WIDTH),
                                TS_V_SATURATE(ts_v_get(sums + n), TS_AMPLITUDE_WIDTH), weight));
        }
    } else {
        __builtin_memcpy(falling, sums, sizeof(sums));
    }
    grains->played += TS_GRAIN_QUARTER;
}
