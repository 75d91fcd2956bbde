#include "common/dsp/pitch/vocoder.h"

#include "common/dsp/block.h"
#include "common/dsp/vector.h"

/* The steps of a hop, of about equal work. The short window comes as late as it can, and the long
 * one only in every other hop. The grain that the last step starts plays on in the first three. */
typedef enum {
    LONG_WINDOW,
    LONG_TRANSFORM,
    POWER,
    FIND_PEAKS,
    SHORT_WINDOW,
    SHORT_TRANSFORM,
    UNMIX,
    RISE,
    STEPS,
} Step;

enum {
    PASSES = 4,
    TWIDDLE_WORDS = 2 * TS_BINS,
    LONGEST_REACH = TS_BINS / 2, /* with a vector to spare */
    CHANNEL_WORDS = sizeof(TsVocoderChannel) / sizeof(int32_t),

    LAG_US = 24000,
    /* Samples of lag besides the reach: the filters, the steps after the short window, the rise. */
    OTHER_LAG = TS_DOWN_AND_UP_LAG + (RISE - SHORT_WINDOW) * TS_STEP_DOWN + TS_HOP,
    /* From the step that sets a grain's phases to its middle, as it is heard. */
    GRAIN_LAG = (RISE - UNMIX) * TS_STEP_DOWN + TS_HOP + TS_PHASE_TAPS / 4,

    SHARED_FROM =
        TS_BINS * 5 / 8 * TS_ONE_BIN, /* below it, the highs hold under 1 % of a partial */
};

_Static_assert(STEPS *TS_STEP_DOWN == TS_HOP, "the steps make a hop");
_Static_assert((int)TS_LOW_WIDTH == (int)TS_AMPLITUDE_WIDTH, "amplitudes are low-rate samples");

uint32_t ts_vocoder_words(uint32_t rate, uint32_t channels)
{
    return ts_multirate_words(rate, channels) + TWIDDLE_WORDS + TS_BINS + LONGEST_REACH +
           channels * CHANNEL_WORDS;
}

void ts_vocoder_init(TsVocoder *vocoder, TsBuffer buffer, uint32_t rate, uint32_t channels)
{
    vocoder->channel_count = channels;
    vocoder->reach = LAG_US * ts_multirate_low_rate(rate) / 1000000 - OTHER_LAG + 1;
    vocoder->fft = (TsFft){PASSES, (TsComplex *)ts_buffer_take(&buffer, TWIDDLE_WORDS)};
    vocoder->long_window = ts_buffer_take(&buffer, TS_BINS);
    vocoder->short_window = ts_buffer_take(&buffer, LONGEST_REACH);
    ts_multirate_init(&vocoder->multirate, vocoder->ends, channels, &buffer, rate);
    vocoder->channels = (TsVocoderChannel *)ts_buffer_take(&buffer, channels * CHANNEL_WORDS);
}

static int32_t frames_a_sample(const TsVocoder *self)
{
    return (int32_t)self->multirate.step_frames / TS_STEP_DOWN;
}

TsDelay ts_vocoder_lag(const TsVocoder *vocoder)
{
    const int32_t lows = ((int32_t)vocoder->reach - 1 + OTHER_LAG) * frames_a_sample(vocoder);
    return (lows - (int32_t)ts_multirate_highs_lag(&vocoder->multirate)) * TS_ONE_FRAME;
}

/* Even bins are conjugates of the first half of the points; odd ones, the second backwards. */
static uint8_t point_of(uint32_t bin)
{
    uint32_t digits = bin % 2 == 0 ? bin / 2 : TS_BINS - 1 - bin / 2;
    uint32_t reversed = 0;
    for (uint32_t pass = 0; pass < PASSES; pass++, digits /= 4) {
        reversed = 4 * reversed + digits % 4;
    }
    return (uint8_t)reversed;
}

static void prepare(TsVocoder *self, Step step)
{
    const uint32_t first = step * ts_fft_groups(PASSES) / STEPS;
    ts_fft_prepare(&self->fft, (TsRun){first, (step + 1) * ts_fft_groups(PASSES) / STEPS - first});
    for (uint32_t i = step; i < TS_BINS; i += STEPS) {
        self->point_of_bin[i] = point_of(i);
        self->long_window[i] = ts_hann((2 * i + 1) * (TS_QUARTER_TURN / TS_BINS));
        if (i < self->reach) {
            self->short_window[i] = ts_unmixer_window(i, self->reach);
        }
    }
    self->prepared = step == RISE;
}

TS_INLINE TsVector windowed(TsVector samples, TsVector window)
{
    return ts_v_mul_high(4 * samples, window);
}

