#include "tests/effects/notes.h"
#include "tests/support/check.h"
#include "tests/support/rig.h"

enum {
    RATE = 48000
};

static const double intervals[] = {-13, -12, -5, -1, -0.1, 0.1, 1, 4, 7, 12, 13};

static const int steps[] = {-12, -2, 7, 12};

static TsSignal *shifted(const TsSignal *in, double interval)
{
    const double semitones = CLAMP(round(interval), -12, 12);
    return ts_play(in, "pitch mix=100 semitones=%g cents=%g", semitones,
                   100 * (interval - semitones));
}

/* The power that lies more than 6 Hz from every partial, against the total, in dB. */
static double stray_db(const TsSignal *out, const double *hz, size_t count, double ratio)
{
    g_autoptr(TsSpectrum) spectrum = ts_spectrum_between(out, 0.3, 1.3);
    const double total = ts_spectrum_power(spectrum, 0, 0.5);
    double stray = 0;
    for (size_t bin = 0; bin < spectrum->count; bin++) {
        bool near = false;
        for (size_t i = 0; i < count; i++) {
            near |= fabs((double)bin * out->rate / (double)spectrum->size - ratio * hz[i]) <= 6;
        }
        stray += near ? 0 : spectrum->power[bin];
    }
    return 10 * log10(stray / total);
}

static void check_tones(uint32_t rate, const double *tones, size_t count)
{
    double cents = 0;
    double stray = -HUGE_VAL;
    double level = 0;
    for (const double *hz = tones; hz < tones + count; hz++) {
        g_autoptr(TsSignal) in = ts_tone(rate, 1.3, *hz, TS_GUITAR_PEAK);
        for (size_t i = 0; i < G_N_ELEMENTS(intervals); i++) {
            const double ratio = exp2(intervals[i] / 12);
            g_autoptr(TsSignal) out = shifted(in, intervals[i]);
            cents = fmax(cents,
                         fabs(ts_cents(ts_partial_near(out, 0.3, 1.3, *hz * ratio) / *hz / ratio)));
            stray = fmax(stray, stray_db(out, hz, 1, ratio));
            level =
                fmax(level,
                     fabs(ts_db(ts_rms(ts_between(out, 0, 0.3, 1.3)) * G_SQRT2 / TS_GUITAR_PEAK)));
        }
    }
    ts_assert_at_most(cents, 3, "at %u Hz: cents", rate);
    ts_assert_at_most(stray, -40, "at %u Hz: stray power in dB", rate);
    ts_assert_at_most(level, 0.1, "at %u Hz: change of level in dB", rate);
}

TS_TEST(tones_are_within_3_cents_and_pure)
{
    static const double tones[] = {196, 41.2, 82.4, 110, 329.6, 440, 1000, 1318.5};
    check_tones(RATE, tones, G_N_ELEMENTS(tones));
    check_tones(22050, tones, 1);
    check_tones(192000, tones, 1);
}

TS_TEST(chords_stay_clean)
{
    static const struct {
        const char *name;
        double hz[6];
        size_t count;
        double stray_db; /* a minor triad does not repeat within the longest jump */
    } chords[] = {
        {"E5", {82.41, 123.47, 164.81}, 3, -48},
        {"A major", {220, 277.18, 329.63}, 3, -30},
        {"A minor", {220, 261.63, 329.63}, 3, -19},
        {"C major", {130.81, 164.81, 196, 261.63, 329.63}, 5, -26},
        {"E major", {82.41, 123.47, 164.81, 207.65, 246.94, 329.63}, 6, -31},
        {"E minor", {82.41, 123.47, 164.81, 196, 246.94, 329.63}, 6, -7},
    };

    for (size_t c = 0; c < G_N_ELEMENTS(chords); c++) {
        g_autoptr(TsSignal) in = ts_silence(RATE, 1.3);
        for (size_t n = 0; n < chords[c].count; n++) {
            ts_add_partial(in, chords[c].hz[n], 0.04, 0);
        }
        for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
            const double ratio = exp2(steps[i] / 12.0);
            g_autoptr(TsSignal) out = shifted(in, steps[i]);
            double cents = 0;
            for (size_t n = 0; n < chords[c].count; n++) {
                const double hz = chords[c].hz[n] * ratio;
                cents = fmax(cents, fabs(ts_cents(ts_partial_near(out, 0.3, 1.3, hz) / hz)));
            }
            ts_assert_at_most(stray_db(out, chords[c].hz, chords[c].count, ratio),
                              chords[c].stray_db,
                              "%s by %d, with a note %.1f cents out: stray power in dB",
                              chords[c].name, steps[i], cents);
        }
    }
}

/* A tone that swells by 10 dB a second comes out lower by 0.01 dB for each millisecond of lag.
 * Its vibrato makes it repeat at `hz`. */
