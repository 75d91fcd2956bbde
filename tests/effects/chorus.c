#include "tests/effects/sweeps.h"

TS_TEST(the_defaults_are_the_papers)
{
    g_autoptr(TsSignal) in = ts_tone(RATE, 3, 440, TS_GUITAR_PEAK);
    g_autoptr(TsSignal) out = ts_play(in, "chorus mix=100");
    ts_assert_at_most(ts_swept_error_db(out, 0, 440, &(TsModelSweep){"sine", 10, 15, 0.7, 0}, 1),
                      -80, "error in dB");
}

static double error_db(const TsSignal *out, unsigned channel, const char *wave, size_t voices)
{
    TsModelSweep sweeps[3];
    for (size_t v = 0; v < voices; v++) {
        sweeps[v] = (TsModelSweep){wave, 7.31, 3, 1.3, 120.0 * (double)v + 45 * channel};
    }
    return ts_swept_error_db(out, channel, 220, sweeps, voices);
}

#define SETTINGS "chorus_stereo mix=100 delay=7.31 depth=3 rate=1.3 spread=45 "

TS_TEST(voices_lie_a_third_of_a_cycle_apart)
{
    g_autoptr(TsSignal) in = ts_tone(RATE, 1.5, 220, TS_GUITAR_PEAK);
    for (size_t voices = 1; voices <= 3; voices++) {
        for (size_t i = 0; i < G_N_ELEMENTS(ts_waves); i++) {
            g_autoptr(TsSignal) out =
                ts_play(in, SETTINGS "voices=%zu wave=%s", voices, ts_waves[i]);
            ts_assert_at_most(
                fmax(error_db(out, 0, ts_waves[i], voices), error_db(out, 1, ts_waves[i], voices)),
                i == 0 ? -85 : -55, "%zu voices, %s: error in dB", voices, ts_waves[i]);
        }
    }
}

TS_TEST(a_voice_that_joins_late_is_in_step)
{
    g_autoptr(TsSignal) in = ts_tone(RATE, 1, 220, TS_GUITAR_PEAK);
    g_autoptr(TsSignal) out = ts_signal_copy(in);
    g_autoptr(TsRig) rig = ts_rig_new(RATE, SETTINGS "voices=1");
    ts_rig_run(rig, in, out, 0, 3001);
    ts_rig_set(rig, "voices=3");
    ts_rig_run(rig, in, out, 3001, in->frames - 3001);
    ts_assert_at_most(error_db(out, 1, "sine", 3), -85, "error in dB");
}

TS_TEST(the_longest_delay_fits_the_line)
{
    g_autoptr(TsSignal) in = ts_tone(RATE, 1.5, 220, TS_GUITAR_PEAK);
    g_autoptr(TsSignal) out = ts_play(in, "chorus mix=100 delay=40 depth=20 rate=1");
    ts_assert_at_most(ts_swept_error_db(out, 0, 220, &(TsModelSweep){"sine", 40, 20, 1, 0}, 1), -80,
                      "error in dB");
}

TS_TEST(the_interpolation_is_clean)
{
    ts_assert_at_most(ts_interpolation_residue_db("chorus mix=100 depth=2 rate=1"), -70,
                      "residue in dB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_defaults_are_the_papers),
        cmocka_unit_test(voices_lie_a_third_of_a_cycle_apart),
        cmocka_unit_test(a_voice_that_joins_late_is_in_step),
        cmocka_unit_test(the_longest_delay_fits_the_line),
        cmocka_unit_test(the_interpolation_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
