#include "cli/rehearsal.h"

#include "cli/command.h"
#include "common/pedal/room.h"
#include "emulator/emulator.h"
#include "formats/pedal/image.h"
#include "formats/pedal/packing.h"

#include <math.h>

enum {
    NOISE_PEAK = 1 << 22, /* -6 dBFS */
};

/* Long enough for the input to travel through the longest response that fits. */
static const double seconds = 1.25;

/* The rest is for controls that move, and for the main loop. */
static const double most_load = 0.9;

static TsEmulator *pedal_with(TsSound *sound, TsFormat format)
{
    g_autoptr(GPtrArray) sounds = g_ptr_array_new();
    g_ptr_array_add(sounds, sound);
    g_autoptr(GBytes) packed =
        ts_bank_pack(&(TsExport){.sounds = sounds, .format = format}, (const uint32_t[]){0});
    g_autoptr(GError) error = NULL;
    TsFlash *const image = ts_image_join(packed, &error);
    TsEmulator *const pedal =
        image != NULL ? ts_emulator_new_with(image, sound->name, NULL, &error) : NULL;
    if (pedal == NULL) {
        ts_warn("\"%s\" cannot be tried in the emulator: %s", sound->name, error->message);
    }
    return pedal;
}

/* The slowest block's share of its time, on noise. 1 if any is late. */
static double load_of(TsSound *sound, TsFormat format)
{
    const size_t frames = (size_t)(seconds * format.rate);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    int32_t *const audio = g_new(int32_t, 4 * frames); /* stereo in, then stereo out */
    for (size_t i = 0; i < 2 * frames; i++) {
        audio[i] = g_rand_int_range(random, -NOISE_PEAK, NOISE_PEAK);
    }
    g_autoptr(TsEmulator) pedal = pedal_with(sound, format);
    const bool played = pedal != NULL && ts_emulator_boot(pedal, NULL) &&
                        ts_emulator_play(pedal, audio, audio + 2 * frames, frames, NULL);
    g_free(audio);
    if (!played) {
        return 1;
    }
    const TsEmulatorReport report = ts_emulator_report(pedal);
    return (double)report.worst_cycles / report.deadline_cycles;
}

/* With every effect on, and each assigned control at one end of its sweep. */
static double load_at_end(const TsSound *sound, TsFormat format, bool is_highest)
{
    g_autofree TsSound *trial = g_memdup2(sound, sizeof *sound);
    trial->assignments.count = 0;
    for (uint32_t i = 0; i < trial->patch.slot_count; i++) {
        TsPreset *const slot = &trial->patch.slots[i];
        slot->enabled = true;
        for (uint32_t control = 0; control < slot->effect->control_count; control++) {
            ts_preset_set(slot, control, (is_highest ? slot->highest : slot->lowest)[control]);
        }
    }
    return load_of(trial, format);
}

/* Each value of such a length builds the chain anew, and no edit may lead over the budget. */
static bool has_pinned_assignment(const TsSound *sound)
{
    for (uint32_t i = 0; i < sound->assignments.count; i++) {
        const TsAssignment *const assignment = &sound->assignments.list[i];
        const uint32_t control = assignment->control;
        if (assignment->slot != TS_MASTER_SLOT && control != TS_ENABLED_CONTROL) {
            const TsPreset *const slot = &sound->patch.slots[assignment->slot];
            if (ts_room_can_pin(slot, control) && slot->lowest[control] == slot->highest[control]) {
                return true;
            }
        }
    }
    return false;
}

bool ts_rehearse(const TsSound *sound, TsFormat format)
{
    double load = load_at_end(sound, format, true);
    if (load <= most_load && sound->assignments.count > 0) {
        load = fmax(load, load_at_end(sound, format, false));
    }
    if (load <= most_load) {
        ts_warn("\"%s\" is over the pedal's budget, but takes only %.0f %% of its time in the "
                "emulator; on the pedal, only its assigned controls will move%s",
                sound->name, ceil(100 * load),
                has_pinned_assignment(sound)
                    ? ", and its length only to values that bring it within the budget"
                    : "");
    }
    return load <= most_load;
}
