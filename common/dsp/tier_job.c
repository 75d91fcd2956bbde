#include "common/dsp/tier_job.h"

#include "common/dsp/convolution_avx2.h"

enum {
    SILENT = 1000, /* an exponent so high that the spectrum is left out of every sum */
    STEP_COST = 100,
};

/* What a step counts its work in. */
typedef enum {
    POINTS,
    BUTTERFLIES,
    GROUPS,
    PARTITIONS,
    PRODUCTS, /* points, each of which costs as much again for every partition */
} Unit;

struct TsTierStep {
    void (*work)(TsTier *tier, TsRun run); /* NULL ends a task */
    bool (*finish)(TsTier *tier);          /* may be NULL; false drops the rest of the task */
    Unit unit;
    uint32_t cost; /* Cortex-M7 instructions a unit */
};

static uint32_t unit_count(const TsTierStep *step, uint32_t passes, uint32_t partitions)
{
    switch (step->unit) {
    case BUTTERFLIES:
        return ts_fft_butterflies(passes);
    case GROUPS:
        return ts_fft_groups(passes);
    case PARTITIONS:
        return partitions;
    default:
        return ts_fft_points(passes);
    }
}

static uint32_t unit_cost(const TsTierStep *step, uint32_t partitions)
{
    return step->unit == PRODUCTS ? step->cost * (partitions + 2) : step->cost;
}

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

static void make_twiddles(TsTier *tier, TsRun run)
{
    ts_fft_prepare(&tier->fft, run);
}

/* Transforming a block, of taps or of input. */

