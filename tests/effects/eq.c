#include "tests/support/check.h"
#include "tests/support/rig.h"

#include <string.h>

enum {
    RATE = 48000
};

typedef struct {
    const char *type;
    double hz, q, db;
} Band;

static const char *const types[] = {"lowpass",  "highpass",  "bandpass", "notch",
                                    "lowshelf", "highshelf", "peak"};

/* The Cookbook's analogue prototypes, under its prewarped bilinear transform. */
static double complex cookbook(Band band, double hz, double rate)
{
    const double complex s = (double complex)I * tan(G_PI * hz / rate) / tan(G_PI * band.hz / rate);
    const double a = pow(10, band.db / 40);
    const double complex poles = s * s + s / band.q + 1;
    const double complex slope = sqrt(a) * s / band.q;
    const double complex responses[G_N_ELEMENTS(types)] = {
        1 / poles,
        s * s / poles,
        s / band.q / poles,
        (s * s + 1) / poles,
        a * (s * s + slope + a) / (a * s * s + slope + 1),
        a * (a * s * s + slope + 1) / (s * s + slope + a),
        (s * s + s * a / band.q + 1) / (s * s + s / (a * band.q) + 1),
    };
    size_t type = 0;
    while (type + 1 < G_N_ELEMENTS(types) && strcmp(types[type], band.type) != 0) {
        type++;
    }
    return responses[type];
}

static TsRig *rig_with(uint32_t rate, const Band *bands, size_t count)
{
    TsRig *const rig = ts_rig_new(rate, "eq");
    for (size_t n = 1; n <= count; n++) {
        const Band *const b = &bands[n - 1];
        ts_rig_set(rig, "type%zu=%s freq%zu=%g q%zu=%g gain%zu=%g", n, b->type, n, b->hz, n, b->q,
                   n, b->db);
    }
    return rig;
}

/* The differences of the step response. An impulse itself has too little energy at 20 Hz. */
static TsSignal *impulse_response(TsRig *rig, double frames)
{
    const float height = 0.125F;
    TsSignal *const signal = ts_silence(rig->rate, frames / rig->rate);
    float *const x = signal->at[0];
    for (size_t n = 0; n < signal->frames; n++) {
        x[n] = height;
    }
    ts_rig_run(rig, signal, signal, 0, signal->frames);
    for (size_t n = signal->frames; n-- > 0;) {
        x[n] = (x[n] - (n > 0 ? x[n - 1] : 0)) / height;
    }
    return signal;
}

/* At and around the band's frequency, where the response is above -60 dB. */
static double worst_error_db(Band band, uint32_t rate)
{
    static const double ratios[] = {0.25, 0.9, 0.97, 1, 1.03, 1.1, 4};
    const double damping = fmin(1 / band.q, band.q) / pow(10, fabs(band.db) / 40);
    const double radians = sin(2 * G_PI * band.hz / rate);
    g_autoptr(TsRig) rig = rig_with(rate, &band, 1);
    g_autoptr(TsSignal) out = impulse_response(rig, 30 / (damping * radians) + 100);
    double worst = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(ratios); i++) {
        const double hz = fmin(band.hz * ratios[i], 0.48 * rate);
        const double wanted = ts_db(cabs(cookbook(band, hz, rate)));
        if (wanted > -60) {
            const double measured = ts_db(cabs(ts_transform_at(ts_channel(out, 0), hz / rate)));
            worst = fmax(worst, fabs(measured - wanted));
        }
    }
    return worst;
}

TS_TEST(every_type_has_the_cookbook_response)
{
    static const Band shapes[] = {{NULL, 20, 0.707, 18},  {NULL, 100, 0.1, -18},
                                  {NULL, 1000, 16, 18},   {NULL, 3000, 0.1, 18},
                                  {NULL, 20000, 16, -18}, {NULL, 20000, 0.707, 6}};
    static const uint32_t rates[] = {44100, 48000, 192000};
    double worst = 0;
    for (size_t r = 0; r < G_N_ELEMENTS(rates); r++) {
        for (size_t i = 0; i < G_N_ELEMENTS(shapes) * G_N_ELEMENTS(types); i++) {
            Band band = shapes[i / G_N_ELEMENTS(types)];
            band.type = types[i % G_N_ELEMENTS(types)];
            worst = fmax(worst, worst_error_db(band, rates[r]));
        }
    }
    ts_assert_at_most(worst, 0.05, "worst error in dB");
}

/* The hardest case for the coefficients. It rings for seconds, so a tone measures it. */
TS_TEST(a_narrow_band_is_exact_at_20_hz_and_192_khz)
{
    const uint32_t rate = 192000;
    g_autoptr(TsSignal) in = ts_tone(rate, 7, 20, 0.125);
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        const Band band = {types[i], 20.5, 16, 18};
        g_autoptr(TsRig) rig = rig_with(rate, &band, 1);
        ts_rig_set(rig, "level=-6");
        g_autoptr(TsSignal) out = ts_rig_play(rig, in);
        const double gain = ts_tone_amplitude(ts_between(out, 0, 6.5, 7), 20.0 / rate) / 0.125;
        ts_assert_near(ts_db(gain / cabs(cookbook(band, 20, rate))) + 6, 0, 0.05, "%s: error in dB",
                       band.type);
    }
}

