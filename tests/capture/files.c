/* What the readers refuse, by name, and what they take. */

#include "common/dsp/neural/model.h"
#include "formats/capture/capture.h"
#include "tests/cli/shell.h"
#include "tests/support/captures.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *seeded(const char *shape)
{
    g_autofree char *text = ts_seeded_capture(shape);
    return ts_format("%s", text);
}

static const char *refusal_of(const char *text, size_t length)
{
    TsPrepared words;
    TsRefusal refusal;
    if (ts_capture_parse(&words, NULL, text, length, &refusal)) {
        fail_msg("it took %.300s", text);
    }
    assert_null(words.words);
    return ts_format("%s", refusal.text);
}

static GBytes *words_of(const char *text)
{
    TsPrepared words;
    TsRefusal refusal;
    if (!ts_capture_parse(&words, NULL, text, strlen(text), &refusal)) {
        fail_msg("%s", refusal.text);
    }
    return g_bytes_new_with_free_func(words.words, words.count * sizeof(int32_t), free,
                                      words.words);
}

TS_TEST(each_fault_and_missing_feature_is_named)
{
#define IN_ARRAY(member) "a2 3", "\"slimmable\": null", member
#define IN_CONFIG(member) "a1 4", "\"head\": null", member
    static const char *const cases[][4] = {
        {"a1 4", ", 0.0625]", "]", "841 in \"weights\", where its shape takes 842"},
        {"a2", ", 0.0625]", ", 1, 1]", "1872 in \"weights\", where its shape takes 1871"},
        {"lstm 2 8", "\"num_layers\": 2", "\"num_layers\": 1", "wrong number of weights"},
        {"aidax-gru 8 0", "[0.25]", "[]", "0 in \"dense bias\""},
        {"aidax-lstm 8 1", "null, 2]", "null, 3]", "2 rows in \"kernel\""},
        {"guitarml 20 0", "rec.bias_hh_l0", "other", "0 in \"rec.bias_hh_l0\""},
        {"a1 4", "0.0625", "NaN", "holds NaN"},
        {"a1 4", "0.0625", "-Infinity", "infinite"},
        {"a1 4", "0.0625", "1e999", "infinite"},
        {"a1 4", "0.0625", "1e39", "weight 842 of \"weights\" is infinite"},
        {"a1 4", "0.0625", "null", "weight 842 of \"weights\" is not a number"},
        {"aidax-lstm 8 0", "0.25]", "\"NaN\"]", "NaN"},
        {"a1 4", "0.0625]}", "0.0625]} more", "JSON is not valid at line 1"},
        {"a1 4", "0.0625]}", "0.0625,]}\n", "JSON is not valid at line 1"},
        {"a2", "Seeded", "Se\xEB", "not UTF-8 at line 1"},
        {"a1 4", "0.7.0", "0.4.9", "version is \"0.4.9\""},
        {"a2", "0.7.0", "0.8.0", "version is \"0.8.0\""},
        {"a1 4", "WaveNet", "ConvNet", "architecture is \"ConvNet\""},
        {"a2", "WaveNet", "Linear", "architecture is \"Linear\""},
        {"a2", "submodels", "other", "no \"submodels\""},
        {"a2", "48000", "44100", "different sample rates"},
        {"a1 4", "48000", "4e9", "sample rate is not from 8000 to 192000"},
        {"a1 4", "Tanh", "PReLU\\u001b\\n", "activation is \"PReLU  \""},
        {"a2 3", "0.01", "2", "\"negative_slope\""},
        {"a1 4", "\"gated\": false", "\"gated\": true", "\"gated\""},
        {"a2 3", "[\"none\"]", "[\"none\", \"blended\"]", "gating_mode is \"blended\""},
        {"a2 3", "\"active\": true", "\"active\": false", "\"layer1x1\""},
        {"a2 3", "true, \"groups\": 1", "true, \"groups\": 3", "\"groups\""},
        {"a2 3", "\"bias\": true", "\"head_dilation\": 2", "\"head_dilation\""},
        {IN_ARRAY("\"slimmable\": {}"), "\"slimmable\""},
        {IN_ARRAY("\"head1x1\": {\"active\": true}"), "\"head1x1\""},
        {IN_ARRAY("\"activation_post_film\": {\"active\": true}"), "\"activation_post_film\""},
        {IN_ARRAY("\"bottleneck\": 2"), "\"bottleneck\""},
        {IN_ARRAY("\"groups_input_mixin\": 3"), "\"groups_input_mixin\""},
        {IN_ARRAY("\"condition_size\": 2"), "\"condition_size\""},
        {IN_ARRAY("\"input_size\": 2"), "\"input_size\""},
        {IN_ARRAY("\"kernel_sizes\": [6]"), "\"kernel_sizes\" lists 1 layers"},
        {IN_ARRAY("\"channels\": 2.5"), "\"channels\" is not a whole number"},
        {IN_ARRAY("\"channels\": 1e18"), "too big: \"channels\""},
        {IN_ARRAY("\"kernel_sizes\": 171"), "too big: \"kernel_sizes\""},
        {IN_CONFIG("\"head\": {}"), "\"config.head\""},
        {IN_CONFIG("\"condition_dsp\": {}"), "\"condition_dsp\""},
        {IN_CONFIG("\"in_channels\": 2"), "\"in_channels\""},
        {IN_CONFIG("\"out_channels\": 2"), "\"out_channels\""},
        {"a1 4", "\"head_size\": 2", "\"head_size\": 3", "\"head_size\""},
        {"a1 4", "512", "65536", "receptive field"},
        {"a1 4", "512", "-1", "\"dilations\""},
        {"lstm 1 3", "\"input_size\": 1", "\"input_size\": 2", "\"input_size\""},
        {"lstm 1 3", "\"hidden_size\": 3", "\"hidden_size\": 129", "too big: \"hidden_size\""},
        {"lstm 2 8", "\"hidden_size\": 8", "\"hidden_size\": 128", "more than 131072 weights"},
        {"aidax-gru 8 0", "gru", "conv1d", "first layer is \"conv1d\""},
        {"aidax-gru 8 0", "\"\"", "\"tanh\"", "activation is \"tanh\""},
        {"aidax-gru 8 0", "\"in_skip\": 1", "\"in_skip\": 2", "\"in_skip\""},
        {"aidax-gru 8 0", "\"48000\"", "\"fast\"", "sample rate"},
        {"guitarml 20 0", "LSTM", "GRU", "unit_type is \"GRU\""},
        {"guitarml 20 0", "\"num_layers\": 1", "\"num_layers\": 2", "\"num_layers\""},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *const text = ts_replaced(seeded(cases[i][0]), cases[i][1], cases[i][2]);
        ts_assert_has(refusal_of(text, strlen(text)), cases[i][3]);
    }
}

