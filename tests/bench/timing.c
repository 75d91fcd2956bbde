#include "tests/bench/timing.h"

#include "tests/bench/bench.h"

#include <math.h>
#include <string.h>
#include <time.h>

enum {
    USUAL_BLOCK = 128,
    SHORT_BLOCK = 16,
    TICK_OFFSET = 5,
    LONGEST_TAIL_SECONDS = 40,
};

/* As in a DAW, the ports stay on the same buffers, and the host copies audio in. */
static _Alignas(64) float buffers[2 * TS_HOSTED_CHANNELS][USUAL_BLOCK];
static float *const in[] = {buffers[0], buffers[1]};
static float *const out[] = {buffers[2], buffers[3]};

static double now(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

TsTiming ts_timing_new(TsHosted *hosted, const char *knob, bool has_ticks)
{
    TsTiming timing = {hosted,
                       ts_hosted_control(hosted, knob),
                       has_ticks,
                       {0},
                       g_array_new(FALSE, FALSE, sizeof(double))};
    for (int i = 0; i < TS_SCENARIOS; i++) {
        timing.best[i] = HUGE_VAL;
    }
    return timing;
}

static void note_block(TsTiming *timing, guint block, double time)
{
    if (block == timing->best_blocks->len) {
        g_array_append_val(timing->best_blocks, time);
    }
    double *const best = &g_array_index(timing->best_blocks, double, block);
    *best = fmin(*best, time);
}

static double slowest_block(const TsTiming *timing)
{
    double slowest = 0;
    for (guint i = 0; i < timing->best_blocks->len; i++) {
        slowest = fmax(slowest, g_array_index(timing->best_blocks, double, i));
    }
    return slowest;
}

void ts_timing_play(TsTiming *timing, TsScenario scenario, const TsSignal *audio)
{
    const uint32_t frames =
        scenario == TS_SHORT || scenario == TS_SHORT_OFF_TICK ? SHORT_BLOCK : USUAL_BLOCK;
    const guint blocks = (guint)(audio->frames / frames);
    const float setting = timing->knob != NULL ? *timing->knob : 0;

    ts_hosted_connect(timing->hosted, in, out, 0);
    const double start = now(CLOCK_PROCESS_CPUTIME_ID);
    for (guint block = 0; block < blocks; block++) {
        for (uint32_t c = 0; c < MIN(timing->hosted->input_count, TS_HOSTED_CHANNELS); c++) {
            memcpy(in[c], audio->at[c] + (size_t)block * frames, frames * sizeof(float));
        }
        if (scenario == TS_IN_MOTION && timing->knob != NULL) {
            *timing->knob = setting * (1 - 0.2F * sinf((float)block / 30));
        }
        const double block_start = scenario == TS_WORST ? now(CLOCK_MONOTONIC) : 0;
        ts_hosted_process(timing->hosted, frames);
        if (scenario == TS_WORST) {
            note_block(timing, block, (now(CLOCK_MONOTONIC) - block_start) / frames);
        }
    }
    const double mean = (now(CLOCK_PROCESS_CPUTIME_ID) - start) / blocks / frames;
    timing->best[scenario] =
        scenario == TS_WORST ? slowest_block(timing) : fmin(timing->best[scenario], mean);
    if (timing->knob != NULL) {
        *timing->knob = setting;
    }
}

void ts_timing_round(TsTiming *timing, const TsSignal *audio)
{
    ts_timing_play(timing, TS_SHORT, audio);
    ts_timing_play(timing, TS_WORST, audio);
    ts_timing_play(timing, TS_IN_MOTION, audio);
    ts_timing_play(timing, TS_USUAL, audio); /* in which the glides end */
    ts_timing_play(timing, TS_USUAL, audio);
    if (timing->has_ticks) {
        ts_hosted_process(timing->hosted, TICK_OFFSET);
        ts_timing_play(timing, TS_OFF_TICK, audio);
        ts_timing_play(timing, TS_SHORT_OFF_TICK, audio);
        ts_hosted_process(timing->hosted, USUAL_BLOCK - TICK_OFFSET);
    } else {
        timing->best[TS_OFF_TICK] = timing->best[TS_USUAL];
        timing->best[TS_SHORT_OFF_TICK] = timing->best[TS_SHORT];
    }
}

double ts_timing_silence(const TsTiming *timing, int rounds)
{
    memset(buffers, 0, sizeof buffers);
    ts_hosted_connect(timing->hosted, in, out, 0);
    double best = HUGE_VAL;
    for (int second = -LONGEST_TAIL_SECONDS; second < rounds; second++) {
        const double start = now(CLOCK_PROCESS_CPUTIME_ID);
        for (int done = 0; done < TS_BENCH_RATE; done += USUAL_BLOCK) {
            ts_hosted_process(timing->hosted, USUAL_BLOCK);
        }
        const double time = (now(CLOCK_PROCESS_CPUTIME_ID) - start) / TS_BENCH_RATE;
        best = second >= 0 ? fmin(best, time) : best;
    }
    return best;
}

void ts_timing_clear(TsTiming *timing)
{
    g_array_unref(timing->best_blocks);
}
