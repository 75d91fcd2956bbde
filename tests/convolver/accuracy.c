/* The plugin against exact convolution, with no allowance for latency. */

#include "tests/convolver/fixture.h"

#include <string.h>

enum {
    RATE = 48000,
    ALLOWED_DB = -100,
};

static void amplify(TsSignal *signal, double gain)
{
    for (size_t i = 0; i < 2 * signal->frames; i++) {
        signal->at[i % 2][i / 2] *= (float)gain;
    }
}

/* To the core's own grid, so that the input loses nothing on its way in. */
static void quantise(TsSignal *signal)
{
    for (size_t i = 0; i < 2 * signal->frames; i++) {
        float *const x = &signal->at[i % 2][i / 2];
        *x = ldexpf(rintf(ldexpf(*x, TS_SAMPLE_BITS)), -TS_SAMPLE_BITS);
    }
}

/* Brings the response to about unit energy by a power of two, which loses no digit. */
static void level_out(TsSignal *taps)
{
    amplify(taps, exp2(-round(log2(ts_rms(ts_channel(taps, 0)) * sqrt((double)taps->frames)))));
}

static double worst_error_db(const TsSignal *taps, const TsSignal *in, const char *plugin)
{
    g_autoptr(TsRig) rig = ts_rig_with_taps(taps, plugin);
    g_autoptr(TsSignal) out = ts_rig_play(rig, in);
    double worst = -HUGE_VAL;
    for (unsigned c = 0; c < (rig->stereo ? 2U : 1U); c++) {
        const double error =
            ts_convolution_error_db(ts_channel(out, c), ts_channel(in, c), ts_channel(taps, c));
        assert_true(error < 0); /* not NaN */
        worst = fmax(worst, error);
    }
    return worst;
}

/* The response does not decay, so a last tap that went missing would show at -50 dB or more. */
TS_TEST(every_length_around_a_partition_boundary_is_exact)
{
    static const size_t boundaries[] = {2, 64, 128, 192, 1984, 2048, 3072, 64512, 65536, 81920};
    for (size_t i = 0; i < G_N_ELEMENTS(boundaries); i++) {
        for (size_t frames = boundaries[i] - 1; frames <= boundaries[i] + 1; frames++) {
            g_autoptr(TsSignal) taps = ts_noisy_response(RATE, frames, 0);
            g_autoptr(TsSignal) in = ts_guitar(RATE, 0.3 + 1.3 * (double)frames / RATE, "em9");
            taps->at[0][frames - 1] = 0.5F;
            level_out(taps);
            ts_assert_at_most(worst_error_db(taps, in, "convolver normalize=0"), ALLOWED_DB,
                              "%zu taps: error, dB", frames);
        }
    }
}

TS_TEST(the_error_stays_in_proportion_on_quiet_playing)
{
    static const size_t lengths[] = {2048, 48000, 120000};
    for (size_t i = 0; i < G_N_ELEMENTS(lengths); i++) {
        g_autoptr(TsSignal) taps = ts_noisy_response(RATE, lengths[i], 40);
        level_out(taps);
        for (int down = 0; down <= 60; down += 30) {
            g_autoptr(TsSignal) in = ts_guitar(RATE, 3, "e_fifths");
            amplify(in, ts_from_db(-down));
            quantise(in);
            /* The file makes the level up again, or the output's own grid would be the limit. */
            ts_assert_at_most(worst_error_db(taps, in, "convolver_stereo normalize=0"), ALLOWED_DB,
                              "%zu taps, peaks at %d dBFS: error, dB", lengths[i], -12 - down);
            amplify(taps, 32);
        }
    }
}

TS_TEST(twenty_seconds_are_as_exact)
{
    g_autoptr(TsSignal) taps = ts_noisy_response(RATE, (size_t)20 * RATE, 20);
    g_autoptr(TsSignal) in = ts_guitar(RATE, 22, "em9");
    level_out(taps);
    ts_assert_at_most(worst_error_db(taps, in, "convolver normalize=0"), ALLOWED_DB, "error, dB");
}

TS_TEST(a_measured_room_is_as_exact)
{
    if (!g_file_test(TS_MEASURED_ROOM, G_FILE_TEST_EXISTS)) {
        fail_msg("%s is missing: install jconvolver-config-files", TS_MEASURED_ROOM);
    }
    int channels = 0;
    g_autoptr(TsSignal) taps = ts_get_audio(TS_MEASURED_ROOM, &channels);
    assert_int_equal(channels, 1);

    g_autoptr(TsRig) rig = ts_rig_new(taps->rate, "convolver normalize=0");
    g_autoptr(TsSignal) in = ts_guitar(taps->rate, 3, "e_slide");
    ts_choose_file(rig, TS_MEASURED_ROOM);
    g_autoptr(TsSignal) out = ts_rig_play(rig, in);
    ts_assert_at_most(
        ts_convolution_error_db(ts_channel(out, 0), ts_channel(in, 0), ts_channel(taps, 0)),
        ALLOWED_DB, "%zu taps: error, dB", taps->frames);
}

