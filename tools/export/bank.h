/** The chains that go to the pedal, and how it is to run them. */
#pragma once

#include "tools/sources/sound.h"

typedef struct {
    GPtrArray *sounds; /**< TsSound, with their files loaded at the format's rate */
    TsFormat format;
} TsExport;
