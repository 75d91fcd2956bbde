#include "emulator/emulator.h"

#include "emulator/board/board.h"
#include "emulator/chip/boot_rom.h"
#include "emulator/flash_file.h"

struct TsEmulator {
    TsBoard *board;
    char *name;
    TsFlashFile *flash_file;
};

TsEmulator *ts_emulator_new(const char *hex_path, const TsEmulatorOptions *options, GError **error)
{
    TsFlash *const image = ts_hex_read(hex_path, error);
    return image ? ts_emulator_new_with(image, hex_path, options, error) : NULL;
}

TsEmulator *ts_emulator_new_with(TsFlash *image, const char *name, const TsEmulatorOptions *options,
                                 GError **error)
{
    TsEmulatorOptions bench = options ? *options : (TsEmulatorOptions){.codec = TS_CODEC_COLD};
    g_autofree TsFlash *flash = image;
    uint32_t entry = 0;
    if (!ts_boot_rom_check(flash, &entry, error)) {
        g_prefix_error(error, "%s: ", name);
        return NULL;
    }
    if (bench.flash_path) {
        bench.flash_changed = ts_flash_file_update;
        bench.flash_data = ts_flash_file_open(bench.flash_path, flash, error);
        if (!bench.flash_data) {
            return NULL;
        }
    }
    TsEmulator *emulator = g_new(TsEmulator, 1);
    emulator->board = ts_board_new(g_steal_pointer(&flash), entry, &bench);
    emulator->flash_file = bench.flash_data;
    emulator->name = g_strdup(name);
    return emulator;
}

void ts_emulator_free(TsEmulator *emulator)
{
    if (emulator) {
        ts_board_free(emulator->board);
        ts_flash_file_close(emulator->flash_file);
        g_free(emulator->name);
        g_free(emulator);
    }
}

static bool run(TsEmulator *emulator, GError **error)
{
    ts_cpu_run(&emulator->board->cpu);
    if (emulator->board->sim.error) {
        g_propagate_prefixed_error(error, g_error_copy(emulator->board->sim.error),
                                   "%s: ", emulator->name);
        return false;
    }
    return !emulator->flash_file || ts_flash_file_check(emulator->flash_file, error);
}

bool ts_emulator_boot(TsEmulator *emulator, GError **error)
{
    g_return_val_if_fail(emulator->board->bench.phase == TS_BENCH_BOOTING, false);
    return run(emulator, error);
}

bool ts_emulator_play(TsEmulator *emulator, const int32_t *input, int32_t *output, size_t frames,
                      GError **error)
{
    TsBench *bench = &emulator->board->bench;
    g_return_val_if_fail(bench->phase == TS_BENCH_PLAYING && bench->frames == 0, false);
    bench->input = input;
    bench->output = output;
    bench->frames = frames;
    return run(emulator, error);
}

bool ts_emulator_wait(TsEmulator *emulator, size_t frames, GError **error)
{
    TsBench *bench = &emulator->board->bench;
    g_return_val_if_fail(bench->phase == TS_BENCH_PLAYING && bench->input == NULL, false);
    bench->frames += frames;
    return run(emulator, error);
}

void ts_emulator_work_usb(TsEmulator *emulator, TsUsbAction action)
{
    ts_usb_host_act(&emulator->board->usb_host, action);
}

void ts_emulator_send_usb(TsEmulator *emulator, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; ++i) {
        ts_usb_host_send(&emulator->board->usb_host, bytes[i]);
    }
}

TsScreenPicture ts_emulator_screen(const TsEmulator *emulator)
{
    return ts_ssd1306_picture(&emulator->board->screen);
}

bool ts_emulator_probe(const TsEmulator *emulator, const char *tag, void *copy, size_t size)
{
    const TsMemorySpan *dtcm = &emulator->board->memory.regions[TS_DTCM_MEMORY];
    for (size_t at = 0; at + size <= dtcm->size; at += sizeof(uint32_t)) {
        if (dtcm->bytes[at] == (uint8_t)*tag &&
            strncmp((const char *)dtcm->bytes + at, tag, size) == 0) {
            memcpy(copy, dtcm->bytes + at, size);
            return true;
        }
    }
    return false;
}

TsEmulatorReport ts_emulator_report(const TsEmulator *emulator)
{
    const TsBoard *board = emulator->board;
    const TsMeter *meter = &board->meter;
    const uint32_t frames = (uint32_t)((meter->block_end - meter->block_start) / 2);
    const double blocks = (double)MAX(meter->blocks, 1);
    const double rate = MAX(board->sai.rate, 1);
    return (TsEmulatorReport){
        .core_hz = (uint32_t)lround(board->ccm.core_hz),
        .rate = (uint32_t)lround(board->sai.rate),
        .boot_seconds = board->bench.ready_at,
        .block_frames = frames,
        .latency_frames = (uint32_t)(board->bench.latency_slots / 2),
        .worst_instructions = (double)meter->most_instructions / MAX(frames, 1),
        .mean_instructions = (double)meter->total.instructions / blocks / MAX(frames, 1),
        .deadline_cycles = (uint32_t)lround(board->ccm.core_hz * frames / rate),
        .worst_cycles = (uint32_t)meter->worst.cycles,
        .worst_waited = (uint32_t)meter->worst.waited,
        .worst_at = meter->blocks > 0
                        ? (double)(meter->worst_slot - board->bench.first_slot) / 2 / rate
                        : 0,
        .mean_cycles = (double)meter->total.cycles / blocks,
        .late_blocks = meter->late_blocks,
        .blink_code = board->bench.blink_code,
        .high_pass_frozen = ts_sgtl5000_is_frozen(&board->codec),
        .muted = ts_sgtl5000_is_muted(&board->codec),
        .seconds = board->sim.now - board->bench.ready_at,
        .flash_changes = board->flash_chip.changes,
        .flash_erasures = board->flash_chip.erasures,
        .screen_bytes = board->screen.bytes,
        .usb_is_ready = board->usb_host.is_ready,
        .usb_backlog = board->usb_host.events->len - board->usb_host.sent,
    };
}