/* All their energy in one bin, or spread over all: the extremes for block floating point. */
TS_TEST(tones_noise_and_lone_echoes_are_as_exact)
{
    g_autoptr(TsSignal) tone = ts_tone(RATE, 2.5, 750, 1);
    g_autoptr(TsSignal) noise = ts_noise(RATE, 2.5, 1, 1);
    g_autoptr(TsSignal) echo = ts_silence(RATE, 1.5);
    g_autoptr(TsSignal) ringing = ts_tone(RATE, 1.5, 750, 0x1p-16);
    echo->at[0][echo->frames - 1] = 1;
    const TsSignal *const pairs[][2] = {
        {echo, tone}, {echo, noise}, {ringing, tone}, {ringing, noise}};
    quantise(tone);
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        ts_assert_at_most(worst_error_db(pairs[i][0], pairs[i][1], "convolver normalize=0"),
                          ALLOWED_DB, "pair %zu: error, dB", i);
    }
}

TS_TEST(the_greatest_sum_saturates_and_never_wraps)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        g_autoptr(TsSignal) taps = ts_silence(RATE, 3);
        g_autoptr(TsSignal) in = ts_silence(RATE, 3.5);
        for (size_t n = 0; n < in->frames; n++) {
            taps->at[0][n % taps->frames] = 0.99999F;
            in->at[0][n] = 8.0F * (float)sign;
        }
        g_autoptr(TsRig) rig = ts_rig_with_taps(taps, "convolver normalize=0 level=24");
        g_autoptr(TsSignal) out = ts_rig_play(rig, in);
        for (size_t n = 0; n < out->frames; n++) {
            assert_true(out->at[0][n] * (float)sign > 7.99F);
        }
    }
}

TS_TEST(a_single_tap_of_one_changes_no_bit)
{
    g_autoptr(TsSignal) tap = ts_impulse(RATE, 1.0 / RATE, 1);
    g_autoptr(TsSignal) in = ts_guitar(RATE, 0.2, "em9");
    g_autoptr(TsRig) rig = ts_rig_with_taps(tap, "convolver_stereo");
    g_autoptr(TsSignal) out = ts_rig_play(rig, in);
    assert_int_equal(ts_count_different(in, out), 0);
}

TS_TEST(all_tiers_give_the_same_bits_in_any_blocks_and_end_in_silence)
{
    g_autoptr(TsSignal) taps = ts_noisy_response(RATE, 90000, 30);
    g_autoptr(TsSignal) in = ts_guitar(RATE, 3.5, "em9");
    for (unsigned c = 0; c < 2; c++) {
        memset(in->at[c] + RATE / 2, 0, (in->frames - RATE / 2) * sizeof(float));
    }
    g_autoptr(TsRig) even = ts_rig_with_taps(taps, "convolver_stereo");
    g_autoptr(TsRig) ragged = ts_rig_with_taps(taps, "convolver_stereo");
    g_autoptr(TsSignal) wanted = ts_rig_play(even, in);
    g_autoptr(TsSignal) out = ts_signal_copy(in);
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (size_t done = 0, frames = 0; done < in->frames; done += frames) {
        frames = (size_t)g_rand_int_range(random, 0, g_rand_boolean(random) ? 5 : 200);
        frames = MIN(frames, in->frames - done);
        ts_rig_run(ragged, in, out, done, frames);
    }
    assert_int_equal(ts_count_different(out, wanted), 0);
    assert_true(ts_peak(ts_between(out, 0, 2.2, 2.3)) > 1e-4);
    assert_true(ts_peak(ts_between(out, 0, 3.2, 3.5)) == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_length_around_a_partition_boundary_is_exact),
        cmocka_unit_test(the_error_stays_in_proportion_on_quiet_playing),
        cmocka_unit_test(twenty_seconds_are_as_exact),
        cmocka_unit_test(a_measured_room_is_as_exact),
        cmocka_unit_test(tones_noise_and_lone_echoes_are_as_exact),
        cmocka_unit_test(the_greatest_sum_saturates_and_never_wraps),
        cmocka_unit_test(a_single_tap_of_one_changes_no_bit),
        cmocka_unit_test(all_tiers_give_the_same_bits_in_any_blocks_and_end_in_silence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
