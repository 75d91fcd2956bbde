#include "tools/cli/sources.h"

#include "tools/audio/staged_file.h"
#include "tools/cli/command.h"
#include "tools/export/assets.h"
#include "tools/export/fit.h"
#include "tools/response/response.h"
#include "tools/sources/sources.h"
#include "tools/sources/values.h"

#include <stdio.h>

enum {
    PEDAL_RATE = 48000,
    OTHER_PEDAL_RATE = 44100,
};

static uint32_t chosen_rate;
static gboolean stereo_in;
static gboolean mono_in;
static char **tracks;

static gboolean take_rate(const char *option, const char *text, G_GNUC_UNUSED void *data,
                          GError **error)
{
    static const TsControl rate = {
        .symbol = "it",
        .unit = TS_UNIT_HZ,
        .scale = TS_SCALE_INTEGER,
        .minimum = TS_VALUE(TS_LOWEST_RATE),
        .maximum = TS_VALUE(TS_HIGHEST_RATE),
    };
    TsValue value = 0;
    if (!ts_value_parse(&rate, text, &value, error)) {
        return ts_fail_at(error, "%s %s", option, text);
    }
    chosen_rate = (uint32_t)ts_whole(value);
    return true;
}

const GOptionEntry ts_source_options[] = {
    {"rate", 'r', 0, G_OPTION_ARG_CALLBACK, G_GNUC_EXTENSION(void *) take_rate,
     "The sample rate. The pedal runs at 48000 (the default) or 44100", "HZ"},
    {"stereo-in", 0, 0, G_OPTION_ARG_NONE, &stereo_in, "Play both inputs", NULL},
    {"mono-in", 0, 0, G_OPTION_ARG_NONE, &mono_in, "Play the left input only", NULL},
    {"track", 't', 0, G_OPTION_ARG_FILENAME_ARRAY, &tracks,
     "Take this track of an Ardour session; may be repeated", "NAME"},
    {0},
};

bool ts_source_options_given(void)
{
    return chosen_rate != 0 || stereo_in || mono_in || tracks != NULL;
}

uint32_t ts_chosen_rate(uint32_t otherwise)
{
    return chosen_rate != 0 ? chosen_rate : otherwise;
}

static bool check_output(const TsReading *reading, const char *output, GError **error)
{
    for (guint i = 0; i < reading->files->len; i++) {
        if (!ts_check_not_input(output, reading->files->pdata[i], error)) {
            return false;
        }
    }
    for (guint i = 0; i < reading->sounds->len; i++) {
        const TsSound *const sound = reading->sounds->pdata[i];
        for (uint32_t slot = 0; slot < TS_MAX_SLOTS; slot++) {
            if (sound->files[slot] != NULL &&
                !ts_check_not_input(output, sound->files[slot], error)) {
                return false;
            }
        }
    }
    return true;
}

TsReading *ts_read_sources(char *const *arguments, const char *output, GError **error)
{
    if (stereo_in && mono_in) {
        ts_fail(error, "give --stereo-in or --mono-in, not both");
        return NULL;
    }
    g_autoptr(TsReading) reading = ts_reading_new(tracks);
    const bool read = ts_sources_read(reading, arguments, error);
    for (guint i = 0; i < reading->warnings->len; i++) {
        ts_report("warning", reading->warnings->pdata[i]);
    }
    if (!read || (output != NULL && !check_output(reading, output, error))) {
        return NULL;
    }
    for (guint i = 0; i < reading->sounds->len && (stereo_in || mono_in); i++) {
        ((TsSound *)reading->sounds->pdata[i])->input = stereo_in ? TS_INPUT_STEREO : TS_INPUT_MONO;
    }
    return g_steal_pointer(&reading);
}

static bool is_pedal_rate(uint32_t rate)
{
    return rate == PEDAL_RATE || rate == OTHER_PEDAL_RATE;
}

