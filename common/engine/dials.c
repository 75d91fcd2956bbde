#include "common/engine/dials.h"

void ts_dials_init(TsDials *dials, void *memory, const TsPreset *preset, uint32_t rate)
{
    const uint32_t count = preset->effect->control_count;
    *dials = (TsDials){.glides = memory, .poles = ts_glide_poles(rate)};
    dials->values = (void *)(dials->glides + count);
    dials->lowest = dials->values + count;
    dials->highest = dials->lowest + count;
    dials->moved = (void *)(dials->highest + count);
    dials->stepped = dials->moved + count;
    for (uint32_t i = 0; i < count; i++) {
        ts_glide_init(&dials->glides[i], &preset->effect->controls[i], preset->value[i]);
        dials->lowest[i] = preset->lowest[i];
        dials->highest[i] = preset->highest[i];
    }
}

void ts_dials_aim(TsDials *dials, uint32_t index, TsValue target)
{
    ts_glide_aim(&dials->glides[index], target);
    dials->first_busy = ts_fewer(dials->first_busy, index);
    dials->end_busy = ts_more(dials->end_busy, index + 1);
}

void ts_dials_land(TsDials *dials, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        dials->values[i] = dials->glides[i].target;
        dials->moved[i] = true;
        dials->stepped[i] = false;
        ts_glide_land(&dials->glides[i]);
    }
    dials->first_busy = 0;
    dials->end_busy = count;
}

bool ts_dials_step(TsDials *restrict dials)
{
    uint32_t first = TS_NO_CONTROL;
    uint32_t end = 0;
    bool gliding = false;
    for (uint32_t i = dials->first_busy; i < dials->end_busy; i++) {
        TsGlide *const glide = &dials->glides[i];
        TsValue value = glide->target;
        if (ts_glide_is_moving(glide)) {
            value = ts_glide_step(glide, &dials->poles);
            value = ts_clamp(value, dials->lowest[i], dials->highest[i]);
            gliding = true;
        }
        const bool steps = value != dials->values[i];
        const bool moved = steps | dials->stepped[i];
        dials->moved[i] = moved;
        dials->stepped[i] = steps;
        dials->values[i] = value;
        if (ts_glide_is_moving(glide) || moved) {
            first = end == 0 ? i : first;
            end = i + 1;
        }
    }
    dials->first_busy = first;
    dials->end_busy = end;
    return gliding;
}
