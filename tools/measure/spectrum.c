#include "tools/measure/spectrum.h"

#include <kiss_fftr.h>
#include <math.h>

TsSpectrum *ts_spectrum_new(TsSlice x, TsWindow window, size_t size)
{
    g_assert(size % 2 == 0 && size >= x.count);
    TsSpectrum *const spectrum = g_new(TsSpectrum, 1);
    *spectrum = (TsSpectrum){size, size / 2 + 1, g_new(double, size / 2 + 1)};

    float *const padded = g_new0(float, size);
    for (size_t i = 0; i < x.count; i++) {
        const double hann = pow(sin(G_PI * (double)i / (double)x.count), 2);
        padded[i] = window == TS_WINDOW_HANN ? (float)hann * x.at[i] : x.at[i];
    }
    kiss_fft_cpx *const bins = g_new(kiss_fft_cpx, spectrum->count);
    kiss_fftr_cfg plan = kiss_fftr_alloc((int)size, 0, NULL, NULL);
    kiss_fftr(plan, padded, bins);
    for (size_t i = 0; i < spectrum->count; i++) {
        spectrum->power[i] = pow((double)bins[i].r, 2) + pow((double)bins[i].i, 2);
    }
    kiss_fftr_free(plan);
    g_free(bins);
    g_free(padded);
    return spectrum;
}

void ts_spectrum_free(TsSpectrum *spectrum)
{
    if (spectrum != NULL) {
        g_free(spectrum->power);
        g_free(spectrum);
    }
}

static size_t bin_at(const TsSpectrum *spectrum, double frequency)
{
    return (size_t)lround(CLAMP(frequency, 0, 0.5) * (double)spectrum->size);
}

double ts_spectrum_power(const TsSpectrum *spectrum, double from, double to)
{
    const size_t last = bin_at(spectrum, to);
    double sum = 0;
    for (size_t i = bin_at(spectrum, from); i <= last; i++) {
        sum += spectrum->power[i];
    }
    return sum;
}

double ts_spectrum_peak(const TsSpectrum *spectrum, double from, double to)
{
    const double *const power = spectrum->power;
    const size_t last = bin_at(spectrum, to);
    size_t top = bin_at(spectrum, from);
    for (size_t i = top; i <= last; i++) {
        top = power[i] > power[top] ? i : top;
    }
    double offset = 0;
    if (top > 0 && top + 1 < spectrum->count && power[top] > fmax(power[top - 1], power[top + 1])) {
        const double below = log(power[top - 1] / power[top]);
        const double above = log(power[top + 1] / power[top]);
        offset = isfinite(below + above) ? (below - above) / (below + above) / 2 : 0;
    }
    return ((double)top + offset) / (double)spectrum->size;
}
