#include "common/dsp/pitch/tracks.h"

#include "common/dsp/pitch/phasor.h"

enum {
    TURN_A_HOP =
        (TS_QUARTER_TURN / TS_ONE_BIN) * 2 * TS_HOP / TS_BINS, /* for each step of TsBins */
    FARTHEST_MOVE = 2 * TS_ONE_BIN,
    SMOOTHING = 4, /* hops */
};

/* The phase that a partial has gained in a hop, on all channels together. */
static TsBearing gained(const TsTracks *now, uint32_t p, const TsTracks *before, uint32_t q,
                        uint32_t channels)
{
    TsPhasor gain = {0, 0};
    for (uint32_t c = 0; c < channels; c++) {
        const TsAmplitudes *const a = &now->amplitudes[c];
        const TsAmplitudes *const b = &before->amplitudes[c];
        gain.re += ts_product(a->re[p], b->re[q]) + ts_product(a->im[p], b->im[q]);
        gain.im += ts_product(a->im[p], b->re[q]) - ts_product(a->re[p], b->im[q]);
    }
    return ts_phasor_bearing(gain);
}

/* For each peak, what is known of the nearest one in the hop before. */
typedef struct {
    TsBins at[TS_MOST_PEAKS];
    int32_t x[TS_MOST_PEAKS];
    int32_t y[TS_MOST_PEAKS];
} Matches;

/* Also gives each track its match's frequency and turn. */
static void match(Matches *matches, TsTracks *restrict now, const TsTracks *before,
                  uint32_t channels)
{
    const TsPeaks *const old = &before->peaks;
    uint32_t q = 0;
    for (uint32_t p = 0; p < now->peaks.count; p++) {
        while (q + 1 < old->count && old->at[q] + old->at[q + 1] < 2 * now->peaks.at[p]) {
            q++;
        }
        const TsBearing bearing = gained(now, p, before, q, channels);
        matches->at[p] = old->count > 0 ? old->at[q] : -FARTHEST_MOVE;
        matches->x[p] = bearing.x;
        matches->y[p] = bearing.y;
        now->frequency[p] = before->frequency[q];
        now->turn[p] = before->turn[q];
    }
}

/* The frequency nearest to the peak's that explains the phase gained. */
TS_INLINE TsVector measured(TsVector peak, TsVectorBits gain)
{
    const TsVector extra = (TsVector)(gain - (TsVectorBits)peak * TURN_A_HOP) / TURN_A_HOP;

    /* Just before an attack, a band rings at its edges. */
    return peak + ts_v_clamp(extra, -FARTHEST_MOVE, FARTHEST_MOVE);
}

void ts_tracks_follow(TsTracks *now, const TsTracks *before, uint32_t channels, int32_t ratio)
{
    Matches matches;
    match(&matches, now, before, channels);
    int32_t *const turns = (int32_t *)now->turn;
    TS_VECTOR_LOOP(now->peaks.count, {
        const TsVector peak = ts_v_load(now->peaks.at + i, lanes);
        const TsVectorBits gain =
            ts_v_angle(ts_v_load(matches.x + i, lanes), ts_v_load(matches.y + i, lanes));
        const TsVector old = ts_v_load(now->frequency + i, lanes);
        const TsVector distance = ts_v_abs(peak - ts_v_load(matches.at + i, lanes));
        const TsVector frequency =
            ts_v_choose(ts_v_less(distance, ts_v_all(FARTHEST_MOVE)),
                        old + (measured(peak, gain) - old) / SMOOTHING, peak);
        ts_v_store(now->frequency + i, frequency, lanes);

        /* A new partial starts in step with the nearest, whose band it was part of. */
        const TsVector added = ts_v_word_at(
            ts_v_product(frequency, ts_v_all(ratio - (1 << TS_RATIO_BITS))), TS_RATIO_BITS);
        const TsVectorBits turn =
            (TsVectorBits)ts_v_load(turns + i, lanes) + (TsVectorBits)added * TURN_A_HOP;
        ts_v_store(turns + i, (TsVector)turn, lanes);
    });
}

static TsPhase turn_in(TsBins frequency, int32_t samples)
{
    return (TsPhase)(ts_product(frequency, samples) * (TURN_A_HOP / TS_HOP) >> TS_DELAY_BITS);
}

void ts_tracks_lock(TsTracks *tracks, TsBins lowest, TsCopyTaps taps)
{
    for (uint32_t p = 0; p < tracks->peaks.count; p++) {
        if (tracks->peaks.at[p] >= lowest) {
            const TsPhase first = turn_in(tracks->frequency[p], taps.leads[0]);
            const TsPhase second = turn_in(tracks->frequency[p], taps.leads[1]);
            tracks->turn[p] = first + (TsPhase)ts_mul((int32_t)(second - first), taps.weight);
        }
    }
}
