#include "formats/capture/capture.h"

#include "common/dsp/neural/float_mode.h"
#include "common/pedal/model_check.h"
#include "formats/capture/readers.h"
#include "formats/capture/wavenet.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static bool starts_with(const char *text, size_t length, const char *start)
{
    return length >= strlen(start) && strncasecmp(text, start, strlen(start)) == 0;
}

/* What people pick by mistake. */
static const char *other_kind(const char *text, size_t length)
{
    if (starts_with(text, length, "PK")) {
        return "it is a zip archive: unpack it first";
    }
    if (starts_with(text, length, "RIFF") || starts_with(text, length, "fLaC")) {
        return "it is audio, not a capture: the convolver plays impulse responses";
    }
    if (starts_with(text, length, "\xFF\xFE") || starts_with(text, length, "\xFE\xFF")) {
        return "it was saved as UTF-16: save it as UTF-8";
    }
    return "it is not a capture: it is not the JSON of NAM, AIDA-X or GuitarML";
}

/* Python writes NaN and Infinity, which JSON does not have. */
static void refuse_syntax(TsDraft *draft, const json_error_t *error, const char *text,
                          size_t length)
{
    const size_t end = ts_fewer((uint32_t)error->position, (uint32_t)length);
    size_t word = end;
    while (word > 0 && isalpha((unsigned char)text[word - 1])) {
        word--;
    }
    const bool is_nan = starts_with(text + word, length - word, "nan");
    const enum json_error_code code = json_error_code(error);
    /* A cut within a word or a character is found at its start. */
    const bool ends_early =
        code == json_error_premature_end_of_input || (end + 4 > length && text[length - 1] != '}');
    if (ends_early && code != json_error_end_of_input_expected) {
        ts_draft_refuse(
            draft, "it is cut short: it is truncated after %zu bytes, so fetch it again", length);
    } else if (is_nan || starts_with(text + word, length - word, "inf") ||
               code == json_error_numeric_overflow) {
        ts_draft_refuse(draft, "it is damaged: it holds %s at line %d, column %d",
                        is_nan ? "NaN" : "an infinite number", error->line, error->column);
    } else if (code == json_error_invalid_utf8) {
        ts_draft_refuse(draft, "its text is not UTF-8 at line %d, column %d: save it as UTF-8",
                        error->line, error->column);
    } else {
        ts_draft_refuse(draft, "it is damaged: its JSON is not valid at line %d, column %d",
                        error->line, error->column);
    }
}

/* What comes back from the pedal: the words themselves. */
static bool is_prepared(const char *bytes, size_t length)
{
    const uint32_t format = TS_MODEL_FORMAT;
    return length >= sizeof format && memcmp(bytes, &format, sizeof format) == 0;
}

/* Wrong numbers would play DC or NaN. The sizes among them read as tiny floats. */
static bool has_sound_numbers(const TsModel *model)
{
    bool sound = true;
    for (uint32_t size = 0; size < model->sizes; size++) {
        const TsNetwork *const network = ts_model_network(model, size);
        const TsReal *const reals = (const void *)network;
        for (size_t i = offsetof(TsNetwork, skip) / sizeof(TsReal); i < network->words; i++) {
            sound = sound && isfinite(reals[i]);
        }
        sound = sound && (network->kind != TS_WAVENET || ts_wavenet_rests(network));
    }
    return sound;
}

static void read_prepared(TsDraft *draft, const char *bytes, size_t length)
{
    const uint32_t count = (uint32_t)(length / sizeof(int32_t));
    int32_t *const words = malloc(length);
    if (words == NULL || !ts_model_is_whole(memcpy(words, bytes, length), count) ||
        !has_sound_numbers(ts_model_of(words, count))) {
        free(words);
        ts_draft_refuse(draft, "it is damaged or cut short: receive it from the pedal again");
        return;
    }
    ts_prepared_free(&draft->model);
    const TsModel *const model = ts_model_of(words, count);
    TsCaptureNotes notes = {.format = "Twinstomp"};
    for (uint32_t size = 0; size < model->sizes; size++) {
        const TsNetwork *const network = ts_model_network(model, size);
        notes.sizes[size].weights = network->words;
        notes.sizes[size].loudness_db =
            TS_NORMAL_LOUDNESS_DB - (double)network->normal_gain / ts_db_to_log(TS_VALUE_ONE);
    }
    draft->notes = notes;
    draft->model = (TsPrepared){words, count};
}

