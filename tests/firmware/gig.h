/** Builds images and plays them with the built command, as someone with no hardware would. */
#pragma once

#include "tests/firmware/testbed.h"
#include "tests/support/signals.h"

enum {
    TS_GIG_RATE = 48000,
    TS_GIG_HZ = 200, /**< of ts_gig_tone() */
};

/** A slot that only sets the level, by which a test can tell chains apart. */
#define TS_LEVEL(db) "tremolo depth=0 level=" #db "\n"

typedef struct {
    double time;
    uint32_t leds[TS_EMULATOR_LEDS];
} TsRingPicture;

typedef struct {
    TsSignal *output;
    GArray *pictures; /**< of TsRingPicture */
    const char *report;
} TsGig;

/** Builds pedal.hex from the text of a chain file. `option` may be NULL. */
void ts_gig_flash(const char *chains, const char *option);

/**
 * Plays through pedal.hex with 5 ms of bounce and 8 steps of noise, unless `option` says otherwise,
 * which may hold two.
 * Fails if a block is late, or takes over 80 % of its time.
 */
TsGig *ts_gig_play(const TsSignal *input, const char *events, const char *option);

/** The same, with any bytes for the events, and with no limit on the load. */
TsGig *ts_gig_play_bytes(const TsSignal *input, const void *events, size_t size,
                         const char *option);

void ts_gig_free(TsGig *gig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TsGig, ts_gig_free)

/** What the text of a chain file makes of the input, by `render`. */
TsSignal *ts_gig_render(const char *chain, const TsSignal *input);

/** Flashes the chain and plays it a guitar. Fails unless the sound is that of `render`. */
TsGig *ts_gig_check_chain(const char *chain, double seconds);

/** A tone at guitar level that fades in. */
TsSignal *ts_gig_tone(double seconds);

/** The gain of that tone over the 10 ms from `time`, in dB. */
double ts_gig_gain(const TsGig *gig, double time);

/** Fails on a step above -66 dBFS, which the fourth difference of a low tone shows. */
void ts_assert_no_click(const TsGig *gig);

/** Fails unless the left channels have the same bits between the two times. */
void ts_assert_same_between(const TsSignal *a, const TsSignal *b, double from, double to);

const uint32_t *ts_gig_ring(const TsGig *gig, double time);

/** How many LEDs are lit. */
unsigned ts_gig_lit(const TsGig *gig, double time);

/** Whether the whole ring is red. */
bool ts_gig_refuses(const TsGig *gig, double time);

/** The number that follows `label` in the report. */
double ts_gig_figure(const TsGig *gig, const char *label);

/** A frame of the worst block. */
double ts_gig_cycles(const TsGig *gig);