static void take_long(TsComplex *restrict points, const int32_t *restrict past,
                      const TsFrac *restrict window)
{
    for (size_t i = 0; i < TS_BINS; i += TS_VECTOR_WORDS) {
        const TsVector rising = ts_v_get(window + i);
        ts_v_put_pairs(&points[i].re, windowed(ts_v_get(past + i), rising),
                       windowed(ts_v_get(past + TS_BINS + i), TS_ONE - rising));
    }
}

/* The middle goes to time 0. What comes before it wraps round, which changes its sign. Past its
 * reach the window is 0. */
static void take_short(TsComplex *restrict points, const int32_t *restrict past,
                       const TsFrac *restrict window, size_t reach)
{
    const int32_t *const middle = past + TS_LONG_WINDOW - reach;
    const TsVector zero = ts_v_all(0);
    __builtin_memset(points + reach, 0, (TS_BINS - 2 * reach) * sizeof(TsComplex));
    TS_VECTOR_LOOP(reach, {
        const size_t back = i + TS_VECTOR_WORDS;
        const TsVector after = windowed(ts_v_load(middle + i, lanes), ts_v_get(window + i));
        const TsVector before =
            windowed(ts_v_get(middle - back), ts_v_reversed(ts_v_get(window + i + 1)));
        ts_v_put_pairs(&points[i].re, after, zero);
        ts_v_put_pairs(&points[TS_BINS - back].re, zero, -before);
    });
    points[0].re = middle[0];
}

static void transform(const TsVocoder *self, TsComplex *points, uint32_t first_pass,
                      uint32_t passes)
{
    const uint32_t each = ts_fft_butterflies(PASSES) / PASSES;
    ts_fft_forward(&self->fft, points, (TsFftScale){.drop = 2 * PASSES},
                   (TsRun){first_pass * each, passes * each});
}

static void add_power(TsVocoder *self, const TsComplex *points, bool first)
{
    TsWide *const power = self->scratch.power;
    for (uint32_t bin = 0; bin < TS_BINS; bin++) {
        const TsComplex x = points[self->point_of_bin[bin]];
        power[bin] = (first ? 0 : power[bin]) + ts_product(x.re, x.re) + ts_product(x.im, x.im);
    }
}

static void add_up(TsVocoder *self, const TsComplex *points)
{
    TsComplex *const totals = self->scratch.totals;
    uint32_t re = 0;
    uint32_t im = 0;
    totals[0] = (TsComplex){0, 0};
    for (size_t bin = 0; bin < TS_BINS; bin += 2) {
        const TsComplex *const even = &points[self->point_of_bin[bin]];
        const TsComplex *const odd = &points[self->point_of_bin[bin + 1]];
        re += (uint32_t)even->re;
        im -= (uint32_t)even->im;
        totals[bin + 1] = (TsComplex){(int32_t)re, (int32_t)im};
        re += (uint32_t)odd->re;
        im += (uint32_t)odd->im;
        totals[bin + 2] = (TsComplex){(int32_t)re, (int32_t)im};
    }
}

__attribute__((noinline)) static void look_for_peaks(TsVocoder *self, Step step)
{
    for (uint32_t c = 0; c < self->channel_count; c++) {
        TsVocoderChannel *const channel = &self->channels[c];
        if (step == LONG_WINDOW) {
            take_long(channel->points, channel->past + self->head, self->long_window);
            transform(self, channel->points, 0, 1);
        } else if (step == LONG_TRANSFORM) {
            transform(self, channel->points, 1, 2);
        } else if (step == POWER) {
            transform(self, channel->points, 3, 1);
            add_power(self, channel->points, c == 0);
        }
    }
    if (step == FIND_PEAKS) {
        ts_peaks_find(&self->peaks, self->scratch.power);
    } else if (step == SHORT_TRANSFORM) {
        ts_unmixer_plan(&self->unmixer, &self->peaks, self->reach);
    }
}

