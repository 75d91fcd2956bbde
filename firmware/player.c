#include "firmware/player.h"

#include "common/dsp/exchange.h"

#define IN_REGION(name) __attribute__((section(".noinit." name), aligned(TS_ALIGNMENT)))

/* The bits of a slot below its 24-bit word. */
enum {
    PADDING_BITS = 8
};

IN_REGION("dtcm") static uint8_t states[TS_PEDAL_STATE_BYTES];
IN_REGION("dtcm") static uint8_t fast_buffers[TS_PEDAL_DTCM_BYTES];
IN_REGION("ocram") static uint8_t slow_buffers[TS_PEDAL_OCRAM_BYTES];

static TsChain chain;

bool ts_player_load(const TsBank *bank)
{
    TsArena arena = {
        .states = {states, sizeof states, 0},
        .buffers = {{fast_buffers, sizeof fast_buffers, 0}, {slow_buffers, sizeof slow_buffers, 0}},
    };
    TsPatch patch;
    return bank->chain_count > 0 && ts_patch_load(&patch, &bank->chains[0]) == TS_OK &&
           ts_chain_init(&chain, &arena, &patch, ts_bank_format(bank)) == TS_OK;
}

static TsSample from_wire(int32_t slot)
{
    return ts_from_pcm24(slot >> PADDING_BITS);
}

static int32_t to_wire(TsSample sample)
{
    return ts_to_pcm24(sample) * (1 << PADDING_BITS);
}

void ts_player_process(const TsWireBlock *input, TsWireBlock *output)
{
    TsSample left[TS_PEDAL_BLOCK_FRAMES];
    TsSample right[TS_PEDAL_BLOCK_FRAMES];

    for (uint32_t i = 0; i < TS_PEDAL_BLOCK_FRAMES; ++i) {
        left[i] = from_wire(input->frames[i].left);
        right[i] = from_wire(input->frames[i].right);
    }
    ts_chain_process(&chain, (TsSample *const[]){left, right}, TS_PEDAL_BLOCK_FRAMES);
    for (uint32_t i = 0; i < TS_PEDAL_BLOCK_FRAMES; ++i) {
        output->frames[i] = (TsWireFrame){to_wire(left[i]), to_wire(right[i])};
    }
}
