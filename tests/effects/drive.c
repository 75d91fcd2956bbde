#include "tests/support/check.h"
#include "tests/support/rig.h"

enum {
    RATE = 48000,
    LIMIT = 0,
    SOFT,
    HARD,
    EXP,
    TANH,
    TUBE,
    CURVES
};

#define PLAIN "drive tight=0 tone=20000 level=0 "

static double curve_at(int curve, double x)
{
    const double a = fabs(x);
    switch (curve) {
    case LIMIT:
        return x / (1 + a);
    case SOFT:
        return a < 1.0 / 3 ? 2 * x : copysign((3 - pow(2 - 3 * fmin(a, 2.0 / 3), 2)) / 3, x);
    case HARD:
        return copysign(fmin(1.5 * a, 1), x);
    case EXP:
        return copysign(1 - exp(-a), x);
    case TANH:
        return tanh(x);
    default:
        return tanh(x + 0.6) - tanh(0.6);
    }
}

/* The amplitude of a harmonic of the ideal curve's answer to a sine. */
static double model_harmonic(int curve, double threshold, double peak, int harmonic)
{
    enum {
        STEPS = 8192
    };
    double complex sum = 0;
    for (int i = 0; i < STEPS; i++) {
        const double angle = 2 * G_PI * i / STEPS;
        const double x = peak * sin(angle);
        sum += (fabs(x) < threshold ? x : curve_at(curve, x)) *
               cexp(-harmonic * angle * (double complex)I);
    }
    return 2 * cabs(sum) / STEPS;
}

TS_TEST(every_curve_gives_its_formulas_harmonics)
{
    static const double gains[] = {0, 9, 24, 48};
    g_autoptr(TsSignal) in = ts_tone(RATE, 0.5, 200, TS_GUITAR_PEAK);
    for (int curve = 0; curve < CURVES; curve++) {
        for (size_t g = 0; g < G_N_ELEMENTS(gains); g++) {
            g_autoptr(TsSignal) out = ts_play(in, PLAIN "curve=%d gain=%g", curve, gains[g]);
            const double peak = TS_GUITAR_PEAK * ts_from_db(gains[g]);
            double error = 0;
            for (int n = 1; n <= 12; n++) {
                const double dc_block = curve == TUBE ? 1 / hypot(1, 10.0 / (200 * n)) : 1;
                const double measured =
                    ts_tone_amplitude(ts_between(out, 0, 0.4, 0.5), 200.0 * n / RATE);
                error = hypot(error, measured - dc_block * model_harmonic(curve, 0, peak, n));
            }
            ts_assert_at_most(ts_db(error / model_harmonic(curve, 0, peak, 1)), -75,
                              "curve %d at %g dB: error in dB", curve, gains[g]);
        }
    }
}

TS_TEST(aliasing_is_80_db_down_on_every_curve)
{
    g_autoptr(TsSignal) in = ts_tone(RATE, 1.5, 1319, TS_GUITAR_PEAK);
    for (int curve = 0; curve < CURVES; curve++) {
        g_autoptr(TsSignal) out = ts_play(in, PLAIN "curve=%d gain=30", curve);
        ts_assert_at_most(ts_db(ts_tone_residue(ts_between(out, 0, 0.5, 1.5), 1319.0 / RATE, 18)),
                          -80, "curve %d: aliasing in dB", curve);
    }
}

/* Steps near 1/32 are where the midpoint gives way to the mean. */
TS_TEST(gentle_drive_along_tanh_leaves_only_harmonics)
{
    for (int hz = 1319; hz < 3000; hz += 1319) {
        g_autoptr(TsSignal) in = ts_tone(RATE, 1.5, hz, TS_GUITAR_PEAK);
        for (int trial = 0; trial < 8; trial++) {
            const int curve = TUBE - trial % 2;
            const int gain = trial / 2 * 4;
            g_autoptr(TsSignal) out = ts_play(in, PLAIN "curve=%d gain=%d", curve, gain);
            ts_assert_at_most(ts_db(ts_tone_residue(ts_between(out, 0, 0.5, 1.5), (double)hz / RATE,
                                                    RATE / 2 / (unsigned)hz)),
                              -100, "curve %d, %d Hz, gain %d: residue in dB", curve, hz, gain);
        }
    }
}

TS_TEST(quiet_playing_gains_no_noise)
{
    g_autoptr(TsSignal) in = ts_tone(RATE, 1.5, 1319, ts_from_db(-50));
    for (int curve = 0; curve < CURVES; curve++) {
        g_autoptr(TsSignal) out = ts_play(in, PLAIN "curve=%d gain=30", curve);
        ts_assert_at_most(ts_db(ts_tone_residue(ts_between(out, 0, 0.5, 1.5), 1319.0 / RATE, 18)),
                          -90, "curve %d: noise in dB", curve);
    }
}

TS_TEST(tube_has_even_harmonics_and_no_dc)
{
    g_autoptr(TsSignal) in = ts_tone(RATE, 1, 200, TS_GUITAR_PEAK);
    g_autoptr(TsSignal) out = ts_play(in, PLAIN "curve=tube gain=24");
    const TsSlice steady = ts_between(out, 0, 0.5, 1);
    ts_assert_at_least(ts_db(ts_tone_amplitude(steady, 400.0 / RATE)), -20,
                       "second harmonic in dBFS");
    ts_assert_at_most(ts_db(ts_tone_amplitude(steady, 0) / 2), -90, "DC in dBFS");
}

