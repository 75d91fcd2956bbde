/* The integer maths against libm. */

#include "common/dsp/maths.h"
#include "common/dsp/value.h"
#include "formats/audio/samples.h"
#include "tests/support/check.h"

enum {
    TRIALS = 200000
};

/* Spread over all sizes up to 2^30. */
static int32_t any_size(GRand *random)
{
    const int32_t size = g_rand_int_range(random, 1 << 29, 1 << 30);
    return size >> g_rand_int_range(random, 0, 30);
}

TS_TEST(exp2_and_log2_are_good_to_26_bits)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    double exp_error = 0;
    double log_error = 0;
    for (int i = 0; i < TRIALS; i++) {
        const TsLog x = g_rand_int_range(random, INT32_MIN, TS_OCTAVE);
        exp_error =
            fmax(exp_error, fabs(ldexp(ts_exp2(x, 30), -30) - exp2(ldexp(x, -TS_LOG_BITS))));
        const int32_t y = any_size(random);
        log_error = fmax(log_error, fabs(ldexp(ts_log2(y, 5), -TS_LOG_BITS) - log2(y / 32.0)));
    }
    ts_assert_at_most(log2(exp_error), -26, "exp2");
    ts_assert_at_most(log2(log_error), -25.5, "log2");
    assert_int_equal(ts_db_to_gain(0), TS_UNITY_GAIN);
    assert_int_equal(ts_log2(1, 0), 0);
}

TS_TEST(sine_root_and_quotient_are_good_to_26_bits)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    double sine_error = 0;
    double quotient_error = 0;
    for (int i = 0; i < TRIALS; i++) {
        const TsPhase phase = g_rand_int(random);
        sine_error =
            fmax(sine_error, fabs(ldexp(ts_sine(phase), -30) - sin(2 * G_PI * ldexp(phase, -32))));
        const int32_t divisor = any_size(random);
        const int32_t x = g_rand_int_range(random, -divisor, divisor);
        quotient_error =
            fmax(quotient_error, fabs(ldexp(ts_divide(x, divisor, 29), -29) - (double)x / divisor));
        assert_int_equal(ts_sqrt(divisor), (int32_t)sqrtl(ldexpl(divisor, 30)));
    }
    const TsFrac edges[] = {0, 1, TS_ONE - 1, TS_ONE, INT32_MAX};
    for (size_t i = 0; i < G_N_ELEMENTS(edges); i++) {
        assert_int_equal(ts_sqrt(edges[i]), (int32_t)sqrtl(ldexpl(edges[i], 30)));
    }
    ts_assert_at_most(log2(sine_error), -26, "sine");
    ts_assert_at_most(log2(quotient_error), -26, "quotient");
}

TS_TEST(handing_over_equals_a_trip_through_float)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    static const TsSample ends[] = {0, TS_SAMPLE_MIN, TS_SAMPLE_MAX, TS_HANDED_MAX + 32,
                                    (1 << 24) + 1};
    for (uint32_t i = 0; i < TRIALS; i++) {
        const TsSample x =
            i < TS_COUNT(ends) ? ends[i] : ts_with_sign(any_size(random), -(int32_t)(i % 2));
        const float carried = ts_sample_to_float(ts_hand_over(x));
        assert_int_equal(ts_hand_over(x), ts_sample_from_float(carried));
        assert_true(ts_hand_over(x) <= x && x - ts_hand_over(x) <= ts_abs(x) >> 23);
        assert_int_equal(ts_to_pcm24(ts_hand_over(x)),
                         CLAMP(lrintf(carried * 0x1p23F), -0x800000, 0x7FFFFF));
    }
}

TS_TEST(overflow_saturates)
{
    assert_int_equal(ts_add(TS_SAMPLE_MAX, TS_SAMPLE_MAX), TS_SAMPLE_MAX);
    assert_int_equal(ts_add(TS_SAMPLE_MIN, TS_SAMPLE_MIN), TS_SAMPLE_MIN);
    assert_int_equal(ts_subtract(TS_SAMPLE_MIN, TS_SAMPLE_MAX), TS_SAMPLE_MIN);
    ts_assert_between(ts_amplify(TS_FULL_SCALE, INT32_MAX), TS_SAMPLE_MAX - 511, TS_SAMPLE_MAX,
                      "top");
    ts_assert_between(ts_amplify(TS_SAMPLE_MIN, INT32_MAX), TS_SAMPLE_MIN, TS_SAMPLE_MIN + 511,
                      "bottom");
    assert_int_equal(ts_sample_from_float(-INFINITY), TS_SAMPLE_MIN);
    assert_int_equal(ts_sample_from_float(NAN), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exp2_and_log2_are_good_to_26_bits),
        cmocka_unit_test(sine_root_and_quotient_are_good_to_26_bits),
        cmocka_unit_test(handing_over_equals_a_trip_through_float),
        cmocka_unit_test(overflow_saturates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
