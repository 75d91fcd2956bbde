#include "common/dsp/convolution/tier_tasks.h"

#include "common/dsp/convolution/convolution_avx2.h"

enum {
    SILENT = 1000 /* an exponent so high that the spectrum is left out of every sum */
};

static const TsTierChannel *channel_in_hand(const TsTier *tier)
{
    return &tier->channels[tier->job.channel];
}

static TsTierOutput *output_in_hand(TsTier *tier)
{
    return &tier->channels[tier->job.channel].outputs[tier->playing ^ 1];
}

/* Where the input spectrum of `age` blocks ago starts. */
static uint32_t past(const TsTier *tier, uint32_t age)
{
    const uint32_t place = tier->newest - age + (age > tier->newest ? tier->ring_size : 0);
    return place * ts_tier_stride(tier->size);
}

bool ts_tier_heard_silence(const TsTier *tier, uint32_t channel)
{
    return tier->channels[channel].spectra[past(tier, 1) + tier->size].re == SILENT;
}

/* Transforming a block, of taps or of input. */

static void take_taps(TsTier *tier, TsRun run)
{
    const TsTaps taps = tier->taps;
    const uint32_t side = tier->transformed % tier->response_count;
    const uint32_t partition = tier->transformed / tier->response_count;
    const uint32_t start = tier->shape.first_tap + partition * tier->size;
    const uint32_t length = tier->length;
    const uint32_t fade_start = ts_taps_fade_start(&taps, length);
    const uint32_t fade_step = TS_ONE / (length - fade_start + 1);

    TsComplex *const points =
        tier->channels[side].responses + (size_t)partition * ts_tier_stride(tier->size);
    for (uint32_t n = start + run.first; n < start + run.first + run.count; n++) {
        TsFrac tap = n < length ? ts_tap_at(&taps, side, n) : 0;
        if (n >= fade_start && n < length) {
            tap = ts_mul(tap, (TsFrac)((length - n) * fade_step));
        }
        points[n - start] = (TsComplex){tap, 0};
    }
    tier->job.points = points;
}

static void take_input(TsTier *tier, TsRun run)
{
    const TsTierChannel *const channel = channel_in_hand(tier);
    const size_t size = tier->size;
    tier->job.points = channel->spectra + past(tier, 0);
    ts_spectrum_pair(tier->job.points,
                     channel->recording + (tier->filling + 1) % TS_RECORDED_BLOCKS * size,
                     channel->recording + (tier->filling + 2) % TS_RECORDED_BLOCKS * size, run);
}

static void weigh(TsTier *tier, TsRun run)
{
    ts_spectrum_weigh(&tier->job.weight, tier->job.points, run);
}

/* With a margin for a transform's own rounding. */
static int32_t bits_for(uint64_t magnitude)
{
    return ts_bit_length(magnitude + magnitude / 64);
}

/* The more points carry weight, the more a transform can grow. */
static uint32_t drop_for(const TsTier *tier, int32_t total_bits)
{
    return (uint32_t)ts_clamp(total_bits - TS_FFT_SUM_BITS, 0, 2 * (int32_t)tier->shape.passes);
}

static bool choose_lift(TsTier *tier)
{
    TsTierJob *const job = &tier->job;
    const TsWeight weight = job->weight;
    const int32_t room = ts_max(TS_FFT_FORWARD_BITS - bits_for(weight.peak), 0);
    job->scale = (TsFftScale){(uint32_t)room, drop_for(tier, bits_for(weight.total) + room)};
    job->exponent = weight.peak == 0 ? SILENT : job->exponent + room;
    job->weight = (TsWeight){0, 0};
    return weight.peak != 0;
}

static void lift(TsTier *tier, TsRun run)
{
    ts_spectrum_lift(tier->job.points, tier->job.scale.lift, run);
}

static void transform(TsTier *tier, TsRun run)
{
    ts_fft_forward(&tier->fft, tier->job.points, tier->job.scale, run);
}

static bool count_drop(TsTier *tier)
{
    tier->job.exponent -= (int32_t)tier->job.scale.drop;
    return true;
}

/* Making a result. Each term is shifted into line with the loudest. */

