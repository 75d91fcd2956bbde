/* Chains that 0.1.0 exported, and that fill the pedal in one way or another. */
#include "tests/firmware/gig.h"

#include <sndfile.h>
#include <string.h>

static const char *response(double seconds, int channels)
{
    const char *const path = ts_format("%s/%g.wav", g_getenv("HOME"), seconds);
    g_autoptr(TsSignal) noise = ts_noise(TS_GIG_RATE, seconds, 0.1, 3);
    ts_put_audio(path, noise, channels, SF_FORMAT_WAV | SF_FORMAT_FLOAT);
    return ts_format("ir='%s'", path);
}

static void check_chain(const char *chain)
{
    ts_gig_free(ts_gig_check_chain(chain, 0.3));
}

TS_TEST(many_states_borrow_from_the_buffers)
{
    check_chain(
        "plate_stereo\ngate\nensemble voices=4\necho_stereo\nphaser\ndrive\ntremolo\nwah_stereo\n");
}

TS_TEST(large_buffers_leave_the_fast_memory_to_busy_ones)
{
    check_chain(ts_format("ensemble_stereo voices=4\ndelay time=71\nconvolver %s\necho\n"
                          "gate_stereo\n",
                          response(0.251, 1)));
}

TS_TEST(the_longest_stereo_response_fits)
{
    check_chain(ts_format("convolver_stereo %s\n", response(0.512, 2)));
}

TS_TEST(a_chain_over_its_price_plays_if_the_model_has_time_for_it)
{
    const char *const chain = ts_format(
        "convolver_stereo %s\ncompressor_stereo\nreverb\nflanger\nwah\n", response(0.449, 2));
    ts_put("over.chain", chain);
    ts_assert_has(ts_run("export over.chain -o over.h").err,
                  "over the pedal's budget, but takes only");
    ts_assert_has(ts_run("firmware over.h").err, "over the pedal's budget");
    check_chain(chain);
    ts_assert_has(
        ts_refused("export amp_stereo voice=lead amp voice=lead amp voice=lead -o over.h"),
        "does not fit the pedal's CPU");
}

TS_TEST(a_chain_over_its_price_is_warned_of_just_what_it_loses)
{
    ts_put("over.chain", ts_format("convolver %s\nassign cc20=length from=100 to=1000\n"
                                   "drive\ndrive\ndrive\ndrive\ndrive\ndrive\n",
                                   response(1, 1)));
    const char *const warnings = ts_run("export over.chain -o over.h").err;
    ts_assert_has(warnings, "and its length only to values");
    assert_null(strstr(warnings, "tap tempo"));
    ts_assert_has(ts_run("export over.chain + tremolo -o over.h").err, "no room to follow tap");
}

TS_TEST(the_length_of_the_longest_response_can_still_be_assigned)
{
    const char *const file = response(1, 1);
    g_autoptr(TsSignal) click = ts_silence(TS_GIG_RATE, 0.8);
    click->at[0][0] = click->at[0][TS_GIG_RATE / 2] = 0.5F;
    ts_gig_flash(ts_format("convolver %s trails=off\nassign cc20=length from=100 to=1000\n", file),
                 NULL);
    g_autoptr(TsGig) gig = ts_gig_play(click, "0.3 midi B0 14 00", NULL);
    ts_assert_at_least(ts_peak(ts_between(gig->output, 0, 0.25, 0.3)), 1e-3, "the whole response");
    ts_assert_at_least(ts_peak(ts_between(gig->output, 0, 0.55, 0.6)), 1e-3, "the cut one");
    ts_assert_at_most(ts_peak(ts_between(gig->output, 0, 0.61, 0.8)), 1e-6, "after its end");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(many_states_borrow_from_the_buffers),
        cmocka_unit_test(large_buffers_leave_the_fast_memory_to_busy_ones),
        cmocka_unit_test(the_longest_stereo_response_fits),
        cmocka_unit_test(a_chain_over_its_price_plays_if_the_model_has_time_for_it),
        cmocka_unit_test(a_chain_over_its_price_is_warned_of_just_what_it_loses),
        cmocka_unit_test(the_length_of_the_longest_response_can_still_be_assigned),
    };
    return cmocka_run_group_tests(tests, ts_testbed_set_up, ts_leave_scratch);
}