TS_TEST(a_file_cut_anywhere_is_called_cut_short)
{
    const char *const text = ts_replaced(seeded("a2 3"), "\"metadata\": {",
                                         "\"metadata\": {\"name\": \"Infinity \\u00e9 é\"");
    for (size_t length = 1; length < strlen(text); length += length < 1000 ? 1 : 499) {
        ts_assert_has(refusal_of(text, length), "cut short");
    }
}

static void check_damage(const char *shape, size_t word, float value)
{
    g_autoptr(GBytes) whole = words_of(seeded(shape));
    const size_t size = g_bytes_get_size(whole);
    g_autofree char *bytes = g_memdup2(g_bytes_get_data(whole, NULL), size);
    TsPrepared words;
    TsRefusal refusal;
    assert_true(ts_capture_parse(&words, NULL, bytes, size, &refusal));
    ts_prepared_free(&words);
    memcpy(bytes + sizeof(TsModel) + word * sizeof value, &value, sizeof value);
    ts_assert_has(refusal_of(bytes, size), "it is damaged");
}

TS_TEST(a_received_capture_with_a_number_that_breaks_its_silence_is_refused)
{
    enum {
        BODY = sizeof(TsNetwork) / sizeof(float),
        FIRST_BIAS = BODY + (sizeof(TsStack) + sizeof(TsLayer)) / sizeof(float) + 4,
    };
    check_damage("a1 4", FIRST_BIAS, 0.75F);
    check_damage("a1 4", FIRST_BIAS + 4, 0.75F);
    check_damage("a1 4", FIRST_BIAS + 8, INFINITY);
    check_damage("a2", BODY + sizeof(TsStack) / sizeof(float), NAN);
    check_damage("odd", BODY + sizeof(TsStack) / sizeof(float), NAN);
    check_damage("lstm 1 8", BODY - 1, NAN);
    check_damage("aidax-gru 8 1", BODY, -INFINITY);
}