/* A file is prepared once however many chains use it, and kept until the command ends. */
static bool load_asset(TsAsset *asset, const char *path, uint32_t rate, GError **error)
{
    static GHashTable *loaded;
    loaded = loaded != NULL ? loaded : g_hash_table_new(g_str_hash, g_str_equal);
    g_autofree char *key = g_strdup_printf("%u %s", rate, path);
    if (!g_hash_table_contains(loaded, key)) {
        TsResponse response;
        TsRefusal refusal;
        if (!ts_response_load(&response, path, rate, &refusal)) {
            return ts_fail(error, "%s: %s", path, refusal.text);
        }
        g_hash_table_insert(loaded, g_strdup(key), g_memdup2(&response, sizeof response));
    }
    *asset = ts_response_asset(*(const TsResponse *)g_hash_table_lookup(loaded, key));
    return true;
}

bool ts_prepare_sound(TsSound *sound, uint32_t rate, GError **error)
{
    for (uint32_t i = 0; i < sound->patch.slot_count; i++) {
        TsPreset *const slot = &sound->patch.slots[i];
        if (sound->files[i] != NULL && !load_asset(&slot->asset, sound->files[i], rate, error)) {
            return false;
        }
        if (sound->files[i] == NULL && slot->effect->file != NULL && slot->enabled) {
            ts_warn("\"%s\": %s has no file, and passes the sound as it is; give it %s=FILE",
                    sound->name, slot->effect->name, slot->effect->file->symbol);
        }
    }
    if (sound->rate != 0 && sound->rate != rate) {
        g_autofree char *advice = g_strdup_printf("; --rate %u matches it", sound->rate);
        ts_warn("%s: \"%s\" was made at %u Hz and plays here at %u Hz, so it will sound alike but "
                "not the same%s",
                sound->origin, sound->name, sound->rate, rate,
                is_pedal_rate(sound->rate) ? advice : "");
    }
    return true;
}

/* The pedal has one setting for all chains, and a guitar needs the left input. */
static uint32_t input_channels(const GPtrArray *sounds)
{
    guint stereo = 0;
    for (guint i = 0; i < sounds->len; i++) {
        stereo += ((const TsSound *)sounds->pdata[i])->input == TS_INPUT_STEREO ? 1 : 0;
    }
    for (guint i = 0; i < sounds->len && stereo < sounds->len; i++) {
        const TsSound *const sound = sounds->pdata[i];
        if (sound->input == TS_INPUT_STEREO) {
            ts_warn("\"%s\" has a stereo input and other chains do not, so the pedal plays the "
                    "left input only; --stereo-in plays both for all",
                    sound->name);
        }
    }
    return stereo == sounds->len ? 2 : 1;
}

bool ts_prepare_bank(TsExport *bank, const TsReading *reading, GError **error)
{
    const uint32_t rate = ts_chosen_rate(PEDAL_RATE);
    if (!is_pedal_rate(rate)) {
        return ts_fail(error, "--rate %u: the pedal runs at %d or %d Hz", rate, PEDAL_RATE,
                       OTHER_PEDAL_RATE);
    }
    *bank =
        (TsExport){.sounds = reading->sounds, .format = {rate, input_channels(reading->sounds)}};
    for (guint i = 0; i < bank->sounds->len; i++) {
        if (!ts_prepare_sound(bank->sounds->pdata[i], rate, error)) {
            return false;
        }
    }
    ts_trim_assets(bank);
    return ts_check_bank_fits(bank, error);
}

void ts_print_bank(const TsExport *bank, const char *output)
{
    printf("%s: %u chain%s at %u Hz, from %s\n", output, bank->sounds->len,
           bank->sounds->len == 1 ? "" : "s", bank->format.rate,
           bank->format.channels == 2 ? "both inputs" : "the left input");
    for (guint i = 0; i < bank->sounds->len; i++) {
        const TsSound *const sound = bank->sounds->pdata[i];
        const TsShare share = ts_pedal_share(&sound->patch, bank->format);
        printf("%4u  CPU %3.0f %%  memory %3.0f %%  %s\n", i + 1, 100 * share.cpu,
               100 * share.memory, sound->name);
    }
}
