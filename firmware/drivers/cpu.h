/** The Cortex-M7 itself: vectors, memory protection, caches and interrupts. */
#pragma once

typedef enum {
    TS_IRQ_DMA_CHANNEL_0 = 0,
} TsIrq;

/** Installs the vectors, the MPU's regions and the caches. The FPU stays off: nothing uses it. */
void ts_cpu_init(void);

void ts_cpu_enable_irq(TsIrq irq);

/** Masks every interrupt, for good. */
void ts_cpu_mask_interrupts(void);

/** Returns after the next interrupt. */
void ts_cpu_sleep(void);

/** Supplied by the layer above: runs on a fresh stack after a fault or an unexpected interrupt. */
_Noreturn void ts_on_fault(void);
