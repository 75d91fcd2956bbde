#include "common/dsp/pitch/strobe.h"

enum {
    /* A span belongs to the same note if it is within either of these. */
    STEADY_PART = 300, /* 6 cents */
    STEADY_MILLIHERTZ = 500,

    SAME_PARTIAL = 32, /* about half a semitone */
};

static bool within(TsPhase a, TsPhase b, TsPhase distance)
{
    return a - b + distance <= 2 * distance;
}

/* The weights form a bell. A flat mean would keep the wobble of the first and the last phase. */
static TsPhase weighted_mean(const TsStrobe *self)
{
    uint64_t sum = 0;
    uint32_t total = 0;
    for (uint32_t i = 0; i < self->count; i++) {
        const uint32_t weight = (i + 1) * (self->count - i) * (i + 2) * (self->count + 1 - i);
        sum += (uint64_t)self->steps[i] * weight;
        total += weight;
    }
    return (TsPhase)(sum / total);
}

/* The mean step since the last sighting. The newer one's own step counts the whole turns. */
static TsPhase span_to(const TsStrobe *self, TsSighting sighting)
{
    const uint32_t samples = sighting.when - self->last.when;
    const int32_t extra = (int32_t)(sighting.phase - self->last.phase - samples * sighting.step);
    return sighting.step + (TsPhase)(extra / (int32_t)samples);
}

TsPhase ts_strobe_follow(TsStrobe *strobe, TsSighting sighting, uint32_t rate)
{
    const TsPhase slack =
        ts_more(sighting.step / STEADY_PART, UINT32_MAX / rate / 1000 * STEADY_MILLIHERTZ);
    const bool follows = (int32_t)(sighting.when - strobe->last.when) > 0 &&
                         within(sighting.step, strobe->last.step, sighting.step / SAME_PARTIAL);
    const TsPhase span = follows ? span_to(strobe, sighting) : 0;
    if (follows && within(span, strobe->step, slack)) {
        __builtin_memmove(strobe->steps + 1, strobe->steps, sizeof(strobe->steps) - sizeof(span));
        strobe->steps[0] = span;
        strobe->count = ts_fewer(strobe->count, TS_STROBE_SPANS - 1) + 1;
        strobe->step = weighted_mean(strobe);
    } else {
        strobe->count = 0;
        strobe->step = sighting.step;
    }
    strobe->last = sighting;
    return strobe->step;
}
