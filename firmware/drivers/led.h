/** The Teensy's own LED, on pin 13. */
#pragma once

#include <stdbool.h>

/** Leaves the LED dark. */
void ts_led_init(void);

void ts_led_set(bool lit);
