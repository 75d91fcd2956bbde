#include "common/pedal/tempo.h"

uint32_t ts_tempo_control(const TsEffect *effect)
{
    return effect != NULL ? ts_control_with_role(effect, TS_ROLE_TEMPO) : TS_NO_CONTROL;
}

bool ts_patch_reach_tempo(TsPatch *patch, int32_t slowest)
{
    bool has_tempo = false;
    for (TsPreset *slot = patch->slots; slot < patch->slots + patch->slot_count; slot++) {
        const uint32_t tempo = ts_tempo_control(slot->effect);
        if (tempo != TS_NO_CONTROL) {
            ts_preset_reach(slot, tempo, slowest * TS_VALUE_ONE);
            ts_preset_reach(slot, tempo, TS_FASTEST_TAP * TS_VALUE_ONE);
            has_tempo = true;
        }
    }
    return has_tempo;
}
