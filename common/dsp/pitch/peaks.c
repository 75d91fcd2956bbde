#include "common/dsp/pitch/peaks.h"

#include "common/dsp/pitch/ratio.h"
#include "common/dsp/vector.h"

enum {
    MOST_CANDIDATES = TS_BINS / 2,
    RANGE_BITS = 17,
    FAINTEST_BITS = 8, /* above the transform's rounding */
};

/* The mirror image of bin 0 is its lower neighbour. */
static TsWide below(const TsWide *power, uint32_t bin)
{
    return power[bin - (bin > 0)];
}

/* The top of the parabola through the logarithms of each bin and its neighbours. */
static void find_summits(TsPeaks *peaks, const uint8_t *bins, const TsWide *power)
{
    enum {
        BELOW,
        TOP,
        ABOVE,
        SIDES
    };
    int32_t heights[SIDES][TS_MOST_PEAKS];
    const uint32_t count = peaks->count;
    for (uint32_t p = 0; p < count; p++) {
        const uint32_t bin = bins[p];
        const int32_t excess = ts_excess_bits(power[bin]);
        heights[BELOW][p] = (int32_t)(below(power, bin) >> excess);
        heights[TOP][p] = (int32_t)(power[bin] >> excess);
        heights[ABOVE][p] = (int32_t)(power[bin + 1] >> excess);
    }
    for (uint32_t side = 0; side < SIDES; side++) {
        int32_t *const height = heights[side];
        TS_VECTOR_LOOP(count, ts_v_put(height + i, ts_v_log2(ts_v_load(height + i, lanes) + 1, 0)));
    }
    for (uint32_t p = 0; p < count; p++) {
        const TsLog rise = (heights[TOP][p] - heights[BELOW][p]) >> 14;
        const TsLog fall = (heights[TOP][p] - heights[ABOVE][p]) >> 14;
        const int32_t share = ts_max(rise, 0) * (TS_ONE_BIN / 4) / ts_max(rise + fall, 1);
        peaks->at[p] = bins[p] * TS_ONE_BIN + ts_min(4 * share, TS_ONE_BIN);
    }
}

static uint32_t size_of(TsWide power)
{
    return 63U - (uint32_t)__builtin_clzll((uint64_t)power | 1U);
}

/* Lists the strongest, ranked to 3 dB, and returns how many. Among equals the lowest stay. */
static uint32_t choose(uint8_t chosen[TS_MOST_PEAKS + 1], const uint8_t *bins, size_t count,
                       const TsWide *power)
{
    uint8_t sizes[MOST_CANDIDATES];
    uint8_t of_size[64] = {0};
    uint32_t largest = FAINTEST_BITS;
    for (size_t i = 0; i < count; i++) {
        const uint32_t size = size_of(power[bins[i]]);
        sizes[i] = (uint8_t)size;
        of_size[size]++;
        largest = ts_more(largest, size);
    }

    uint32_t least = largest;
    uint32_t room = TS_MOST_PEAKS; /* for those of the least size */
    while (least > FAINTEST_BITS && least + RANGE_BITS > largest && of_size[least] < room) {
        room -= of_size[least--];
    }

    /* A branch here could not be predicted. */
    uint32_t kept = 0;
    uint32_t equals = 0;
    for (size_t i = 0; i < count; i++) {
        equals += sizes[i] == least;
        chosen[kept] = bins[i];
        kept += sizes[i] >= least + (equals > room);
    }
    return kept;
}

void ts_peaks_find(TsPeaks *peaks, const TsWide power[TS_BINS])
{
    uint8_t bins[MOST_CANDIDATES + 1] = {0};
    size_t count = 0;
    size_t fell = 0;
    TS_UNROLL(3)
    for (size_t bin = 0; bin < TS_BINS - 1; bin++) {
        const size_t falls = (size_t)((uint64_t)(power[bin + 1] - power[bin]) >> 63);
        bins[count] = (uint8_t)bin;
        count += falls & ~fell;
        fell = falls;
    }
    uint8_t chosen[TS_MOST_PEAKS + 1];
    peaks->count = choose(chosen, bins, count, power);
    find_summits(peaks, chosen, power);
}
