#include "tests/link/stand_in.h"

#include "tests/firmware/testbed.h"
#include "tests/support/process.h"

#include <signal.h>
#include <string.h>

TsBackground *ts_background_start(const char *arguments, const char *awaited)
{
    g_auto(GStrv) words = NULL;
    assert_true(
        g_shell_parse_argv(ts_format("%s %s", ts_command(), arguments), NULL, &words, NULL));
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
    g_subprocess_launcher_set_child_setup(launcher, ts_end_with_parent, NULL, NULL);
    TsBackground *const program = g_new(TsBackground, 1);
    program->process = g_subprocess_launcher_spawnv(launcher, (const char *const *)words, NULL);
    assert_non_null(program->process);
    program->lines = g_data_input_stream_new(g_subprocess_get_stdout_pipe(program->process));
    ts_background_await(program, awaited);
    return program;
}

void ts_background_await(TsBackground *program, const char *words)
{
    for (const char *seen = ""; strstr(seen, words) == NULL;) {
        g_autofree char *line = g_data_input_stream_read_line(program->lines, NULL, NULL, NULL);
        if (line == NULL) {
            fail_msg("it ended before \"%s\":\n%s", words, seen);
        }
        seen = ts_format("%s%s\n", seen, line);
    }
}

void ts_background_stop(TsBackground *program)
{
    g_subprocess_send_signal(program->process, SIGTERM);
    g_subprocess_wait(program->process, NULL, NULL);
    g_object_unref(program->lines);
    g_object_unref(program->process);
    g_free(program);
}

TsBackground *ts_stand_in_start(const char *options)
{
    return ts_background_start(ts_format("emulate '%s' --plug-in --flash-file flash %s",
                                         ts_testbed_path("pedal.hex"), options),
                               "plugged in");
}
