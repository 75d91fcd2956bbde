#include "common/dsp/pitch/polyphase.h"

#include "common/dsp/loop.h"

void ts_polyphase(TsWide *sums, const TsPolyphase *filter, const int32_t *early,
                  const int32_t *late)
{
    const TsFrac *taps = filter->taps;
    for (size_t phase = 0; phase < filter->phases; phase++) {
        TsWide first = 0;
        TsWide second = 0;
        for (size_t at = 0; at < filter->length; at += TS_PHASE_TAPS, taps += TS_PHASE_TAPS) {
            const int32_t *const a = early + at;
            const int32_t *const b = late + at;
            TS_UNROLLED for (size_t i = 0; i < TS_PHASE_TAPS; i++)
            {
                first += ts_product(a[i], taps[i]);
                second += ts_product(b[i], taps[i]);
            }
        }
        sums[phase] = first;
        sums[filter->phases + phase] = second;
    }
}
