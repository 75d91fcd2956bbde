#include "formats/capture/wavenet.h"

#include "common/dsp/neural/activation.h"
#include "common/dsp/neural/plain.h"

#include <string.h>

typedef struct {
    const float *from;
    TsReal *to;
    double v[TS_MOST_CHANNELS]; /* in silence */
    bool overflows;
} Copy;

/* sum + a·b, rounded twice whatever the compiler's flags. */
static double add_product(double sum, double a, double b)
{
    return ts_plain_wide(sum + ts_plain_wide(a * b));
}

static const float *take(Copy *copy, size_t count)
{
    copy->from += count;
    return copy->from - count;
}

/* Copies [output][channel][tap] as [tap][channel][output], and returns the copy. */
static const TsReal *copy_matrix(Copy *copy, size_t outputs, size_t channels, size_t taps,
                                 float scale)
{
    const float *const from = take(copy, outputs * channels * taps);
    const TsReal *const start = copy->to;
    for (size_t row = 0; row < taps * channels; row++) {
        for (size_t o = 0; o < outputs; o++) {
            const float weight = from[(o * channels + row % channels) * taps + row / channels];
            *copy->to++ = ts_flushed(ts_plain_multiply(weight, scale));
        }
    }
    return start;
}

/* Adds a copied matrix's answer to inputs that stay the same at every tap. */
static void add_answer(double *sums, const TsReal *matrix, size_t outputs, const double *inputs,
                       size_t channels, size_t taps)
{
    for (size_t row = 0; row < taps * channels; row++) {
        for (size_t o = 0; o < outputs; o++) {
            sums[o] =
                add_product(sums[o], (double)matrix[row * outputs + o], inputs[row % channels]);
        }
    }
}

static float rest_of(const TsLayer *layer, float bias)
{
    return ts_lanes_first(ts_lanes_activate(ts_lanes_all(bias), (TsActivation)layer->activation,
                                            ts_lanes_all(layer->slope)));
}

/* The resting input goes into the bias. The residual's bias only moves the next one's. */
static void copy_layer(Copy *copy, const TsLayer *layer, size_t channels)
{
    *(TsLayer *)copy->to = *layer;
    TsReal *const biases = (void *)((TsLayer *)copy->to + 1);
    TsReal *const rests = biases + channels;
    copy->to = rests + channels;

    double z[TS_MOST_CHANNELS] = {0};
    add_answer(z, copy_matrix(copy, channels, channels, layer->kernel, 1), channels, copy->v,
               channels, layer->kernel);
    const float *const bias = take(copy, channels);
    for (size_t c = 0; c < channels; c++) {
        const double sum = ts_plain_wide(z[c] + (double)bias[c]);
        copy->overflows = copy->overflows || sum > 1e12 || sum < -1e12;
        biases[c] = copy->overflows ? 0 : ts_flushed(ts_plain_rounded((float)sum));
        rests[c] = rest_of(layer, biases[c]);
        z[c] = (double)rests[c];
    }
    copy_matrix(copy, channels, 1, 1, 1);
    add_answer(copy->v, copy_matrix(copy, channels, channels, 1, 1), channels, z, channels, 1);
    const float *const residual_bias = take(copy, channels);
    for (size_t c = 0; c < channels; c++) {
        copy->v[c] = ts_plain_wide(copy->v[c] + (double)residual_bias[c]);
    }
}

/* Nothing bends s on its way out, so the head's bias is all resting value. */
static void copy_stack(Copy *copy, const TsFileStack *stack, float scale)
{
    const TsStack *const shape = &stack->shape;
    *(TsStack *)copy->to = *shape;
    copy->to = (void *)((TsStack *)copy->to + 1);

    double v[TS_MOST_CHANNELS] = {0};
    add_answer(v, copy_matrix(copy, shape->channels, shape->inputs, 1, 1), shape->channels, copy->v,
               shape->inputs, 1);
    memcpy(copy->v, v, sizeof v);
    for (size_t i = 0; i < shape->layers; i++) {
        copy_layer(copy, &stack->layers[i], shape->channels);
    }
    copy_matrix(copy, shape->outputs, shape->channels, shape->head_kernel, scale);
    take(copy, stack->head_has_bias ? shape->outputs : 0);
}

TsNetwork *ts_add_wavenet(TsDraft *draft, const TsWaveNet *file, const json_t *weights)
{
    size_t count = 1; /* the scale */
    size_t words = 0;
    for (const TsFileStack *stack = file->stacks; stack < file->stacks + file->stack_count;
         stack++) {
        const TsStack *const shape = &stack->shape;
        size_t rows = shape->inputs + (size_t)shape->head_kernel * shape->outputs;
        for (size_t i = 0; i < shape->layers; i++) {
            rows += (size_t)(stack->layers[i].kernel + 1) * shape->channels + 3;
        }
        count += rows * shape->channels + (stack->head_has_bias ? shape->outputs : 0);
        words += rows * shape->channels +
                 (sizeof(TsStack) + shape->layers * sizeof(TsLayer)) / sizeof(int32_t);
    }
    const float *const first = ts_draft_list(draft, weights, "weights", count);
    TsNetwork *const network = ts_draft_network(draft, TS_WAVENET, words);
    if (network == NULL) {
        return NULL;
    }
    network->parts = file->stack_count;
    Copy copy = {.from = first, .to = (void *)(network + 1)};
    for (uint32_t i = 0; i < file->stack_count; i++) {
        copy_stack(&copy, &file->stacks[i], i + 1 == file->stack_count ? first[count - 1] : 1);
    }
    if (copy.overflows) {
        ts_draft_refuse(draft, "it is damaged: its weights overflow even in silence");
    }
    return network;
}

bool ts_wavenet_rests(const TsNetwork *network)
{
    bool rests = true;
    const TsStack *stack = (const void *)ts_network_body(network);
    for (uint32_t part = 0; part < network->parts; part++) {
        const TsLayer *layer = ts_first_layer(stack);
        for (uint32_t i = 0; i < stack->layers; i++) {
            const TsReal *const biases = (const void *)(layer + 1);
            for (uint32_t c = 0; c < stack->channels; c++) {
                rests = rests && biases[stack->channels + c] == rest_of(layer, biases[c]);
            }
            layer = ts_next_layer(layer, stack->channels);
        }
        stack = ts_next_stack(stack, layer);
    }
    return rests;
}
