#include "common/dsp/tier.h"

#include "common/dsp/block.h"
#include "common/dsp/tier_job.h"

#define WORDS(type) ((uint32_t)(sizeof(type) / sizeof(int32_t)))

enum {
    RECORDED_BLOCKS = 3,
    PARTITIONS_PER_TRANSFORM = 8, /* multiplying this many costs as much as transforming one */
    TIER_COST = 30,               /* Cortex-M7 instructions a frame, beside the job's */
    PLAY_COST = 12,               /* and for each channel */
};

static uint32_t response_count(const TsImpulse *impulse, uint32_t channels)
{
    return ts_fewer(impulse->channels, channels);
}

/* A period in step with its input has at most one new partition. After a change of length it
 * has many, and transforms them in the time that its result would have taken. */
static TsTierPlan plan(uint32_t partitions, uint32_t missing, uint32_t responses)
{
    if (missing <= 1) {
        return (TsTierPlan){missing * responses, partitions};
    }
    return (TsTierPlan){ts_fewer(missing, 2 + partitions / PARTITIONS_PER_TRANSFORM) * responses,
                        0};
}

static uint32_t spectra_words(uint32_t size, uint32_t count)
{
    return count * ts_tier_stride(size) * WORDS(TsComplex);
}

/* Whole cache lines, so that what follows stays aligned. */
static uint32_t term_words(uint32_t partitions)
{
    return (partitions + 15) / 16 * 16 * WORDS(TsTerm);
}

void ts_tier_count(TsNeeds *needs, TsTierShape shape, const TsImpulse *impulse, uint32_t channels,
                   uint32_t longest)
{
    const uint32_t size = ts_fft_points(shape.passes);
    const uint32_t partitions = ts_tier_partitions(shape, longest);
    const uint32_t responses = response_count(impulse, channels);

    needs->words[TS_RESPONSE_SPECTRA] += responses * spectra_words(size, partitions);
    needs->words[TS_WORKSPACE] +=
        size * (WORDS(TsComplex) + WORDS(TsBinSum)) + term_words(partitions);
    for (uint32_t c = 0; c < channels; c++) {
        needs->words[TS_WORKSPACE] += size * (RECORDED_BLOCKS + 2);
        needs->words[TS_INPUT_SPECTRA + c] += spectra_words(size, partitions + ts_tier_wait(shape));
    }
    needs->instructions +=
        TIER_COST + PLAY_COST * channels +
        ts_more(ts_tier_job_cost(shape.passes, channels, plan(partitions, 1, responses)),
                ts_tier_job_cost(shape.passes, channels, plan(partitions, partitions, responses)));
}

void ts_tier_init(TsTier *tier, TsTierShape shape, const TsImpulse *impulse, uint32_t channels,
                  uint32_t longest, TsBuffer *buffers)
{
    const uint32_t size = ts_fft_points(shape.passes);
    const uint32_t partitions = ts_tier_partitions(shape, longest);
    TsBuffer *const workspace = &buffers[TS_WORKSPACE];
    tier->shape = shape;
    tier->impulse = *impulse;
    tier->size = size;
    tier->channel_count = channels;
    tier->response_count = response_count(impulse, channels);
    tier->ring_size = partitions + ts_tier_wait(shape);
    tier->fft = (TsFft){shape.passes, (void *)ts_buffer_take(workspace, size * WORDS(TsComplex))};
    tier->sums = (void *)ts_buffer_take(workspace, size * WORDS(TsBinSum));
    tier->terms = (void *)ts_buffer_take(workspace, term_words(partitions));

    for (uint32_t c = 0; c < channels; c++) {
        TsTierChannel *const channel = &tier->channels[c];
        channel->recording = ts_buffer_take(workspace, RECORDED_BLOCKS * size);
        channel->outputs[0].values = ts_buffer_take(workspace, size);
        channel->outputs[1].values = ts_buffer_take(workspace, size);
        channel->spectra = (void *)ts_buffer_take(&buffers[TS_INPUT_SPECTRA + c],
                                                  spectra_words(size, tier->ring_size));
        channel->responses = tier->channels[0].responses;
        if (c < tier->response_count) {
            channel->responses = (void *)ts_buffer_take(&buffers[TS_RESPONSE_SPECTRA],
                                                        spectra_words(size, partitions));
        }
    }
    ts_tier_job_start_twiddles(tier);
}

/* The tier's first tap that the wanted length would change, or the tier's end if there is none. */
static uint32_t first_change(const TsTier *tier)
{
    const uint32_t shorter = ts_fewer(tier->length, tier->wanted_length);
    const uint32_t longer = ts_more(tier->length, tier->wanted_length);
    if (shorter == longer || longer <= tier->shape.first_tap) {
        return tier->shape.end_tap;
    }
    const uint32_t first = ts_impulse_fade_start(&tier->impulse, shorter);
    return ts_fewer(ts_more(first, tier->shape.first_tap), tier->shape.end_tap);
}

void ts_tier_tune(TsTier *tier, uint32_t length, TsTick *tick)
{
    tier->wanted_length = length;
    if (tick->first || first_change(tier) == tier->shape.end_tap) {
        tier->length = length;
    }
    const bool ready = tier->length == length && !tier->stale[tier->playing];
    ts_toggle_to(&tier->audible, ready, tick);
    tick->again |= !ready;
}

TS_VECTORISED static void add_scaled(TsWide *out, const int32_t *values, int32_t factor,
                                     uint32_t frames)
{
    for (uint32_t i = 0; i < frames; i++) {
        out[i] += ts_product(values[i], factor);
    }
}

void ts_tier_play(TsTier *tier, uint32_t channel, TsWide *out, const TsSample *in, TsSpan span)
{
    const TsTierChannel *const side = &tier->channels[channel];
    ts_block_copy(side->recording + (tier->filling * tier->size + tier->frame), in, span.frames);

    const TsTierOutput output = side->outputs[tier->playing];
    if (output.factor != 0) {
        int32_t *const values = output.values + tier->frame;
        if (!ts_ramp_rests_at(tier->audible.gain, TS_ONE)) {
            ts_block_scale(values, values, tier->audible.gain, span);
        }
        add_scaled(out, values, output.factor, span.frames);
    }
}

static void start_period(TsTier *tier)
{
    tier->frame = 0;
    tier->playing ^= 1;
    tier->filling = (tier->filling + 1) % RECORDED_BLOCKS;
    tier->newest = (tier->newest + 1) % tier->ring_size;
    tier->heard = ts_fewer(tier->heard + 1, tier->ring_size);

    if (tier->length != tier->wanted_length && ts_toggle_is_off(&tier->audible)) {
        const uint32_t unchanged = (first_change(tier) - tier->shape.first_tap) / tier->size;
        tier->transformed = ts_fewer(tier->transformed, unchanged * tier->response_count);
        tier->length = tier->wanted_length;
        tier->stale[tier->playing] = true;
    }

    const uint32_t reached = tier->heard - ts_fewer(tier->heard, ts_tier_wait(tier->shape));
    const uint32_t partitions = ts_fewer(reached, ts_tier_partitions(tier->shape, tier->length));
    const uint32_t missing = partitions - tier->transformed / tier->response_count;
    const TsTierPlan next = plan(partitions, missing, tier->response_count);
    tier->stale[tier->playing ^ 1] = next.partitions != partitions;
    ts_tier_job_start(tier, next);
}

void ts_tier_advance(TsTier *tier, uint32_t frames)
{
    tier->frame += frames;
    ts_tier_job_work(tier, frames);
    if (tier->frame == tier->size) {
        start_period(tier);
    }
}
