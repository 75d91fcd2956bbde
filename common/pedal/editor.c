#include "common/pedal/editor.h"

#include "common/pedal/packer.h"
#include "common/pedal/tempo.h"

/* What an expression pedal works where the chain does not assign it. */
#define EXPRESSION_CONTROL "position"

static void copy_patch(TsPatch *to, const TsPatch *from)
{
    to->slot_count = from->slot_count;
    __builtin_memcpy(to->slots, from->slots, from->slot_count * sizeof(TsPreset));
}

static void apply_tempo(TsEditor *self)
{
    for (uint32_t slot = 0; self->tempo != 0 && slot < TS_MAX_SLOTS; slot++) {
        const uint32_t control = ts_tempo_control(ts_editor_effect(self, slot));
        if (control != TS_NO_CONTROL) {
            ts_editor_set(self, (TsTarget){slot, control}, self->tempo);
        }
    }
}

static void begin_anew(TsEditor *self)
{
    __builtin_memset(self->at_limit, 0, sizeof self->at_limit);
    self->needs_building = true;
    self->edit_count = 0;
}

const TsPackedChain *ts_editor_stored(const TsEditor *editor)
{
    return ts_saved_chain(editor->bank, editor->saved, editor->chain);
}

static bool has_stored_effect(const TsPackedChain *stored, uint32_t slot, const TsEffect *effect)
{
    return slot < stored->slot_count && effect != NULL &&
           ts_packed_slot(stored, slot)->effect == effect->number;
}

static void add_expression(TsAssignments *assignments, const TsPatch *patch)
{
    for (uint32_t i = 0; i < assignments->count; i++) {
        if (assignments->list[i].source == TS_SOURCE_EXPRESSION) {
            return;
        }
    }
    for (uint32_t slot = 0; slot < patch->slot_count; slot++) {
        TsAssignment assignment = {.source = TS_SOURCE_EXPRESSION};
        if (assignments->count < TS_MAX_ASSIGNMENTS &&
            ts_assignment_aim(&assignment, patch, slot, EXPRESSION_CONTROL)) {
            assignments->list[assignments->count++] = assignment;
        }
    }
}

/* Takes over the trial patch if it fits, with the assignments whose effects are still in it. */
static bool adopt_trial(TsEditor *self, TsFit least)
{
    const TsPackedChain *const stored = ts_editor_stored(self);
    TsPatch *const trial = &self->trial;
    TsAssignments kept = {.count = 0};
    for (uint32_t i = 0; i < stored->assignment_count; i++) {
        const TsAssignment next = ts_unpack_assignment(stored, i);
        if (next.slot == TS_MASTER_SLOT ||
            has_stored_effect(stored, next.slot, trial->slots[next.slot].effect)) {
            kept.list[kept.count++] = next;
        }
    }
    const uint32_t own = kept.count;
    if (self->bank->settings.expression != 0) {
        add_expression(&kept, trial);
    }
    while (self->plan(trial, &kept, self->format) < (kept.count == own ? least : TS_FITS)) {
        if (kept.count == own) {
            return false;
        }
        kept.count = own;
    }
    copy_patch(&self->patch, trial);
    self->assignments = kept;
    self->own_assignments = own;
    begin_anew(self);
    apply_tempo(self);
    return true;
}

bool ts_editor_can_play(TsEditor *editor, const TsPackedBank *bank, const TsPackedChain *chain)
{
    TsAssignments assignments;
    ts_unpack_chain(&editor->trial, &assignments, bank, chain);
    return editor->plan(&editor->trial, &assignments, ts_packed_format(bank)) != TS_TOO_BIG;
}

bool ts_editor_init(TsEditor *editor, const TsPackedBank *bank, TsPlanner plan)
{
    __builtin_memset(editor, 0, sizeof *editor);
    editor->plan = plan;
    for (uint32_t i = 0; i < TS_MASTER_CONTROLS; i++) {
        editor->master[i] = ts_master_controls[i].initial;
    }
    for (uint32_t chain = 0; chain < bank->chain_count; chain++) {
        if (!ts_editor_can_play(editor, bank, ts_packed_chain(bank, chain))) {
            return false;
        }
    }
    ts_editor_change_bank(editor, bank, 0);
    return true;
}

