/* Joins the pedal's behaviour to its drivers. */
#include "firmware/blink.h"
#include "firmware/drivers/audio.h"
#include "firmware/drivers/boot.h"
#include "firmware/drivers/clock.h"
#include "firmware/drivers/codec.h"
#include "firmware/drivers/cpu.h"
#include "firmware/drivers/led.h"
#include "firmware/drivers/timer.h"
#include "firmware/player.h"

enum {
    FLASH_MS = 200,
    PAUSE_MS = 1200
};

typedef enum {
    SILENT,
    READY,
    PLAYING,
} TsStage;

static volatile TsStage stage = SILENT;

static _Noreturn void halt(TsBlinkCode code)
{
    ts_cpu_mask_interrupts();
    ts_timer_init();
    ts_audio_mute();
    ts_led_init();
    for (;;) {
        ts_timer_wait(PAUSE_MS);
        for (unsigned flash = 0; flash < code; ++flash) {
            ts_led_set(true);
            ts_timer_wait(FLASH_MS);
            ts_led_set(false);
            ts_timer_wait(FLASH_MS);
        }
    }
}

void ts_on_fault(void)
{
    halt(TS_BLINK_FAULT);
}

void ts_on_audio(const TsWireBlock *input, TsWireBlock *output)
{
    if (stage == PLAYING) {
        ts_player_process(input, output);
        return;
    }
    /* The LED lights between two blocks, so the chain starts with the very next frame. */
    if (stage == READY) {
        ts_led_set(true);
        stage = PLAYING;
    }
    *output = (TsWireBlock){0};
}

void ts_main(void)
{
    ts_cpu_init();
    ts_timer_init();
    ts_led_init();
    ts_clock_init();

    /* The clocks come first, as without them a codec that is still live cannot be muted. */
    const uint32_t rate = ts_bank.rate == 44100 ? 44100 : 48000;
    ts_audio_start(rate);
    if (ts_bank.rate != rate || !ts_player_load(&ts_bank)) {
        halt(TS_BLINK_BAD_BANK);
    }
    if (!ts_codec_start(rate)) {
        halt(TS_BLINK_NO_CODEC);
    }
    stage = READY;
    for (;;) {
        ts_cpu_sleep();
    }
}