/* Below its corner the hard curve is a gain of 1.5, so the rest shows as a frequency response. */
static double response_db(const char *settings, uint32_t rate, double hz)
{
    g_autoptr(TsSignal) in = ts_tone(rate, 0.2, hz, TS_GUITAR_PEAK);
    g_autoptr(TsSignal) out = ts_play(in, PLAIN "curve=hard gain=0 %s", settings);
    return ts_db(ts_tone_amplitude(ts_between(out, 0, 0.1, 0.2), hz / rate) /
                 (TS_GUITAR_PEAK * 1.5));
}

TS_TEST(filters_and_level_follow_their_controls_at_any_rate)
{
    static const uint32_t rates[] = {22050, 48000, 192000};
    for (size_t i = 0; i < G_N_ELEMENTS(rates); i++) {
        ts_assert_near(response_db("level=-7", rates[i], 1000), -7, 0.02, "level");
        ts_assert_near(response_db("tight=200", rates[i], 200), -3.01, 0.05, "tight at its corner");
        ts_assert_near(response_db("tight=200", rates[i], 50), -12.3, 0.05,
                       "tight two octaves down");
        ts_assert_near(response_db("tone=2000", rates[i], 2000), -3.01, 0.05, "tone at its corner");
    }
}

TS_TEST(half_mix_has_no_comb)
{
    const double in_phase = ts_db((1 + 1 / 1.5) / 2);
    for (int hz = 100; hz <= 14000; hz += hz / 40 * 10) {
        ts_assert_near(response_db("mix=50", RATE, hz), in_phase, 0.3, "gain at %d Hz", hz);
        ts_assert_near(response_db("mix=50 oversampling=16", RATE, hz), in_phase, 0.3,
                       "and at 16 times the rate");
    }
}

TS_TEST(stereo_is_two_monos)
{
    g_autoptr(TsSignal) in = ts_noise(RATE, 0.1, 0.3, 1);
    g_autoptr(TsSignal) stereo = ts_play(in, "drive_stereo mix=70");
    for (unsigned c = 0; c < 2; c++) {
        const TsSignal side = {RATE, in->frames, {in->at[c], in->at[c]}};
        g_autoptr(TsSignal) mono = ts_play(&side, "drive mix=70");
        assert_memory_equal(mono->at[0], stereo->at[c], in->frames * sizeof(float));
    }
}

static double aliasing_db(int curve, int oversampling)
{
    g_autoptr(TsSignal) in = ts_tone(RATE, 1.5, 1319, TS_GUITAR_PEAK);
    g_autoptr(TsSignal) out =
        ts_play(in, PLAIN "curve=%d gain=48 oversampling=%d", curve, oversampling);
    return ts_db(ts_tone_residue(ts_between(out, 0, 0.5, 1.5), 1319.0 / RATE, 18));
}

TS_TEST(oversampling_keeps_full_gain_as_clean)
{
    for (int curve = 0; curve < CURVES; curve++) {
        ts_assert_at_most(aliasing_db(curve, 4), -55, "curve %d at 4: aliasing in dB", curve);
        ts_assert_at_most(aliasing_db(curve, 8), -70, "curve %d at 8: aliasing in dB", curve);
        ts_assert_at_most(aliasing_db(curve, 16), -80, "curve %d at 16: aliasing in dB", curve);
    }
}

TS_TEST(what_is_under_the_threshold_is_left_alone)
{
    static const double gains[] = {0, 9, 24};
    g_autoptr(TsSignal) in = ts_tone(RATE, 0.2, 200, TS_GUITAR_PEAK);
    for (int curve = 0; curve < TUBE; curve++) {
        for (int g = 0; g < (int)G_N_ELEMENTS(gains); g++) {
            g_autoptr(TsSignal) out =
                ts_play(in, PLAIN "curve=%d gain=%g threshold=50 oversampling=%d", curve, gains[g],
                        4 << (curve + g) % 3);
            const double peak = TS_GUITAR_PEAK * ts_from_db(gains[g]);
            double error = 0;
            for (int n = 1; n <= 12; n++) {
                error =
                    hypot(error, ts_tone_amplitude(ts_between(out, 0, 0.1, 0.2), 200.0 * n / RATE) -
                                     model_harmonic(curve, 0.5, peak, n));
            }
            ts_assert_at_most(ts_db(error / model_harmonic(curve, 0.5, peak, 1)), -60,
                              "curve %d at %g dB: error in dB", curve, gains[g]);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_curve_gives_its_formulas_harmonics),
        cmocka_unit_test(aliasing_is_80_db_down_on_every_curve),
        cmocka_unit_test(gentle_drive_along_tanh_leaves_only_harmonics),
        cmocka_unit_test(quiet_playing_gains_no_noise),
        cmocka_unit_test(tube_has_even_harmonics_and_no_dc),
        cmocka_unit_test(filters_and_level_follow_their_controls_at_any_rate),
        cmocka_unit_test(half_mix_has_no_comb),
        cmocka_unit_test(stereo_is_two_monos),
        cmocka_unit_test(oversampling_keeps_full_gain_as_clean),
        cmocka_unit_test(what_is_under_the_threshold_is_left_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
