/** Double-precision parts for the effects' models. */
#pragma once

#include <stddef.h>

/** Frame n - delay of a history that is 0 before its start. */
double ts_model_past(const double *history, size_t n, size_t delay);

/** The same between frames, by four-point Lagrange interpolation. `delay` is at least 1. */
double ts_model_swept(const double *history, size_t n, double delay);

/** The pole of the one-pole low-pass that is 3 dB down at `hz`. */
double ts_model_pole(double hz, double rate);

/** One frame of that low-pass. */
double ts_model_lowpass(double *state, double pole, double x);
