#include "tests/bench/timing.h"

#include <math.h>
#include <string.h>
#include <time.h>

enum {
    USUAL_BLOCK = 128,
    SHORT_BLOCK = 16
};

static double now(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

TsTiming ts_timing_new(TsHosted *hosted, const char *knob)
{
    TsTiming timing = {
        hosted, ts_hosted_control(hosted, knob), {0}, g_array_new(FALSE, FALSE, sizeof(double))};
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

/* As in a DAW, the ports stay on the same buffers, and the host copies audio in. */
static void play(TsTiming *timing, TsScenario scenario, const TsSignal *audio)
{
    static float buffers[2 * TS_HOSTED_CHANNELS][USUAL_BLOCK];
    float *const in[] = {buffers[0], buffers[1]};
    float *const out[] = {buffers[2], buffers[3]};
    const uint32_t frames = scenario == TS_SHORT ? SHORT_BLOCK : USUAL_BLOCK;
    const guint blocks = (guint)(audio->frames / frames);
    const float setting = timing->knob != NULL ? *timing->knob : 0;

    memset(buffers, 0, sizeof buffers);
    ts_hosted_connect(timing->hosted, in, out, 0);
    const double start = now(CLOCK_PROCESS_CPUTIME_ID);
    for (guint block = 0; block < blocks; block++) {
        for (uint32_t c = 0;
             scenario != TS_TAIL && c < MIN(timing->hosted->input_count, TS_HOSTED_CHANNELS); c++) {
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
    /* The tail follows steady playing, by when the glides have ended. */
    static const TsScenario order[] = {TS_USUAL, TS_SHORT, TS_WORST, TS_IN_MOTION, TS_TAIL};
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++) {
        if (order[i] == TS_TAIL) {
            play(timing, TS_USUAL, audio);
        }
        play(timing, order[i], audio);
    }
}

void ts_timing_clear(TsTiming *timing)
{
    g_array_unref(timing->best_blocks);
}
