/* Whatever comes in, the output stays finite and the plugin recovers. */

#include "tests/support/every_plugin.h"

#include <string.h>

enum {
    RATE = 48000,
    CEILING = 8
};

static const float garbage[] = {NAN, INFINITY, -INFINITY, 1e30F, -1e30F, 0.0F, 1e-42F, -1.0F};

static void play_within_bounds(TsRig *rig, const TsSignal *in)
{
    g_autoptr(TsSignal) out = ts_rig_play(rig, in);
    assert_true(ts_peak(ts_channel(out, 0)) <= CEILING && ts_peak(ts_channel(out, 1)) <= CEILING);
    for (uint32_t i = 0; i < rig->effect->control_count; i++) {
        if (rig->effect->controls[i].role == TS_ROLE_OUTPUT) {
            assert_true(isfinite(*ts_hosted_control(rig->hosted, rig->effect->controls[i].symbol)));
        }
    }
}

/* With its first settings back, it falls silent, and then plays as loud as a new one. */
static void check_recovery(TsRig *rig, uint32_t plugin)
{
    g_autoptr(TsRig) fresh = ts_rig_at(RATE, plugin);
    memcpy(rig->hosted->values, fresh->hosted->values, fresh->hosted->port_count * sizeof(float));
    ts_rig_ring_out(rig);
    g_autoptr(TsSignal) in = ts_noise(RATE, 1, TS_GUITAR_PEAK, 3);
    g_autoptr(TsSignal) wanted = ts_rig_play(fresh, in);
    g_autoptr(TsSignal) got = ts_rig_play(rig, in);
    ts_assert_near(ts_db(ts_rms(ts_channel(got, 0)) / ts_rms(ts_channel(wanted, 0))), 0, 1,
                   "level afterwards in dB");
}

static void survives_garbage_audio(uint32_t plugin)
{
    g_autoptr(TsRig) rig = ts_rig_at(RATE, plugin);
    g_autoptr(TsSignal) in = ts_silence(RATE, 0.3);
    for (size_t i = 0; i < in->frames; i++) {
        in->at[0][i] = garbage[i / 37 % G_N_ELEMENTS(garbage)];
        in->at[1][i] = garbage[i % G_N_ELEMENTS(garbage)];
    }
    play_within_bounds(rig, in);
    ts_rig_set(rig, "enabled=0");
    play_within_bounds(rig, in);
    check_recovery(rig, plugin);
}

static void set_every_input(TsRig *rig, float value)
{
    for (uint32_t i = 0; i < rig->effect->control_count; i++) {
        float *const port = ts_rig_input(rig, i);
        if (port != NULL) {
            *port = value;
        }
    }
}

static void survives_garbage_controls(uint32_t plugin)
{
    g_autoptr(TsRig) rig = ts_rig_at(RATE, plugin);
    g_autoptr(TsSignal) in = ts_noise(RATE, 0.1, 1, 2);
    for (size_t i = 0; i < G_N_ELEMENTS(garbage); i++) {
        set_every_input(rig, garbage[i]);
        ts_rig_set(rig, "enabled=%g", i == 0 ? (double)NAN : 1e30);
        play_within_bounds(rig, in);
    }
    check_recovery(rig, plugin);
}

static const uint32_t rates[] = {22050, 44100, 96000, 192000};

/* The top of every range has the longest times, and frequencies above Nyquist. */
static void survives_both_ends_at_every_rate(uint32_t plugin)
{
    for (size_t i = 0; i < G_N_ELEMENTS(rates); i++) {
        g_autoptr(TsRig) rig = ts_rig_at(rates[i], plugin);
        g_autoptr(TsSignal) in = ts_noise(rates[i], 0.15, 2 * CEILING, 4);
        for (int turn = 0; turn < 3; turn++) {
            set_every_input(rig, turn == 1 ? -INFINITY : INFINITY);
            play_within_bounds(rig, in);
        }
    }
}

static void survives_random_settings_at_any_level(uint32_t plugin)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(plugin);
    g_autoptr(TsRig) rig = ts_rig_at(plugin % 2 == 0 ? TS_LOWEST_RATE : TS_HIGHEST_RATE, plugin);
    for (int turn = 0; turn < 12; turn++) {
        g_autoptr(TsSignal) in = ts_tone(
            rig->rate, 0.06, pow(2, g_rand_double_range(random, 4, 13)), pow(10, turn % 4 - 1));
        ts_rig_randomise(rig, random);
        play_within_bounds(rig, in);
    }
}

static void refuses_a_rate_that_it_cannot_run_at(uint32_t plugin)
{
    g_autoptr(TsRig) rig = ts_rig_at(RATE, plugin);
    const char *const uri = lilv_instance_get_uri(rig->hosted->instance);
    assert_null(ts_hosted_new(ts_test_host(), uri, 0));
    assert_null(ts_hosted_new(ts_test_host(), uri, (double)NAN));
    assert_null(ts_hosted_new(ts_test_host(), uri, 2.0 * TS_HIGHEST_RATE));
}

int main(void)
{
    static const TsPluginTest tests[] = {
        TS_PLUGIN_TEST(survives_garbage_audio),
        TS_PLUGIN_TEST(survives_garbage_controls),
        TS_PLUGIN_TEST(survives_both_ends_at_every_rate),
        TS_PLUGIN_TEST(survives_random_settings_at_any_level),
        TS_PLUGIN_TEST(refuses_a_rate_that_it_cannot_run_at),
    };
    return ts_test_every_plugin(tests, G_N_ELEMENTS(tests));
}
