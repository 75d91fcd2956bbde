/** Milliseconds from SysTick. It is polled, so it also serves after a fault. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

void ts_timer_init(void);

/** Whether a millisecond boundary has passed since the last call. */
bool ts_timer_ticked(void);

/** Spins for at least `milliseconds`. */
void ts_timer_wait(uint32_t milliseconds);
