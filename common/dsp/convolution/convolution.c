#include "common/dsp/convolution/convolution.h"

#include "common/dsp/block.h"
#include "common/dsp/convolution/convolution_avx2.h"
#include "common/dsp/convolution/tier_tasks.h"
#include "common/dsp/maths.h"

enum {
    PIECE = 64, /* the shortest period, which divides all others */
    RECENT_FRAMES = 3 * TS_FIR_TAPS,
    RECENT_WORDS = RECENT_FRAMES + TS_FIR_SPARE_WORDS,
    UNITY_SHIFT = TS_FRAC_BITS - TS_CONVOLVED_DROP,
};

/* The last tier starts beyond what the pedal's memory holds, as its workspace alone would fill
 * it. Up to there, more partitions cost less than a further pair of transforms. */
static const TsTierShape shapes[TS_TIERS] = {
    {.passes = 3, .first_tap = TS_FIR_TAPS, .end_tap = 2048},
    {.passes = 5, .first_tap = 2048, .end_tap = 65536},
    {.passes = 7, .first_tap = 65536, .end_tap = UINT32_MAX},
};

_Static_assert(TS_SHORTEST_CUT - TS_SHORTEST_CUT / 4 >= TS_FIR_TAPS, "the head never fades");
_Static_assert((int)TS_RESPONSE_TAPS < (int)TS_MAX_BUFFERS, "each has its own buffer");

static uint32_t tiers_reached(uint32_t length)
{
    uint32_t count = 0;
    while (count < TS_TIERS && shapes[count].first_tap < length) {
        count++;
    }
    return count;
}

void ts_convolution_count(TsNeeds *needs, const TsConvolutionSetup *setup)
{
    needs->work[TS_HEADS] += setup->channels;
    needs->work[TS_CHANGING_HEADS] += setup->fixed ? 0 : setup->channels;
    needs->longest_gap = setup->longest;
    needs->kept[TS_WORKSPACE] += setup->channels * TS_FIR_TAPS;
    needs->words[TS_WORKSPACE] += setup->channels * RECENT_WORDS;
    for (uint32_t t = 0; t < tiers_reached(setup->longest); t++) {
        ts_tier_count(needs, shapes[t], setup);
    }
}

static void fill_head(int32_t *head, const TsTaps *taps, uint32_t channel)
{
    for (uint32_t n = 0; n < TS_FIR_TAPS; n++) {
        const TsFrac tap = n < taps->frames ? ts_tap_at(taps, channel, n) : 0;
        head[TS_FIR_TAPS - 1 - n] = (tap + (1 << (TS_FIR_GUARD_BITS - 1))) >> TS_FIR_GUARD_BITS;
    }
}

void ts_convolution_prepare(TsConvolution *convolution, const TsConvolutionSetup *setup,
                            TsBuffer *kept)
{
    __builtin_memset(convolution, 0, sizeof *convolution);
    for (uint32_t c = 0; c < setup->channels; c++) {
        fill_head(ts_buffer_take(&kept[TS_WORKSPACE], TS_FIR_TAPS), &setup->taps, c);
    }
    for (uint32_t t = 0; t < tiers_reached(setup->longest); t++) {
        ts_tier_prepare(&convolution->tiers[t], shapes[t], setup, kept);
    }
}

void ts_convolution_init(TsConvolution *convolution, const TsConvolutionSetup *setup,
                         TsConvolutionMemory *memory)
{
    convolution->channels = setup->channels;
    for (uint32_t c = 0; c < setup->channels; c++) {
        convolution->heads[c] = (TsConvolutionHead){
            .taps = ts_buffer_take(&memory->kept[TS_WORKSPACE], TS_FIR_TAPS),
            .recent = ts_buffer_take(&memory->zeroed[TS_WORKSPACE], RECENT_WORDS),
        };
    }
    convolution->tier_count = tiers_reached(setup->longest);
    for (uint32_t t = 0; t < convolution->tier_count; t++) {
        ts_tier_init(&convolution->tiers[t], shapes[t], setup, memory);
    }
}

void ts_convolution_choose(TsConvolution *convolution, TsTaps taps, const TsTick *tick)
{
    convolution->taps = taps;
    for (uint32_t c = 0; c < convolution->channels; c++) {
        fill_head(convolution->heads[c].taps, &taps, c);
    }
    for (uint32_t t = 0; t < convolution->tier_count; t++) {
        ts_tier_replace(&convolution->tiers[t], &convolution->taps, tick);
    }
}

static TsFrac factor_below(TsLog gain, int32_t octaves)
{
    return ts_exp2((TsLog)ts_clamp_wide(gain - ts_product(octaves, TS_OCTAVE), INT32_MIN, 0),
                   TS_FRAC_BITS);
}

