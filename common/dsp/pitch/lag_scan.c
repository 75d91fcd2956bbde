#include "common/dsp/pitch/lag_scan.h"

#include "common/dsp/pitch/ratio.h"
#include "common/dsp/vector.h"

/* With vectors the loads set the pace, so two lags share them, and the second is kept for later. */
static TsWide compare(TsLagScan *scan, const TsHistory *history)
{
    enum {
        LAGS = TS_VECTOR_WORDS > 1 ? 2 : 1
    };
    if (LAGS > 1 && scan->kept_lag == scan->lag) {
        return scan->kept;
    }
    TsWideVector sums[] = {ts_v_wide_all(0), ts_v_wide_all(0)};
    for (uint32_t left = scan->window; left > 0; left -= TS_LAG_RUN) {
        const TsSample *const late = ts_history_at(history, scan->then, left);
        const TsSample *const early =
            ts_history_at(history, scan->then, left + scan->lag + LAGS - 1);
        TS_UNROLL(12)
        for (size_t i = 0; i < TS_LAG_RUN; i += TS_VECTOR_WORDS) {
            for (size_t n = 0; n < LAGS; n++) {
                const TsVector difference = ts_v_get(late + i) - ts_v_get(early + i + LAGS - 1 - n);
                sums[n] = ts_v_plus_product(sums[n], difference, difference);
            }
        }
    }
    scan->kept = ts_v_wide_total(sums[1]);
    scan->kept_lag = scan->lag + 1;
    return ts_v_wide_total(sums[0]);
}

bool ts_lag_scan_step(TsLagScan *scan, const TsHistory *history, TsTrough *trough)
{
    const TsWide before = scan->last[1];
    const TsWide middle = scan->last[0];
    const TsWide after = compare(scan, history);
    scan->last[1] = middle;
    scan->last[0] = after;
    scan->lag++;
    if (middle >= before || middle > after) {
        return false;
    }

    /* The lowest point of the parabola through the three. */
    const TsWide tilt = before - after;
    const TsDelay offset = ts_wide_ratio(tilt, 2 * (before - 2 * middle + after), TS_DELAY_BITS);
    const TsWide lowest = middle - tilt / ((TsWide)4 * TS_ONE_FRAME) * offset;
    *trough =
        (TsTrough){(TsDelay)(scan->lag - 2) * TS_ONE_FRAME + offset, lowest < 0 ? -lowest : lowest};
    return true;
}
