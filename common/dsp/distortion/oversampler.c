#include "common/dsp/distortion/oversampler.h"

#include "common/dsp/loop.h"
#include "common/dsp/rare.h"

#include <stddef.h>

/* Elliptic half-bands. Their transition bands are 0.2, 0.35, 0.25 and 0.02 of the higher rate. */
static const TsFrac up_twice[2][2] = {
    {TS_FRAC(0.049551035), TS_FRAC(0.426736689)},
    {TS_FRAC(0.193570326), TS_FRAC(0.767070073)},
};
static const TsFrac up_again[2][1] = {
    {TS_FRAC(0.115747255)},
    {TS_FRAC(0.546742102)},
};
static const TsFrac down_once[2][1] = {
    {TS_FRAC(0.138024994)},
    {TS_FRAC(0.584683257)},
};
static const TsFrac down_again[2][4] = {
    {TS_FRAC(0.057517185), TS_FRAC(0.392204435), TS_FRAC(0.713911428), TS_FRAC(0.904270154)},
    {TS_FRAC(0.205933032), TS_FRAC(0.569338783), TS_FRAC(0.822958357), TS_FRAC(0.969458154)},
};

/* What the inner stages and the shaper add: about a quarter of a frame. */
static const TsFrac inner_delay = TS_FRAC(0.6);

bool ts_oversampler_is_empty(const TsOversampler *state)
{
    return __builtin_memcmp(state, &(TsOversampler){.up_twice = {{0}}}, sizeof *state) == 0;
}

bool ts_phase_match_is_empty(const TsPhaseMatch *state)
{
    return __builtin_memcmp(state, &(TsPhaseMatch){.up = {0}}, sizeof *state) == 0;
}

bool ts_doubler_is_empty(const TsDoubler *state)
{
    return __builtin_memcmp(state, &(TsDoubler){.up = {{0}}}, sizeof *state) == 0;
}

/* (a + z^-1)/(1 + a·z^-1) for each coefficient. The format's headroom stands in for saturation.
 * With the pole negative, rounding down shrinks every other sample, so the tail reaches zero. */
static inline TsLooped allpasses(TsLooped *memory, const TsFrac *coefficients, uint32_t count,
                                 TsLooped x)
{
    TS_UNROLL(4)
    for (uint32_t i = 0; i < count; i++) {
        const TsLooped y =
            memory[i] + 2 * ts_looped_mul_high(x - memory[i + 1], 2 * (TsLooped)coefficients[i]);
        memory[i] = x;
        x = y;
    }
    memory[count] = x;
    return x;
}

/* ts_mean(), without narrowing. */
static inline TsLooped mean(TsLooped a, TsLooped b)
{
    return (a + b) >> 1;
}

static inline TsOversampled from_sample(TsSample x)
{
    return ts_reformat(x, TS_SAMPLE_BITS, TS_OVERSAMPLED_BITS);
}

static inline TsSample to_sample(TsLooped x)
{
    return ts_reformat(TS_SATURATE_RARE(x, TS_OVERSAMPLED_BITS + 4), TS_OVERSAMPLED_BITS,
                       TS_SAMPLE_BITS);
}

TS_INLINE TsLooped double_once(TsOversampler *state, uint32_t path, TsSample in)
{
    return allpasses(state->up_twice[path], up_twice[path], 2, from_sample(in));
}

TS_INLINE void double_again(TsOversampler *state, TsOversampled *two, TsLooped x)
{
    two[0] = (TsOversampled)allpasses(state->up_again[0], up_again[0], 1, x);
    two[1] = (TsOversampled)allpasses(state->up_again[1], up_again[1], 1, x);
}

TS_INLINE TsLooped halve_once(TsOversampler *state, const TsOversampled *two)
{
    return mean(allpasses(state->down_once[0], down_once[0], 1, two[1]),
                allpasses(state->down_once[1], down_once[1], 1, two[0]));
}

TS_INLINE TsSample halve_again(TsOversampler *state, TsLooped early, TsLooped late)
{
    return to_sample(mean(allpasses(state->down_again[0], down_again[0], 4, late),
                          allpasses(state->down_again[1], down_again[1], 4, early)));
}

/* On the Cortex-M7 each stage has a loop of its own, so that its state stays in registers. Larger
 * processors would wait on each recursion in turn, and do best with both in one loop. */
void ts_upsample(TsOversampler *restrict state, TsOversampled *restrict out, const TsSample *in,
                 uint32_t frames)
{
    TsOversampled *const end = out + (size_t)TS_OVERSAMPLING * frames;
    TS_UNROLL(2)
    for (TsOversampled *four = out; four < end; four += 4) {
        const TsLooped early = double_once(state, 0, *in);
        const TsLooped late = double_once(state, 1, *in++);
        if (TS_HAS_VECTORS) {
            double_again(state, four, early);
            double_again(state, four + 2, late);
        } else {
            four[0] = (TsOversampled)early;
            four[2] = (TsOversampled)late;
        }
    }
    if (!TS_HAS_VECTORS) {
        TS_UNROLL(4)
        for (TsOversampled *two = out; two < end; two += 2) {
            double_again(state, two, two[0]);
        }
    }
}

void ts_downsample(TsOversampler *restrict state, TsSample *restrict out,
                   TsOversampled *restrict in, uint32_t frames)
{
    TsOversampled *const end = in + (size_t)TS_OVERSAMPLING * frames;
    if (!TS_HAS_VECTORS) {
        TS_UNROLL(4)
        for (TsOversampled *two = in; two < end; two += 2) {
            two[0] = (TsOversampled)halve_once(state, two);
        }
    }
    TS_UNROLL(2)
    for (TsOversampled *four = in; four < end; four += 4) {
        const TsLooped early = TS_HAS_VECTORS ? halve_once(state, four) : four[0];
        const TsLooped late = TS_HAS_VECTORS ? halve_once(state, four + 2) : four[2];
        *out++ = halve_again(state, early, late);
    }
}

void ts_double_rate(TsDoubler *restrict state, int32_t *restrict out, const int32_t *in,
                    uint32_t count)
{
    for (size_t i = 0; i < count; i++) {
        out[2 * i] = TS_SATURATE_RARE(allpasses(state->up[0], up_again[0], 1, in[i]), 30);
        out[2 * i + 1] = TS_SATURATE_RARE(allpasses(state->up[1], up_again[1], 1, in[i]), 30);
    }
}

void ts_halve_rate(TsDoubler *restrict state, TsOversampled *restrict out, const TsOversampled *in,
                   uint32_t count)
{
    for (size_t i = 0; i < count; i++) {
        out[i] = (TsOversampled)mean(allpasses(state->down[0], up_again[0], 1, in[2 * i + 1]),
                                     allpasses(state->down[1], up_again[1], 1, in[2 * i]));
    }
}

/* In its passband a half-band's two paths agree in phase, so the first stands for both. */
void ts_match_phase(TsPhaseMatch *restrict state, TsSample *out, const TsSample *in,
                    uint32_t frames)
{
    for (uint32_t i = 0; i < frames; i++) {
        const TsLooped up = allpasses(state->up, up_twice[0], 2, from_sample(in[i]));
        const TsLooped inner = allpasses(state->inner, &inner_delay, 1, up);
        out[i] = to_sample(allpasses(state->down, down_again[0], 4, inner));
    }
}
