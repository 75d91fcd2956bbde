/** The two pots and the expression pedal: ADC1 on pins 14, 15 and 16, in 10 bits. */
#pragma once

#include "firmware/inputs.h"

/** Calibrates, and starts the first conversion. */
void ts_adc_init(void);

/** If a conversion has ended, stores it and starts on the next input. */
void ts_adc_scan(volatile uint16_t readings[TS_ANALOG_INPUTS]);
