/** What the ring of LEDs shows. */
#pragma once

#include <stdint.h>

enum {
    TS_RING_LEDS = 24
};

/** 0xRRGGBB, clockwise from the top. */
typedef struct {
    uint32_t leds[TS_RING_LEDS];
} TsRing;
