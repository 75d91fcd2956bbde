#include "common/dsp/combs.h"

#include "common/dsp/block.h"

#include <stddef.h>

TS_VECTORISED void ts_combs(TsCombs *combs, TsSample *restrict sum, TsSample *restrict other,
                            const TsSample *in, TsSpan span)
{
    TsSample quarter[TS_BLOCK];
    const TsSample *delayed[TS_COMBS];
    ts_block_scale(quarter, in, ts_steady(TS_ONE / TS_COMBS), span);
    for (uint32_t i = 0; i < TS_COMBS; i++) {
        TsLine *const line = &combs->lines[i];
        delayed[i] = ts_line_past(line, combs->frames[i]);
        ts_block_add_scaled(ts_line_head(line), quarter, delayed[i], combs->gains[i], span);
    }
    for (uint32_t i = 0; i < span.frames; i++) {
        sum[i] = ts_add(ts_add(delayed[0][i], delayed[3][i]), ts_add(delayed[1][i], delayed[2][i]));
    }
    for (uint32_t i = 0; other != NULL && i < span.frames; i++) {
        other[i] =
            ts_subtract(ts_add(delayed[0][i], delayed[3][i]), ts_add(delayed[1][i], delayed[2][i]));
    }
    for (uint32_t i = 0; i < TS_COMBS; i++) {
        ts_line_advance(&combs->lines[i], span.frames);
    }
}