static void list_terms(TsTier *tier, TsRun run)
{
    TsTierJob *const job = &tier->job;
    const TsComplex *const inputs = channel_in_hand(tier)->spectra + tier->size;
    const TsComplex *const responses = channel_in_hand(tier)->responses + tier->size;
    const uint32_t stride = ts_tier_stride(tier->size);
    const uint32_t last = (tier->ring_size - 1) * stride;
    uint32_t input = past(tier, ts_tier_wait(tier->shape) + run.first);
    uint32_t response = run.first * stride;
    int32_t loudest = run.first == 0 ? SILENT : job->exponent;
    TsTerm *const terms = tier->terms + run.first;
    for (TsTerm *term = terms; term < terms + run.count; term++) {
        const int32_t exponent = inputs[input].re + responses[response].re;
        *term = (TsTerm){input, response, (uint32_t)exponent};
        loudest = ts_min(loudest, exponent);
        input = input == 0 ? last : input - stride;
        response += stride;
    }
    job->exponent = loudest;
}

/* A product stays below 2^62, and so does the sum of 2^n of them with n bits to spare. */
static bool leave_headroom(TsTier *tier)
{
    TsTierJob *const job = &tier->job;
    const bool sounds = job->exponent < SILENT / 2;
    job->exponent -= ts_bit_length(job->partitions - 1);
    return sounds;
}

static void align_terms(TsTier *tier, TsRun run)
{
    TsTierJob *const job = &tier->job;
    TsTerm *kept = tier->terms + job->term_count;
    const int32_t exponent = job->exponent;
    for (uint32_t p = run.first; p < run.first + run.count; p++) {
        TsTerm term = tier->terms[p];
        term.shift = (uint32_t)((int32_t)term.shift - exponent);
        if (term.shift < TS_FFT_FORWARD_BITS) {
            *kept++ = term;
        }
    }
    job->term_count = (uint32_t)(kept - tier->terms);
}

static void multiply(TsTier *tier, TsRun run)
{
    const TsTierChannel *const channel = channel_in_hand(tier);
    const TsProducts products = {channel->spectra, channel->responses, tier->terms,
                                 tier->job.term_count};
    TS_FASTEST(ts_spectrum_multiply)(tier->sums, &products, run);
}

static void weigh_sums(TsTier *tier, TsRun run)
{
    ts_spectrum_weigh_sums(&tier->job.weight, tier->sums, run);
}

static bool choose_narrowing(TsTier *tier)
{
    TsTierJob *const job = &tier->job;
    const int32_t excess = bits_for(job->weight.peak) - TS_FFT_SUM_BITS;
    job->narrowing = (uint32_t)(32 + excess);
    job->scale = (TsFftScale){0, drop_for(tier, bits_for(job->weight.total) - excess)};
    job->exponent -= 32 + excess;
    return true;
}

/* The oldest input has met its last partition, so its place is free to work in. */
static void narrow(TsTier *tier, TsRun run)
{
    tier->job.points = channel_in_hand(tier)->spectra + past(tier, tier->ring_size - 1);
    ts_spectrum_narrow(tier->job.points, tier->sums, tier->job.narrowing, run);
}

static void transform_back(TsTier *tier, TsRun run)
{
    ts_fft_inverse(&tier->fft, tier->job.points, tier->job.scale, run);
}

/* There and back, plain sums multiply by N. */
static void give_result(TsTier *tier, TsRun run)
{
    const int32_t shift = -tier->job.exponent - 2 * (int32_t)tier->shape.passes - TS_CONVOLVED_DROP;
    TsTierOutput *const output = output_in_hand(tier);
    output->factor = 1 << ts_clamp(shift, 0, 30);
    ts_spectrum_unpair(output->values, tier->job.points, (uint32_t)ts_clamp(-shift, 0, 30), run);
}

/* The spectrum is lifted again, since the terms' shifts take their bits from it. */
const TsTierStep ts_partition_task[] = {
    {take_taps, NULL, TS_POINTS, 16},
    {weigh, choose_lift, TS_POINTS, 15},
    {transform, count_drop, TS_BUTTERFLIES, 80},
    {weigh, choose_lift, TS_POINTS, 15},
    {lift, NULL, TS_POINTS, 10},
    {.work = NULL},
};

const TsTierStep ts_input_task[] = {
    {take_input, NULL, TS_POINTS, 6},
    {weigh, choose_lift, TS_POINTS, 15},
    {transform, count_drop, TS_BUTTERFLIES, 80},
    {.work = NULL},
};

const TsTierStep ts_result_task[] = {
    {list_terms, leave_headroom, TS_PARTITIONS, 20},
    {align_terms, NULL, TS_PARTITIONS, 13},
    {multiply, NULL, TS_PRODUCTS, 13},
    {weigh_sums, choose_narrowing, TS_POINTS, 15},
    {narrow, NULL, TS_POINTS, 14},
    {transform_back, count_drop, TS_BUTTERFLIES, 84},
    {give_result, NULL, TS_POINTS, 7},
    {.work = NULL},
};
