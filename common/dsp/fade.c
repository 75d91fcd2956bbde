#include "common/dsp/fade.h"

/* 3x² - 2x³: no corner at either end. */
static TsFrac ease(TsFrac x)
{
    const TsFrac square = ts_mul(x, x);
    return square + 2 * ts_mul(square, TS_ONE - x);
}

void ts_toggle_move(TsToggle *toggle, TsFrac goal, TsTick *tick)
{
    const TsFrac stride = tick->first ? TS_ONE : tick->fade_step;
    toggle->progress += ts_clamp(goal - toggle->progress, -stride, stride);
    ts_ramp_to(&toggle->gain, ease(toggle->progress), tick);
    tick->again |= toggle->progress != goal;
}

bool ts_fade_to(TsFade *fade, int32_t wanted, TsTick *tick)
{
    if (tick->first) {
        fade->to = wanted;
    }
    if (tick->first || fade->arrival.progress == TS_ONE) {
        fade->from = fade->to;
    }
    const bool begins = !ts_fade_is_moving(fade) && wanted != fade->to;
    if (begins) {
        fade->to = wanted;
        fade->arrival = (TsToggle){.progress = 0};
    }
    ts_toggle_to(&fade->arrival, true, tick);
    tick->again |= ts_fade_is_moving(fade);
    return begins || tick->first;
}

bool ts_dip_to(TsDip *dip, int32_t wanted, TsTick *tick)
{
    const bool changes = tick->first || (wanted != dip->setting && dip->level.progress == 0);
    if (changes) {
        dip->setting = wanted;
    }
    ts_toggle_to(&dip->level, wanted == dip->setting, tick);
    tick->again |= wanted != dip->setting;
    return changes;
}
