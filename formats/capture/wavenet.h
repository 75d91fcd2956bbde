/** A WaveNet with its weights in NAM's order, and its way into the stored form. */
#pragma once

#include "formats/capture/draft.h"

typedef struct {
    TsStack shape;
    TsLayer layers[TS_MOST_LAYERS];
    bool head_has_bias;
} TsFileStack;

typedef struct {
    TsFileStack stacks[TS_MOST_STACKS];
    uint32_t stack_count;
} TsWaveNet;

/** Reads the list of weights. NULL once anything is refused. */
TsNetwork *ts_add_wavenet(TsDraft *draft, const TsWaveNet *file, const json_t *weights);

/** Whether the resting values in a whole stored WaveNet are those of its biases. */
bool ts_wavenet_rests(const TsNetwork *network);
