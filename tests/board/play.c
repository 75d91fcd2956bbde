/* `twinstomp play`, against a real jackd. */
#include "tests/board/deck.h"
#include "tests/board/stage.h"

#include <signal.h>
#include <sndfile.h>
#include <termios.h>

enum {
    RATE = TS_STAGE_RATE
};

/* The audio thread may play it until the test is over. */
static const TsSignal *plug_in(TsStageRig *stage, TsSignal *guitar)
{
    static GSList *kept;
    kept = g_slist_prepend(kept, guitar);
    atomic_store(&stage->guitar, guitar);
    return guitar;
}

/* The tape starts at the first sound, and lasts a second. */
static void assert_tape_equals_render(TsStageRig *stage, const TsSignal *loop, int channels,
                                      const char *sources)
{
    g_autoptr(TsSignal) in = ts_silence(RATE, 2);
    for (size_t i = 0; i < 2 * in->frames; i++) {
        in->at[i % 2][i / 2] = loop->at[i % 2][i / 2 % loop->frames];
    }
    g_autoptr(TsSignal) wanted = ts_rendered(in, channels, sources);
    size_t first = 0;
    while (first < RATE && wanted->at[0][first] == 0) {
        first++;
    }
    const TsSignal part = {RATE, RATE, {wanted->at[0] + first, wanted->at[1] + first}};
    assert_int_equal(ts_count_different(ts_stage_tape(stage), &part), 0);
}

static void it_plays_the_first_input_as_render_does(void **state)
{
    TsStageRig *const stage = *state;
    ts_stage_start(stage, false, "solo");
    ts_stage_expect(stage, "Plug the guitar into card:capture_1.");
    ts_stage_expect(stage, "1/1 solo:  1 gate");
    assert_tape_equals_render(stage, plug_in(stage, ts_guitar(RATE, 1, "e_slide")), 1, "solo");
    ts_stage_type(stage, "q");
    assert_int_equal(ts_stage_finish(stage), 0);
}

static void a_stereo_chain_gets_the_second_input_too(void **state)
{
    TsStageRig *const stage = *state;
    ts_stage_start(stage, false, "--stereo-in tremolo");
    ts_stage_expect(stage, "1 tremolo");
    ts_stage_type(stage, " ");
    ts_stage_expect(stage, "bypassed");
    ts_stage_type(stage, " ");
    ts_stage_expect(stage, "1/1 tremolo:");
    assert_tape_equals_render(stage, plug_in(stage, ts_noise(RATE, 1, 0.2, 1)), 2, "tremolo");
}

static void it_loops_a_recording(void **state)
{
    TsStageRig *const stage = *state;
    g_autoptr(TsSignal) riff = ts_guitar(RATE, 0.3, "e_slide");
    ts_put_audio("riff.wav", riff, 1, SF_FORMAT_WAV | SF_FORMAT_PCM_24);
    ts_stage_start(stage, false, "--input riff.wav stadium");
    assert_tape_equals_render(stage, riff, 1, "stadium");
    ts_assert_has(ts_refused("play --input none.wav drive"), "none.wav");
    ts_assert_has(ts_refused("play --rate 44100 drive"), "the audio server runs at 48000 Hz");
    ts_assert_has(ts_refused("play --channel 3 drive"), "the sound card has 2 inputs");
}

