/** Moves a control to its target through two one-pole lags, in octaves on a log scale. */
#pragma once

#include "common/engine/control.h"

/** It holds what it needs of its control, whose table the pedal's audio interrupt may not read. */
typedef struct {
    TsValue target;
    int32_t goal;         /**< the target as a position */
    int32_t lag[2];       /**< how far each stage is from the goal */
    uint32_t spread : 24; /**< positions to a step of the value; 0 on a log scale */
    uint32_t motion : 8;
} TsGlide;

/** What is left of a lag after a tick, for each motion that glides. */
typedef struct {
    TsFrac of[TS_MOTION_STEP];
} TsGlidePoles;

TsGlidePoles ts_glide_poles(uint32_t rate);

/** Starts at rest on `target`. */
void ts_glide_init(TsGlide *glide, const TsControl *control, TsValue target);

void ts_glide_aim(TsGlide *glide, TsValue target);

/** Jumps to the target. */
static inline void ts_glide_land(TsGlide *glide)
{
    glide->lag[0] = 0;
    glide->lag[1] = 0;
}

static inline bool ts_glide_is_moving(const TsGlide *glide)
{
    return glide->lag[0] != 0 || glide->lag[1] != 0;
}

/** Advances by one tick and returns the value there. It ends exactly on the target. */
TsValue ts_glide_step(TsGlide *glide, const TsGlidePoles *poles);
