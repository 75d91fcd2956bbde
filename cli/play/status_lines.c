#include "cli/play/status_lines.h"

#include "cli/play/keys.h"
#include "formats/io/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define RED "\033[1;31m"
#define GREEN "\033[1;32m"
#define BOLD "\033[1m"
#define FAINT "\033[2m"
#define PLAIN "\033[0m"

enum {
    DRAW_MICROSECONDS = 50000,
    FLOOR_DB = -60,
    FALL_DB = 1, /* at each drawing */
    BAR = 12,
    NEEDLE_STEPS = 10, /* to either side */
    IN_TUNE_CENTS = 2,
    NOTES = 12,
};

static const char *const sides[] = {"in", "out"};

static void hear_peak(TsStatusLines *self, size_t side, TsSample peak)
{
    const double db = 20 * log10(MAX(peak, 1) / (double)TS_FULL_SCALE);
    self->peaks[side] = MAX(self->peaks[side], db - FLOOR_DB);
    /* Clipping counts anew only after a second without. */
    const gint64 now = g_get_monotonic_time();
    if (ts_peak_clips(peak)) {
        self->clips[side] +=
            self->clips[side] == 0 || now - self->clipped_at[side] > G_USEC_PER_SEC;
        self->clipped_at[side] = now;
    }
}

void ts_status_lines_hear(TsStatusLines *screen, const uint8_t *message, size_t size)
{
    memcpy(&screen->report, message, sizeof(TsBoardReport));
    TsRefusal unused;
    if (size > sizeof(TsBoardReport)) {
        ts_board_chain_read(&screen->chain, (const char *)message + sizeof(TsBoardReport),
                            size - sizeof(TsBoardReport), &unused);
    }
    hear_peak(screen, 0, screen->report.peak_in);
    hear_peak(screen, 1, screen->report.peak_out);
}

static const char *style(const char *code)
{
    return isatty(STDOUT_FILENO) ? code : "";
}

static void append_chain(GString *out, const TsStatusLines *self)
{
    const TsBoardReport *const report = &self->report;
    g_autofree char *name = ts_one_line(self->chain.name);
    g_string_append_printf(out, "%u/%u %s%s%s", report->chain + 1, report->chain_count, style(BOLD),
                           name, style(PLAIN));
    if (report->bypassed) {
        g_string_append_printf(out, " %sbypassed%s", style(RED), style(PLAIN));
    }
    if (report->tempo != 0) {
        g_string_append_printf(out, " at %.0f BPM", (double)report->tempo / TS_VALUE_ONE);
    }
    g_string_append_c(out, ':');
    for (uint32_t i = 0; i < self->chain.patch.slot_count; i++) {
        const TsPreset *const slot = &self->chain.patch.slots[i];
        if (slot->effect != NULL) {
            g_string_append_printf(out, slot->enabled ? "  %s%u %s%s" : "  %s%u (%s)%s",
                                   style(slot->enabled ? "" : FAINT), i + 1, slot->effect->name,
                                   style(PLAIN));
        }
    }
}

static void append_tuner(GString *out, const TsBoardReport *report)
{
    static const char *const names[NOTES] = {"C",  "C#", "D",  "D#", "E",  "F",
                                             "F#", "G",  "G#", "A",  "A#", "B"};
    g_string_append(out, "tuner, muted:");
    if (report->frequency <= 0) {
        g_string_append(out, " play a string");
        return;
    }
    const int note = ts_whole(report->note);
    const double cents = (double)report->cents / TS_VALUE_ONE;
    const bool in_tune = fabs(cents) <= IN_TUNE_CENTS;
    g_string_append_printf(out, " %s%s%d%s ", style(in_tune ? GREEN : BOLD), names[note % NOTES],
                           note / NOTES - 1, style(PLAIN));
    if (!isatty(STDOUT_FILENO)) {
        g_string_append(out, in_tune ? "in tune" : cents < 0 ? "flat" : "sharp");
        return;
    }
    const long needle =
        in_tune ? 0 : lround(copysign(ceil(fabs(cents) / 50 * NEEDLE_STEPS), cents));
    for (long i = -NEEDLE_STEPS; i <= NEEDLE_STEPS; i++) {
        const char *const scale = i == 0 ? "|" : "-";
        g_string_append(out, i == needle ? "\033[7m " PLAIN : scale);
    }
    g_string_append_printf(out, " %+.1f cents", cents);
}

