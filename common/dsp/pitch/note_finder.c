#include "common/dsp/pitch/note_finder.h"

#include "common/dsp/pitch/ratio.h"

enum {
    LONGEST_LAG = TS_HISTORY_RATE / 29 + 2,
    WINDOW = 288, /* no shorter than the longest period */
    SHORTEST_PERIOD = 3 * TS_ONE_FRAME,
    HIGHEST_HZ = 1500,

    /* A tick's share of the work, at a stored sample to a frame. */
    FULL_EFFORT = 12,
    SAMPLES_FOR_A_LAG = 10,
    SUM_HEADROOM = 256,

    /* Mismatch over its mean at the shorter lags: 0 repeats exactly, and noise gives 1. */
    SCORE_BITS = 24,
    UNCLEAR = (1 << SCORE_BITS) / 5,
    NEARLY = (1 << SCORE_BITS) / 40,

    LAST_PARTIAL = 6,
    WEAK_PARTIAL = 16, /* the note's RMS over the amplitude of one that is too weak to trust */
};

uint32_t ts_note_finder_words(void)
{
    /* A partial starts at the oldest sample and outruns the new ones, and a scan needs less. */
    return ts_line_words(TS_PARTIAL_WINDOW + LONGEST_LAG + TS_TICK);
}

static void start_scan(TsNoteFinder *self)
{
    self->scan = ts_lag_scan_from(self->history.now, WINDOW, 1);
    self->mismatch_sum = 0;
    self->record_count = 0;
    self->partial_number = 0;
    self->second.step = 0;
}

void ts_note_finder_init(TsNoteFinder *finder, TsBuffer buffer, uint32_t rate)
{
    const TsFilterShape lowpass = {TS_FILTER_LOWPASS, .hz = TS_VALUE(HIGHEST_HZ),
                                   .q = TS_VALUE(0.707)};
    ts_history_init(&finder->history, buffer, lowpass, rate);
    finder->rate = rate;
    finder->effort = (FULL_EFFORT + finder->history.factor - 1) / finder->history.factor;
    start_scan(finder);
}

/* The note is the sighted partial's frequency over `number`. */
static bool answer(TsNoteFinder *self, TsSighting sighting, uint32_t number)
{
    const uint32_t factor = self->history.factor;
    const TsWide step =
        ts_strobe_follow(&self->strobe, sighting, self->history.now, self->rate / factor);
    const TsValue hz =
        (TsValue)((step * self->rate * TS_VALUE_ONE) >> 32) / (int32_t)(factor * number);
    self->hz = hz <= HIGHEST_HZ * TS_VALUE_ONE ? hz : 0;
    start_scan(self);
    return true;
}

/* Only a trough that beats all shorter ones can be the period. Near ties are not worth a place. */
static void consider(TsNoteFinder *self, TsTrough trough)
{
    const TsWide scaled = trough.mismatch / SUM_HEADROOM * (self->scan.lag - 1);
    trough.mismatch = ts_wide_ratio(scaled, self->mismatch_sum + 1, SCORE_BITS);
    const uint32_t count = self->record_count;
    const TsWide to_beat =
        count > 0 ? self->records[count - 1].mismatch * 3 / 4 : (TsWide)2 * UNCLEAR;
    if (trough.mismatch < to_beat && count < TS_MAX_TROUGHS) {
        self->records[self->record_count++] = trough;
    }
}

/* 0 if the sound does not repeat. */
static TsDelay choose_period(const TsNoteFinder *self)
{
    if (self->record_count == 0 || self->records[self->record_count - 1].mismatch > UNCLEAR) {
        return 0;
    }
    const TsWide good_enough = self->records[self->record_count - 1].mismatch * 2 + NEARLY;
    const TsTrough *trough = self->records;
    while (trough->mismatch > good_enough) {
        trough++;
    }
    return trough->lag;
}

/* The mean mismatch over many lags is twice the window's energy. */
static TsSample level_of_scan(const TsNoteFinder *self)
{
    const TsWide square = self->mismatch_sum / (2 * WINDOW * LONGEST_LAG / SUM_HEADROOM) + 1;
    const int32_t excess = ts_excess_bits(square);
    return ts_exp2(ts_log2((int32_t)(square >> excess), 0) / 2 + excess * (TS_OCTAVE / 2), 0);
}

static void start_partial(TsNoteFinder *self)
{
    self->partial = ts_partial_from(&self->history, self->period, ++self->partial_number);
}

static bool scan(TsNoteFinder *self)
{
    if (self->scan.lag <= LONGEST_LAG) {
        for (uint32_t i = 0; i < self->effort && self->scan.lag <= LONGEST_LAG; i++) {
            TsTrough trough;
            const bool found = ts_lag_scan_step(&self->scan, &self->history, &trough);
            self->mismatch_sum += self->scan.last[0] / SUM_HEADROOM;
            if (found) {
                consider(self, trough);
            }
        }
        return false;
    }
    self->period = choose_period(self);
    self->level = level_of_scan(self);
    if (self->period < SHORTEST_PERIOD || self->level < self->quietest) {
        return answer(self, (TsSighting){0}, 1);
    }
    start_partial(self);
    return false;
}

/* The lowest partial is the note, even if the scan took a multiple of its period. But a second
 * and a third together are the mark of a fundamental that is missing. */
static bool measure(TsNoteFinder *self)
{
    if (self->partial.done < self->partial.window) {
        ts_partial_step(&self->partial, &self->history, self->effort * SAMPLES_FOR_A_LAG);
        return false;
    }
    const bool strong = ts_partial_amplitude(&self->partial) > self->level / WEAK_PARTIAL;
    const TsSighting sighting = strong ? ts_partial_sighting(&self->partial) : (TsSighting){0};
    if (self->second.step != 0) {
        return answer(self, self->second, sighting.step != 0 ? 2 : 1);
    }
    if (self->partial_number == 2) {
        self->second = sighting;
    } else if (sighting.step != 0) {
        return answer(self, sighting, 1);
    }
    const bool aliases = self->period <= 2 * ((TsDelay)self->partial_number + 1) * TS_ONE_FRAME;
    if (aliases || self->partial_number == LAST_PARTIAL) {
        return answer(self, self->second, 1);
    }
    start_partial(self);
    return false;
}

bool ts_note_finder_step(TsNoteFinder *finder)
{
    return finder->partial_number == 0 ? scan(finder) : measure(finder);
}
