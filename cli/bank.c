#include "cli/bank.h"

#include "cli/capture_warnings.h"
#include "cli/command.h"
#include "cli/rehearsal.h"
#include "cli/sources.h"
#include "common/pedal/room.h"
#include "common/pedal/tempo.h"
#include "formats/io/text.h"
#include "formats/pedal/assets.h"
#include "formats/pedal/fit.h"
#include "formats/pedal/packing.h"
#include "formats/pedal/syx.h"

#include <math.h>
#include <stdio.h>

enum {
    MIDI_CHANNELS = 16
};

static uint32_t midi_channel;
static bool has_channel;
static gboolean expression;

static gboolean take_channel(const char *option, const char *text, G_GNUC_UNUSED void *data,
                             GError **error)
{
    guint64 channel = 0;
    has_channel = true;
    const bool valid = g_ascii_strcasecmp(text, "all") == 0 ||
                       g_ascii_string_to_unsigned(text, 10, 1, MIDI_CHANNELS, &channel, NULL);
    midi_channel = (uint32_t)channel;
    return valid || ts_fail(error, "%s %s: it takes 1 to %d, or all", option, text, MIDI_CHANNELS);
}

const GOptionEntry ts_pedal_options[] = {
    {"midi-channel", 0, 0, G_OPTION_ARG_CALLBACK, G_GNUC_EXTENSION(void *) take_channel,
     "The pedal listens on this channel only (default: on all)", "1-16|all"},
    {"expression", 0, 0, G_OPTION_ARG_NONE, &expression,
     "An expression pedal is plugged in: unless assigned, it works the wah", NULL},
    {0},
};

uint32_t ts_midi_channel(void)
{
    return midi_channel;
}

bool ts_pedal_options_given(void)
{
    return has_channel || expression;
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

static void warn_of_slow_tempos(const TsSound *sound, TsFormat format)
{
    const int32_t slowest = ts_slowest_tempo(&sound->patch, format);
    if (slowest > TS_FASTEST_TAP) {
        ts_warn("\"%s\" leaves the pedal no room to follow tap tempo or MIDI clock", sound->name);
    } else if (slowest > TS_SLOWEST_TAP) {
        ts_warn("\"%s\" has room for tap tempo and MIDI clock only down to %d BPM", sound->name,
                slowest);
    }
}

bool ts_prepare_bank(TsExport *bank, const TsReading *reading, uint32_t rate, GError **error)
{
    rate = ts_chosen_rate(rate);
    if (!ts_is_pedal_rate(rate)) {
        return ts_fail(error, "--rate %u: the pedal runs at %d or %d Hz", rate, TS_PEDAL_RATE,
                       TS_OTHER_PEDAL_RATE);
    }
    *bank = (TsExport){
        .sounds = reading->sounds,
        .format = {rate, input_channels(reading->sounds)},
        .midi_channel = midi_channel,
        .expression = expression != 0,
    };
    for (guint i = 0; i < bank->sounds->len; i++) {
        TsSound *const sound = bank->sounds->pdata[i];
        if (!ts_prepare_sound(sound, rate, error)) {
            return false;
        }
        ts_warn_of_resampling(sound, rate);
        ts_patch_reach_assigned(&sound->patch, &sound->assignments);
    }
    ts_trim_assets(bank);
    for (guint i = 0; i < bank->sounds->len; i++) {
        ts_room_pin(&((TsSound *)bank->sounds->pdata[i])->patch, bank->format);
    }
    if (!ts_check_bank_fits(bank, TS_REHEARSAL, error)) {
        return false;
    }
    for (guint i = 0; i < bank->sounds->len; i++) {
        warn_of_slow_tempos(bank->sounds->pdata[i], bank->format);
    }
    return true;
}

void ts_print_bank(const TsExport *bank, const char *output)
{
    printf("%s: %u chain%s at %u Hz, from %s\n", output, bank->sounds->len,
           bank->sounds->len == 1 ? "" : "s", bank->format.rate,
           bank->format.channels == 2 ? "both inputs" : "the left input");
    for (guint i = 0; i < bank->sounds->len; i++) {
        const TsSound *const sound = bank->sounds->pdata[i];
        const TsShare share = ts_pedal_share(&sound->patch, bank->format);
        printf("%4u  CPU %3.0f %%  memory %3.0f %%  %s\n", i + 1, ceil(100 * share.cpu),
               ceil(100 * share.memory), sound->name);
    }
}

bool ts_is_lone_bank(char *const *arguments)
{
    return arguments[1] == NULL && ts_has_extension(arguments[0], ".syx") &&
           g_file_test(arguments[0], G_FILE_TEST_EXISTS) && !ts_source_options_given() &&
           !ts_pedal_options_given();
}

GBytes *ts_read_lone_bank(const char *path, GError **error)
{
    g_autoptr(GBytes) packed = ts_syx_read(path, error);
    return packed != NULL &&
                   (ts_check_playable(packed, TS_REHEARSAL, error) || ts_fail_at(error, "%s", path))
               ? g_steal_pointer(&packed)
               : NULL;
}
