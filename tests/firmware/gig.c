#include "tests/firmware/gig.h"

#include "common/pedal/budget.h"

#include <sndfile.h>
#include <string.h>

static const char *write_file(const char *name, const void *bytes, size_t size)
{
    const char *path = ts_testbed_path(name);
    ts_put_bytes(path, bytes, size);
    return path;
}

static const char *write_audio(const TsSignal *signal)
{
    const char *path = ts_testbed_path("in.wav");
    ts_put_audio(path, signal, 1, SF_FORMAT_WAV | SF_FORMAT_PCM_24);
    return path;
}

/* Leaves out any tail. */
static TsSignal *read_audio(const char *path, const TsSignal *like)
{
    TsSignal *signal = ts_get_audio(path, NULL);
    assert_true(signal->frames >= like->frames);
    signal->frames = like->frames;
    return signal;
}

void ts_gig_flash(const char *chains, const char *option)
{
    ts_run("firmware '%s' -o '%s' %s", write_file("gig.chain", chains, strlen(chains)),
           ts_testbed_path("pedal.hex"), option ? option : "");
}

static GArray *read_pictures(const char *report)
{
    GArray *pictures = g_array_new(FALSE, FALSE, sizeof(TsRingPicture));
    g_auto(GStrv) lines = g_strsplit(report, "\n", -1);
    for (char **line = lines; *line && g_str_has_prefix(*line, "ring "); ++line) {
        char *at = NULL;
        TsRingPicture picture = {.time = g_ascii_strtod(*line + strlen("ring "), &at)};
        for (size_t i = 0; i < TS_EMULATOR_LEDS; ++i) {
            picture.leds[i] = (uint32_t)g_ascii_strtoull(at, &at, 16);
        }
        g_array_append_val(pictures, picture);
    }
    return pictures;
}

TsGig *ts_gig_play_bytes(const TsSignal *input, const void *events, size_t size, const char *option)
{
    const char *out = ts_testbed_path("out.wav");
    const TsOutcome outcome =
        ts_run("emulate '%s' '%s' '%s' --ring --bounce=5 --noise=8 --events '%s' %s",
               ts_testbed_path("pedal.hex"), write_audio(input), out,
               write_file("events", events, size), option ? option : "");
    TsGig *gig = g_new(TsGig, 1);
    gig->report = outcome.out;
    gig->output = read_audio(out, input);
    gig->pictures = read_pictures(gig->report);
    return gig;
}

TsGig *ts_gig_play(const TsSignal *input, const char *events, const char *option)
{
    TsGig *gig = ts_gig_play_bytes(input, events, strlen(events), option);
    ts_assert_between(ts_gig_cycles(gig), 1, TS_PEDAL_COMFORTABLE_CYCLES, "cycles a frame");
    return gig;
}

void ts_gig_free(TsGig *gig)
{
    ts_signal_free(gig->output);
    g_array_unref(gig->pictures);
    g_free(gig);
}

TsSignal *ts_gig_render(const char *chain, const TsSignal *input)
{
    const char *out = ts_testbed_path("rendered.wav");
    ts_run("render '%s' '%s' '%s'", write_audio(input), out,
           write_file("rendered.chain", chain, strlen(chain)));
    return read_audio(out, input);
}

TsSignal *ts_gig_tone(double seconds)
{
    enum {
        STEPS = 1 << 23
    };
    TsSignal *tone = ts_tone(TS_GIG_RATE, seconds, TS_GIG_HZ, TS_GUITAR_PEAK);
    ts_fade_in(tone, TS_GIG_RATE / 50);
    for (size_t i = 0; i < tone->frames; ++i) {
        tone->at[0][i] = tone->at[1][i] = roundf(tone->at[0][i] * STEPS) / STEPS;
    }
    return tone;
}

double ts_gig_gain(const TsGig *gig, double time)
{
    const double rms = ts_rms(ts_between(gig->output, 0, time, time + 0.01));
    return ts_db(rms * G_SQRT2 / TS_GUITAR_PEAK + 1e-10);
}

void ts_assert_no_click(const TsGig *gig)
{
    const TsStep step = ts_largest_step(ts_channel(gig->output, 0));
    ts_assert_at_most(ts_db(step.height), -66, "the step at %.4f s",
                      (double)step.frame / TS_GIG_RATE);
}

void ts_assert_same_between(const TsSignal *a, const TsSignal *b, double from, double to)
{
    const TsSlice x = ts_between(a, 0, from, to);
    const TsSlice y = ts_between(b, 0, from, to);
    for (size_t i = 0; i < x.count; ++i) {
        if (x.at[i] != y.at[i]) {
            fail_msg("%g is not %g at %.4f s", (double)x.at[i], (double)y.at[i],
                     from + (double)i / a->rate);
        }
    }
}

const uint32_t *ts_gig_ring(const TsGig *gig, double time)
{
    const TsRingPicture *pictures = (const void *)gig->pictures->data;
    guint shown = 0;
    while (shown < gig->pictures->len && pictures[shown].time <= time) {
        ++shown;
    }
    assert_true(shown > 0);
    return pictures[shown - 1].leds;
}

static unsigned count_leds(const TsGig *gig, double time, uint32_t dark_parts)
{
    const uint32_t *leds = ts_gig_ring(gig, time);
    unsigned count = 0;
    for (size_t i = 0; i < TS_EMULATOR_LEDS; ++i) {
        count += leds[i] != 0 && (leds[i] & dark_parts) == 0;
    }
    return count;
}

unsigned ts_gig_lit(const TsGig *gig, double time)
{
    return count_leds(gig, time, 0);
}

bool ts_gig_refuses(const TsGig *gig, double time)
{
    return count_leds(gig, time, 0x00FFFF) == TS_EMULATOR_LEDS;
}

double ts_gig_figure(const TsGig *gig, const char *label)
{
    const char *line = strstr(gig->report, label);
    return line ? g_ascii_strtod(line + strlen(label), NULL) : (double)NAN;
}

double ts_gig_cycles(const TsGig *gig)
{
    return ts_gig_figure(gig, "cycles:") / TS_PEDAL_BLOCK_FRAMES;
}

TsGig *ts_gig_check_chain(const char *chain, double seconds)
{
    g_autoptr(TsSignal) guitar = ts_guitar(TS_GIG_RATE, seconds, "em9");
    g_autoptr(TsSignal) wanted = ts_gig_render(chain, guitar);
    ts_gig_flash(chain, NULL);
    TsGig *const gig = ts_gig_play(guitar, "", NULL);
    ts_assert_at_least(ts_peak(ts_channel(wanted, 0)), 0.01, "the peak");
    ts_assert_same_between(gig->output, wanted, 0, seconds);
    return gig;
}
