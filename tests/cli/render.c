#include "tests/cli/shell.h"
#include "tests/support/rig.h"

#include <glib/gstdio.h>
#include <sndfile.h>
#include <unistd.h>

enum {
    WAV_24 = SF_FORMAT_WAV | SF_FORMAT_PCM_24,
    WAV_FLOAT = SF_FORMAT_WAV | SF_FORMAT_FLOAT,
};

static void put_tone(const char *path, uint32_t rate, double peak, int channels, int format)
{
    g_autoptr(TsSignal) tone = ts_tone(rate, 0.5, 1000, peak);
    ts_put_audio(path, tone, channels, format);
}

TS_TEST(it_plays_the_bits_of_the_plugins)
{
    g_autoptr(TsSignal) in = ts_guitar(44100, 1, "e_slide");
    ts_put_audio("in.wav", in, 2, WAV_FLOAT);
    ts_quietly("render in.wav out.wav drive_stereo gain=31 plate_stereo --bits float --tail 0");
    g_autoptr(TsSignal) driven = ts_play(in, "drive_stereo gain=31");
    g_autoptr(TsSignal) wanted = ts_play(driven, "plate_stereo");
    g_autoptr(TsSignal) out = ts_get_audio("out.wav", NULL);
    assert_int_equal(out->frames, in->frames);
    assert_int_equal(ts_count_different(out, wanted), 0);
}

TS_TEST(bypass_keeps_every_bit_of_24)
{
    g_autoptr(TsSignal) in = ts_noise(96000, 0.2, 0.99, 2);
    ts_put_audio("in.flac", in, 2, SF_FORMAT_FLAC | SF_FORMAT_PCM_24);
    ts_quietly("render in.flac OUT.AIFF drive enabled=off");
    g_autoptr(TsSignal) out = ts_get_audio("OUT.AIFF", NULL);
    assert_int_equal(out->frames, in->frames);
    assert_int_equal(ts_count_different(out, in), 0);
}