static void append_levels(GString *out, const TsStatusLines *self, TsHealth health)
{
    for (size_t side = 0; side < G_N_ELEMENTS(sides); side++) {
        const bool clips = self->clips[side] > 0 &&
                           g_get_monotonic_time() - self->clipped_at[side] < G_USEC_PER_SEC;
        g_string_append_printf(out, "%s %s", sides[side], clips ? RED : GREEN);
        for (int i = 0; i < BAR; i++) {
            g_string_append(out, self->peaks[side] * BAR > -FLOOR_DB * i ? "#" : PLAIN ".");
        }
        g_string_append_printf(out, PLAIN " %3.0f dB  ", self->peaks[side] + FLOOR_DB);
    }
    g_string_append_printf(out, "%sclips %u" PLAIN "  %sdropouts %u" PLAIN "  %.0f %%",
                           self->clips[0] + self->clips[1] > 0 ? RED : "",
                           self->clips[0] + self->clips[1], health.dropouts > 0 ? RED : "",
                           health.dropouts, 100 * health.load);
}

static void tell_of_mishaps(TsStatusLines *self, TsHealth health)
{
    for (size_t side = 0; side < G_N_ELEMENTS(sides); side++) {
        if (self->clips[side] != self->told_clips[side]) {
            printf("the %sput clips\n", sides[side]);
        }
        self->told_clips[side] = self->clips[side];
    }
    if (health.dropouts != self->told_dropouts) {
        printf("dropouts: %u\n", health.dropouts);
    }
    self->told_dropouts = health.dropouts;
}

void ts_status_lines_draw(TsStatusLines *screen, TsHealth health)
{
    const gint64 now = g_get_monotonic_time();
    if (screen->report.chain_count == 0 || now - screen->drawn_at < DRAW_MICROSECONDS) {
        return;
    }
    screen->drawn_at = now;
    g_autoptr(GString) out = g_string_new(NULL);
    if (screen->report.tuning) {
        append_tuner(out, &screen->report);
    } else {
        append_chain(out, screen);
    }
    g_string_append_c(out, '\n');
    if (isatty(STDOUT_FILENO)) {
        append_levels(out, screen, health);
        g_string_append(out, "\n" FAINT TS_KEYS_HELP PLAIN "\n");
        g_string_replace(out, "\n", "\033[K\n", 0);
    } else {
        tell_of_mishaps(screen, health);
    }
    if (g_strcmp0(out->str, screen->shown) != 0) {
        /* Lines are kept from wrapping, so that there are always three to go back over. */
        printf("%s%s%s%s", style(screen->shown != NULL ? "\033[3F" : ""), style("\033[?7l"),
               out->str, style("\033[?7h"));
        g_free(screen->shown);
        screen->shown = g_strdup(out->str);
    }
    fflush(stdout);
    for (size_t side = 0; side < G_N_ELEMENTS(sides); side++) {
        screen->peaks[side] = MAX(screen->peaks[side] - FALL_DB, 0);
    }
}

void ts_status_lines_wipe(TsStatusLines *screen)
{
    if (screen->shown != NULL && isatty(STDOUT_FILENO)) {
        fputs("\033[3F\033[J", stdout);
        fflush(stdout);
        ts_status_lines_end(screen);
    }
}

void ts_status_lines_end(TsStatusLines *screen)
{
    g_clear_pointer(&screen->shown, g_free);
}
