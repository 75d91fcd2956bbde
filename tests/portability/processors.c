/* The core gives the same bits on every processor. The parity suite adds the Cortex-M7. */

#include "tests/support/check.h"
#include "tests/support/process.h"
#include "tests/support/rig.h"

static void check_against_this_machine(char *output)
{
    g_autofree char *theirs = output;
    g_autofree char *ours = ts_output_of(TS_NATIVE, NULL);
    g_auto(GStrv) lines = g_strsplit(ours, "\n", -1);
    assert_int_equal(g_strv_length(lines), ts_plugin_count() + 1);
    assert_string_equal(theirs, ours);
}

/* The very same binary, on processors that qemu gives AVX2 and does not. */
static void check_x86_model(G_GNUC_UNUSED const char *model)
{
#ifdef __x86_64__
    check_against_this_machine(ts_output_of("qemu-x86_64", "-cpu", model, TS_NATIVE, NULL));
#else
    skip();
#endif
}

TS_TEST(on_the_first_x86_64)
{
    check_x86_model("qemu64");
}

TS_TEST(with_avx2)
{
    check_x86_model("max");
}

TS_TEST(on_aarch64)
{
    check_against_this_machine(ts_output_of("qemu-aarch64", TS_AARCH64, NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_the_first_x86_64),
        cmocka_unit_test(with_avx2),
        cmocka_unit_test(on_aarch64),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
