#include "firmware/screen/pages.h"

#include "common/effects/tuner.h"
#include "common/pedal/tempo.h"
#include "firmware/screen/font.h"

enum {
    SLOT_CELLS = 5,
    SLOTS_A_ROW = 4,
    CENTS_A_CELL = 5,
    MIDDLE = TS_LINE_CELLS / 2,
    NOTES = 12,
};

static void put(TsPage *page, uint32_t row, uint32_t column, const char *text)
{
    for (; *text != '\0' && column < TS_LINE_CELLS; column++) {
        page->cells[row][column] = (uint8_t)*text++;
    }
}

/* With a space before it, over whatever is there. */
static void put_right(TsPage *page, uint32_t row, const TsWords *words)
{
    put(page, row, TS_LINE_CELLS - ts_fewer(words->length + 1, TS_LINE_CELLS), " ");
    put(page, row, TS_LINE_CELLS - words->length, words->text);
}

static TsWords words_of(const char *text)
{
    TsWords words = {.length = 0};
    ts_words_add_name(&words, text);
    return words;
}

/* In the middle, and small if it is too long. */
static void put_big(TsPage *page, uint32_t row, TsWords words)
{
    if (words.length > MIDDLE) {
        put(page, row + 1, (TS_LINE_CELLS - words.length) / 2, words.text);
        return;
    }
    for (uint32_t half = 0; half < 2; half++) {
        page->kinds[row + half] = (uint8_t)(TS_ROW_TOP + half);
        for (uint32_t i = 0; i < 2 * words.length; i++) {
            page->cells[row + half][MIDDLE - words.length + i] =
                (uint8_t)((uint8_t)words.text[i / 2] | i % 2 * TS_RIGHT_HALF);
        }
    }
}

static void put_wrapped(TsPage *page, uint32_t row, const char *text)
{
    for (; *text != '\0' && row < TS_PAGE_ROWS; row++) {
        uint32_t count = 0;
        for (uint32_t i = 0; i <= TS_LINE_CELLS && (i == 0 || text[i - 1] != '\0'); i++) {
            count = text[i] == ' ' || text[i] == '\0' ? i : count;
        }
        __builtin_memcpy(page->cells[row] + (TS_LINE_CELLS - count) / 2, text, count);
        text += count + (text[count] == ' ');
    }
}

static void put_bar(TsPage *page, uint32_t row, TsFrac position)
{
    __builtin_memset(page->cells[row], '.', TS_LINE_CELLS);
    const uint32_t count =
        (uint32_t)ts_clamp(ts_scale(TS_LINE_CELLS, position, TS_ONE), 0, TS_LINE_CELLS);
    __builtin_memset(page->cells[row], TS_BLOCK_CHARACTER, count);
}

static void put_heading(TsPage *page, const TsEditor *editor)
{
    TsWords heading = {.length = 0};
    ts_words_add_number(&heading, (TsValue)(editor->chain + 1) * TS_VALUE_ONE);
    ts_words_add(&heading, " ");
    TsWords named = heading;
    const bool is_legible =
        ts_words_add_name(&named, ts_packed_chain_name(ts_editor_stored(editor)));
    ts_words_add(&heading, "Chain");
    put(page, 0, 0, is_legible ? named.text : heading.text);
    put(page, 0, TS_LINE_CELLS - 1, editor->edited ? "*" : "");
}

/* The tapped one, or else that of the first effect that has one. 0 for none. */
static TsValue tempo_of(const TsEditor *editor)
{
    TsValue tempo = editor->tempo;
    for (uint32_t slot = 0; tempo == 0 && slot < editor->patch.slot_count; slot++) {
        const TsPreset *const preset = &editor->patch.slots[slot];
        const uint32_t control = ts_tempo_control(preset->effect);
        tempo = control != TS_NO_CONTROL ? preset->value[control] : 0;
    }
    return tempo;
}

static void put_state(TsPage *page, const TsConsole *console)
{
    const TsValue tempo = tempo_of(&console->editor);
    put(page, 1, 0, console->editor.saved == NULL ? "Trial" : "");
    put(page, 1, 0, console->stage.bypassed ? "BYPASS" : "");
    put(page, 1, 0, console->stage.switcher->overloaded ? "OVERLOAD" : "");
    if (tempo != 0) {
        TsWords words = {.length = 0};
        ts_words_add_number(&words, tempo);
        ts_words_add(&words, " BPM");
        put_right(page, 1, &words);
    }
}

/* In capitals while it is on. */
static void put_slot(TsPage *page, const TsConsole *console, uint32_t slot)
{
    const TsEffect *const effect = ts_editor_effect(&console->editor, slot);
    const bool is_on = effect != NULL && console->editor.patch.slots[slot].enabled;
    const char *const name = effect != NULL ? effect->name : "-";
    const uint32_t row = 2 + slot / SLOTS_A_ROW;
    const uint32_t first = 1 + slot % SLOTS_A_ROW * SLOT_CELLS;
    for (uint32_t i = 0; i < SLOT_CELLS - 1 && name[i] != '\0'; i++) {
        page->cells[row][first + i] =
            (uint8_t)(is_on && name[i] >= 'a' ? name[i] - 'a' + 'A' : name[i]);
    }
    if (slot == console->slot) {
        page->cells[row][first - 1] = '>';
        page->cells[row][first + SLOT_CELLS - 1] = '<';
    }
}

