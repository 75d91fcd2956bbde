/* Separate plugins in a row equal the pedal's chain, however mono and stereo follow each other. */

#include "tests/parity/trip.h"
#include "tests/support/check.h"
#include "tests/support/process.h"

enum {
    CHAINS = 6,
    TRIES = 60
};

TS_TEST(random_chains_give_the_same_bits)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    int played = 0;
    for (int attempt = 0; attempt < TRIES && played < CHAINS; attempt++) {
        const uint32_t rate = played % 2 == 0 ? 48000 : 44100;
        g_autoptr(TsTrack) track = ts_track_new(ts_test_host(), rate, played % 3 == 2 ? 2 : 1);
        for (int slots = g_rand_int_range(random, 3, 6); slots > 0; slots--) {
            TsRig rig = ts_track_add_at(
                track, (uint32_t)g_rand_int_range(random, 0, (gint32)ts_plugin_count()));
            ts_rig_randomise(&rig, random);
            ts_rig_set(&rig, "enabled=%d", g_rand_int_range(random, 0, 6) > 0);
        }
        g_autoptr(TsSignal) audio = ts_guitar(rate, 0.5, "em9");
        TsRoundTrip trip;
        played += ts_check_same_bits(track, audio, &trip) && trip.sounding > 0;
    }
    assert_int_equal(played, CHAINS);
}

TS_TEST(signals_above_full_scale_are_handed_on_alike)
{
    static const char *const settings[] = {"gain=0 level=12 mix=60", "gain=3 level=12 mix=10",
                                           "gain=0 level=-20"};
    g_autoptr(TsTrack) track = ts_track_new(ts_test_host(), 48000, 1);
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++) {
        TsRig rig = ts_rig_around(ts_track_add(track, "urn:twinstomp:drive"), track->rate);
        ts_rig_set(&rig, "curve=limit %s", settings[i]);
    }
    g_autoptr(TsSignal) audio = ts_noise(48000, 0.2, 1, 1);
    TsRoundTrip trip;
    assert_true(ts_check_same_bits(track, audio, &trip));
}

TS_TEST(the_demo_finds_no_difference_and_leaves_its_files)
{
    static const char *const files[] = {"input.wav", "plugins.wav", "pedal.wav", "presets.h",
                                        "pedal.hex"};
    g_autoptr(TsScratch) folder = ts_scratch_new();
    g_autofree char *report =
        ts_output_of(TS_DEMO, folder, TS_GUITAR_DIR "/guit_harmonics.flac", NULL);
    assert_true(
        g_regex_match_simple("Compared [1-9]\\d{5} 24-bit samples .*: 0 differ", report, 0, 0));
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *path = g_build_filename(folder, files[i], NULL);
        assert_true(g_file_test(path, G_FILE_TEST_IS_REGULAR));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_chains_give_the_same_bits),
        cmocka_unit_test(signals_above_full_scale_are_handed_on_alike),
        cmocka_unit_test(the_demo_finds_no_difference_and_leaves_its_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
