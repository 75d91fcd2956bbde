/* twinstomp export: writes chains as a header for the pedal, a chain file or LV2 presets. */
#include "tools/audio/staged_file.h"
#include "tools/cli/bank.h"
#include "tools/cli/command.h"
#include "tools/cli/sources.h"
#include "tools/export/bundle.h"
#include "tools/export/chain_text.h"
#include "tools/export/header.h"
#include "tools/sources/text.h"

#include <stdio.h>
#include <string.h>

static char *output;

static const GOptionEntry options[] = {
    {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
     "NAME.h, NAME.chain or NAME.lv2. Without it, the chains are printed", "FILE"},
    {0},
};

static bool print_chains(const TsReading *reading, GError **error)
{
    g_autofree char *text = ts_chain_text(reading->sounds, ".", error);
    if (text != NULL) {
        fputs(text, stdout);
    }
    return text != NULL;
}

static bool write_header(const TsReading *reading, GError **error)
{
    TsExport bank;
    if (!ts_prepare_bank(&bank, reading, TS_PEDAL_RATE, error)) {
        return false;
    }
    g_autofree char *text = ts_header_text(&bank);
    if (!ts_write_file(output, text, strlen(text), error)) {
        return false;
    }
    ts_print_bank(&bank, output);
    return true;
}

static bool write_chains(const TsReading *reading, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(output);
    g_autofree char *text = ts_chain_text(reading->sounds, folder, error);
    return text != NULL && ts_write_file(output, text, strlen(text), error);
}

static bool run(char **arguments, GError **error)
{
    g_autoptr(TsReading) reading = ts_read_sources(arguments, output, error);
    if (reading == NULL) {
        return false;
    }
    const bool for_pedal = output != NULL && ts_has_extension(output, ".h");
    if (!for_pedal && (ts_pedal_options_given() || ts_chosen_rate(0) != 0)) {
        ts_warn("only a header keeps --rate, --midi-channel and --expression");
    }
    if (output == NULL || strcmp(output, "-") == 0) {
        return print_chains(reading, error);
    }
    if (for_pedal) {
        return write_header(reading, error);
    }
    if (ts_has_extension(output, ".chain")) {
        return write_chains(reading, error);
    }
    if (ts_has_extension(output, ".lv2")) {
        return ts_bundle_write(reading->sounds, output, error);
    }
    return ts_fail(error,
                   "%s: end the name in .h for the pedal, .chain for a chain file or .lv2 for LV2 "
                   "presets%s",
                   output,
                   ts_has_extension(output, ".hex") ? "; \"twinstomp firmware\" makes a .hex" : "");
}

const TsCommand ts_export_command = {
    .name = "export",
    .arguments = "SOURCE... [-o FILE]",
    .summary = "Writes chains as a header for the pedal, as a chain file or as LV2 presets.",
    .fewest_arguments = 1,
    .options = options,
    .takes_sources = true,
    .builds_bank = true,
    .run = run,
};
