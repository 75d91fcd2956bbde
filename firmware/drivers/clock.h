/** The clock tree. */
#pragma once

#include "firmware/drivers/register.h"

/** A peripheral's clock gate: two bits in one of the CCM's CCGR registers. */
typedef struct {
    TsRegister *reg;
    uint32_t bits;
} TsClockGate;

extern const TsClockGate ts_gate_dma, ts_gate_lpi2c1, ts_gate_sai1;

void ts_clock_open_gate(const TsClockGate *gate);

/** Runs the core at 600 MHz, the peripheral bus at 150 MHz and LPI2C at 24 MHz. */
void ts_clock_init(void);

/** Gives SAI1 a master clock of 256 times `rate`, 44100 or 48000. Its gate must still be shut. */
void ts_clock_start_audio(uint32_t rate);
