#include "tests/effects/sweeps.h"

TS_TEST(every_wave_follows_the_formula)
{
    g_autoptr(TsSignal) in = ts_tone(RATE, 1.5, 220, TS_GUITAR_PEAK);
    for (size_t i = 0; i < G_N_ELEMENTS(ts_waves); i++) {
        g_autoptr(TsSignal) out =
            ts_play(in, "vibrato_stereo wave=%s depth=1 rate=3.3 spread=120", ts_waves[i]);
        for (unsigned c = 0; c < 2; c++) {
            const TsModelSweep sweep = {ts_waves[i], 0, 1, 3.3, 120 * c};
            ts_assert_at_most(ts_swept_error_db(out, c, 220, &sweep, 1), i == 0 ? -90 : -55,
                              "%s: error in dB", ts_waves[i]);
        }
    }
}

TS_TEST(the_ends_of_rate_and_depth_hold)
{
    g_autoptr(TsSignal) in = ts_tone(RATE, 1, 220, TS_GUITAR_PEAK);
    g_autoptr(TsSignal) out = ts_play(in, "vibrato depth=5 rate=15");
    ts_assert_at_most(ts_swept_error_db(out, 0, 220, &(TsModelSweep){"sine", 0, 5, 15, 0}, 1), -65,
                      "error in dB");
}

TS_TEST(a_delay_under_one_frame_is_interpolated_too)
{
    g_autoptr(TsSignal) in = ts_tone(RATE, 1, 3000, TS_GUITAR_PEAK);
    g_autoptr(TsSignal) out = ts_play(in, "vibrato depth=0.02 rate=2");
    ts_assert_at_most(ts_swept_error_db(out, 0, 3000, &(TsModelSweep){"sine", 0, 0.02, 2, 0}, 1),
                      -60, "error in dB");
}

TS_TEST(no_depth_adds_no_delay)
{
    g_autoptr(TsSignal) in = ts_noise(RATE, 0.1, 0.5, 1);
    g_autoptr(TsSignal) out = ts_play(in, "vibrato depth=0");
    double worst = 0;
    for (size_t n = 0; n < in->frames; n++) {
        worst = fmax(worst, (double)fabsf(out->at[0][n] - in->at[0][n]));
    }
    ts_assert_at_most(worst, 1e-7, "largest difference");
}

TS_TEST(the_interpolation_is_clean)
{
    ts_assert_at_most(ts_interpolation_residue_db("vibrato depth=2 rate=1"), -70, "residue in dB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_wave_follows_the_formula),
        cmocka_unit_test(the_ends_of_rate_and_depth_hold),
        cmocka_unit_test(a_delay_under_one_frame_is_interpolated_too),
        cmocka_unit_test(no_depth_adds_no_delay),
        cmocka_unit_test(the_interpolation_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
