/** How inner loops are compiled. None of this changes a bit of the result. */
#pragma once

#include "common/dsp/tick.h"

/** Compiles a function twice, for AVX2 with BMI and for any x86-64. The loader picks one. */
#ifdef TS_DISPATCH_AVX2
#define TS_VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define TS_VECTORISED
#endif

/** Picks between a portable kernel and its twin in intrinsics. */
#ifdef TS_DISPATCH_AVX2
#define TS_FASTEST(kernel) (__builtin_cpu_supports("avx2") ? kernel##_avx2 : (kernel))
#else
#define TS_FASTEST(kernel) (kernel)
#endif

#ifdef __ARM_ARCH_7EM__
#define TS_HAS_VECTORS false
#define TS_UNROLLED _Pragma("GCC unroll 16")
#else
#define TS_HAS_VECTORS true
#define TS_UNROLLED
#endif

/**
 * Runs the statements for each `i` below `frames`. The pedal's usual span, a whole tick with
 * `steady` true, gets a copy of its own with no loop and no ramps. That costs 16 times the
 * code, so it is for short bodies.
 */
#define TS_EACH_FRAME(frames, steady, ...)                     \
    do {                                                       \
        if ((frames) == TS_TICK && (steady)) {                 \
            TS_UNROLLED for (uint32_t i = 0; i < TS_TICK; i++) \
            {                                                  \
                __VA_ARGS__;                                   \
            }                                                  \
        } else {                                               \
            for (uint32_t i = 0; i < (frames); i++) {          \
                __VA_ARGS__;                                   \
            }                                                  \
        }                                                      \
    } while (0)
