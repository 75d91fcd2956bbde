#include "common/dsp/allpass.h"

#include "common/dsp/vector.h"

/* `stored` may be `delayed`. Not inlined, as the pedal has room for one copy. */
__attribute__((noinline)) static void filter(TsSample *stored, const TsSample *delayed,
                                             TsSample *restrict audio, TsSpan span, TsRamp gain)
{
    TsVectorRamp ramp = ts_v_ramp(gain, span);
    TS_EACH_VECTOR(span.frames, gain.step == 0, {
        const TsVector g = ts_v_next(&ramp);
        const TsVector before = ts_v_load(delayed + i, lanes);
        const TsVector now = ts_v_limit(ts_v_load(audio + i, lanes) + ts_v_mul_quick(before, g));
        ts_v_store(stored + i, now, lanes);
        ts_v_store(audio + i, ts_v_limit(before - ts_v_mul_quick(now, g)), lanes);
    });
}

void ts_allpass(TsDelayRing *ring, TsRamp gain, TsSample *audio, TsSpan span)
{
    TsSample *const loop = ts_delay_ring_open(ring, span.frames);
    filter(loop, loop, audio, span, gain);
    ts_delay_ring_close(ring, span.frames);
}

void ts_line_allpass(TsLine *line, const TsSample *delayed, TsRamp gain, TsSample *audio,
                     TsSpan span)
{
    filter(ts_line_head(line), delayed, audio, span, gain);
    ts_line_advance(line, span.frames);
}