static void put_knobs(TsPage *page, const TsPanel *panel)
{
    static const char *const modes[TS_MODES] = {"", "<slot>", "<effect>"};
    const TsConsole *const console = &panel->console;
    const TsEffect *const effect = ts_editor_effect(&console->editor, console->slot);
    const TsWords mode = words_of(modes[panel->mode]);
    put(page, 4, 0, words_of(effect != NULL ? effect->title : "Empty slot").text);
    put_right(page, 4, &mode);
    for (uint32_t knob = 0; effect != NULL && knob < TS_MAIN_KNOBS; knob++) {
        const TsPreset *const preset = &console->editor.patch.slots[console->slot];
        const TsControl *const control = &effect->controls[preset->knobs[knob]];
        TsWords value = {.length = 0};
        ts_words_add_value(&value, control, preset->value[preset->knobs[knob]]);
        put(page, 5 + knob, 1, words_of(control->name).text);
        put_right(page, 5 + knob, &value);
    }
}

static void put_chain(TsPage *page, const TsPanel *panel)
{
    put_state(page, &panel->console);
    for (uint32_t slot = 0; slot < TS_MAX_SLOTS; slot++) {
        put_slot(page, &panel->console, slot);
    }
    put_knobs(page, panel);
}

static void put_tuner(TsPage *page, const TsStage *stage)
{
    static const char *const names[NOTES] = {"C",  "C#", "D",  "D#", "E",  "F",
                                             "F#", "G",  "G#", "A",  "A#", "B"};
    const TsValue frequency = ts_stage_read_tuner(stage, TS_TUNER_FREQUENCY);
    put(page, 0, 0, "Tuner");
    put(page, 5, 0, "----------|----------");
    if (frequency <= 0) {
        put_big(page, 2, words_of("--"));
        return;
    }
    const int32_t note = ts_whole(ts_stage_read_tuner(stage, TS_TUNER_NOTE));
    const TsValue cents = ts_stage_read_tuner(stage, TS_TUNER_CENTS);
    const int32_t whole = ts_with_sign(ts_whole(ts_abs(cents) + TS_VALUE_ONE / 2), cents);
    TsWords name = words_of(names[(uint32_t)note % NOTES]);
    ts_words_add_number(&name, (note / NOTES - 1) * TS_VALUE_ONE);
    put_big(page, 2, name);
    const int32_t off = ts_min((ts_abs(whole) + CENTS_A_CELL / 2) / CENTS_A_CELL, MIDDLE);
    page->cells[5][MIDDLE + ts_with_sign(off, whole)] = TS_BLOCK_CHARACTER;

    TsWords distance = words_of(whole > 0 ? "+" : "");
    ts_words_add_number(&distance, whole * TS_VALUE_ONE);
    ts_words_add(&distance, " cents");
    put(page, 7, 0, distance.text);
    TsWords hertz = {.length = 0};
    ts_words_add_number(&hertz, frequency);
    ts_words_add(&hertz, " Hz");
    put_right(page, 7, &hertz);
}

/* The chain's page has the tempo and the three knobs already. */
static bool needs_own_page(const TsPanel *panel, const TsControl *control)
{
    const TsConsole *const console = &panel->console;
    const TsEffect *const effect = ts_editor_effect(&console->editor, console->slot);
    bool is_shown = false;
    for (uint32_t knob = 0; effect != NULL && knob < TS_MAIN_KNOBS; knob++) {
        is_shown |=
            control == &effect->controls[console->editor.patch.slots[console->slot].knobs[knob]];
    }
    return control != NULL && (!is_shown || panel->is_touched);
}

static void put_value(TsPage *page, TsNotice notice)
{
    const TsWords name = words_of(notice.control->name);
    TsWords value = {.length = 0};
    ts_words_add_value(&value, notice.control, notice.value);
    put(page, 2, (TS_LINE_CELLS - name.length) / 2, name.text);
    put_big(page, 4, value);
    put_bar(page, 7, notice.position);
}

static void put_message(TsPage *page, const char *title, const char *text)
{
    put_big(page, 2, words_of(title));
    put_wrapped(page, 5, text);
}

static void put_overruns(TsPage *page, uint32_t count)
{
    TsWords words = {.length = 0};
    ts_words_add_number(&words, (TsValue)ts_fewer(count, 999999) * TS_VALUE_ONE);
    ts_words_add(&words, " late blocks");
    put_wrapped(page, 2, words.text);
    put_wrapped(page, 5, "Keep holding to save the chain");
}

static void put_notice(TsPage *page, const TsPanel *panel, TsNotice notice)
{
    switch (notice.kind) {
    case TS_NOTICE_REFUSAL:
        put_message(page, "Refused", ts_result_text(notice.number));
        break;
    case TS_NOTICE_HEAT:
        put_message(page, "Hot", "give the box some air");
        break;
    case TS_NOTICE_OVERRUNS:
        put_overruns(page, notice.number);
        break;
    case TS_NOTICE_SAVING:
    case TS_NOTICE_SAVED:
        put_message(page, notice.kind == TS_NOTICE_SAVED ? "Saved" : "Saving", "");
        break;
    case TS_NOTICE_RECEIVING:
        put_message(page, "Receiving", "");
        put_bar(page, 7, notice.position);
        break;
    default:
        if (notice.kind == TS_NOTICE_VALUE && needs_own_page(panel, notice.control)) {
            put_value(page, notice);
        } else {
            put_chain(page, panel);
        }
    }
}

void ts_page_compose(TsPage *page, const TsPanel *panel, TsNotice notice)
{
    __builtin_memset(page->cells, ' ', sizeof page->cells);
    __builtin_memset(page->kinds, TS_ROW_PLAIN, sizeof page->kinds);
    if (panel->console.stage.tuner != NULL) {
        put_tuner(page, &panel->console.stage);
    } else {
        put_heading(page, &panel->console.editor);
        put_notice(page, panel, notice);
    }
}
