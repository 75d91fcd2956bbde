/* The control grid, gliding, and the rules that every effect's table keeps. */

#include "common/effects/registry.h"
#include "common/engine/glide.h"
#include "common/engine/preset.h"
#include "tests/support/check.h"

#include <string.h>

static const TsControl wide = {TS_RANGE(LINEAR, HZ, -20000, 7, 20000)};

static TsValue value_of(const TsControl *control, float x)
{
    uint32_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return ts_control_from_float(control, bits);
}

static float saved_with(const char *format, float x)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    return (float)g_ascii_strtod(g_ascii_formatd(text, sizeof text, format, (double)x), NULL);
}

TS_TEST(the_digits_that_hosts_save_move_no_value)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 100000; i++) {
        const float x =
            (float)(pow(10, g_rand_double_range(random, -4, 4.3)) * (i % 2 == 0 ? 1 : -1));
        const TsValue value = value_of(&wide, x);
        assert_int_equal(value_of(&wide, saved_with("%.9g", x)), value);
        if (fabsf(x) >= 0.1F) {
            assert_int_equal(value_of(&wide, saved_with("%g", x)), value);
        }
        if (fabsf(x) < 1) {
            assert_int_equal(value_of(&wide, saved_with("%f", x)), value);
        }
        ts_assert_near(value / 1000.0, (double)x, 0.000501 + 5e-6 * fabs((double)x), "value");
        assert_int_equal(value_of(&wide, (float)(value / 1000.0)), value);
    }
}

TS_TEST(odd_floats_give_values_in_range)
{
    static const TsControl toggle = {TS_TOGGLE(0)};
    static const TsControl count = {TS_RANGE(INTEGER, NONE, 1, 1, 10)};
    assert_int_equal(value_of(&wide, NAN), wide.initial);
    assert_int_equal(value_of(&wide, INFINITY), wide.maximum);
    assert_int_equal(value_of(&wide, -1e30F), wide.minimum);
    assert_int_equal(value_of(&wide, 1e-40F), 0);
    assert_int_equal(value_of(&toggle, 0.2F), TS_VALUE(1));
    assert_int_equal(value_of(&count, 2.6F), TS_VALUE(3));
}

TS_TEST(a_glide_never_overshoots_and_ends_on_its_target)
{
    static const TsControl tone = {TS_RANGE(LOG, HZ, 20, 20, 20000)};
    const TsControl *const controls[] = {&wide, &tone};
    const TsGlidePoles poles = ts_glide_poles(48000);
    for (size_t i = 0; i < G_N_ELEMENTS(controls); i++) {
        TsGlide glide;
        TsValue reached = controls[i]->minimum;
        ts_glide_init(&glide, controls[i], reached);
        ts_glide_aim(&glide, controls[i]->maximum);
        int ticks = 0;
        for (; ts_glide_is_moving(&glide); ticks++) {
            const TsValue next = ts_glide_step(&glide, &poles);
            ts_assert_between(next, reached, controls[i]->maximum, "the next value");
            reached = next;
        }
        assert_int_equal(reached, controls[i]->maximum);
        ts_assert_between(ticks * TS_TICK / 48.0, 100, 250, "ms to come to rest");
    }
}

static void check_control(const TsEffect *effect, uint32_t index)
{
    const TsControl *const control = &effect->controls[index];
    assert_true(g_regex_match_simple("^[a-z][a-z0-9_]*$", control->symbol, 0, 0));
    assert_int_equal(ts_control_find(effect, control->symbol), index);
    assert_true(control->name != NULL && control->group != NULL &&
                g_str_has_suffix(control->help, "."));
    assert_true(control->minimum < control->maximum);
    assert_true(control->scale != TS_SCALE_LOG || control->minimum > 0);
    assert_int_equal(ts_control_snap(control, control->initial), control->initial);
    assert_true(control->role != TS_ROLE_OUTPUT || effect->read != NULL);
}

static void check_presets(const TsEffect *effect)
{
    uint32_t count = 0;
    for (; effect->presets[count].label != NULL; count++) {
        for (const TsSetting *setting = effect->presets[count].settings;
             setting != NULL && setting->symbol != NULL; setting++) {
            const uint32_t index = ts_control_find(effect, setting->symbol);
            assert_int_not_equal(index, TS_NO_CONTROL);
            assert_int_equal(ts_control_snap(&effect->controls[index], setting->value),
                             setting->value);
        }
    }
    assert_true(count >= 3);
}

TS_TEST(every_effects_table_is_sound)
{
    bool taken[UINT8_MAX + 1] = {[0] = true};
    for (uint32_t e = 0; e < ts_effect_count(); e++) {
        const TsEffect *const effect = ts_effect_at(e);
        assert_false(taken[effect->number]);
        taken[effect->number] = true;
        assert_true(effect->control_count <= TS_MAX_CONTROLS);
        assert_int_equal(effect->mix_law == TS_MIX_NONE,
                         ts_control_with_role(effect, TS_ROLE_MIX) == TS_NO_CONTROL);
        for (uint32_t i = 0; i < effect->control_count; i++) {
            check_control(effect, i);
        }
        for (uint32_t i = 0; i < TS_MAIN_KNOBS; i++) {
            assert_true(effect->knobs[i] < effect->control_count);
        }
        check_presets(effect);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_digits_that_hosts_save_move_no_value),
        cmocka_unit_test(odd_floats_give_values_in_range),
        cmocka_unit_test(a_glide_never_overshoots_and_ends_on_its_target),
        cmocka_unit_test(every_effects_table_is_sound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
