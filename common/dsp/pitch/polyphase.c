#include "common/dsp/pitch/polyphase.h"

#include "common/dsp/vector.h"

/* The two samples that lie `i` from either end share a tap. */
TS_INLINE TsVector folded(const TsSample *start, const TsSample *end, size_t i)
{
    return ts_v_get(start + i) + ts_v_reversed(ts_v_get(end - TS_VECTOR_WORDS - i));
}

void ts_decimate(TsWide sums[2], const TsFrac *taps, size_t length, const TsSample *early,
                 const TsSample *late)
{
    TsWideVector first = ts_v_wide_all(0);
    TsWideVector second = first;
    const size_t half = length / 2 / TS_PHASE_TAPS * TS_PHASE_TAPS; /* so no round is left over */
    TS_UNROLL(8)
    for (size_t i = 0; i < half; i += TS_VECTOR_WORDS) {
        const TsVector tap = ts_v_get(taps + i);
        first = ts_v_plus_product(first, folded(early, early + length, i), tap);
        second = ts_v_plus_product(second, folded(late, late + length, i), tap);
    }
    sums[0] = ts_v_wide_total(first);
    sums[1] = ts_v_wide_total(second);
}

void ts_polyphase_set(const TsPolyphase *filter, uint32_t phase, uint32_t sample, TsFrac tap)
{
    const uint32_t lane = phase % TS_VECTOR_WORDS;
    filter->taps[(phase - lane) * TS_PHASE_REACH + sample * TS_VECTOR_WORDS + lane] = tap;
}

/* With a phase in each lane, no sum has to be gathered from the lanes. */
void ts_interpolate(TsSample *out, const TsPolyphase *filter, const int32_t *early,
                    const int32_t *late)
{
    enum {
        DROP = TS_FRAC_BITS + TS_LOW_BITS - TS_SAMPLE_BITS
    };
    const TsPolyphase self = *filter;
    TS_VECTOR_LOOP(self.phases, {
        const TsFrac *const taps = self.taps + i * TS_PHASE_REACH;
        TsWideVector first = ts_v_wide_all(0);
        TsWideVector second = first;
        TS_UNROLL(17)
        for (size_t n = 0; n < TS_PHASE_REACH; n++) {
            const TsVector tap = ts_v_get(taps + n * TS_VECTOR_WORDS);
            first = ts_v_plus_product(first, ts_v_all(early[n]), tap);
            second = ts_v_plus_product(second, ts_v_all(late[n]), tap);
        }
        ts_v_store(out + i, TS_V_NARROW_SATURATING(first, DROP), lanes);
        ts_v_store(out + self.phases + i, TS_V_NARROW_SATURATING(second, DROP), lanes);
    });
}
