#include "common/dsp/oversampler.h"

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

/* (a + z^-1)/(1 + a·z^-1) for each coefficient. With the pole negative, rounding down shrinks
 * every other sample, so the tail reaches zero. */
static inline TsSample allpasses(TsSample *memory, const TsFrac *coefficients, uint32_t count,
                                 TsSample x)
{
#pragma GCC unroll 4
    for (uint32_t i = 0; i < count; i++) {
        const TsSample y = ts_limit(ts_narrow(ts_product(x - memory[i + 1], coefficients[i]) +
                                              ts_product(memory[i], TS_ONE)));
        memory[i] = x;
        x = y;
    }
    memory[count] = x;
    return x;
}

void ts_upsample(TsOversampler *restrict state, TsSample *out, const TsSample *in, uint32_t frames)
{
    for (uint32_t i = 0; i < frames; i++) {
#pragma GCC unroll 2
        for (uint32_t half = 0; half < 2; half++) {
            const TsSample x = allpasses(state->up_twice[half], up_twice[half], 2, in[i]);
            *out++ = allpasses(state->up_again[0], up_again[0], 1, x);
            *out++ = allpasses(state->up_again[1], up_again[1], 1, x);
        }
    }
}

static inline TsSample halve(TsOversampler *state, const TsSample *pair)
{
    return ts_mean(allpasses(state->down_once[0], down_once[0], 1, pair[1]),
                   allpasses(state->down_once[1], down_once[1], 1, pair[0]));
}

void ts_downsample(TsOversampler *restrict state, TsSample *out, const TsSample *in,
                   uint32_t frames)
{
    for (uint32_t i = 0; i < frames; i++, in += TS_OVERSAMPLING) {
        const TsSample early = halve(state, in);
        const TsSample late = halve(state, in + 2);
        out[i] = ts_mean(allpasses(state->down_again[0], down_again[0], 4, late),
                         allpasses(state->down_again[1], down_again[1], 4, early));
    }
}

/* In its passband a half-band's two paths agree in phase, so the first stands for both. */
void ts_match_phase(TsPhaseMatch *restrict state, TsSample *out, const TsSample *in,
                    uint32_t frames)
{
    for (uint32_t i = 0; i < frames; i++) {
        const TsSample up = allpasses(state->up, up_twice[0], 2, in[i]);
        const TsSample inner = allpasses(state->inner, &inner_delay, 1, up);
        out[i] = allpasses(state->down, down_again[0], 4, inner);
    }
}
