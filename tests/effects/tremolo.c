#include "tests/effects/sweeps.h"

static double error_db(const TsSignal *in, const TsSignal *out, unsigned channel, TsModelSweep gain)
{
    double *const wanted = g_new(double, in->frames);
    for (size_t n = 0; n < in->frames; n++) {
        wanted[n] = (double)in->at[channel][n] * ts_model_sweep(gain, n);
    }
    const double error = ts_error_db(ts_channel(out, channel), wanted);
    g_free(wanted);
    return error;
}

TS_TEST(every_wave_follows_the_formula)
{
    g_autoptr(TsSignal) in = ts_noise(RATE, 2, 0.25, 1);
    for (size_t i = 0; i < G_N_ELEMENTS(ts_waves); i++) {
        g_autoptr(TsSignal) out =
            ts_play(in, "tremolo_stereo wave=%s depth=80 rate=4.7 spread=70", ts_waves[i]);
        for (unsigned c = 0; c < 2; c++) {
            /* The corners of the other waves are rounded over 16 frames. */
            ts_assert_at_most(
                error_db(in, out, c, (TsModelSweep){ts_waves[i], 0.2, 0.8, 4.7, 70 * c}),
                i == 0 ? -90 : -55, "%s: error in dB", ts_waves[i]);
        }
    }
}

TS_TEST(the_ends_of_rate_and_level_hold)
{
    g_autoptr(TsSignal) in = ts_noise(RATE, 1, 0.25, 1);
    g_autoptr(TsSignal) fast = ts_play(in, "tremolo depth=100 rate=20 level=6");
    ts_assert_at_most(error_db(in, fast, 0, (TsModelSweep){"sine", 0, ts_from_db(6), 20, 0}), -75,
                      "20 Hz: error in dB");
    g_autoptr(TsSignal) still = ts_play(in, "tremolo depth=30 rate=0");
    ts_assert_at_most(error_db(in, still, 0, (TsModelSweep){"sine", 0.7, 0, 0, 0}), -120,
                      "0 Hz: error in dB");
}

TS_TEST(no_depth_changes_no_bit)
{
    g_autoptr(TsSignal) in = ts_noise(RATE, 0.3, 1, 1);
    g_autoptr(TsSignal) out = ts_play(in, "tremolo_stereo depth=0");
    assert_int_equal(ts_count_different(in, out), 0);
}

TS_TEST(sync_stays_on_the_beat)
{
    g_autoptr(TsSignal) in = ts_noise(RATE, 30, 0.25, 1);
    g_autoptr(TsSignal) out = ts_play(in, "tremolo depth=100 sync=1/8d bpm=93.1");
    ts_assert_at_most(error_db(in, out, 0, (TsModelSweep){"sine", 0, 1, 93.1 / 45, 0}), -65,
                      "over 30 s: error in dB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_wave_follows_the_formula),
        cmocka_unit_test(the_ends_of_rate_and_level_hold),
        cmocka_unit_test(no_depth_changes_no_bit),
        cmocka_unit_test(sync_stays_on_the_beat),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
