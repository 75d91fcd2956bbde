#include "common/dsp/convolution/tier_job.h"

#include "common/dsp/convolution/tier_tasks.h"

enum {
    STEP_COST = 100 /* the effort of going from one step to the next */
};

static uint32_t unit_count(const TsTierStep *step, uint32_t passes, uint32_t partitions)
{
    switch (step->unit) {
    case TS_BUTTERFLIES:
        return ts_fft_butterflies(passes);
    case TS_PARTITIONS:
        return partitions;
    default:
        return ts_fft_points(passes);
    }
}

static uint32_t unit_cost(const TsTierStep *step, uint32_t partitions)
{
    return step->unit == TS_PRODUCTS ? step->cost * (partitions + 2) : step->cost;
}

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
    uint32_t cost = channels * task_cost(ts_input_task, passes, 0);
    if (plan.partitions > 0) {
        cost += channels * task_cost(ts_result_task, passes, plan.partitions);
    }
    if (plan.new_partitions > 0) {
        cost += plan.new_partitions * task_cost(ts_partition_task, passes, 0);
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
    if (job->task == ts_partition_task || job->task == ts_input_task) {
        job->points[tier->size].re = job->exponent;
    }
    if (job->task == ts_partition_task) {
        tier->transformed++;
        job->new_partitions--;
    } else if (job->task == ts_input_task && job->partitions > 0) {
        start_task(job, ts_result_task);
        return;
    } else {
        job->channel++;
    }
    if (job->channel == tier->channel_count) {
        job->step = NULL;
    } else {
        start_task(job, job->new_partitions > 0 ? ts_partition_task : ts_input_task);
    }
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
    start_task(job, plan.new_partitions > 0 ? ts_partition_task : ts_input_task);
}

/* Does as much of the step in hand as the credit allows, and at least some. */
static void spend_credit(TsTier *tier)
{
    TsTierJob *const job = &tier->job;
    const TsTierStep *const step = job->step;
    const uint32_t units = unit_count(step, tier->shape.passes, job->partitions);
    const uint32_t cost = unit_cost(step, job->partitions);
    TsRun run = {job->done, units - job->done};
    if (run.count * cost > (uint32_t)job->credit) {
        run.count =
            ts_fewer(run.count, ((uint32_t)job->credit / cost / TS_FFT_GRAIN + 1) * TS_FFT_GRAIN);
    }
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

void ts_tier_job_transform(TsTier *tier, uint32_t partitions)
{
    ts_tier_job_start(tier, (TsTierPlan){.new_partitions = partitions});
    while (tier->job.new_partitions > 0) {
        tier->job.credit = INT32_MAX;
        spend_credit(tier);
    }
}

void ts_tier_job_work(TsTier *tier, uint32_t frames)
{
    TsTierJob *const job = &tier->job;
    job->credit =
        tier->frame == tier->size ? INT32_MAX : job->credit + (int32_t)(job->pace * frames);
    while (job->step != NULL && job->credit > 0) {
        spend_credit(tier);
    }
}
