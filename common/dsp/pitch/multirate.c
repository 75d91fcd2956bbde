#include "common/dsp/pitch/multirate.h"

#include "common/dsp/block.h"
#include "common/dsp/vector.h"

/* Lengths for a factor of 1. */
enum {
    DOWN_TAPS = 2 * TS_PHASE_TAPS,
    RING = DOWN_TAPS + TS_STEP_UP,
};

uint32_t ts_multirate_words(uint32_t rate, uint32_t channels)
{
    const uint32_t factor = ts_multirate_factor(rate);
    return 2 * ts_polyphase_words(2 * factor) +
           factor * (DOWN_TAPS + channels * 2 * (RING + TS_STEP_UP));
}

/* A sinc under a Hann window, with its cutoff in turns a frame. */
static void design(TsFrac *taps, uint32_t length, TsPhase cutoff)
{
    for (uint32_t i = 0; i < length / 2; i++) {
        const uint32_t halves = length - 1 - 2 * i; /* of a frame, from the middle */
        const TsFrac root = ts_cosine(halves * (TS_QUARTER_TURN / length));
        const TsFrac sinc =
            ts_mul(ts_sine(halves * (cutoff / 2)), TS_FRAC(2 / 3.14159265359)) / (int32_t)halves;
        taps[i] = taps[length - 1 - i] = ts_mul(sinc, ts_mul(root, root));
    }
}

/* Deals a low-pass out to half a step's frames, of which each sample has `each`. The last sample
 * that they read is the newest of that half. */
static TsPolyphase dealt(TsBuffer *buffer, const TsFrac *lowpass, uint32_t phases, uint32_t each)
{
    const TsPolyphase filter = {ts_buffer_take(buffer, ts_polyphase_words(phases)), phases};
    for (uint32_t phase = 0; phase < phases; phase++) {
        const uint32_t oldest = 1 - (phases - 1 - phase) / each;
        for (uint32_t i = 0; i < TS_PHASE_TAPS; i++) {
            ts_polyphase_set(&filter, phase, oldest + i,
                             lowpass[(i + 1) * each - 1 - phase % each] * (int32_t)each);
        }
    }
    return filter;
}

void ts_multirate_init(TsMultirate *multirate, TsMultirateChannel *channels, uint32_t count,
                       TsBuffer *buffer, uint32_t rate)
{
    const uint32_t factor = ts_multirate_factor(rate);
    const uint32_t length = DOWN_TAPS * factor;
    TsFrac *const lowpass = ts_buffer_take(buffer, length);
    multirate->step_frames = TS_STEP_UP * factor;
    design(lowpass, TS_PHASE_TAPS * factor, UINT32_MAX / 2 / factor);
    multirate->up = dealt(buffer, lowpass, 2 * factor, factor);
    design(lowpass, length, UINT32_MAX / 5 / factor);
    multirate->back = dealt(buffer, lowpass, 2 * factor, 2 * factor);
    multirate->down = lowpass;
    multirate->down_length = length;
    for (uint32_t c = 0; c < count; c++) {
        channels[c].ring = ts_buffer_take(buffer, 2 * RING * factor);
        channels[c].highs = ts_buffer_take(buffer, multirate->step_frames);
        channels[c].risen = ts_buffer_take(buffer, multirate->step_frames);
    }
}

void ts_multirate_write(const TsMultirate *multirate, TsMultirateChannel *channel,
                        const TsSample *in, uint32_t frames)
{
    const uint32_t size = RING / TS_STEP_UP * multirate->step_frames;
    ts_block_copy(channel->ring + channel->head, in, frames);
    ts_block_copy(channel->ring + channel->head + size, in, frames);
    channel->head = channel->head + frames == size ? 0 : channel->head + frames;
}

void ts_multirate_down(const TsMultirate *multirate, const TsMultirateChannel *channel,
                       int32_t low[TS_STEP_DOWN])
{
    const TsSample *const late = channel->ring + channel->head + multirate->step_frames;
    TsWide sums[TS_STEP_DOWN];
    ts_decimate(sums, multirate->down, multirate->down_length, late - multirate->step_frames / 2,
                late);
    _Static_assert(TS_SAMPLE_BITS + TS_FRAC_BITS - 32 == TS_LOW_BITS, "the high word's format");
    low[0] = TS_SATURATE(ts_high_word(sums[0]), TS_LOW_WIDTH);
    low[1] = TS_SATURATE(ts_high_word(sums[1]), TS_LOW_WIDTH);
}

void ts_multirate_highs(const TsMultirate *multirate, const TsMultirateChannel *channel,
                        const int32_t *low)
{
    TsSample *const highs = channel->highs;
    ts_interpolate(highs, &multirate->back, low - TS_PHASE_TAPS, low - TS_PHASE_TAPS + 1);

    /* The input, as late as the two filters have made its lows. */
    const size_t frames = multirate->step_frames;
    const TsSample *const whole = channel->ring + channel->head + frames / 2;
    TS_VECTOR_LOOP(frames, {
        const TsVector rest = ts_v_load(whole + i, lanes) - ts_v_load(highs + i, lanes);
        ts_v_store(highs + i, ts_v_limit(rest), lanes);
    });
}

void ts_multirate_up(const TsMultirate *multirate, const TsMultirateChannel *channel,
                     const int32_t *samples)
{
    const int32_t *const oldest = samples + 1 - TS_PHASE_TAPS;
    ts_interpolate(channel->risen, &multirate->up, oldest, oldest + TS_STEP_UP / 2);
}
