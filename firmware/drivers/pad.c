#include "firmware/drivers/pad.h"

/* Each pad's control register lies this far past its mux register. */
enum {
    MUX_TO_CONTROL = 0x1F0 / sizeof(TsRegister)
};

void ts_pads_connect(const TsPad *pads, size_t count)
{
    for (const TsPad *pad = pads; pad != pads + count; ++pad) {
        pad->mux[MUX_TO_CONTROL] = pad->electrical;
        *pad->mux = pad->function;
        if (pad->input_select) {
            *pad->input_select = pad->input_choice;
        }
    }
}
