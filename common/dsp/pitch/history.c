#include "common/dsp/pitch/history.h"

#include "common/dsp/one_pole.h"

enum {
    DC_HZ = 10 * TS_VALUE_ONE,

    SUM_BITS = TS_SAMPLE_BITS - 10, /* room for two channels times 24²/2, at 192 kHz */
};

void ts_history_init(TsHistory *history, TsBuffer buffer, TsFilterShape lowpass, uint32_t rate)
{
    const uint32_t factor = ts_history_factor(rate);
    history->factor = factor;
    history->scale = TS_ONE / (int32_t)(2 * factor * factor);
    history->dc_pole = ts_pole_at(DC_HZ, rate / factor);
    history->lowpass = ts_biquad_design(lowpass, rate / factor);
    ts_line_init(&history->line, &buffer, buffer.count);
}

/* The window is a triangle over two groups of frames. Its double zeros lie on every multiple of
 * the stored rate, which is where aliases of a fundamental would come from. */
static TsSample close_group(TsHistory *self, TsSample sum, TsSample falling)
{
    const TsSample rising = (int32_t)self->factor * sum - falling;
    const TsWide mean = ts_product(self->risen, self->scale) + ts_product(falling, self->scale);
    const TsSample x = ts_narrow(mean * ((1 << (TS_SAMPLE_BITS - SUM_BITS)) / TS_HISTORY_HEADROOM));
    self->risen = rising;
    self->dc = ts_lowpass_step(self->dc, x, self->dc_pole);
    return x - self->dc;
}

void ts_history_write(TsHistory *restrict history, const TsSample *left, const TsSample *right,
                      uint32_t frames)
{
    TsSample *const stored = ts_line_head(&history->line);
    uint32_t count = 0;
    uint32_t gathered = history->gathered;
    TsSample sum = history->sum;
    TsSample falling = history->falling;
    for (uint32_t i = 0; i < frames; i++) {
        sum += ts_reformat(left[i] + right[i], TS_SAMPLE_BITS, SUM_BITS);
        falling += sum;
        if (++gathered == history->factor) {
            stored[count++] = close_group(history, sum, falling);
            gathered = 0;
            sum = falling = 0;
        }
    }
    history->gathered = gathered;
    history->sum = sum;
    history->falling = falling;
    ts_biquad(&history->lowpass_state, &history->lowpass, stored, count);
    ts_line_advance(&history->line, count);
    history->now += count;
}

bool ts_history_is_quiet(const TsHistory *history)
{
    return history->dc == 0 && ts_biquads_are_empty(&history->lowpass_state, 1) &&
           ts_lines_are_quiet(&history->line, 1);
}

void ts_history_skip(TsHistory *history, uint32_t frames)
{
    const uint32_t count = (history->gathered + frames) / history->factor;
    history->gathered = (history->gathered + frames) % history->factor;
    history->lowpass_state.age = (history->lowpass_state.age + count) % TS_TICK;
    history->now += count;
}
