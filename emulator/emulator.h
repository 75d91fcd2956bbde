/**
 * Boots a Teensy 4.0 image on a strict model of the board and plays audio through it.
 *
 * The model sees only what a bench would: pins, buses and memory. The status LED tells it when the
 * pedal plays, and the first frame to arrive after the LED lights is the first frame of the input.
 */
#pragma once

#include "emulator/sim/options.h"
#include "emulator/sim/sim.h"
#include "formats/events/events.h"
#include "formats/pedal/hex.h"

/** What the model has measured so far. Instructions and cycles are those of the audio interrupt. */
typedef struct {
    uint32_t core_hz;
    uint32_t rate;             /**< Frames a second on the I2S bus. */
    double boot_seconds;       /**< From reset until the LED lit. */
    uint32_t block_frames;     /**< Frames from one audio interrupt to the next. */
    uint32_t latency_frames;   /**< From a word's slot on the input wire to its slot going out. */
    double worst_instructions; /**< A frame, in the block that has the most. */
    double mean_instructions;  /**< A frame, over all blocks. */
    uint32_t deadline_cycles;  /**< From one audio interrupt to the next. */
    uint32_t worst_cycles;     /**< Of the longest block, with its exception's entry and return. */
    uint32_t worst_waited;     /**< Those of them spent waiting for OCRAM and flash. */
    double worst_at;           /**< That block's place in the input, in seconds. */
    double mean_cycles;        /**< A block. */
    unsigned late_blocks;
    unsigned blink_code; /**< 0 unless the firmware halted. */
    bool high_pass_frozen;
    bool muted;     /**< Nothing can reach the line output now. */
    double seconds; /**< Since the LED lit. */
    unsigned flash_changes, flash_erasures;
    size_t screen_bytes; /**< That the screen has been sent. */
    bool usb_is_ready;   /**< The host has found a MIDI device. */
    size_t usb_backlog;  /**< Events that it has yet to send. */
} TsEmulatorReport;

typedef struct TsEmulator TsEmulator;

/** Flashes the Intel HEX file into a new board. `options` may be NULL. Returns NULL on failure. */
TsEmulator *ts_emulator_new(const char *hex_path, const TsEmulatorOptions *options, GError **error);

/** The same for an image, which it takes over. Errors begin with `name`. */
TsEmulator *ts_emulator_new_with(TsFlash *image, const char *name, const TsEmulatorOptions *options,
                                 GError **error);

void ts_emulator_free(TsEmulator *emulator);

/** Runs from reset until the pedal is ready to play. The report then has its rate. */
bool ts_emulator_boot(TsEmulator *emulator, GError **error);

/**
 * Plays `frames` frames through a booted pedal, once. `input` and `output` hold left and right
 * interleaved, as 24-bit values (-8388608 to 8388607). The measured latency is taken out, so
 * output frame n answers input frame n.
 */
bool ts_emulator_play(TsEmulator *emulator, const int32_t *input, int32_t *output, size_t frames,
                      GError **error);

/** Lets a booted pedal run on for so many more frames, with nothing played or recorded. */
bool ts_emulator_wait(TsEmulator *emulator, size_t frames, GError **error);

/** Works the USB host at once, as an event would. */
void ts_emulator_work_usb(TsEmulator *emulator, TsUsbAction action);
void ts_emulator_send_usb(TsEmulator *emulator, const uint8_t *bytes, size_t count);

TsScreenPicture ts_emulator_screen(const TsEmulator *emulator);

/** As a debugger would: copies the `size` bytes of DTCM that start with `tag`, if there are any.
 */
bool ts_emulator_probe(const TsEmulator *emulator, const char *tag, void *copy, size_t size);

/** Valid after a failure too. */
TsEmulatorReport ts_emulator_report(const TsEmulator *emulator);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TsEmulator, ts_emulator_free)