void ts_editor_load(TsEditor *editor, uint32_t chain)
{
    editor->chain = chain;
    ts_unpack_chain(&editor->trial, &editor->assignments, editor->bank, ts_editor_stored(editor));
    adopt_trial(editor, TS_DOUBTFUL);
    editor->edited = false;
}

void ts_editor_change_bank(TsEditor *editor, const TsPackedBank *bank, uint32_t chain)
{
    editor->bank = bank;
    editor->format = ts_packed_format(bank);
    ts_editor_load(editor, chain);
}

bool ts_editor_fits_afresh(TsEditor *editor)
{
    TsAssignments own = editor->assignments;
    own.count = editor->own_assignments;
    copy_patch(&editor->trial, &editor->patch);
    return editor->plan(&editor->trial, &own, editor->format) != TS_TOO_BIG;
}

static uint32_t file_of(const TsPackedBank *bank, const TsPreset *preset)
{
    uint32_t file = preset->effect != NULL ? bank->file_count : 0;
    while (file > 0 && ts_packed_asset(bank, file).words != preset->asset.words) {
        file--;
    }
    return file;
}

const TsPackedChain *ts_editor_pack(TsEditor *editor)
{
    TsAssignments own = editor->assignments;
    own.count = editor->own_assignments;
    TsChainDraft draft = {.name = ts_packed_chain_name(ts_editor_stored(editor)),
                          .patch = &editor->patch,
                          .assignments = &own};
    for (uint32_t slot = 0; slot < editor->patch.slot_count; slot++) {
        draft.files[slot] = file_of(editor->bank, &editor->patch.slots[slot]);
    }
    return ts_pack_lone_chain(&(TsPacker){.words = &editor->trial, .room = TS_WORDS_OF(TsPatch)},
                              &draft);
}

void ts_editor_restart(TsEditor *editor)
{
    editor->plan(&editor->patch, &editor->assignments, editor->format);
    begin_anew(editor);
}

const TsEffect *ts_editor_effect(const TsEditor *editor, uint32_t slot)
{
    return slot < editor->patch.slot_count ? editor->patch.slots[slot].effect : NULL;
}

/* The first slot of the bank that gives the effect a file. */
static const TsPackedSlot *find_file(const TsPackedBank *bank, const TsEffect *effect)
{
    for (uint32_t chain = 0; chain < bank->chain_count; chain++) {
        const TsPackedChain *const stored = ts_packed_chain(bank, chain);
        for (uint32_t slot = 0; slot < stored->slot_count; slot++) {
            if (ts_packed_slot(stored, slot)->file != 0 &&
                has_stored_effect(stored, slot, effect)) {
                return ts_packed_slot(stored, slot);
            }
        }
    }
    return NULL;
}

bool ts_editor_has_file_for(const TsEditor *editor, const TsEffect *effect)
{
    return effect->file == NULL || find_file(editor->bank, effect) != NULL;
}

/* The chain's own effect comes back with its settings. Any other starts at its defaults. */
static bool fill_trial_slot(TsEditor *self, uint32_t slot, const TsEffect *effect)
{
    const TsPackedChain *const stored = ts_editor_stored(self);
    TsPreset *const preset = &self->trial.slots[slot];
    if (effect == NULL) {
        preset->effect = NULL;
    } else if (has_stored_effect(stored, slot, effect)) {
        ts_unpack_slot(preset, self->bank, ts_packed_slot(stored, slot));
    } else if (effect->file != NULL) {
        const TsPackedSlot *const lender = find_file(self->bank, effect);
        if (lender == NULL) {
            return false;
        }
        ts_unpack_slot(preset, self->bank, lender);
    } else {
        ts_preset_init(preset, effect,
                       (slot < stored->slot_count && ts_packed_slot(stored, slot)->stereo != 0) ||
                           ts_patch_channels(&self->trial, self->format, slot) == 2);
    }
    preset->enabled = true;
    return true;
}