static const char *refusal_at(const char *path)
{
    TsPrepared words;
    TsRefusal refusal;
    assert_false(ts_capture_load(&words, NULL, path, &refusal));
    return ts_format("%s", refusal.text);
}

TS_TEST(what_is_no_capture_is_called_what_it_is)
{
    static const char *const cases[][2] = {
        {"", "empty"},           {"PK\3\4", "zip archive"},   {"RIFF", "convolver"},
        {"\xFF\xFE{", "UTF-16"}, {"<html>", "not a capture"}, {"{\"a\": 1}", "not a capture"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        ts_put("other.nam", cases[i][0]);
        ts_assert_has(refusal_at("other.nam"), cases[i][1]);
    }
    ts_put("deep.nam", ts_repeated("{\"a\":", 100000));
    ts_assert_has(refusal_at("deep.nam"), "JSON is not valid");
    assert_int_equal(truncate("deep.nam", (off_t)1 << 36), 0);
    ts_assert_has(refusal_at("deep.nam"), "too big: a capture may have 8 MB");
    assert_int_equal(mkfifo("pipe.nam", 0600), 0);
    ts_assert_has(refusal_at("pipe.nam"), "not a file");
    ts_assert_has(refusal_at("absent.nam"), "cannot read it");
}

TS_TEST(the_ways_of_saving_a_file_change_no_word)
{
    const char *const text = seeded("a1 4");
    const char *const variants[] = {
        ts_format("\xEF\xBB\xBF\r\n %s\r\n", text),
        ts_replaced(text, "48000", "48000.0"),
        ts_replaced(text, "48000", "null"),
        ts_replaced(text, "\"metadata\": {}", "\"metadata\": null"),
        ts_replaced(text, "\"metadata\": {}", "\"metadata\": {\"loudness\": null, \"name\": 5}"),
        ts_replaced(text, "\"head_scale\": 1", "\"head_scale\": 99999999999999999999"),
        ts_replaced(text, "0.0625", "6.25E-2"),
    };
    g_autoptr(GBytes) wanted = words_of(text);
    for (size_t i = 0; i < G_N_ELEMENTS(variants); i++) {
        g_autoptr(GBytes) words = words_of(variants[i]);
        assert_true(g_bytes_equal(words, wanted));
    }
    g_autoptr(GBytes) subnormal = words_of(ts_replaced(text, "0.0625", "1e-40"));
    g_autoptr(GBytes) zero = words_of(ts_replaced(text, "0.0625", "0"));
    assert_true(g_bytes_equal(subnormal, zero));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TS_IN_SCRATCH(each_fault_and_missing_feature_is_named),
        TS_IN_SCRATCH(a_file_cut_anywhere_is_called_cut_short),
        TS_IN_SCRATCH(a_received_capture_with_a_number_that_breaks_its_silence_is_refused),
        TS_IN_SCRATCH(what_is_no_capture_is_called_what_it_is),
        TS_IN_SCRATCH(the_ways_of_saving_a_file_change_no_word),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