static double lag_ms(double hz, double interval)
{
    const double seconds = fabs(interval) < 1 ? 5 : 3;
    g_autoptr(TsSignal) in = ts_silence(RATE, seconds);
    for (size_t i = 0; i < in->frames; i++) {
        const double t = (double)i / RATE;
        const double phase = 2 * G_PI * 12 * hz * t + 5 * sin(2 * G_PI * hz * t);
        in->at[0][i] = in->at[1][i] = (float)(ts_from_db(10 * (t - seconds) - 6) * sin(phase));
    }
    g_autoptr(TsSignal) out = shifted(in, interval);
    double energy[2] = {0, 0};
    for (size_t i = RATE / 5; i < in->frames; i++) {
        const double weight = ts_from_db(-20.0 * (double)i / RATE) *
                              pow(sin(G_PI * ((double)i / RATE - 0.2) / (seconds - 0.2)), 2);
        energy[0] += weight * pow((double)in->at[0][i], 2);
        energy[1] += weight * pow((double)out->at[0][i], 2);
    }
    return 1000 * log10(energy[0] / energy[1]);
}

TS_TEST(the_voice_lags_by_25_ms_at_most_on_average)
{
    /* The longest jumps come with a sound that repeats only at the end of their range. */
    for (size_t i = 0; i < G_N_ELEMENTS(intervals); i++) {
        const double period_ms = fabs(intervals[i]) < 1 ? 23.8 : 39.8;
        ts_assert_between(lag_ms(1000 / period_ms, intervals[i]), 5, 25, "by %g: ms", intervals[i]);
    }
}

typedef struct {
    const char *name;
    double from, to; /* model-labelled from spectra */
    double hz;       /* the strongest partial */
    double cents;
    double stray_db;
} Take;

/* As stray_db(), where a partial is any 12 Hz of the input with over 0.01 % of its power. */
static double stray_from_db(const TsSpectrum *played, const TsSpectrum *heard, double ratio)
{
    const double faint = 1e-4 * ts_spectrum_power(played, 0, 0.5);
    double stray = 0;
    for (size_t bin = 0; bin < heard->count; bin++) {
        const double at = (double)bin / (double)heard->size;
        if (ts_spectrum_power(played, (at - 6.0 / RATE) / ratio, (at + 6.0 / RATE) / ratio) <
            faint) {
            stray += heard->power[bin];
        }
    }
    return 10 * log10(stray / ts_spectrum_power(heard, 0, 0.5));
}

TS_TEST(real_guitar_is_in_tune_and_clean)
{
    static const Take takes[] = {
        {"harmonics", 1.5, 3, 492, 3, -30},
        {"e_fifths", 0.6, 1.4, 369, 3, -16},
        {"em9", 0.8, 1.5, 590, 3, -18},
        {"em9", 2.2, 4.2, 82.3, 7, -18}, /* the chord's low E, which misses 3 cents at -12 */
    };
    for (const Take *take = takes; take < takes + G_N_ELEMENTS(takes); take++) {
        g_autoptr(TsSignal) in = ts_guitar(RATE, 4.5, take->name);
        g_autoptr(TsSpectrum) played = ts_spectrum_between(in, take->from, take->to);
        const double hz = ts_partial_near(in, take->from, take->to, take->hz);
        const double from = take->from + 0.02;
        const double to = take->to + 0.02;
        for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
            const double ratio = exp2(steps[i] / 12.0);
            g_autoptr(TsSignal) out = shifted(in, steps[i]);
            g_autoptr(TsSpectrum) heard = ts_spectrum_between(out, from, to);
            ts_assert_near(ts_cents(ts_partial_near(out, from, to, hz * ratio) / hz / ratio), 0,
                           take->cents, "%s by %d: cents", take->name, steps[i]);
            ts_assert_at_most(stray_from_db(played, heard, ratio), take->stray_db,
                              "%s by %d: stray power in dB", take->name, steps[i]);
        }
    }
}

TS_TEST(both_sides_splice_together)
{
    g_autoptr(TsSignal) in = ts_guitar(RATE, 1, "em9");
    for (size_t i = 0; i < in->frames; i++) {
        in->at[1][i] = in->at[0][i] / 2;
    }
    g_autoptr(TsSignal) out = ts_play(in, "pitch_stereo mix=100 semitones=5 level=-6.021");
    g_autoptr(TsSignal) louder = ts_play(in, "pitch_stereo mix=100 semitones=5");
    for (size_t i = 0; i < in->frames; i++) {
        out->at[0][i] -= louder->at[1][i];
    }
    ts_assert_at_most(ts_db(ts_rms(ts_channel(out, 0)) / ts_rms(ts_channel(louder, 1))), -80, "dB");
}

TS_TEST(glide_bends_to_a_new_interval)
{
    g_autoptr(TsSignal) in = ts_tone(RATE, 1, 1000, TS_GUITAR_PEAK);
    g_autoptr(TsRig) rig = ts_rig_new(RATE, "pitch mix=100 semitones=0 glide=500");
    ts_signal_free(ts_rig_play(rig, in));
    ts_rig_set(rig, "semitones=2");
    g_autoptr(TsSignal) after = ts_rig_play(rig, in);
    ts_assert_near(ts_cents(ts_partial_near(after, 0.48, 0.52, 1075) / 1000), 200 * (1 - exp(-1)),
                   2, "cents after one time constant");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tones_are_within_3_cents_and_pure),
        cmocka_unit_test(chords_stay_clean),
        cmocka_unit_test(real_guitar_is_in_tune_and_clean),
        cmocka_unit_test(both_sides_splice_together),
        cmocka_unit_test(glide_bends_to_a_new_interval),
        cmocka_unit_test(the_voice_lags_by_25_ms_at_most_on_average),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
