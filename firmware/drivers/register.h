/** Access to memory-mapped registers. Names follow NXP's i.MX RT1060 reference manual. */
#pragma once

#include <stdint.h>

typedef volatile uint32_t TsRegister;

/** The register at a literal address. */
#define REGISTER(address) (*(TsRegister *)address##U)

#define BIT(n) (UINT32_C(1) << (n))

/** `value` in the field whose lowest bit is `shift`. */
#define FIELD(value, shift) ((uint32_t)(value) << (shift))

/** Replaces the bits of `mask` and keeps the others. */
static inline void ts_register_update(TsRegister *reg, uint32_t mask, uint32_t bits)
{
    *reg = (*reg & ~mask) | bits;
}

/** Waits until earlier writes have taken effect, also on the instructions that follow. */
static inline void ts_barrier(void)
{
    __asm__ volatile("dsb\n isb" ::: "memory");
}
