#include "tests/support/process.h"

#include "tests/support/check.h"

#include <signal.h>
#include <sys/prctl.h>

char *ts_output_of(const char *program, ...)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_free);
    va_list arguments;
    va_start(arguments, program);
    for (const char *word = program; word != NULL; word = va_arg(arguments, const char *)) {
        g_ptr_array_add(words, g_strdup(word));
    }
    va_end(arguments);
    g_ptr_array_add(words, NULL);

    char *output = NULL;
    g_autofree char *errors = NULL;
    g_autoptr(GError) error = NULL;
    int status = 0;
    if (!g_spawn_sync(NULL, (char **)words->pdata, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &output,
                      &errors, &status, &error) ||
        !g_spawn_check_wait_status(status, &error)) {
        fail_msg("%s: %s\n%s%s", program, error->message, output != NULL ? output : "",
                 errors != NULL ? errors : "");
    }
    return output;
}

TsScratch *ts_scratch_new(void)
{
    TsScratch *const scratch = g_dir_make_tmp("twinstomp-test-XXXXXX", NULL);
    assert_non_null(scratch);
    return scratch;
}

void ts_scratch_free(TsScratch *scratch)
{
    g_free(ts_output_of("rm", "-rf", scratch, NULL));
    g_free(scratch);
}

void ts_end_with_parent(G_GNUC_UNUSED void *unused)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}
