/* run() allocates nothing and makes no system call, so it cannot touch a file or wait on a lock. */

#include "tests/support/every_plugin.h"

#include <linux/seccomp.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    RATE = 48000,
    SCENES = 6,
    NO_SECCOMP = 77
};

static volatile unsigned heap_calls;

// NOLINTBEGIN: these names and signatures are the C library's and the sanitizer's.
#ifdef __SANITIZE_ADDRESS__
void __sanitizer_malloc_hook(const void *memory, size_t size);
void __sanitizer_free_hook(const void *memory);

void __sanitizer_malloc_hook(G_GNUC_UNUSED const void *memory, G_GNUC_UNUSED size_t size)
{
    heap_calls++;
}

void __sanitizer_free_hook(G_GNUC_UNUSED const void *memory)
{
    heap_calls++;
}
#else
#define COUNTED(type, name, original, parameters, ...) \
    type original parameters;                          \
    type name parameters                               \
    {                                                  \
        heap_calls++;                                  \
        __VA_ARGS__;                                   \
    }

COUNTED(void *, malloc, __libc_malloc, (size_t size), return __libc_malloc(size))
COUNTED(void *, calloc, __libc_calloc, (size_t count, size_t size),
        return __libc_calloc(count, size))
COUNTED(void *, realloc, __libc_realloc, (void *memory, size_t size),
        return __libc_realloc(memory, size))
COUNTED(void *, aligned_alloc, __libc_memalign, (size_t alignment, size_t size),
        return __libc_memalign(alignment, size))
COUNTED(void, free, __libc_free, (void *memory), __libc_free(memory))
#endif
// NOLINTEND

/* The kernel kills this process at its first system call other than exit, read or write. */
static int run_sealed(TsRig *rig, float *const scenes[SCENES], TsSignal *audio)
{
    if (prctl(PR_SET_SECCOMP, SECCOMP_MODE_STRICT) != 0) {
        return NO_SECCOMP;
    }
    const unsigned before = heap_calls;
    for (size_t scene = 0; scene < SCENES; scene++) {
        for (uint32_t i = 0; i < rig->hosted->port_count; i++) {
            rig->hosted->values[i] = scenes[scene][i];
        }
        ts_hosted_run(rig->hosted, audio->at, audio->at, 0, (uint32_t)audio->frames);
    }
    return heap_calls == before ? EXIT_SUCCESS : EXIT_FAILURE;
}

static void runs_without_the_heap_or_the_kernel(uint32_t plugin)
{
    g_autoptr(TsSignal) audio = ts_noise(RATE, 0.1, 0.5, 1);
    g_autoptr(GRand) random = g_rand_new_with_seed(plugin);
    const unsigned before = heap_calls;
    g_autoptr(TsRig) rig = ts_rig_at(RATE, plugin);
    assert_true(heap_calls > before);
    ts_rig_run(rig, audio, audio, 0, audio->frames); /* settles a file that was loaded */

    g_autoptr(GPtrArray) scenes = g_ptr_array_new_with_free_func(g_free);
    for (size_t scene = 0; scene < SCENES; scene++) {
        ts_rig_randomise(rig, random);
        ts_rig_set(rig, "enabled=%d", scene % 3 != 1);
        g_ptr_array_add(scenes,
                        g_memdup2(rig->hosted->values, rig->hosted->port_count * sizeof(float)));
    }

    const pid_t child = fork();
    if (child == 0) {
        syscall(SYS_exit, run_sealed(rig, (float **)scenes->pdata, audio));
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status));
    if (WEXITSTATUS(status) == NO_SECCOMP) {
        skip();
    }
    assert_int_equal(WEXITSTATUS(status), EXIT_SUCCESS);
}

int main(void)
{
    static const TsPluginTest tests[] = {TS_PLUGIN_TEST(runs_without_the_heap_or_the_kernel)};
    return ts_test_every_plugin(tests, G_N_ELEMENTS(tests));
}
