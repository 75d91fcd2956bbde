#include "tests/support/check.h"
#include "tests/support/model.h"
#include "tests/support/rig.h"

enum {
    RATE = 48000
};

static const char *const modes[] = {"schroeder", "colorless"};

static size_t frames_of(double ms)
{
    return (size_t)lround(ms * RATE / 1000);
}

static void allpass(double *audio, size_t count, double ms, double gain)
{
    g_autofree double *line = g_new(double, count);
    for (size_t n = 0; n < count; n++) {
        const double delayed = ts_model_past(line, n, frames_of(ms));
        line[n] = audio[n] + gain * delayed;
        audio[n] = delayed - gain * line[n];
    }
}

static double *schroeder(TsSlice in, double decay)
{
    static const double combs[] = {30, 37, 42, 45};
    g_autofree double *line = g_new(double, in.count);
    double *const out = g_new0(double, in.count);
    for (size_t i = 0; i < G_N_ELEMENTS(combs); i++) {
        const double gain = pow(10, -3 * combs[i] / 1000 / decay);
        for (size_t n = 0; n < in.count; n++) {
            const double delayed = ts_model_past(line, n, frames_of(combs[i]));
            line[n] = (double)in.at[n] + gain * delayed;
            out[n] += delayed / 4;
        }
    }
    allpass(out, in.count, 5, 0.7);
    allpass(out, in.count, 1.7, 0.7);
    return out;
}

static double *colorless(TsSlice in, double decay)
{
    static const double loops[] = {100, 68, 60, 19.7, 5.85};
    double *const out = g_new(double, in.count);
    for (size_t n = 0; n < in.count; n++) {
        out[n] = (double)in.at[n];
    }
    for (size_t i = 0; i < G_N_ELEMENTS(loops); i++) {
        allpass(out, in.count, loops[i], (i == 1 ? -1 : 1) * pow(10, -0.3 / decay));
    }
    return out;
}

TS_TEST(both_networks_are_whole)
{
    static const double decays[] = {0.5, 1, 1.94, 10};
    g_autoptr(TsSignal) in = ts_guitar(RATE, 2, "e_fifths");
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(decays); i++) {
        const double decay = decays[i / 2];
        g_autoptr(TsSignal) out =
            ts_play(in, "reverb mix=100 mode=%s decay=%g", modes[i % 2], decay);
        g_autofree double *wanted = (i % 2 == 0 ? schroeder : colorless)(ts_channel(in, 0), decay);
        ts_assert_at_most(ts_error_db(ts_channel(out, 0), wanted), -100, "%s, %g s: error in dB",
                          modes[i % 2], decay);
    }
}

static TsSignal *response(uint32_t rate, const char *mode, double decay)
{
    g_autoptr(TsSignal) in = ts_impulse(rate, 2 * decay + 0.5, 1);
    return ts_play(in, "reverb_stereo mix=100 mode=%s decay=%g", mode, decay);
}

/* From where 5 dB of the response's energy has gone to where 65 dB has. */
static double frames_to_fall_60_db(TsSlice response)
{
    const double total = pow(ts_rms(response), 2) * (double)response.count;
    double left = 0;
    double frames = 0;
    for (size_t n = response.count; n-- > 0;) {
        left += pow((double)response.at[n], 2);
        frames += left > total * pow(10, -6.5) && left < total * pow(10, -0.5);
    }
    return frames;
}

TS_TEST(decay_is_the_time_to_fall_60_db)
{
    static const double decays[] = {0.3, 0.4, 0.5, 0.7, 1, 1.4, 1.94, 3, 4, 6, 10};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(decays); i++) {
        const double decay = decays[i / 2];
        g_autoptr(TsSignal) out = response(RATE, modes[i % 2], decay);
        for (unsigned c = 0; c < 2; c++) {
            ts_assert_near(100 * (frames_to_fall_60_db(ts_channel(out, c)) / RATE / decay - 1), 0,
                           10, "%s, %g s, side %u: error in %%", modes[i % 2], decay, c);
        }
    }
}

TS_TEST(colorless_is_flat)
{
    g_autoptr(TsSignal) out = response(RATE, "colorless", 1.94);
    double worst = 0;
    for (int i = 0; i < 40; i++) {
        const double hz = 40 * pow(1.17, i);
        worst = fmax(
            worst, fabs(ts_db(cabs(ts_transform_at(ts_channel(out, (unsigned)i % 2), hz / RATE)))));
    }
    ts_assert_at_most(worst, 0.01, "ripple in dB");
}

TS_TEST(the_sides_are_decorrelated_and_as_loud)
{
    static const double decays[] = {0.5, 1.94, 4};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(decays); i++) {
        g_autoptr(TsSignal) out = response(RATE, modes[i % 2], decays[i / 2]);
        const double left = ts_rms(ts_channel(out, 0));
        const double right = ts_rms(ts_channel(out, 1));
        double sum = 0;
        for (size_t n = 0; n < out->frames; n++) {
            sum += (double)out->at[0][n] * (double)out->at[1][n];
        }
        ts_assert_near(sum / (double)out->frames / left / right, 0, 0.2, "%s, %g s: correlation",
                       modes[i % 2], decays[i / 2]);
        ts_assert_near(ts_db(left / right), 0, 1, "balance in dB");
    }
}

TS_TEST(tone_is_3_db_down_at_its_frequency)
{
    g_autoptr(TsSignal) in = ts_impulse(RATE, 1.5, 1);
    g_autoptr(TsSignal) out = ts_play(in, "reverb mix=100 mode=colorless decay=1 tone=2000");
    ts_assert_near(ts_db(cabs(ts_transform_at(ts_channel(out, 0), 2000.0 / RATE))), -3.01, 0.02,
                   "gain in dB");
}

TS_TEST(a_new_mode_lets_the_old_tail_ring_out)
{
    for (size_t i = 0; i < 2; i++) {
        g_autoptr(TsSignal) audio = ts_impulse(RATE, 7, 1);
        g_autoptr(TsSignal) undisturbed =
            ts_play(audio, "reverb_stereo mix=100 decay=1 mode=%s", modes[i]);
        g_autoptr(TsRig) rig = ts_rig_new(RATE, "reverb_stereo mix=100 decay=1 mode=%s", modes[i]);
        ts_rig_run(rig, audio, audio, 0, 1000);
        ts_rig_set(rig, "mode=%s", modes[1 - i]);
        ts_rig_run(rig, audio, audio, 1000, audio->frames - 1000);
        assert_true(ts_peak(ts_between(audio, 0, 1, 2)) > 0);
        assert_int_equal(ts_count_different(audio, undisturbed), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_networks_are_whole),
        cmocka_unit_test(decay_is_the_time_to_fall_60_db),
        cmocka_unit_test(colorless_is_flat),
        cmocka_unit_test(the_sides_are_decorrelated_and_as_loud),
        cmocka_unit_test(tone_is_3_db_down_at_its_frequency),
        cmocka_unit_test(a_new_mode_lets_the_old_tail_ring_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
