/** The tuner's controls, for a display that reads them with ts_instance_get(). */
#pragma once

enum {
    TS_TUNER_REFERENCE,
    TS_TUNER_MUTE,
    TS_TUNER_THRESHOLD,
    TS_TUNER_FREQUENCY, /**< 0 while there is no note, and then so are the next two */
    TS_TUNER_NOTE,
    TS_TUNER_CENTS,
    TS_TUNER_CONTROLS
};
