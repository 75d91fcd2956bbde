#include "common/dsp/allpass.h"

#include "common/dsp/loop.h"

TS_VECTORISED void ts_allpass(TsLine *line, const TsSample *restrict delayed, TsRamp gain,
                              TsSample *restrict audio, TsSpan span)
{
    TsSample *restrict const stored = ts_line_head(line);
    TsFrac g = ts_ramp_before(gain, span);
    TS_EACH_FRAME(span.frames, gain.step == 0, {
        g += gain.step;
        const TsSample before = delayed[i];
        const TsSample now = ts_add(audio[i], ts_mul_quick(before, g));
        stored[i] = now;
        audio[i] = ts_subtract(before, ts_mul_quick(now, g));
    });
    ts_line_advance(line, span.frames);
}
