#include "formats/pedal/fit.h"

#include "common/effects/registry.h"
#include "common/pedal/budget.h"
#include "common/pedal/flash_map.h"
#include "common/pedal/room.h"
#include "common/pedal/tempo.h"
#include "formats/io/error.h"
#include "formats/pedal/advice.h"
#include "formats/pedal/assets.h"
#include "formats/pedal/packing.h"
#include "formats/response/response.h"

#include <string.h>

enum {
    MOST_STATE_BYTES = TS_PEDAL_STATE_BYTES + TS_PEDAL_BORROWED_BYTES,
};

static size_t kilobytes(size_t bytes)
{
    return (bytes + 1023) / 1024;
}

static bool fits(const TsPatch *patch, TsFormat format)
{
    return ts_room_fits(ts_whole_pedal, patch, format);
}

static void append_row(GString *table, const char *name, uint32_t cycles, TsCost cost)
{
    g_string_append_printf(table, "\n  %-28s %8u %8zu KB %6zu KB", name, cycles,
                           kilobytes(cost.buffer_bytes), kilobytes(cost.state_bytes));
}

static char *cost_table(const TsPatch *patch, TsFormat format, const TsLayout *layout)
{
    GString *const table = g_string_new(NULL);
    g_string_printf(table, "  %-28s %8s %11s %9s", "", "cycles", "memory", "state");
    for (uint32_t i = 0; i < patch->slot_count; i++) {
        const bool twice = !patch->slots[i].stereo && ts_patch_channels(patch, format, i) == 2;
        g_autofree char *name = ts_slot_name(&patch->slots[i]);
        g_autofree char *row = g_strdup_printf("%u %s%s", i + 1, name, twice ? " (twice)" : "");
        append_row(table, row, layout->cycles[i], ts_slot_cost(patch, format, i));
    }
    append_row(table, "together", layout->taken.cycles, ts_patch_cost(patch, format));
    append_row(
        table, "the pedal has", ts_whole_pedal.cycles,
        (TsCost){.buffer_bytes = ts_pedal_buffer_bytes(patch), .state_bytes = MOST_STATE_BYTES});
    return g_string_free(table, false);
}

int32_t ts_slowest_tempo(const TsPatch *patch, TsFormat format)
{
    int32_t bpm = TS_SLOWEST_TAP;
    for (; bpm <= TS_FASTEST_TAP; bpm++) {
        TsPatch trial = *patch;
        if (!ts_patch_reach_tempo(&trial, bpm) || fits(&trial, format)) {
            break;
        }
    }
    return bpm;
}

static bool fits_at_rest(const TsPatch *patch, TsFormat format)
{
    TsPatch trial = *patch;
    for (TsPreset *slot = trial.slots; slot < trial.slots + trial.slot_count; slot++) {
        for (uint32_t i = 0; i < slot->effect->control_count; i++) {
            ts_preset_set(slot, i, slot->value[i]);
        }
    }
    return fits(&trial, format);
}

/* Fails with a table of what each effect costs. */
static bool check_chain_fits(const TsSound *sound, TsFormat format, GError **error)
{
    const TsCost cost = ts_patch_cost(&sound->patch, format);
    TsLayout layout;
    const bool has_room = ts_room_lay_out(&layout, ts_whole_pedal, &sound->patch, format);
    const bool has_time = layout.taken.cycles <= ts_whole_pedal.cycles;
    if (has_time && has_room) {
        return true;
    }
    g_autofree char *table = cost_table(&sound->patch, format, &layout);
    g_autoptr(GString) advice = g_string_new(NULL);
    if (!has_room && cost.buffer_bytes <= ts_pedal_buffer_bytes(&sound->patch) &&
        cost.state_bytes <= MOST_STATE_BYTES) {
        g_string_printf(advice,
                        "The memory is in two parts, of %lu and %zu KB, and no delay line "
                        "can span both.\n",
                        TS_PEDAL_DTCM_BYTES / 1024, ts_pedal_ocram_bytes(&sound->patch) / 1024);
    }
    if (fits_at_rest(&sound->patch, format)) {
        g_string_append(advice, "It fits without its assignments, whose whole sweep counts: "
                                "narrow them with from= and to=.\n");
    }
    ts_advise_on_files(advice, sound, format);
    g_string_append_printf(advice,
                           "%s an effect (a bypassed one counts too), or keep the signal "
                           "mono for longer.",
                           has_room ? "Remove" : "Shorten a time, remove");
    const char *const lack = has_time ? "memory" : "CPU and memory";
    ts_fail(error, "chain \"%s\" does not fit the pedal's %s:\n%s\n%s", sound->name,
            has_room ? "CPU" : lack, table, advice->str);
    return sound->origin != NULL && ts_fail_at(error, "%s", sound->origin);
}

bool ts_check_bank_fits(const TsExport *bank, TsRehearsal rehearse, GError **error)
{
    for (guint i = 0; i < bank->sounds->len; i++) {
        const TsSound *const sound = bank->sounds->pdata[i];
        const bool passes = rehearse != NULL &&
                            ts_room_judge(&sound->patch, bank->format) == TS_DOUBTFUL &&
                            rehearse(sound, bank->format);
        if (!passes && !check_chain_fits(sound, bank->format, error)) {
            return false;
        }
    }
    g_autoptr(GArray) assets = ts_distinct_assets(bank);
    g_autoptr(GString) table = g_string_new(NULL);
    for (guint i = 0; i < assets->len; i++) {
        const TsNamedAsset *const named = &g_array_index(assets, TsNamedAsset, i);
        const size_t bytes = named->asset.count * sizeof(int32_t);
        g_string_append_printf(table, "\n  %6zu KB  %s", kilobytes(bytes), named->path);
    }
    const size_t flash = ts_bank_bytes(bank);
    return flash <= TS_MOST_BANK_BYTES ||
           ts_fail(error,
                   "the bank needs %zu KB of flash and the pedal has %d KB. Its files take:%s\n"
                   "Use fewer, or trim them with " TS_RESPONSE_LENGTH "=.",
                   kilobytes(flash), TS_MOST_BANK_BYTES / 1024, table->str);
}
