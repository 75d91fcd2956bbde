/** MIDI in: LPUART6 on pin 0. Its FIFO holds four bytes, so read it at least every millisecond. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

void ts_uart_init(void);

/** False if no byte waits. A damaged byte or a gap reads as TS_MIDI_LOST. */
bool ts_uart_read(uint8_t *byte);
