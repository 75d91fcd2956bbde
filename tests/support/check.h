/** cmocka, with what it needs before it, and assertions on measured figures. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <glib.h>
#include <math.h>

/** Starts a test that has no fixture. */
#define TS_TEST(name) static void name(G_GNUC_UNUSED void **unused_fixture)

/** Fails, also on NaN, with a message that is formatted from the remaining arguments. */
#define ts_assert_between(value, lowest, highest, ...) \
    ts_check_between((value), (lowest), (highest), __FILE__, __LINE__, __VA_ARGS__)
#define ts_assert_at_most(value, highest, ...) \
    ts_assert_between(value, -HUGE_VAL, highest, __VA_ARGS__)
#define ts_assert_at_least(value, lowest, ...) \
    ts_assert_between(value, lowest, HUGE_VAL, __VA_ARGS__)
#define ts_assert_near(value, wanted, tolerance, ...) \
    ts_assert_between(value, (wanted) - (tolerance), (wanted) + (tolerance), __VA_ARGS__)

/** With TS_FIGURES set in the environment, it also prints the figure. */
void ts_check_between(double value, double lowest, double highest, const char *file, int line,
                      const char *format, ...) G_GNUC_PRINTF(6, 7);
