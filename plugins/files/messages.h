/** The patch messages by which a host sets a plugin's file and learns of it. */
#pragma once

#include "plugins/files/take.h"

#include <lv2/atom/forge.h>

typedef struct {
    LV2_Atom_Forge forge; /**< also has the URIDs of the atom types */
    LV2_URID file;        /**< the parameter, which is also the state's key */
    LV2_URID get;
    LV2_URID set;
    LV2_URID property;
    LV2_URID value;
} TsMessages;

/** What a block's messages come to. Of several paths only the last counts. */
typedef struct {
    bool asks;
    const LV2_Atom *path; /**< or NULL */
} TsWishes;

void ts_messages_init(TsMessages *messages, LV2_URID_Map *map, const TsEffect *effect);

/** `in` may be NULL. */
TsWishes ts_messages_read(const TsMessages *messages, const LV2_Atom_Sequence *in);

/** Fills the port with a patch:Set of `path`, or with nothing for NULL. False if it did not fit. */
bool ts_messages_write(TsMessages *messages, LV2_Atom_Sequence *out, const char *path);

/** Copies a path that may lack its NUL. False if it is too long. */
bool ts_copy_path(char path[TS_PATH_BYTES], const void *text, size_t size);
