#include "firmware/drivers/uart.h"

#include "firmware/drivers/clock.h"
#include "firmware/drivers/pad.h"
#include "firmware/inputs.h"

#define LPUART6_BAUD REGISTER(0x40198010)
#define BAUD_OVERSAMPLING(n) FIELD((n)-1, 24)
#define BAUD_DIVIDE(n) FIELD(n, 0)
#define LPUART6_STAT REGISTER(0x40198014)
#define STAT_FRAMING_ERROR BIT(17)
#define STAT_OVERRUN BIT(19)
#define LPUART6_CTRL REGISTER(0x40198018)
#define CTRL_RECEIVE BIT(18)
#define LPUART6_DATA REGISTER(0x4019801C)
#define DATA_EMPTY BIT(12)
#define DATA_FRAMING_ERROR BIT(13)
#define LPUART6_FIFO REGISTER(0x40198028)
#define FIFO_RECEIVE BIT(3)

static const TsPad pad = {&REGISTER(0x401F80C8), PAD_ALT(2), PAD_PULL_UP_22K | PAD_HYSTERESIS,
                          &REGISTER(0x401F8550), 1};

void ts_uart_init(void)
{
    ts_clock_open_gate(&ts_gate_lpuart6);
    ts_pads_connect(&pad, 1);
    LPUART6_BAUD = BAUD_OVERSAMPLING(32) | BAUD_DIVIDE(24); /* 31,250 from 24 MHz */
    LPUART6_FIFO = FIFO_RECEIVE;
    LPUART6_CTRL = CTRL_RECEIVE;
}

bool ts_uart_read(uint8_t *byte)
{
    const uint32_t data = LPUART6_DATA;
    if (!(data & DATA_EMPTY)) {
        *byte = data & DATA_FRAMING_ERROR ? TS_MIDI_LOST : (uint8_t)data;
        return true;
    }
    /* Pulling a plug causes these, and the receiver can stall until they are cleared. */
    const uint32_t errors = LPUART6_STAT & (STAT_OVERRUN | STAT_FRAMING_ERROR);
    if (errors != 0) {
        LPUART6_STAT = errors;
    }
    *byte = TS_MIDI_LOST;
    return errors != 0;
}
