#include "common/dsp/hum.h"

#include "common/dsp/block.h"

/* 37.5 is as wide as a bass's B, at 61.7 Hz, allows. The last notch has to spare B3 and D4. */
static const TsValue notch_q[TS_HUM_NOTCHES] = {TS_VALUE(37.5), TS_VALUE(37.5), TS_VALUE(37.5),
                                                TS_VALUE(37.5), TS_VALUE(75)};

void ts_hum_to(TsHum *hum, TsValue hz, TsTick *tick)
{
    if (!ts_dip_to(&hum->hz, hz, tick) || hz == 0) {
        return;
    }
    for (int32_t i = 0; i < TS_HUM_NOTCHES; i++) {
        hum->notches[i] = ts_biquad_design(
            (TsFilterShape){TS_FILTER_NOTCH, (i + 1) * hz, notch_q[i], 0}, tick->rate);
        hum->states[0][i] = hum->states[1][i] = (TsBiquadState){0};
    }
}

const TsSample *ts_hum_remove(TsHum *hum, uint32_t channel, TsSample *out, const TsSample *in,
                              TsSpan span)
{
    if (hum->hz.setting == 0) {
        return in;
    }
    ts_block_copy(out, in, span.frames);
    for (uint32_t i = 0; i < TS_HUM_NOTCHES; i++) {
        ts_biquad(&hum->states[channel][i], &hum->notches[i], out, span.frames);
    }
    if (!ts_ramp_rests_at(hum->hz.level.gain, TS_ONE)) {
        ts_block_crossfade(out, in, out, hum->hz.level.gain, span);
    }
    return out;
}
