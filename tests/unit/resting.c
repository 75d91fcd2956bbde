/* An instance rests in silence, and wakes with the bits that it would have had without the rest. */

#include "common/dsp/block.h"
#include "common/effects/registry.h"
#include "common/engine/instance.h"
#include "formats/asset/load.h"
#include "tests/support/captures.h"
#include "tests/support/check.h"
#include "tests/support/process.h"
#include "tests/support/signals.h"

#include <sndfile.h>
#include <string.h>

enum {
    LONGEST_BLOCK = 300,
    LONGEST_TAIL_SECONDS = 60,
    RANDOM_TRIALS = 4,
};

/* Both instances play copies of the effect's table, under names that have no build for AVX2. */
static const TsEffect *original;
static uint32_t skipped_ticks;

static void count_skip(void *state, uint32_t channels, uint32_t ticks)
{
    skipped_ticks += ticks;
    if (original->resting->skip != NULL) {
        (original->resting->skip)(state, channels, ticks);
    }
}

typedef struct {
    TsEffect effect;
    TsResting resting;
    void *memory;
    TsInstance *instance;
} Player;

typedef struct {
    Player watched;
    Player sleepless;
    GRand *random;
    uint32_t rate;
    const char *title;
} Pair;

static void start(Player *player, TsPreset preset, uint32_t rate, bool rests)
{
    player->effect = *preset.effect;
    player->effect.name = "copy";
    player->resting = (TsResting){preset.effect->resting->is_still, count_skip};
    player->effect.resting = rests ? &player->resting : NULL;
    preset.effect = &player->effect;

    const TsCost cost = ts_instance_cost(&preset, rate);
    uint8_t *const memory = player->memory = g_malloc(cost.state_bytes + cost.buffer_bytes);
    TsArena arena = {.states = {memory, cost.state_bytes, 0},
                     .buffers = {{memory + cost.state_bytes, cost.buffer_bytes, 0}}};
    assert_int_equal(ts_instance_create(&player->instance, &arena, &preset, rate), TS_OK);
}

/* Plays noise that peaks at `peak`, which may be 0, through both. */
static void play(Pair *pair, uint32_t frames, TsSample peak)
{
    while (frames > 0) {
        TsSample audio[2][TS_MAX_CHANNELS][LONGEST_BLOCK] = {{{0}}};
        const uint32_t count =
            ts_fewer(frames, (uint32_t)g_rand_int_range(pair->random, 1, LONGEST_BLOCK));
        for (uint32_t i = 0; peak > 0 && i < TS_MAX_CHANNELS * count; i++) {
            audio[0][i % 2][i / 2] = audio[1][i % 2][i / 2] =
                g_rand_int_range(pair->random, -peak, peak);
        }
        ts_instance_process(pair->watched.instance, (TsSample *[]){audio[0][0], audio[0][1]},
                            count);
        ts_instance_process(pair->sleepless.instance, (TsSample *[]){audio[1][0], audio[1][1]},
                            count);
        if (memcmp(audio[0], audio[1], sizeof audio[0]) != 0) {
            fail_msg("%s differs after %u skipped ticks", pair->title, skipped_ticks);
        }
        frames -= count;
    }
}

/* Plays silence until a rest has begun, and on into it. False if none does. */
static bool wait_for_rest(Pair *pair, uint32_t seconds)
{
    skipped_ticks = 0;
    for (uint32_t i = 0; skipped_ticks == 0 && i < 10 * seconds; i++) {
        play(pair, pair->rate / 10, 0);
    }
    play(pair, (uint32_t)g_rand_int_range(pair->random, 1, (int32_t)pair->rate / 4), 0);
    return skipped_ticks > 0;
}

static TsValue any_value(const TsPreset *preset, uint32_t control, GRand *random)
{
    return g_rand_int_range(random, preset->lowest[control], preset->highest[control] + 1);
}

static void start_pair(Pair *pair, const TsPreset *preset, uint32_t rate, GRand *random)
{
    *pair = (Pair){.random = random, .rate = rate, .title = preset->effect->name};
    original = preset->effect;
    start(&pair->watched, *preset, rate, true);
    start(&pair->sleepless, *preset, rate, false);
}

static void end_pair(Pair *pair)
{
    g_free(pair->watched.memory);
    g_free(pair->sleepless.memory);
}

static void set(Pair *pair, uint32_t control, TsValue value)
{
    ts_instance_set(pair->watched.instance, control, value);
    ts_instance_set(pair->sleepless.instance, control, value);
}

/* The first rest ends with a sound, and the second with a control. Returns whether it rested. */
static bool check(const TsPreset *preset, uint32_t rate, uint32_t seconds, GRand *random)
{
    Pair pair;
    start_pair(&pair, preset, rate, random);
    play(&pair, rate / 10, TS_FULL_SCALE / 4);
    const bool rested = wait_for_rest(&pair, seconds);
    play(&pair, rate / 3, TS_FULL_SCALE / 64);
    if (rested) {
        wait_for_rest(&pair, seconds);
    }
    for (uint32_t i = 0; i < preset->effect->control_count; i++) {
        set(&pair, i, any_value(preset, i, random));
    }
    play(&pair, TS_TICK, 0);
    play(&pair, rate / 3, TS_FULL_SCALE / 4);
    end_pair(&pair);
    return rested;
}