static void read_text(TsDraft *draft, const char *text, size_t length)
{
    size_t start = starts_with(text, length, "\xEF\xBB\xBF") ? 3 : 0;
    text += start;
    length -= start;
    for (start = 0; start < length && isspace((unsigned char)text[start]); start++) {
    }
    size_t end = length;
    while (end > start && isspace((unsigned char)text[end - 1])) {
        end--;
    }
    if (!starts_with(text + start, length - start, "{")) {
        ts_draft_refuse(draft, "%s", other_kind(text, length));
        return;
    }
    json_error_t error;
    json_t *const file = json_loadb(text, length, JSON_DECODE_INT_AS_REAL, &error);
    if (file == NULL) {
        refuse_syntax(draft, &error, text, end);
    } else if (ts_member(file, "architecture") != NULL || ts_member(file, "config") != NULL) {
        ts_read_nam(draft, file);
    } else if (ts_member(file, "layers") != NULL) {
        ts_read_aidax(draft, file);
    } else if (ts_member(file, "model_data") != NULL) {
        ts_read_guitarml(draft, file);
    } else {
        ts_draft_refuse(draft, "%s", other_kind(text, length));
    }
    json_decref(file);
}

bool ts_capture_parse(TsPrepared *model, TsCaptureNotes *notes, const char *text, size_t length,
                      TsRefusal *refusal)
{
    const uint32_t header = sizeof(TsModel) / sizeof(int32_t);
    TsDraft draft = {
        .model = {calloc(header, sizeof(int32_t)), header},
        .weights = malloc(TS_CAPTURE_MAX_WEIGHTS * sizeof(float)),
        .refusal = refusal,
    };
    const TsFloatMode host = ts_float_mode_swap(TS_IEEE_MODE);
    if (length > TS_CAPTURE_MAX_BYTES) {
        ts_draft_refuse(&draft, "it is too big: a capture may have %d MB",
                        TS_CAPTURE_MAX_BYTES >> 20);
    } else if (draft.model.words == NULL || draft.weights == NULL) {
        ts_draft_refuse(&draft, "there is not enough memory for it");
    } else if (is_prepared(text, length)) {
        read_prepared(&draft, text, length);
    } else {
        ts_draft_model(&draft)->format = TS_MODEL_FORMAT;
        read_text(&draft, text, length);
    }
    ts_float_mode_swap(host);
    free(draft.weights);
    if (draft.refused) {
        ts_prepared_free(&draft.model);
    } else if (notes != NULL) {
        *notes = draft.notes;
    }
    *model = draft.model;
    return !draft.refused;
}

bool ts_capture_load(TsPrepared *model, TsCaptureNotes *notes, const char *path, TsRefusal *refusal)
{
    *model = (TsPrepared){NULL, 0};
    const int descriptor = ts_open_or_refuse(path, refusal);
    if (descriptor < 0) {
        return false;
    }
    const size_t room = TS_CAPTURE_MAX_BYTES + 1;
    char *const text = malloc(room);
    size_t length = 0;
    ssize_t got = text != NULL ? 1 : -1;
    while (got > 0 && length < room) {
        got = read(descriptor, text + length, room - length);
        length += got > 0 ? (size_t)got : 0;
    }
    close(descriptor);
    const bool loaded = got >= 0 ? ts_capture_parse(model, notes, text, length, refusal)
                                 : ts_refuse(refusal, "cannot read it to its end");
    free(text);
    return loaded;
}
