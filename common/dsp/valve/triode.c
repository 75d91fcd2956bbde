#include "common/dsp/valve/triode.h"

#include "common/dsp/loop.h"
#include "common/dsp/one_pole.h"

/* From the stage's input to the grid's voltage against the cathode. */
TS_INLINE int32_t bias(TsTriodeState *state, const TsTriode *triode, TsVolts in, TsLooped cathode)
{
    const TsWide grid = ts_product(in, triode->grid_feed) + (TsWide)state->grid * triode->grid_pole;
    state->grid = (TsLooped)(grid >> 31);
    const TsLooped held = (TsLooped)(state->coupling >> 32);
    const TsLooped past_conduction = ts_early(state->grid - cathode - triode->conduction) - held;
    state->coupling += (TsWide)(state->grid - held) * triode->coupling_leak;
    if (past_conduction > 0) {
        state->coupling += (TsWide)past_conduction * triode->coupling_charge;
    }
    return (int32_t)(past_conduction + triode->conduction);
}

/* The cathode's capacitor is slow, so it can hear the plate late. No sample then has to wait for
 * the curve of the one before. Leaves the plate's voltages, or for `averaged` the grid's. */
TS_INLINE void play_bypassed(TsTriodeState *restrict state, const TsTriode *restrict triode,
                             bool averaged, TsVolts *restrict audio, uint32_t count)
{
    TS_UNROLL(2)
    for (uint32_t i = 0; i < count; i++) {
        state->cathode += ts_product(ts_high_word(state->cathode), triode->cathode_leak);
        state->cathode += ts_product(state->plates[0], triode->cathode_charge);
        const int32_t x = bias(state, triode, audio[i], ts_high_word(state->cathode));
        state->plates[0] = state->plates[1];
        state->plates[1] = ts_plate_height(&triode->curve, x);
        audio[i] = averaged ? x : state->plates[1];
    }
}

void ts_triode(TsTriodeState *restrict state, const TsTriode *restrict triode, bool averaged,
               TsVolts *restrict audio, uint32_t count)
{
    if (triode->cathode_leak == 0) {
        TS_UNROLL(4)
        for (uint32_t i = 0; i < count; i++) {
            audio[i] = bias(state, triode, audio[i], 0);
        }
        if (!averaged) {
            ts_plate_heights(&triode->curve, audio, count);
        }
    } else if (averaged) {
        play_bypassed(state, triode, true, audio, count);
    } else {
        play_bypassed(state, triode, false, audio, count);
    }
    if (averaged) {
        ts_plate_means(&triode->curve, &state->last, audio, count);
    }
    if (triode->plate_pole != 0) {
        ts_lowpass(&state->smoothed, ts_steady(triode->plate_pole), audio, audio,
                   (TsSpan){count, 0});
    }
}
