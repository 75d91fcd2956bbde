#include "tests/effects/sweeps.h"

TS_TEST(it_sweeps_from_no_delay_at_all)
{
    g_autoptr(TsSignal) in = ts_tone(RATE, 2, 440, TS_GUITAR_PEAK);
    g_autoptr(TsSignal) out = ts_play(in, "flanger_stereo mix=100 delay=0 rate=0.7 feedback=0");
    for (unsigned c = 0; c < 2; c++) {
        ts_assert_at_most(
            ts_swept_error_db(out, c, 440, &(TsModelSweep){"sine", 0, 2, 0.7, 90 * c}, 1), -90,
            "error in dB");
    }
}

static double *model(TsSlice in, TsModelSweep sweep, double feedback)
{
    g_autofree double *line = g_new(double, in.count);
    double *const out = g_new(double, in.count);
    for (size_t n = 0; n < in.count; n++) {
        const double delay = ts_model_sweep(sweep, n) * RATE / 1000;
        line[n] = (double)in.at[n] + feedback * ts_model_swept(line, n, fmax(delay, 2));
        out[n] = ((double)in.at[n] + ts_model_swept(line, n, delay)) / 2;
    }
    return out;
}

TS_TEST(feedback_closes_the_loop)
{
    static const struct {
        double delay, depth, percent;
    } cases[] = {{0.8, 2, 50}, {0.025, 0.5, 95}, {0.1, 2, -95}, {10, 10, 80}};
    g_autoptr(TsSignal) in = ts_guitar(RATE, 2, "em9");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const TsModelSweep sweep = {"sine", cases[i].delay, cases[i].depth, 0.7, 0};
        g_autoptr(TsSignal) out = ts_play(in, "flanger rate=0.7 delay=%g depth=%g feedback=%g",
                                          sweep.base, sweep.depth, cases[i].percent);
        g_autofree double *wanted = model(ts_channel(in, 0), sweep, cases[i].percent / 100);
        ts_assert_at_most(ts_error_db(ts_channel(out, 0), wanted), -70, "%g %%: error in dB",
                          cases[i].percent);
    }
}

TS_TEST(the_comb_has_its_notches_and_peaks)
{
    g_autoptr(TsSignal) in = ts_impulse(RATE, 0.5, 1);
    g_autoptr(TsSignal) plain = ts_play(in, "flanger delay=1 depth=0 feedback=0");
    ts_assert_at_most(ts_db(cabs(ts_transform_at(ts_channel(plain, 0), 500.0 / RATE))), -90,
                      "the first notch in dB");
    g_autoptr(TsSignal) sharp = ts_play(in, "flanger delay=1 depth=0 feedback=95 mix=100");
    ts_assert_near(cabs(ts_transform_at(ts_channel(sharp, 0), 1000.0 / RATE)), 20, 0.01,
                   "the first peak");
}

TS_TEST(the_shortest_loop_rings_out)
{
    for (int percent = -95; percent <= 95; percent += 190) {
        g_autoptr(TsRig) rig =
            ts_rig_new(RATE, "flanger delay=0 depth=0.06 rate=10 feedback=%d", percent);
        g_autoptr(TsSignal) noise = ts_noise(RATE, 0.2, 7.9, 1);
        g_autoptr(TsSignal) silence = ts_silence(RATE, 0.2);
        ts_rig_run(rig, noise, noise, 0, noise->frames);
        g_autoptr(TsSignal) tail = ts_rig_play(rig, silence);
        assert_true(ts_peak(ts_between(tail, 0, 0, 0.1)) > 0);
        assert_true(ts_peak(ts_between(tail, 0, 0.1, 0.2)) == 0);
    }
}

TS_TEST(the_interpolation_is_clean)
{
    ts_assert_at_most(ts_interpolation_residue_db("flanger mix=100 delay=0 rate=1 feedback=0"), -70,
                      "residue in dB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_sweeps_from_no_delay_at_all),
        cmocka_unit_test(feedback_closes_the_loop),
        cmocka_unit_test(the_comb_has_its_notches_and_peaks),
        cmocka_unit_test(the_shortest_loop_rings_out),
        cmocka_unit_test(the_interpolation_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
