#include "tests/support/model.h"

#include <glib.h>
#include <math.h>

double ts_model_past(const double *history, size_t n, size_t delay)
{
    return delay <= n ? history[n - delay] : 0;
}

double ts_model_swept(const double *history, size_t n, double delay)
{
    const size_t newest = (size_t)delay - 1;
    double sum = 0;
    for (size_t i = newest; i < newest + 4; i++) {
        double weight = 1;
        for (size_t j = newest; j < newest + 4; j++) {
            weight *= j != i ? (delay - (double)j) / ((double)i - (double)j) : 1;
        }
        sum += weight * ts_model_past(history, n, i);
    }
    return sum;
}

double ts_model_pole(double hz, double rate)
{
    const double b = 2 - cos(2 * G_PI * hz / rate);
    return b - sqrt(b * b - 1);
}

double ts_model_lowpass(double *state, double pole, double x)
{
    *state = (1 - pole) * x + pole * *state;
    return *state;
}
