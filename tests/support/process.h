/** Other programs, and folders to run them in. */
#pragma once

#include <glib.h>

/** Runs a program from PATH, fails the test unless it succeeds, and returns its output. */
char *ts_output_of(const char *program, ...) G_GNUC_NULL_TERMINATED;

/** As GLib's set-up of a child process: ends it if the test does. */
void ts_end_with_parent(void *unused);

/** The path of a new folder, which g_autoptr removes with all in it. */
typedef char TsScratch;

TsScratch *ts_scratch_new(void);

void ts_scratch_free(TsScratch *scratch);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TsScratch, ts_scratch_free)
