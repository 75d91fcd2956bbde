/** Connects pads to peripherals through the IOMUXC. */
#pragma once

#include "firmware/drivers/register.h"

#include <stddef.h>

#define PAD_ALT(n) FIELD(n, 0)
#define PAD_READ_BACK BIT(4) /* SION: the peripheral also sees the level that it drives. */

#define PAD_FAST_SLEW BIT(0)
#define PAD_DRIVE(strength) FIELD(strength, 3) /* 1 to 7. */
#define PAD_SPEED(grade) FIELD(grade, 6)       /* 0 to 3. */
#define PAD_OPEN_DRAIN BIT(11)
#define PAD_KEEPER BIT(12)
#define PAD_PULL_UP_22K (BIT(12) | BIT(13) | FIELD(3, 14))
#define PAD_PULL_DOWN_100K (BIT(12) | BIT(13))
#define PAD_HYSTERESIS BIT(16)
#define PAD_AS_AT_RESET (PAD_KEEPER | PAD_SPEED(2) | PAD_DRIVE(6))

typedef struct {
    TsRegister *mux;
    uint32_t function;        /**< PAD_ALT(), perhaps with PAD_READ_BACK. */
    uint32_t electrical;      /**< The other PAD_ values. */
    TsRegister *input_select; /**< For an input that several pads could feed, else NULL. */
    uint32_t input_choice;
} TsPad;

void ts_pads_connect(const TsPad *pads, size_t count);
