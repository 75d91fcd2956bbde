#include "tests/parity/trip.h"

#include "tests/support/check.h"
#include "tests/support/process.h"

#include <string.h>

TsRig ts_track_add_at(TsTrack *track, uint32_t plugin)
{
    g_autofree char *uri = ts_plugin_uri_at(plugin);
    TsHosted *const hosted = ts_track_add(track, uri);
    assert_non_null(hosted);
    TsRig rig = ts_rig_around(hosted, track->rate);
    if (rig.effect->file != NULL) {
        ts_rig_load(&rig, &rig.effect->presets[0]);
    }
    return rig;
}

bool ts_check_same_bits(const TsTrack *track, const TsSignal *audio, TsRoundTrip *trip)
{
    g_autoptr(TsScratch) folder = ts_scratch_new();
    g_autoptr(TsSignal) played = ts_signal_copy(audio);
    g_autoptr(GError) error = NULL;
    *trip = (TsRoundTrip){.command = TS_COMMAND, .folder = folder};
    if (!ts_round_trip(trip, track, played->at, played->frames, &error)) {
        if (strstr(error->message, "twinstomp export") != NULL &&
            strstr(error->message, "not fit") != NULL) {
            return false;
        }
        fail_msg("%s", error->message);
    }
    if (trip->different != 0) {
        fail_msg("%zu of %zu samples differ: see %s", trip->different, trip->compared, folder);
    }
    assert_int_equal(trip->compared, 2 * audio->frames);
    return true;
}
