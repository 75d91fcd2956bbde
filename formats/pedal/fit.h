/** Whether chains fit the pedal's processor, memory and flash. */
#pragma once

#include "formats/pedal/export.h"
#include "formats/pedal/share.h"

/**
 * The lowest BPM that tap tempo has room for: TS_SLOWEST_TAP, up to above TS_FASTEST_TAP. With no
 * tempo to set, it needs none.
 */
int32_t ts_slowest_tempo(const TsPatch *patch, TsFormat format);

/** Checks every chain, and then the flash that they take together. `rehearse` may be NULL. */
bool ts_check_bank_fits(const TsExport *bank, TsRehearsal rehearse, GError **error);
