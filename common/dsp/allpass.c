#include "common/dsp/allpass.h"

#include "common/dsp/block.h"

/* Both results come straight from the two inputs and are rounded inward, so rounding only ever
 * takes energy out. The usual two-multiply form can keep a reverb's tank humming. */
static inline void scatter(TsSample *audio, TsSample *stored, TsSample delayed, TsFrac g,
                           TsFrac pass)
{
    const TsSample x = *audio;
    *stored = ts_limit(ts_narrow_inward(ts_product(x, TS_ONE) + ts_product(delayed, g)));
    *audio = ts_limit(ts_narrow_inward(ts_product(delayed, pass) + ts_product(x, -g)));
}

TS_VECTORISED void ts_allpass(TsLine *line, const TsSample *restrict delayed, TsRamp gain,
                              TsSample *restrict audio, TsSpan span)
{
    TsSample *restrict const stored = ts_line_head(line);
    TsFrac g = ts_ramp_before(gain, span);
    if (gain.step == 0) {
        const TsFrac pass = TS_ONE - ts_mul(g, g);
        for (uint32_t i = 0; i < span.frames; i++) {
            scatter(&audio[i], &stored[i], delayed[i], g, pass);
        }
    } else {
        for (uint32_t i = 0; i < span.frames; i++) {
            g += gain.step;
            scatter(&audio[i], &stored[i], delayed[i], g, TS_ONE - ts_mul(g, g));
        }
    }
    ts_line_advance(line, span.frames);
}
