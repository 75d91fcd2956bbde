/**
 * The Cortex-M7's twins of run_gentle() and run_any() in biquad.c. They need all 14 registers,
 * which the compiler cannot manage. Each unrolls a tick, and a shorter run jumps in part way down.
 *
 *   r0, r1, r3  samples and sums    r4, r5  band    r8 to r10     the integrators' terms
 *   r2          audio               r6, r7  low     r11, r12, lr  the mix's terms
 */
#pragma once

#include "common/dsp/biquad.h"

_Static_assert(TS_TICK == 16 && TS_SAMPLE_BITS - TS_INNER_BITS == 3 && TS_INPUT_MIX_BITS == 22,
               "the kernels spell these out");

#define TS_IN_REGISTER __attribute__((unused))

/* clang-format off */
#define TS_M7_ENTER "push {r0, r4-r11, lr}\n ldm r0, {r4-r7}\n"
#define TS_M7_LEAVE "pop {r0}\n stm r0, {r4-r7}\n pop {r4-r11, pc}\n"

/* Labels 1 and 2 enclose `steps` equal steps. Jumps to r3 steps before the end. */
#define TS_M7_JUMP_IN(steps)               \
    "movs r0, #(2f - 1f) / " #steps "\n"   \
    "adr.w r1, 2f + 1\n"                   \
    "mls r0, r0, r3, r1\n"                 \
    "bx r0\n"

/* Narrows the mix in r0 and `high` to a sample in `high`. */
#define TS_M7_NARROW(high)                 \
    "ssat " high ", #21, " high "\n"       \
    "lsrs r0, r0, #22\n"                   \
    "orr " high ", r0, " high ", lsl #10\n"

/* Filters the sample in `x`, with only r0 to spare. So two can be loaded and stored together. */
#define TS_M7_GENTLE_FRAME(x)              \
    "rsb r0, r7, " x ", asr #3\n"          \
    "smlal r6, r7, r5, r10\n"              \
    "smlal r4, r5, r5, r8\n"               \
    "smlal r4, r5, r0, r9\n"               \
    "smull r0, " x ", " x ", r11\n"        \
    "smlal r0, " x ", r5, r12\n"           \
    "smlal r0, " x ", r7, lr\n"            \
    TS_M7_NARROW(x)

__attribute__((naked, noinline)) static void
run_gentle(TS_IN_REGISTER TsBiquadState *state, TS_IN_REGISTER const TsGentleBiquad *biquad,
           TS_IN_REGISTER TsSample *audio, TS_IN_REGISTER uint32_t frames)
{
    __asm__(TS_M7_ENTER
            "ldm r1, {r0, r8-r12, lr}\n"
            "cmp r3, #16\n"
            "beq 0f\n"
            "smlal r6, r7, r5, r0\n"
            "lsrs r3, r3, #1\n"
            "bcc 3f\n"
            "ldr r1, [r2]\n"
            TS_M7_GENTLE_FRAME("r1")
            "stmia r2!, {r1}\n"
            "3:\n"
            TS_M7_JUMP_IN(8)
            "0: ssat r5, #30, r5\n"
            "ssat r7, #30, r7\n"
            "smlal r6, r7, r5, r0\n"
            "1: .rept 8\n"
            "ldrd r1, r3, [r2]\n"
            TS_M7_GENTLE_FRAME("r1")
            TS_M7_GENTLE_FRAME("r3")
            "stmia r2!, {r1, r3}\n"
            ".endr\n"
            "2: asr r0, r10, #1\n"
            "smlal r6, r7, r5, r0\n"
            TS_M7_LEAVE);
}

__attribute__((naked, noinline)) static void
run_any(TS_IN_REGISTER TsBiquadState *state, TS_IN_REGISTER const int32_t *k,
        TS_IN_REGISTER TsSample *audio, TS_IN_REGISTER uint32_t frames)
{
    __asm__(TS_M7_ENTER
            "ldm r1, {r8-r12, lr}\n"
            TS_M7_JUMP_IN(16)
            "1: .rept 16\n"
            "ldr r3, [r2]\n"
            "smull r0, r1, r3, r11\n"
            "rsb r3, r7, r3, asr #3\n"
            "ssat r3, #30, r3\n"
            "ssat r5, #30, r5\n"
            "smlal r0, r1, r5, r12\n"
            "smlal r0, r1, r3, lr\n"
            TS_M7_NARROW("r1")
            "stmia r2!, {r1}\n"
            "lsls r0, r5, #2\n"
            "lsls r3, r3, #2\n"
            "smlal r4, r5, r0, r8\n"
            "smlal r4, r5, r3, r9\n"
            "smlal r6, r7, r0, r9\n"
            "smlal r6, r7, r3, r10\n"
            ".endr\n"
            "2:\n"
            TS_M7_LEAVE);
}
/* clang-format on */