static const Band six[] = {{"highpass", 70, 0.707, 0}, {"peak", 400, 1.4, -6},
                           {"peak", 1800, 2, 5},       {"highshelf", 5000, 0.707, 6},
                           {"lowshelf", 150, 1, 4},    {"lowpass", 9000, 0.9, 0}};

TS_TEST(six_bands_multiply)
{
    g_autoptr(TsRig) rig = rig_with(RATE, six, 6);
    g_autoptr(TsSignal) in = ts_impulse(RATE, 0.2, 1);
    g_autoptr(TsSignal) out = ts_rig_play(rig, in);
    for (int octave = 0; octave < 10; octave++) {
        const double hz = 30 << octave;
        double complex wanted = 1;
        for (size_t i = 0; i < 6; i++) {
            wanted *= cookbook(six[i], hz, RATE);
        }
        const double complex measured = ts_transform_at(ts_channel(out, 0), hz / RATE);
        ts_assert_at_most(cabs(measured / wanted - 1), 0.001, "%g Hz: complex error", hz);
    }
}

TS_TEST(four_bands_are_clean)
{
    static const Band low[] = {{"lowshelf", 40, 0.707, -6},
                               {"peak", 110, 8, 6},
                               {"notch", 60, 4, 0},
                               {"lowpass", 300, 2, 0}};
    const Band *const cases[] = {six, low};
    g_autoptr(TsSignal) in = ts_tone(RATE, 2, 110, TS_GUITAR_PEAK);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TsRig) rig = rig_with(RATE, cases[i], 4);
        g_autoptr(TsSignal) out = ts_rig_play(rig, in);
        ts_assert_at_most(ts_db(ts_tone_residue(ts_between(out, 0, 1, 2), 110.0 / RATE, 1)), -120,
                          "THD+N in dB");
    }
}

TS_TEST(the_defaults_change_no_bit)
{
    g_autoptr(TsSignal) in = ts_noise(RATE, 0.1, 0.5, 1);
    g_autoptr(TsSignal) out = ts_play(in, "eq_stereo");
    assert_int_equal(ts_count_different(in, out), 0);
}

/* The frequency heads for one end of its range or the other, anew every 2 ms. */
TS_TEST(fast_sweeps_stay_stable)
{
    enum {
        STAY = 96
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        g_autoptr(TsRig) rig = ts_rig_new(RATE, "eq type1=%s q1=16 gain1=6", types[i]);
        g_autoptr(TsSignal) audio = ts_noise(RATE, 1, 0.05, 2);
        for (size_t done = 0; done < audio->frames; done += STAY) {
            ts_rig_set(rig, "freq1=%d", g_rand_boolean(random) ? 20 : 20000);
            ts_rig_run(rig, audio, audio, done, STAY);
        }
        ts_assert_at_most(ts_peak(ts_channel(audio, 0)), 0.8, "%s: peak", types[i]);
    }
}

TS_TEST(an_overloaded_resonance_saturates_and_recovers)
{
    g_autoptr(TsRig) rig = ts_rig_new(RATE, "eq type1=lowpass freq1=1000 q1=16");
    g_autoptr(TsSignal) loud = ts_tone(RATE, 0.2, 1000, 7.9);
    g_autoptr(TsSignal) clipped = ts_rig_play(rig, loud);
    ts_assert_between(ts_tone_amplitude(ts_between(clipped, 0, 0.1, 0.2), 1000.0 / RATE), 9.5,
                      8 * 4 / G_PI, "the fundamental of a square at the limit");
    g_autoptr(TsSignal) silence = ts_silence(RATE, 0.3);
    g_autoptr(TsSignal) tail = ts_rig_play(rig, silence);
    assert_true(ts_peak(ts_between(tail, 0, 0.2, 0.3)) == 0);
}

TS_TEST(every_resonance_rings_out_to_zero)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (int i = 0; i < 200; i++) {
        const Band band = {"peak", 500 * pow(40, g_rand_double(random)), i % 2 ? 16 : 3, 18};
        g_autoptr(TsRig) rig = rig_with(44100, &band, 1);
        g_autoptr(TsSignal) in = ts_impulse(44100, 0.6, g_rand_double(random));
        g_autoptr(TsSignal) out = ts_rig_play(rig, in);
        if (ts_peak(ts_between(out, 0, 0.55, 0.6)) != 0) {
            fail_msg("%g Hz at Q %g rings on", band.hz, band.q);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_type_has_the_cookbook_response),
        cmocka_unit_test(a_narrow_band_is_exact_at_20_hz_and_192_khz),
        cmocka_unit_test(six_bands_multiply),
        cmocka_unit_test(four_bands_are_clean),
        cmocka_unit_test(the_defaults_change_no_bit),
        cmocka_unit_test(fast_sweeps_stay_stable),
        cmocka_unit_test(an_overloaded_resonance_saturates_and_recovers),
        cmocka_unit_test(every_resonance_rings_out_to_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