__attribute__((noinline)) static void shift_partials(TsVocoder *self, Step step, uint32_t parity,
                                                     TsLog shift)
{
    TsTracks *const tracks = &self->tracks[parity];
    const int32_t ratio = step >= UNMIX ? ts_exp2(shift, TS_RATIO_BITS) : 0;
    for (uint32_t c = 0; c < self->channel_count; c++) {
        TsVocoderChannel *const channel = &self->channels[c];
        if (step == SHORT_WINDOW) {
            take_short(channel->points, channel->past + self->head, self->short_window,
                       self->reach);
            transform(self, channel->points, 0, 2);
        } else if (step == SHORT_TRANSFORM) {
            transform(self, channel->points, 2, 2);
        } else if (step == UNMIX) {
            add_up(self, channel->points);
            ts_unmix(&self->unmixer, self->scratch.totals, &tracks->amplitudes[c]);
        } else if (step == RISE) {
            ts_grains_start(&channel->grains, tracks, c, ratio);
            ts_grains_play(&channel->grains);
        } else if (step != FIND_PEAKS) {
            ts_grains_play(&channel->grains);
        }
    }
    if (step == UNMIX) {
        tracks->peaks = self->peaks;
        ts_tracks_follow(tracks, &self->tracks[1 - parity], self->channel_count, ratio);
    }
}

/* `done` frames have passed since the taps stood at their delays. */
static void lock_to_highs(const TsVocoder *self, TsTracks *tracks, const TsHighsShift *highs,
                          uint32_t done)
{
    const int32_t frames = frames_a_sample(self);
    const TsDelay lag = ts_vocoder_lag(self) - highs->drift * ((int32_t)done + GRAIN_LAG * frames);
    const TsCopyTaps taps = {{(lag - highs->delays[0]) / frames, (lag - highs->delays[1]) / frames},
                             highs->weight};
    ts_tracks_lock(tracks, SHARED_FROM, taps);
}

static void end_step(TsVocoder *self, TsLog shift, const TsHighsShift *highs, uint32_t done)
{
    const uint32_t head = self->head;
    for (uint32_t c = 0; c < self->channel_count; c++) {
        int32_t *const low = self->channels[c].past + head;
        ts_multirate_down(&self->multirate, &self->ends[c], low);
        for (size_t i = 0; i < TS_STEP_DOWN; i++) {
            low[TS_LONG_WINDOW + i] = low[i];
        }
        ts_multirate_highs(&self->multirate, &self->ends[c], low + TS_LONG_WINDOW);
    }
    self->head = (head + TS_STEP_DOWN) % TS_LONG_WINDOW;

    const Step step = (Step)(head / TS_STEP_DOWN % STEPS);
    if (self->prepared) {
        const uint32_t parity = head / TS_HOP % 2;
        if (parity == 1) {
            look_for_peaks(self, step);
        }
        shift_partials(self, step, parity, shift);
        if (step == UNMIX && highs != NULL) {
            lock_to_highs(self, &self->tracks[parity], highs, done);
        }
    } else {
        prepare(self, step);
    }

    const size_t played = ((size_t)step + 1) % STEPS;
    for (uint32_t c = 0; c < self->channel_count; c++) {
        ts_multirate_up(&self->multirate, &self->ends[c],
                        self->channels[c].grains.out + TS_GRAIN_QUARTER + played * TS_STEP_UP);
    }
}

void ts_vocoder_run(TsVocoder *vocoder, const TsSample *const *in, const TsBands *out,
                    uint32_t frames, TsLog shift, const TsHighsShift *highs)
{
    const uint32_t step_frames = vocoder->multirate.step_frames;
    for (uint32_t done = 0; done < frames;) {
        const uint32_t run = ts_fewer(frames - done, step_frames - vocoder->frames);
        for (uint32_t c = 0; c < vocoder->channel_count; c++) {
            TsMultirateChannel *const ends = &vocoder->ends[c];
            ts_multirate_write(&vocoder->multirate, ends, in[c] + done, run);
            ts_block_copy(out[c].lows + done, ends->risen + vocoder->frames, run);
            ts_block_copy(out[c].highs + done, ends->highs + vocoder->frames, run);
        }
        done += run;
        vocoder->frames += run;
        if (vocoder->frames == step_frames) {
            vocoder->frames = 0;
            end_step(vocoder, shift, highs, done);
        }
    }
}

void ts_vocoder_skip(TsVocoder *vocoder, uint32_t frames)
{
    const uint32_t step_frames = vocoder->multirate.step_frames;
    const uint32_t steps = (vocoder->frames + frames) / step_frames;
    vocoder->frames = (vocoder->frames + frames) % step_frames;
    vocoder->head = (vocoder->head + steps * TS_STEP_DOWN) % TS_LONG_WINDOW;
    const uint32_t quarters = 1 + ts_fewer(vocoder->head / TS_STEP_DOWN % STEPS, FIND_PEAKS);
    for (uint32_t c = 0; c < vocoder->channel_count; c++) {
        vocoder->ends[c].head = vocoder->frames;
        vocoder->channels[c].grains.played = quarters * TS_GRAIN_QUARTER;
    }
}