static void take_taps(TsTier *tier, TsRun run)
{
    const TsImpulse *const impulse = &tier->impulse;
    const uint32_t side = tier->transformed % tier->response_count;
    const uint32_t partition = tier->transformed / tier->response_count;
    const uint32_t start = tier->shape.first_tap + partition * tier->size;
    const uint32_t length = tier->length;
    const uint32_t fade_start = ts_impulse_fade_start(impulse, length);
    const uint32_t fade_step = TS_ONE / (length - fade_start + 1);

    TsComplex *const points =
        tier->channels[side].responses + (size_t)partition * ts_tier_stride(tier->size);
    for (uint32_t n = start + run.first; n < start + run.first + run.count; n++) {
        TsFrac tap = n < length ? impulse->taps[n * impulse->channels + side] : 0;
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
    ts_spectrum_pair(tier->job.points, channel->recording + (tier->filling + 1) % 3 * size,
                     channel->recording + (tier->filling + 2) % 3 * size, run);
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
    const uint32_t wait = ts_tier_wait(tier->shape);
    int32_t loudest = run.first == 0 ? SILENT : job->exponent;
    for (uint32_t p = run.first; p < run.first + run.count; p++) {
        const uint32_t input = past(tier, wait + p);
        const uint32_t response = p * ts_tier_stride(tier->size);
        const int32_t exponent = inputs[input].re + responses[response].re;
        tier->terms[p] = (TsTerm){input, response, (uint32_t)exponent};
        loudest = ts_min(loudest, exponent);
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

static const TsTierStep twiddle_task[] = {
    {make_twiddles, NULL, GROUPS, 250},
    {NULL},
};

/* The spectrum is lifted again, since the terms' shifts take their bits from it. */
static const TsTierStep partition_task[] = {
    {take_taps, NULL, POINTS, 16},
    {weigh, choose_lift, POINTS, 15},
    {transform, count_drop, BUTTERFLIES, 80},
    {weigh, choose_lift, POINTS, 15},
    {lift, NULL, POINTS, 10},
    {NULL},
};

static const TsTierStep input_task[] = {
    {take_input, NULL, POINTS, 6},
    {weigh, choose_lift, POINTS, 15},
    {transform, count_drop, BUTTERFLIES, 80},
    {NULL},
};

static const TsTierStep result_task[] = {
    {list_terms, leave_headroom, PARTITIONS, 20},
    {align_terms, NULL, PARTITIONS, 13},
    {multiply, NULL, PRODUCTS, 13},
    {weigh_sums, choose_narrowing, POINTS, 15},
    {narrow, NULL, POINTS, 14},
    {transform_back, count_drop, BUTTERFLIES, 84},
    {give_result, NULL, POINTS, 7},
    {NULL},
};

static uint32_t task_cost(const TsTierStep *step, uint32_t passes, uint32_t partitions)
{
    uint32_t cost = 0;
    for (; step->work != NULL; step++) {
        cost += STEP_COST + unit_count(step, passes, partitions) * unit_cost(step, partitions);
    }
    return cost / ts_fft_points(passes) + 1;
}

uint32_t ts_tier_job_cost(uint32_t passes, uint32_t channels, TsTierPlan plan)
{
    uint32_t cost = channels * task_cost(input_task, passes, 0);
    if (plan.partitions > 0) {
        cost += channels * task_cost(result_task, passes, plan.partitions);
    }
    if (plan.new_partitions > 0) {
        cost += plan.new_partitions * task_cost(partition_task, passes, 0);
    }
    return cost;
}

static void start_task(TsTierJob *job, const TsTierStep *task)
{
    job->task = task;
    job->step = task;
    job->exponent = 0;
    job->term_count = 0;
    job->weight = (TsWeight){0, 0};
}

/* New partitions come first, then each channel's input and its result. */
static void next_task(TsTier *tier)
{
    TsTierJob *const job = &tier->job;
    if (job->task == partition_task || job->task == input_task) {
        job->points[tier->size].re = job->exponent;
    }
    if (job->task == partition_task) {
        tier->transformed++;
        job->new_partitions--;
    } else if (job->task == input_task && job->partitions > 0) {
        start_task(job, result_task);
        return;
    } else {
        job->channel = job->task == twiddle_task ? tier->channel_count : job->channel + 1;
    }
    if (job->channel == tier->channel_count) {
        job->step = NULL;
    } else {
        start_task(job, job->new_partitions > 0 ? partition_task : input_task);
    }
}

void ts_tier_job_start_twiddles(TsTier *tier)
{
    tier->job.pace = task_cost(twiddle_task, tier->shape.passes, 0);
    start_task(&tier->job, twiddle_task);
}

void ts_tier_job_start(TsTier *tier, TsTierPlan plan)
{
    TsTierJob *const job = &tier->job;
    job->new_partitions = plan.new_partitions;
    job->partitions = plan.partitions;
    job->channel = 0;
    job->credit = 0;
    job->pace = ts_tier_job_cost(tier->shape.passes, tier->channel_count, plan);
    for (uint32_t c = 0; c < tier->channel_count; c++) {
        tier->channels[c].outputs[tier->playing ^ 1].factor = 0;
    }
    start_task(job, plan.new_partitions > 0 ? partition_task : input_task);
}

void ts_tier_job_work(TsTier *tier, uint32_t frames)
{
    TsTierJob *const job = &tier->job;
    job->credit =
        tier->frame == tier->size ? INT32_MAX : job->credit + (int32_t)(job->pace * frames);
    while (job->step != NULL && job->credit > 0) {
        const TsTierStep *const step = job->step;
        const uint32_t units = unit_count(step, tier->shape.passes, job->partitions);
        const uint32_t cost = unit_cost(step, job->partitions);
        const uint32_t afforded = ((uint32_t)job->credit / cost / TS_FFT_GRAIN + 1) * TS_FFT_GRAIN;
        const TsRun run = {job->done, ts_fewer(afforded, units - job->done)};
        step->work(tier, run);
        job->credit -= (int32_t)(run.count * cost);
        job->done += run.count;
        if (job->done == units) {
            job->credit -= STEP_COST;
            job->done = 0;
            job->step++;
            if ((step->finish != NULL && !step->finish(tier)) || job->step->work == NULL) {
                next_task(tier);
            }
        }
    }
}
