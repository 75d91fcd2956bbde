#include "tests/support/jack.h"

#include "tests/support/check.h"
#include "tests/support/process.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <unistd.h>

struct TsJackImpl {
    GPid server;
};

void ts_jack_forget(void)
{
    static unsigned count;
    g_autofree char *name = g_strdup_printf("twinstomp-test-%d-%u", (int)getpid(), ++count);
    g_setenv("JACK_DEFAULT_SERVER", name, TRUE);
    g_setenv("JACK_NO_START_SERVER", "1", TRUE);
    g_setenv("JACK_NO_AUDIO_RESERVATION", "1", TRUE);
}

/* A user's servers share a registry and a database, and one that starts beside another can fail.
 * So the test programs take turns, each until it ends. */
static void wait_for_turn(void)
{
    static int lock = -1;
    if (lock < 0) {
        g_autofree char *path = g_strdup_printf("/dev/shm/twinstomp-test-%u", (unsigned)getuid());
        lock = open(path, O_RDONLY | O_CREAT | O_CLOEXEC, 0600);
        assert_int_equal(flock(lock, LOCK_EX), 0);
    }
}

TsJack *ts_jack_start(unsigned rate, unsigned ports)
{
    wait_for_turn();
    ts_jack_forget();
    g_autofree char *line =
        g_strdup_printf("jackd --name %s --no-realtime --sync --timeout 20000 --port-max 64 "
                        "-d dummy --rate %u --period 256 --capture %u --playback %u",
                        g_getenv("JACK_DEFAULT_SERVER"), rate, ports, ports);
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    TsJack *const jack = g_new0(TsJack, 1);
    g_autoptr(GError) error = NULL;
    if (!g_spawn_async(NULL, words, NULL,
                       G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                           G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL,
                       ts_end_with_parent, NULL, &jack->server, &error)) {
        fail_msg("%s", error->message);
    }
    g_free(ts_output_of(
        "sh", "-c", "for i in $(seq 600); do jack_lsp 2>&1 && exit; sleep 0.1; done; false", NULL));
    return jack;
}

void ts_jack_stop(TsJack *jack)
{
    if (jack != NULL) {
        kill(jack->server, SIGTERM);
        waitpid(jack->server, NULL, 0);
        g_free(jack);
    }
}
