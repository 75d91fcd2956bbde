/** The file's path in a host's saved state. */
#pragma once

#include "plugins/files/messages.h"

#include <lv2/state/state.h>

LV2_State_Status ts_state_save(TsLoader *loader, const TsMessages *messages,
                               LV2_State_Store_Function store, LV2_State_Handle state,
                               const LV2_Feature *const *features);

/**
 * Loads on the caller's thread, which is never the audio thread, and hands over as the worker
 * does. So it is safe beside run(), and an export's first frame already has the file.
 */
LV2_State_Status ts_state_restore(TsLoader *loader, const TsMessages *messages,
                                  LV2_State_Retrieve_Function retrieve, LV2_State_Handle state,
                                  const LV2_Feature *const *features);
