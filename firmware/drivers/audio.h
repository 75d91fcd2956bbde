/** The audio stream: SAI1 and two DMA rings, each of two blocks. */
#pragma once

#include "firmware/frame.h"

/** Starts the clocks and the stream, which then calls ts_on_audio() for each block. */
void ts_audio_start(uint32_t rate);

/** Silences the stream and the codec, as far as they have been started. */
void ts_audio_mute(void);

/** Frames since the start, a block at a time. */
uint32_t ts_audio_frames(void);

/** How many blocks ended after they were due, by the cycle counter. */
uint32_t ts_audio_overruns(void);

/** For the vector table. */
void ts_audio_interrupt(void);

/** Supplied by the layer above: fills all of `output`, in the interrupt, within a block's time. */
void ts_on_audio(const TsWireBlock *input, TsWireBlock *output);
