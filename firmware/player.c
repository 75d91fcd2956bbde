#include "firmware/player.h"

#include "common/dsp/exchange.h"

_Static_assert(TS_PEDAL_BLOCK_FRAMES == TS_TICK, "the switcher plays a tick at a time");

/* The bits of a slot below its 24-bit word. */
enum {
    PADDING_BITS = 8
};

static TsSample from_wire(int32_t slot)
{
    return ts_from_pcm24(slot >> PADDING_BITS);
}

static int32_t to_wire(TsSample sample)
{
    return ts_to_pcm24(sample) * (1 << PADDING_BITS);
}

void ts_play_block(TsSwitcher *switcher, bool stereo_in, const TsWireBlock *input,
                   TsWireBlock *output)
{
    TsSample left[TS_PEDAL_BLOCK_FRAMES];
    TsSample right[TS_PEDAL_BLOCK_FRAMES];

    for (uint32_t i = 0; i < TS_PEDAL_BLOCK_FRAMES; ++i) {
        left[i] = from_wire(input->frames[i].left);
        right[i] = stereo_in ? from_wire(input->frames[i].right) : left[i];
    }
    ts_switcher_process(switcher, (TsSample *const[]){left, right});
    for (uint32_t i = 0; i < TS_PEDAL_BLOCK_FRAMES; ++i) {
        output->frames[i] = (TsWireFrame){to_wire(left[i]), to_wire(right[i])};
    }
}
