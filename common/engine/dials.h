/** All the controls of an instance, on their way to their targets. */
#pragma once

#include "common/engine/glide.h"
#include "common/engine/preset.h"

typedef struct {
    /* One of each for every control. */
    TsGlide *glides;
    TsValue *values;
    TsValue *lowest;
    TsValue *highest;
    bool *moved;   /**< as in TsTick */
    bool *stepped; /**< changed at the last tick */

    uint32_t first_busy; /**< the controls outside this range have neither flag, and rest */
    uint32_t end_busy;
    TsGlidePoles poles;
} TsDials;

static inline size_t ts_dials_bytes(uint32_t count)
{
    return count * (sizeof(TsGlide) + 3 * sizeof(TsValue) + 2 * sizeof(bool));
}

/** Takes the targets and their reach from the preset. `memory` has ts_dials_bytes(). */
void ts_dials_init(TsDials *dials, void *memory, const TsPreset *preset, uint32_t rate);

/** The target must lie within the control's reach. */
void ts_dials_aim(TsDials *dials, uint32_t index, TsValue target);

/** Jumps to the targets, and marks them all as moved. */
void ts_dials_land(TsDials *dials, uint32_t count);

/** Advances by one tick. Returns true if any control was still gliding. */
bool ts_dials_step(TsDials *dials);

/** If not, the control stays as it is until it is aimed again. Takes TS_NO_CONTROL too. */
static inline bool ts_dials_may_move(const TsDials *dials, uint32_t index)
{
    return index >= dials->first_busy && index < dials->end_busy;
}