bool ts_editor_choose(TsEditor *editor, uint32_t slot, const TsEffect *effect)
{
    if (effect == ts_editor_effect(editor, slot)) {
        if (effect != NULL) {
            ts_editor_set(editor, (TsTarget){slot, TS_ENABLED_CONTROL}, TS_VALUE_ONE);
        }
        return true;
    }
    TsPatch *const trial = &editor->trial;
    copy_patch(trial, &editor->patch);
    while (trial->slot_count <= slot) {
        trial->slots[trial->slot_count++].effect = NULL;
    }
    if (!fill_trial_slot(editor, slot, effect) || !adopt_trial(editor, TS_FITS)) {
        return false;
    }
    editor->edited = true;
    return true;
}

TsValue ts_editor_get(const TsEditor *editor, TsTarget target)
{
    if (target.slot != TS_MASTER_SLOT) {
        const TsPreset *const preset = &editor->patch.slots[target.slot];
        return target.control == TS_ENABLED_CONTROL ? preset->enabled * TS_VALUE_ONE
                                                    : preset->value[target.control];
    }
    for (uint32_t i = 0; i < editor->assignments.count; i++) {
        const TsAssignment *const assignment = &editor->assignments.list[i];
        if (assignment->slot == TS_MASTER_SLOT && assignment->control == target.control) {
            return editor->master[target.control];
        }
    }
    return ts_master_controls[target.control].initial;
}

static void note_edit(TsEditor *self, TsTarget target)
{
    self->edited = true;
    for (const TsTarget *edit = self->edits; edit < self->edits + self->edit_count; edit++) {
        if (edit->slot == target.slot && edit->control == target.control) {
            return;
        }
    }
    self->edits[self->edit_count++] = target;
}

static void pin_anew(TsEditor *self, TsTarget target, TsValue value)
{
    copy_patch(&self->trial, &self->patch);
    ts_preset_set(&self->trial.slots[target.slot], target.control, value);
    if (self->plan(&self->trial, &self->assignments, self->format) == TS_FITS) {
        copy_patch(&self->patch, &self->trial);
        begin_anew(self);
    }
}

void ts_editor_set(TsEditor *editor, TsTarget target, TsValue value)
{
    const TsValue before = ts_editor_get(editor, target);
    if (target.slot == TS_MASTER_SLOT) {
        editor->master[target.control] = value;
    } else if (target.control == TS_ENABLED_CONTROL) {
        editor->patch.slots[target.slot].enabled = value > 0;
    } else {
        TsPreset *const preset = &editor->patch.slots[target.slot];
        if (ts_room_can_pin(preset, target.control) &&
            (value < preset->lowest[target.control] || value > preset->highest[target.control])) {
            pin_anew(editor, target, value);
        }
        preset->value[target.control] =
            ts_clamp(value, preset->lowest[target.control], preset->highest[target.control]);
    }
    if (ts_editor_get(editor, target) != before) {
        note_edit(editor, target);
    }
}

/* Gives one knob first call on the whole pedal. */
static void stretch(TsEditor *self, uint32_t slot, uint32_t knob, TsValue value)
{
    const TsPreset *const now = &self->patch.slots[slot];
    const TsPreset *const tried = &self->trial.slots[slot];
    const uint32_t control = now->knobs[knob];
    const bool upwards = value > now->highest[control];
    bool *const at_limit = &self->at_limit[slot][knob][upwards];
    if (*at_limit) {
        return;
    }
    copy_patch(&self->trial, &self->patch);
    self->plan(&self->trial, &self->assignments, self->format);
    const bool reached =
        ts_room_widen(ts_whole_pedal, &self->trial, self->format, slot, control, value);
    if (upwards ? tried->highest[control] > now->highest[control]
                : tried->lowest[control] < now->lowest[control]) {
        copy_patch(&self->patch, &self->trial);
        begin_anew(self);
    }
    *at_limit = !reached;
}

void ts_editor_set_knob(TsEditor *editor, uint32_t slot, uint32_t knob, TsValue value)
{
    const TsPreset *const preset = &editor->patch.slots[slot];
    const uint32_t control = preset->knobs[knob];
    if (value < preset->lowest[control] || value > preset->highest[control]) {
        stretch(editor, slot, knob, value);
    }
    ts_editor_set(editor, (TsTarget){slot, control}, value);
    ts_editor_set(editor, (TsTarget){slot, TS_ENABLED_CONTROL}, TS_VALUE_ONE);
}

void ts_editor_set_tempo(TsEditor *editor, TsValue tempo)
{
    editor->tempo = tempo;
    apply_tempo(editor);
}