/* At rest the factor is above 0.5, and exactly 1 for whole octaves. */
static void tune_gain(TsConvolution *convolution, TsLog gain, TsTick *tick)
{
    const TsLog before = tick->first ? gain : convolution->gain;
    const int32_t octaves = ts_clamp((ts_max(before, gain) + TS_OCTAVE - 1) >> TS_LOG_BITS,
                                     UNITY_SHIFT - 31, UNITY_SHIFT - 1);
    convolution->gain = gain;
    convolution->shift = UNITY_SHIFT - octaves;
    convolution->factor.target = factor_below(before, octaves);
    ts_ramp_to(&convolution->factor, factor_below(gain, octaves), tick);
    tick->again |= before != gain;
}

void ts_convolution_tune(TsConvolution *convolution, uint32_t length, TsLog gain, TsTick *tick)
{
    tune_gain(convolution, gain, tick);
    for (uint32_t t = 0; t < convolution->tier_count; t++) {
        ts_tier_tune(&convolution->tiers[t], length, tick);
    }
}

/* The head's input grows until it is full, and then starts again from what the taps still reach. */
static void play_heads(TsConvolution *convolution, TsWide sums[][TS_BLOCK], const TsBlock *block)
{
    const uint32_t frames = block->span.frames;
    const uint32_t dropped =
        convolution->held + TS_FIR_TAPS + frames > RECENT_FRAMES ? convolution->held : 0;
    convolution->held -= dropped;
    for (uint32_t c = 0; c < block->channels; c++) {
        const TsConvolutionHead *const head = &convolution->heads[c];
        TsSample *const oldest = head->recent + convolution->held;
        if (dropped > 0) {
            ts_block_copy(oldest, oldest + dropped, TS_FIR_TAPS);
        }
        ts_block_copy(oldest + TS_FIR_TAPS, block->in[c], frames);
        TS_FASTEST(ts_fir)(sums[c], head->taps, oldest + 1, frames);
    }
    convolution->held += frames;
}

/* To the nearest, and saturating. In 32-bit words, as neither the Cortex-M7 nor AVX2 has a signed
 * shift of 64 bits. */
TS_INLINE TsVector shifted_down(TsWideVector sum, int32_t bits)
{
    const TsWideVector rounded = ts_v_plus_product(sum, ts_v_all(1), ts_v_all(1 << (bits - 1)));
    const TsVector high = ts_v_word_at(rounded, 32);
    const TsVector low =
        ts_v_shift_down(ts_v_word_at(rounded, 0), bits) | ts_v_shift_up(high, 32 - bits);
    return ts_v_choose(ts_v_differ(high >> bits, low >> 31), (high >> 31) ^ INT32_MAX, low);
}

static void apply_gain(TsSample *out, const TsWide *sums, int32_t shift, TsRamp factor, TsSpan span)
{
    TsVectorRamp k = ts_v_ramp(factor, span);
    TS_VECTOR_LOOP(span.frames, {
        const TsVector x = shifted_down(ts_v_wide_get(sums + i), shift);
        const TsWideVector scaled = ts_v_plus_product(ts_v_wide_all(TS_ONE / 2), x, ts_v_next(&k));
        ts_v_store(out + i, ts_v_limit(ts_v_narrow(scaled)), lanes);
    });
}

void ts_convolve(TsConvolution *convolution, const TsBlock *block)
{
    TsWide sums[TS_MAX_CHANNELS][TS_BLOCK];
    play_heads(convolution, sums, block);
    const TsSpan whole = {block->span.frames, convolution->place % TS_TICK};
    for (uint32_t done = 0; done < whole.frames;) {
        const uint32_t place = convolution->place;
        const TsSpan span = {ts_fewer(whole.frames - done, PIECE - place), place % TS_TICK};
        for (uint32_t t = 0; t < convolution->tier_count; t++) {
            for (uint32_t c = 0; c < block->channels; c++) {
                ts_tier_play(&convolution->tiers[t], c, sums[c] + done, block->in[c] + done, span);
            }
            ts_tier_advance(&convolution->tiers[t], span.frames);
        }
        convolution->place = (place + span.frames) % PIECE;
        done += span.frames;
    }
    for (uint32_t c = 0; c < block->channels; c++) {
        apply_gain(block->out[c], sums[c], convolution->shift, convolution->factor, whole);
    }
}

bool ts_convolution_is_quiet(const TsConvolution *convolution)
{
    for (uint32_t t = 0; t < convolution->tier_count; t++) {
        const TsTier *const tier = &convolution->tiers[t];
        for (uint32_t c = 0; c < convolution->channels; c++) {
            const TsTierOutput *const outputs = tier->channels[c].outputs;
            if (!ts_tier_heard_silence(tier, c) || (outputs[0].factor | outputs[1].factor) != 0) {
                return false;
            }
        }
    }
    return true;
}

/* Every block of every ring is the same, so only the place within a period counts. */
void ts_convolution_skip(TsConvolution *convolution, uint32_t frames)
{
    convolution->place = (convolution->place + frames) % PIECE;
    for (uint32_t t = 0; t < convolution->tier_count; t++) {
        TsTier *const tier = &convolution->tiers[t];
        tier->frame = (tier->frame + frames) % tier->size;
    }
}