static void keys_and_midi_work_the_pedal(void **state)
{
    TsStageRig *const stage = *state;
    ts_put("set.chain", "chain name=A\ndrive\ndelay\nassign cc20=enabled\n"
                        "chain name=B\neq level=3\nchain name=C\nplate\n");
    ts_stage_start(stage, false, "set.chain --midi-channel 2");
    ts_stage_expect(stage, "1/3 A:  1 drive  2 delay\n");
    static const char *const steps[][2] = {
        {"1", "1/3 A:  1 (drive)  2 delay\n"},
        {"p", "3/3 C:  1 plate\n"},
        {"\033[C", "1/3 A:  1 (drive)"},
        {" ", "1/3 A bypassed:"},
        {"b", "1/3 A:"},
        {"u", "tuner, muted: play a string"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        ts_stage_type(stage, steps[i][0]);
        ts_stage_expect(stage, steps[i][1]);
    }
    plug_in(stage, ts_tone(RATE, 1, 111, 0.5));
    ts_stage_expect(stage, "A2 sharp");
    assert_int_equal(atomic_load(&stage->taped), 0);
    ts_stage_type(stage, "u");
    ts_stage_expect(stage, "1/3 A:");

    atomic_store(&stage->message, 0x02C0); /* on another channel */
    while (atomic_load(&stage->message) != 0) {
        g_usleep(1000);
    }
    atomic_store(&stage->message, 0x0014B1);
    ts_stage_expect(stage, "1/3 A:  1 (drive)  2 (delay)\n");
    atomic_store(&stage->message, 0x01C1);
    ts_stage_expect(stage, "2/3 B:");
    ts_assert_lacks(stage->output->str, "clips");
    plug_in(stage, ts_tone(RATE, 1, 111, 0.9));
    ts_stage_expect(stage, "the output clips");

    kill(stage->program, SIGSTOP);
    g_usleep(G_USEC_PER_SEC / 10);
    kill(stage->program, SIGCONT);
    ts_stage_expect(stage, "dropouts: ");
}

static void it_follows_a_source_and_a_typo_keeps_the_sound(void **state)
{
    TsStageRig *const stage = *state;
    ts_put("mine.chain", "drive\n");
    ts_stage_start(stage, false, "--watch mine.chain");
    ts_stage_expect(stage, "1/1 mine:  1 drive\n");
    ts_put("mine.chain", "drive\ndelay time=30ms\n");
    ts_stage_expect(stage, "1/1 mine:  1 drive  2 delay\n");
    ts_put("mine.chain", "drive\ndelay tiem=50ms\n");
    ts_stage_expect(stage, "mine.chain:2: ");
    ts_stage_expect(stage, "The old sound plays on.");
    assert_tape_equals_render(stage, plug_in(stage, ts_noise(RATE, 1, 0.2, 1)), 1,
                              "drive delay time=30ms");
    assert_false(ts_stage_has_said(stage, "1/1 mine", 0));

    ts_put("next.chain", "chain name=new\nwah\nchain name=mine\nphaser\n");
    assert_int_equal(rename("next.chain", "mine.chain"), 0);
    ts_stage_expect(stage, "2/2 mine:  1 phaser\n");
}

static void a_terminal_shows_levels_and_is_left_as_it_was(void **state)
{
    TsStageRig *const stage = *state;
    ts_stage_start(stage, true, "eq");
    ts_stage_expect(stage, "q quit");
    plug_in(stage, ts_tone(RATE, 1, 440, TS_GUITAR_PEAK));
    ts_stage_expect(stage, " -12 dB  out ");
    ts_stage_type(stage, " ");
    ts_stage_expect(stage, "bypassed");
    struct termios modes;
    assert_true(tcgetattr(stage->terminal, &modes) == 0 && (modes.c_lflag & ECHO) == 0);
    kill(stage->program, SIGINT);
    assert_int_equal(ts_stage_finish(stage), 0);
    assert_true(tcgetattr(stage->terminal, &modes) == 0 && (modes.c_lflag & ECHO) != 0);
}

static void it_says_when_there_is_no_server(void **state)
{
    TsStageRig *const stage = *state;
    ts_stage_start(stage, false, "eq");
    ts_stage_expect(stage, "1 eq");
    ts_stage_stop_server(stage);
    ts_stage_expect(stage, "the audio server has stopped");
    assert_int_equal(ts_stage_finish(stage), 1);

    const char *const advice = ts_refused("play crunch");
    ts_assert_has(advice, "pw-jack twinstomp play");
    ts_assert_has(advice, "jackd -d alsa");
    ts_assert_has(ts_refused("play crnuch"), "crunch");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TS_ON_STAGE(it_plays_the_first_input_as_render_does),
        TS_ON_STAGE(a_stereo_chain_gets_the_second_input_too),
        TS_ON_STAGE(it_loops_a_recording),
        TS_ON_STAGE(keys_and_midi_work_the_pedal),
        TS_ON_STAGE(it_follows_a_source_and_a_typo_keeps_the_sound),
        TS_ON_STAGE(a_terminal_shows_levels_and_is_left_as_it_was),
        TS_ON_STAGE(it_says_when_there_is_no_server),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
