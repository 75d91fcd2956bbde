/* Debian's Ardour, with no display, builds and renders a track. The pedal must play the same. */
#include "formats/audio/samples.h"
#include "tests/cli/shell.h"

#include <glib/gstdio.h>
#include <sndfile.h>

enum {
    RATE = 48000,
    SECONDS = 2,
    EXPORT_TRIES = 4,
    CLOCKS_A_SECOND = 282240000,
    WAV_24 = SF_FORMAT_WAV | SF_FORMAT_PCM_24,
};

#define TAKE "moved/interchange/song/audiofiles/take.wav"

static void run_script(const char *job)
{
    const TsOutcome outcome =
        ts_spawn("ardour7-lua '%s' %s '%s/song'", ts_source_path("tests/cli/session.lua"), job,
                 g_getenv("HOME"));
    ts_assert_has(ts_format("%s%s", outcome.out, outcome.err), "saved\n");
}

/* Ardour's scripts cannot import audio, so the recording and a tempo go into the session's XML. */
static void lay_in_recording(const char *path)
{
    const char *const length = ts_format("a%d", SECONDS * CLOCKS_A_SECOND);
    const char *xml = ts_replaced(ts_get(path), "<Sources/>",
                                  "<Sources><Source name='take.wav' type='audio' flags='' "
                                  "id='90001' channel='0' origin='' gain='1'/></Sources>");
    xml = ts_replaced(xml, "<Locations/>",
                      ts_format("<Locations><Location id='90002' name='session' start='a0' "
                                "end='%s' flags='IsSessionRange' locked='0'/></Locations>",
                                length));
    xml = ts_replaced(xml, "combine-ops=\"0\"/>",
                      ts_format("combine-ops='0'><Region name='take' id='90003' type='audio' "
                                "start='a0' length='%s@a0' channels='1' source-0='90001' "
                                "master-source-0='90001' fade-in-active='0' fade-out-active='0' "
                                "opaque='1'/></Playlist>",
                                length));
    ts_put(path, ts_replaced(xml, "npm=\"120\" enpm=\"120\" note-type=\"4\"",
                             "npm='187.3' enpm='187.3' note-type='8'"));
}

/* The response reaches Ardour in an exported preset, under an awkward name and at another rate. */
static void export_preset(const char *arguments)
{
    g_autoptr(TsSignal) response = ts_noise(44100, 0.02, 0.5, 4);
    ts_put_audio("4x12 é #1.wav", response, 1, WAV_24);
    assert_int_equal(g_mkdir(".lv2", 0777), 0);
    ts_quietly("export %s -o .lv2/c.lv2", arguments);
}

static size_t count_different_words(const TsSignal *a, const TsSignal *b)
{
    size_t count = 0;
    for (size_t i = 0; i < 2 * a->frames; i++) {
        count += ts_to_pcm24(ts_sample_from_float(a->at[i % 2][i / 2])) !=
                 ts_to_pcm24(ts_sample_from_float(b->at[i % 2][i / 2]));
    }
    return count;
}

/* On a busy machine, Ardour 7.3's exporter sometimes corrupts its own heap, even with no plugin
 * loaded. The shell turns its signal into a status. */
static void export_session(void)
{
    TsOutcome outcome = {.status = 1};
    for (int tries = 0; outcome.status != 0 && tries < EXPORT_TRIES; tries++) {
        g_remove("ardour.wav");
        outcome =
            ts_spawn("sh -c 'ardour7-export -b float -o ardour.wav \"$HOME/moved\" song; exit'");
    }
    ts_succeeded(outcome);
}

/* Makes the session, reopens it, moves it, and has Ardour export it. */
static void render_in_ardour(const char *job)
{
    g_autofree char *ardour = g_find_program_in_path("ardour7-lua");
    if (ardour == NULL) {
        print_message("# ardour7-lua is not on PATH\n");
        skip();
    }
    const char *const home = g_getenv("HOME");
    g_setenv("LV2_PATH", ts_format("%s/.lv2:%s/lv2", home, g_getenv("TS_BUILD_DIR")), true);
    g_unsetenv("DISPLAY");
    run_script(job);
    run_script("reopen");
    assert_int_equal(g_rename("song", "moved"), 0);

    g_autoptr(TsSignal) guitar = ts_guitar(RATE, SECONDS, "e_slide");
    ts_put_audio(TAKE, guitar, 1, WAV_24);
    lay_in_recording("moved/song.ardour");
    export_session();
}

static void assert_the_pedal_agrees(void)
{
    ts_quietly("firmware moved --track Lead -o pedal.hex");
    ts_quietly("emulate pedal.hex " TAKE " pedal.wav");
    g_autoptr(TsSignal) rendered = ts_get_audio("ardour.wav", NULL);
    g_autoptr(TsSignal) played = ts_get_audio("pedal.wav", NULL);
    assert_int_equal(rendered->frames, SECONDS * RATE);
    assert_int_equal(played->frames, SECONDS * RATE);
    ts_assert_between(ts_db(ts_peak(ts_channel(rendered, 1))), -30, 0, "Ardour's peak in dBFS");
    assert_int_equal(count_different_words(rendered, played), 0);
}

TS_TEST(the_pedal_plays_the_samples_that_ardour_renders)
{
    export_preset("chain 'name=My cabinet' convolver 'ir=4x12 é #1.wav' level=-6");
    render_in_ardour("build");

    const char *const chain = ts_quietly("export moved --track Lead");
    ts_assert_has(chain, "\nplate enabled=off ");
    ts_assert_has(chain, "\ngate enabled=off ");
    ts_assert_has(chain, "4x12 é #1.wav\"");
    ts_assert_has(chain, ts_effects_of("'Dialled in'"));
    ts_assert_has(ts_run("export moved").err, "\"Keys\": the fader's gain of -6.02 dB");
    assert_the_pedal_agrees();
}

TS_TEST(so_it_does_with_a_pedalboard_between_other_plugins)
{
    export_preset("chain 'name=My board' drive level=-6 convolver 'ir=4x12 é #1.wav' level=-6 "
                  "delay sync=1/8 feedback=44.4 assign pot1=mix tremolo sync=1/4 lock=on chorus "
                  "--pedalboard");
    render_in_ardour("board");

    const char *const chain = ts_quietly("export moved --track Lead");
    ts_assert_has(chain, "\ndrive gain=12dB ");
    ts_assert_has(chain, "\nassign pot1=mix ");
    ts_assert_has(chain, "\nchorus enabled=off ");
    ts_assert_has(ts_quietly("export moved --track Keys"), "input=mono\n");
    assert_string_equal(ts_effects_of("'Saved in Ardour'"), ts_effects_of("surf"));
    assert_the_pedal_agrees();

    ts_succeeded(
        ts_spawn("find moved -name state.ttl -exec sed -i 's/input mono/input stereo/' {} +"));
    ts_assert_has(ts_run("export moved --track Lead").err, "gets silence on its right");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TS_IN_SCRATCH(the_pedal_plays_the_samples_that_ardour_renders),
        TS_IN_SCRATCH(so_it_does_with_a_pedalboard_between_other_plugins),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
