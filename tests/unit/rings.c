#include "common/dsp/delay_ring.h"
#include "tests/support/check.h"

enum {
    FRAMES = 3000
};

static const uint32_t lengths[] = {1, 13, 82, TS_BLOCK, TS_BLOCK + 1, 1440};

/* Writes each frame's number up to `last`, and then 0. Returns how many frames have passed. */
static uint32_t pass_span(TsDelayRing *ring, GRand *random, uint32_t done, uint32_t last)
{
    const uint32_t frames =
        (uint32_t)g_rand_int_range(random, 1, (int)MIN(ring->frames, TS_BLOCK) + 1);
    TsSample *const span = ts_delay_ring_open(ring, frames);
    for (uint32_t i = 0, number = done + 1; i < frames; i++, number++) {
        const uint32_t due = number > ring->frames ? number - ring->frames : 0;
        assert_int_equal(span[i], due <= last ? due : 0);
        span[i] = number <= last ? (TsSample)number : 0;
    }
    ts_delay_ring_close(ring, frames);
    return done + frames;
}

TS_TEST(a_ring_delays_any_spans_and_knows_when_its_newest_frames_are_silent)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (size_t trial = 0; trial < 20 * G_N_ELEMENTS(lengths); trial++) {
        const uint32_t length = lengths[trial % G_N_ELEMENTS(lengths)];
        const uint32_t last = (uint32_t)g_rand_int_range(random, 1, FRAMES / 2);
        g_autofree int32_t *words = g_new0(int32_t, ts_delay_ring_words(length));
        TsBuffer buffer = {words, ts_delay_ring_words(length)};
        TsDelayRing ring;
        ts_delay_ring_init(&ring, &buffer, length);
        for (uint32_t done = 0; done < FRAMES;) {
            done = pass_span(&ring, random, done, last);
            assert_int_equal(ts_delay_rings_are_quiet(&ring, 1),
                             done >= last + MIN(length, TS_BLOCK));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ring_delays_any_spans_and_knows_when_its_newest_frames_are_silent)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
