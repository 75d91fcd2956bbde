/** The footswitches and encoders. Each contact closes to ground. */
#pragma once

#include <stdint.h>

void ts_switches_init(void);

/** A bit for each TsContact that is closed. */
uint16_t ts_switches_read(void);