TS_TEST(it_takes_any_format_and_rate)
{
    static const struct {
        int format;
        uint32_t rate;
        int channels;
        uint32_t rate_out;
        const char *options;
        const char *warning;
    } files[] = {
        {SF_FORMAT_WAV | SF_FORMAT_PCM_U8, 8000, 1, 8000, "", ""},
        {SF_FORMAT_WAVEX | SF_FORMAT_PCM_32, 192000, 2, 192000, "--bits 16", ""},
        {SF_FORMAT_AIFF | SF_FORMAT_PCM_16, 44100, 1, 48000, "--rate 48k", ""},
        {SF_FORMAT_OGG | SF_FORMAT_VORBIS, 22050, 2, 22050, "", ""},
        {SF_FORMAT_CAF | SF_FORMAT_DOUBLE, 384000, 1, 192000, "", "resampled from 384000 Hz"},
        {WAV_24, 4000, 1, 8000, "", "resampled from 4000 Hz"},
        {WAV_24, 48000, 6, 48000, "", "has 6 channels"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        put_tone("in", files[i].rate, 0.5, files[i].channels, files[i].format);
        const char *const command = ts_format("render in out.wav delay mix=0 %s", files[i].options);
        if (files[i].warning[0] == '\0') {
            ts_quietly("%s", command);
        } else {
            ts_assert_has(ts_run("%s", command).err, files[i].warning);
        }
        int channels = 0;
        g_autoptr(TsSignal) out = ts_get_audio("out.wav", &channels);
        assert_int_equal(out->rate, files[i].rate_out);
        assert_int_equal(channels, MIN(files[i].channels, 2));
        assert_int_equal(out->frames, out->rate / 2);
        const double level = ts_tone_amplitude(ts_between(out, 0, 0.1, 0.4), 1000.0 / out->rate);
        ts_assert_near(ts_db(level / 0.5), 0, 0.5, "gain of file %zu in dB", i);
    }
}

TS_TEST(the_tail_outlasts_a_silent_gap_and_then_ends)
{
    g_autoptr(TsSignal) click = ts_impulse(48000, 0.01, 0.5);
    ts_put_audio("in.wav", click, 1, WAV_24);
    ts_quietly("render in.wav out.wav delay time=2s feedback=0 tone=off mix=100 "
               "delay time=1s feedback=0 tone=off mix=100");
    g_autoptr(TsSignal) out = ts_get_audio("out.wav", NULL);
    assert_int_equal(out->frames, 3 * 48000 + 1);
    ts_assert_near((double)out->at[0][out->frames - 1], 0.5, 0.01, "the late click");
}

TS_TEST(endless_feedback_is_cut_with_a_notice)
{
    put_tone("in.wav", 8000, 0.1, 1, WAV_24);
    ts_assert_has(ts_run("render in.wav out.wav delay time=1s feedback=100 tone=off").err,
                  "still sounds 60 s after");
    ts_assert_has(ts_quietly("render in.wav out.wav delay feedback=100 --tail 2,5"), "3.00 s");
}

TS_TEST(clipping_gets_a_warning)
{
    put_tone("in.wav", 48000, 2, 1, WAV_FLOAT);
    ts_assert_has(ts_run("render in.wav out.wav delay mix=0").err,
                  "are clipped; turn a level down by 6.1 dB");
    g_autoptr(TsSignal) out = ts_get_audio("out.wav", NULL);
    ts_assert_near(ts_peak(ts_channel(out, 0)), 1, 1e-6, "the clipped peak");
}

TS_TEST(a_file_that_is_cut_short_gets_a_warning)
{
    put_tone("in.wav", 48000, 0.5, 1, WAV_24);
    assert_int_equal(truncate("in.wav", 30000), 0);
    ts_assert_has(ts_run("render in.wav out.wav drive").err, "cut short, and ends after 0.2 s");
    put_tone("in.w64", 48000, 0.5, 1, SF_FORMAT_W64 | SF_FORMAT_PCM_24);
    assert_int_equal(truncate("in.w64", 30000), 0);
    ts_assert_has(ts_run("render in.w64 out.wav drive").err, "cut short, and ends after 0.2 s");
}

TS_TEST(a_name_that_starts_like_a_number_is_kept)
{
    put_tone("-3dB.wav", 48000, 0.1, 1, WAV_24);
    ts_quietly("render -- -3dB.wav -6dB.wav drive level = -20.5dB");
    assert_true(ts_exists("-6dB.wav"));
}

TS_TEST(it_never_writes_over_its_input)
{
    put_tone("in.wav", 48000, 0.5, 1, WAV_24);
    assert_int_equal(symlink("in.wav", "soft.wav") | link("in.wav", "hard.wav"), 0);
    static const char *const names[] = {"in.wav", "./in.wav", "soft.wav", "hard.wav"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        ts_assert_has(ts_refused("render in.wav %s drive", names[i]), "would overwrite the input");
    }
}

static void assert_output_is_untouched(void)
{
    assert_string_equal(ts_get("out/old.wav"), "old");
    assert_string_equal(ts_spawn("ls -A out").out, "old.wav\n");
}

TS_TEST(a_failure_leaves_the_old_output)
{
    g_autoptr(TsSignal) noise = ts_noise(48000, 2, 0.5, 3);
    ts_put_audio("in.wav", noise, 1, WAV_24);
    ts_put_audio("cut.flac", noise, 1, SF_FORMAT_FLAC | SF_FORMAT_PCM_24);
    assert_int_equal(truncate("cut.flac", 100000), 0);
    noise->frames = 0;
    ts_put_audio("empty.wav", noise, 1, WAV_24);
    ts_put("text.wav", "no audio");
    ts_put("out/old.wav", "old");
    static const char *const failures[][2] = {
        {"gone.wav out/old.wav drive", "gone.wav: cannot read it"},
        {"text.wav out/old.wav drive", "text.wav: cannot read it as audio"},
        {"empty.wav out/old.wav drive", "empty.wav: it holds no audio"},
        {"cut.flac out/old.wav drive", "cut.flac: it is damaged"},
        {"in.wav out/old.wav drive gain=99", "out of range"},
        {"in.wav out/old.wav drive chain delay", "render plays one chain"},
        {"in.wav out/new.xyz drive", "name in .wav"},
        {"in.wav drive delay", "drive: end the output's name in .wav"},
        {"in.wav out/old.wav drive --bits 1", "it takes 24, 16, float"},
        {"in.wav out/new.flac drive --bits float", "cannot hold"},
        {"in.wav out/gone/new.wav drive", "cannot write it"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(failures); i++) {
        ts_assert_has(ts_refused("render %s", failures[i][0]), failures[i][1]);
        assert_output_is_untouched();
    }
}

/* A limit on file size stands in for a full disk. Unless it is ignored, it ends with a signal. */
TS_TEST(a_full_disk_or_a_signal_leaves_the_old_output)
{
    put_tone("in.wav", 48000, 0.5, 2, WAV_24);
    ts_put("out/old.wav", "old");
    const char *const line =
        ts_format("ulimit -f 20; %s render in.wav out/old.wav drive; exit $?", ts_command());
    ts_put("full.sh", ts_format("trap '' XFSZ; %s", line));
    ts_assert_has(ts_spawn("sh full.sh").err, "old.wav: cannot write it");
    assert_output_is_untouched();
    ts_put("signal.sh", line);
    assert_in_range(ts_spawn("sh signal.sh").status, 129, 255);
    assert_output_is_untouched();
}

TS_TEST(a_terminal_shows_progress)
{
    put_tone("in.wav", 48000, 0.5, 1, WAV_24);
    ts_put("run.sh", ts_format("%s render in.wav out.wav drive", ts_command()));
    ts_assert_has(ts_spawn("script -qec 'sh run.sh' /dev/null").out, "\rrendering 100 %");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TS_IN_SCRATCH(it_plays_the_bits_of_the_plugins),
        TS_IN_SCRATCH(bypass_keeps_every_bit_of_24),
        TS_IN_SCRATCH(it_takes_any_format_and_rate),
        TS_IN_SCRATCH(the_tail_outlasts_a_silent_gap_and_then_ends),
        TS_IN_SCRATCH(endless_feedback_is_cut_with_a_notice),
        TS_IN_SCRATCH(clipping_gets_a_warning),
        TS_IN_SCRATCH(a_file_that_is_cut_short_gets_a_warning),
        TS_IN_SCRATCH(a_name_that_starts_like_a_number_is_kept),
        TS_IN_SCRATCH(it_never_writes_over_its_input),
        TS_IN_SCRATCH(a_failure_leaves_the_old_output),
        TS_IN_SCRATCH(a_full_disk_or_a_signal_leaves_the_old_output),
        TS_IN_SCRATCH(a_terminal_shows_progress),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
