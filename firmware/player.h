/** The chain that the pedal plays, and the memory that it lives in. Plain C, with no registers. */
#pragma once

#include "common/bank.h"
#include "firmware/frame.h"

/** Builds the bank's first chain. False if the pedal cannot play the bank. */
bool ts_player_load(const TsBank *bank);

void ts_player_process(const TsWireBlock *input, TsWireBlock *output);