static TsPreset preset_of(const TsEffect *effect, bool stereo)
{
    TsPreset preset;
    ts_preset_init(&preset, effect, stereo);
    ts_preset_reach_all(&preset);
    return preset;
}

TS_TEST(every_effect_rests_at_its_defaults)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (uint32_t i = 0; i < ts_effect_count(); i++) {
        const TsPreset preset = preset_of(ts_effect_at(i), true);
        if (preset.effect->resting != NULL &&
            !check(&preset, 48000, LONGEST_TAIL_SECONDS, random)) {
            fail_msg("%s never rests", preset.effect->name);
        }
    }
}

/* What a control switches in keeps nothing once it is switched out again. */
static void check_return(const TsPreset *preset, uint32_t control, TsValue away, GRand *random)
{
    Pair pair;
    start_pair(&pair, preset, 8000, random);
    play(&pair, pair.rate / 50, TS_FULL_SCALE / 4);
    set(&pair, control, away);
    play(&pair, pair.rate / 5, TS_FULL_SCALE / 4);
    set(&pair, control, preset->value[control]);
    play(&pair, pair.rate / 2, TS_FULL_SCALE / 4);
    if (!wait_for_rest(&pair, LONGEST_TAIL_SECONDS)) {
        fail_msg("%s never rests once %s has been at %d", pair.title,
                 preset->effect->controls[control].symbol, ts_whole(away));
    }
    end_pair(&pair);
}

TS_TEST(every_effect_rests_when_a_control_has_come_back_from_either_end)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (uint32_t i = 0; i < ts_effect_count(); i++) {
        const TsPreset preset = preset_of(ts_effect_at(i), true);
        for (uint32_t c = 0; preset.effect->resting != NULL && c < preset.effect->control_count;
             c++) {
            check_return(&preset, c, preset.lowest[c], random);
            check_return(&preset, c, preset.highest[c], random);
        }
    }
}

/* Some settings ring for long, or for ever. */
TS_TEST(any_settings_wake_with_the_same_bits)
{
    static const uint32_t rates[RANDOM_TRIALS] = {8000, 11025, 22050, 44100};
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    uint32_t rests = 0;
    for (uint32_t i = 0; i < RANDOM_TRIALS * ts_effect_count(); i++) {
        TsPreset preset = preset_of(ts_effect_at(i / RANDOM_TRIALS), g_rand_boolean(random));
        for (uint32_t c = 0; c < preset.effect->control_count; c++) {
            if (g_rand_boolean(random)) {
                preset.value[c] =
                    ts_control_snap(&preset.effect->controls[c], any_value(&preset, c, random));
            }
        }
        const uint32_t rate = rates[i % RANDOM_TRIALS];
        rests += preset.effect->resting != NULL && check(&preset, rate, 320000 / rate, random);
    }
    assert_true(rests > RANDOM_TRIALS * ts_effect_count() * 2 / 3);
}

static void check_with_file(const TsEffect *effect, const char *path, uint32_t rate)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    TsPrepared prepared;
    TsRefusal refusal;
    assert_true(ts_asset_load(&prepared, effect, path, rate, &refusal));
    TsPreset preset = preset_of(effect, true);
    preset.asset = ts_prepared_asset(prepared);
    if (!check(&preset, rate, LONGEST_TAIL_SECONDS / 4, random)) {
        fail_msg("%s never rests", path);
    }
    ts_prepared_free(&prepared);
}

TS_TEST(a_response_rests_in_every_tier)
{
    static const double seconds[] = {0.02, 0.2, 1.8};
    g_autoptr(TsScratch) folder = ts_scratch_new();
    g_autofree char *path = g_build_filename(folder, "response.wav", NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(seconds); i++) {
        g_autoptr(TsSignal) noise = ts_noise(48000, seconds[i], 0.1, 1);
        ts_put_audio(path, noise, 2, SF_FORMAT_WAV | SF_FORMAT_PCM_24);
        check_with_file(&ts_convolver, path, 48000);
    }
}

TS_TEST(a_capture_rests_at_its_own_rate_and_at_another)
{
    static const char *const shapes[] = {"a2 3", "aidax-gru 8 1"};
    g_autoptr(TsScratch) folder = ts_scratch_new();
    for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++) {
        g_autofree char *path = ts_put_capture(folder, shapes[i]);
        check_with_file(&ts_capture, path, 48000);
        check_with_file(&ts_capture, path, 44100);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_effect_rests_at_its_defaults),
        cmocka_unit_test(every_effect_rests_when_a_control_has_come_back_from_either_end),
        cmocka_unit_test(any_settings_wake_with_the_same_bits),
        cmocka_unit_test(a_response_rests_in_every_tier),
        cmocka_unit_test(a_capture_rests_at_its_own_rate_and_at_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
