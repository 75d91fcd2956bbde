#include "common/dsp/phase_shifter.h"

#include "common/dsp/maths.h"
#include "common/dsp/piece.h"

enum {
    /* Stages run at half level and within half a sample's range, so that one limit does. */
    INNER_BITS = TS_SAMPLE_BITS - 1,
    INNER_MAX = TS_SAMPLE_MAX / 2,
    /* With no input, rounding could keep the loop humming below this (-96 dBFS) for ever. */
    SILENCE = 1 << 10,
};

TsFrac ts_shifter_pole(TsPhase step)
{
    const TsFrac sine = ts_sine(step / 2);
    const TsFrac cosine = ts_cosine(step / 2);
    return 2 * ts_divide(cosine - sine, cosine + sine, TS_FRAC_BITS - 1);
}

static inline TsSample limited(int32_t x)
{
    return ts_clamp(x, -INNER_MAX - 1, INNER_MAX);
}

static void settle(TsPhaseShifter *shifter, int32_t count)
{
    for (int32_t stage = 0; stage <= count; stage++) {
        if (ts_abs(shifter->last[stage]) >= SILENCE) {
            return;
        }
    }
    *shifter = (TsPhaseShifter){.output = 0};
}

void ts_phase_shift(TsPhaseShifter *shifter, const TsFade *stages, TsRamp pole, TsRamp feedback,
                    TsSample *out, const TsSample *in, TsSpan span)
{
    const int32_t count = ts_max(stages->from, stages->to);
    const bool silent = in[span.frames - 1] == 0;
    TsSample *const last = shifter->last;
    TsSample y = shifter->output;
    TsFrac p = ts_ramp_before(pole, span);
    TsFrac k = ts_ramp_before(feedback, span);
    TsFrac weight = ts_ramp_before(stages->arrival.gain, span);
    for (uint32_t i = 0; i < span.frames; i++) {
        p += pole.step;
        k += feedback.step;
        y = limited(ts_reformat(in[i], TS_SAMPLE_BITS, INNER_BITS) + ts_mul_inward(y, k));
        for (int32_t stage = 0; stage < count; stage++) {
            const TsSample before = last[stage];
            last[stage] = y;
            y = limited(before + ts_mul_inward(last[stage + 1] - y, p));
        }
        last[count] = y;
        if (ts_fade_is_moving(stages)) {
            weight += stages->arrival.gain.step;
            y = ts_blend(last[stages->from], last[stages->to], weight);
        }
        out[i] = ts_reformat(y, INNER_BITS, TS_SAMPLE_BITS);
    }
    shifter->output = y;
    if (silent && ts_piece_ends_tick(span)) {
        settle(shifter, count);
    }
}
