#include "common/engine/glide.h"

#include "common/dsp/maths.h"
#include "common/dsp/tick.h"

enum {
    ARRIVED = 1 << 11, /* about a 100,000th of the range */
};

/* The time constant of each lag. */
static const uint8_t lag_ms[TS_MOTION_STEP] = {
    [TS_MOTION_GLIDE] = 12, [TS_MOTION_SLOW_GLIDE] = 60, [TS_MOTION_QUICK_GLIDE] = 3};

static int32_t position_of(const TsGlide *glide, TsValue value)
{
    return glide->spread == 0 ? ts_log2(value, 0) : value * (int32_t)glide->spread;
}

void ts_glide_init(TsGlide *glide, const TsControl *control, TsValue target)
{
    const TsMotion motion = ts_control_is_continuous(control) ? control->motion : TS_MOTION_STEP;
    *glide = (TsGlide){.target = target, .motion = (uint8_t)motion};
    if (control->scale != TS_SCALE_LOG) {
        /* A linear position is the value scaled up to fill 29 bits. */
        const int32_t spread =
            (TS_ONE / 2) / ts_max(ts_abs(control->minimum), ts_abs(control->maximum));
        glide->spread = (uint32_t)spread & 0xFFFFFFU;
    }
    glide->goal = position_of(glide, target);
}

void ts_glide_aim(TsGlide *glide, TsValue target)
{
    const int32_t goal = position_of(glide, target);
    if (glide->motion != TS_MOTION_STEP) {
        glide->lag[0] += glide->goal - goal;
        glide->lag[1] += glide->goal - goal;
    }
    glide->target = target;
    glide->goal = goal;
}

TsGlidePoles ts_glide_poles(uint32_t rate)
{
    TsGlidePoles poles;
    for (uint32_t motion = 0; motion < TS_MOTION_STEP; motion++) {
        poles.of[motion] = TS_ONE - TS_ONE / (int32_t)(lag_ms[motion] * rate / 1000) * TS_TICK;
    }
    return poles;
}

TsValue ts_glide_step(TsGlide *glide, const TsGlidePoles *poles)
{
    const TsFrac pole = poles->of[glide->motion];
    glide->lag[0] = ts_mul_inward(glide->lag[0], pole);
    glide->lag[1] = glide->lag[0] + ts_narrow_inward(ts_product(glide->lag[1], pole) -
                                                     ts_product(glide->lag[0], pole));
    if (ts_abs(glide->lag[0]) < ARRIVED && ts_abs(glide->lag[1]) < ARRIVED) {
        ts_glide_land(glide);
        return glide->target;
    }
    const int32_t position = glide->goal + glide->lag[1];
    return glide->spread == 0 ? ts_exp2(position, 0) : position / (int32_t)glide->spread;
}
