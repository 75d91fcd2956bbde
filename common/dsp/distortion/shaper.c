#include "common/dsp/distortion/shaper.h"

#include "common/dsp/distortion/tanh_spline.h"
#include "common/dsp/maths.h"
#include "common/dsp/vector.h"

/*
 * Each odd curve f levels out at 1, so its antiderivative is |x| less a bounded "shortfall":
 * the area between f and 1, from 0 to |x|. That fits a sample's format at any drive. Only its
 * differences count, so constant terms are left out. All take a = |x| and return a TsSample.
 */

enum {
    UNIT = 1 << TS_DRIVEN_BITS,

    CORNER = UNIT * 2 / 3,
    TUBE_BIAS = UNIT * 3 / 5,

    /* Over a shorter step the mean's quotient gets noisy, and the midpoint is as good. Where a
     * curve bends as gently as tanh, the midpoint is within 1/30,000 over a longer one. */
    SHORT_STEP = UNIT / 128,
    SHORT_TANH_STEP = UNIT / 32,
};

/* The polynomial curves' argument, as a TsFrac: they are level from the corner on. */
TS_INLINE TsVector up_to_corner(TsVector a)
{
    return ts_v_min(a, ts_v_all(CORNER)) << (TS_FRAC_BITS - TS_DRIVEN_BITS);
}

TS_INLINE TsVector past_knee(TsVector x)
{
    return ts_v_max(x - TS_FRAC(1.0 / 3), ts_v_all(0));
}

TS_INLINE TsVector as_sample(TsVector x)
{
    return x >> (TS_FRAC_BITS - TS_SAMPLE_BITS);
}

/* e^-a, as a TsFrac. */
TS_INLINE TsVector decayed(TsVector a)
{
    const TsVector exponent = ts_v_min(a, ts_v_all(21 * UNIT)) << (TS_LOG_BITS - TS_DRIVEN_BITS);
    TsVector x = ts_v_mul_high_add(-exponent, exponent, ts_v_all(TS_FRAC(4 - 4 / TS_LN_2)));
    TS_EACH_LANE(x, lane, ts_exp2(lane, TS_FRAC_BITS));
    return x;
}

typedef struct {
    TsVectorRows terms;
    TsVector t; /* Q31 */
} Segment;

TS_INLINE Segment tanh_segment(TsVector a)
{
    enum {
        T_BITS = TS_DRIVEN_BITS - TS_TANH_SEGMENT_BITS
    };
    a = TS_V_SATURATE(a, TS_DRIVEN_BITS + 4);
    return (Segment){ts_v_rows((const int32_t *)ts_tanh_spline, 4 * (a >> T_BITS)),
                     (a & ((1 << T_BITS) - 1)) << (31 - T_BITS)};
}

TS_INLINE TsVector height(TsCurve curve, TsVector a)
{
    switch (curve) {
    case TS_CURVE_LIMIT:
        TS_EACH_LANE(a, lane, ts_divide(lane, lane + UNIT, TS_SAMPLE_BITS));
        return a;
    case TS_CURVE_SOFT: {
        const TsVector x = up_to_corner(a);
        return as_sample(2 * x - 3 * ts_v_mul(past_knee(x), past_knee(x)));
    }
    case TS_CURVE_HARD: {
        const TsVector x = up_to_corner(a);
        return as_sample(x + (x >> 1));
    }
    case TS_CURVE_EXP:
        return as_sample(TS_ONE - decayed(a));
    default: {
        const Segment s = tanh_segment(a);
        const TsVector *const term = s.terms.word;
        const TsVector slope =
            ts_v_mul_high_add(term[1], ts_v_mul_high_add(2 * term[2], 3 * term[3], s.t), s.t);
        return TS_FULL_SCALE - (slope >> (32 - TS_TANH_SEGMENT_BITS - TS_SAMPLE_BITS));
    }
    }
}

TS_INLINE TsVector shortfall(TsCurve curve, TsVector a)
{
    switch (curve) {
    case TS_CURVE_LIMIT: /* ln(1 + a) */
        TS_EACH_LANE(a, lane, ts_log2(lane + UNIT, TS_DRIVEN_BITS));
        return ts_v_mul(a, ts_v_all(TS_FRAC(2 * TS_LN_2))); /* Q26 to Q27 */
    case TS_CURVE_SOFT: { /* a - a², plus (a - 1/3)³ past the knee */
        const TsVector x = up_to_corner(a);
        const TsVector bend = past_knee(x);
        return as_sample(x - ts_v_mul(x, x) + ts_v_mul(ts_v_mul(bend, bend), bend));
    }
    case TS_CURVE_HARD: { /* a - 3a²/4 */
        const TsVector x = up_to_corner(a);
        return as_sample(x - ts_v_mul(x, x - (x >> 2)));
    }
    case TS_CURVE_EXP: /* -e^-a */
        return as_sample(-decayed(a));
    default: {
        const Segment s = tanh_segment(a);
        const TsVector *const term = s.terms.word;
        const TsVector upper =
            ts_v_mul_high_add(term[1], ts_v_mul_high_add(term[2], term[3], s.t), s.t);
        return ts_v_mul_high_add(term[0], upper, s.t) >> (31 - TS_SAMPLE_BITS);
    }
    }
}

typedef struct {
    TsVector x;
    TsVector shortfall;
} Points;

TS_INLINE Points points_at(TsCurve curve, TsVector x)
{
    return (Points){x, shortfall(curve, ts_v_abs(x))};
}

/* Area and step are scaled alike, until the step is a mantissa. */
TS_INLINE TsVector area_over_step(Points from, Points to)
{
    const TsVector step = to.x - from.x;
    const TsVector length = ts_v_max(ts_v_abs(step), ts_v_all(SHORT_STEP));
    const TsVector shift = ts_v_leading_zeros(length) - 1;
    const TsVector lacking = ts_v_word_at(ts_v_product(to.shortfall - from.shortfall, 1 << shift),
                                          TS_SAMPLE_BITS - TS_DRIVEN_BITS + 1);
    const TsVector outward = ts_v_shift_each_up(ts_v_abs(to.x) - ts_v_abs(from.x), shift);
    const TsVector half_area = (outward >> 1) - lacking;
    return ts_v_with_sign(2 * ts_v_mul_high(half_area, ts_v_reciprocal(length << shift)), step);
}

TS_INLINE TsVectorTruth is_short(TsCurve curve, TsVector from, TsVector to)
{
    const int32_t limit = curve >= TS_CURVE_TANH ? SHORT_TANH_STEP : SHORT_STEP;
    return ts_v_less(ts_v_abs(to - from), ts_v_all(limit));
}

TS_INLINE TsVector height_between(TsCurve curve, TsVector from, TsVector to)
{
    const TsVector middle = (from + to) >> 1;
    return ts_v_with_sign(height(curve, ts_v_abs(middle)), middle);
}

TS_INLINE TsVector mean_between(TsCurve curve, Points from, Points to)
{
    const TsVectorTruth shorts = is_short(curve, from.x, to.x);
    TsVector mean = ts_v_all(0);
    if (!ts_v_every(shorts)) {
        mean = area_over_step(from, to);
    }
    if (ts_v_any(shorts)) {
        mean = ts_v_choose(shorts, height_between(curve, from.x, to.x), mean);
    }
    return mean;
}

typedef struct {
    TsVector early;
    TsVector late;
} Halves;

/* The hard curve's corners need the means of a segment's two halves, which is worth another
 * doubling of the rate. Most segments cross no corner, and there the curve is straight. */
TS_INLINE Halves hard_halves(TsVector from, TsVector to)
{
    enum {
        QUARTER_SLOPE = TS_FULL_SCALE / UNIT * 3 / 8
    };
    const TsVector a = ts_v_clamp(from, -CORNER, CORNER);
    const TsVector b = ts_v_clamp(to, -CORNER, CORNER);
    const Halves straight = {(3 * a + b) * QUARTER_SLOPE, (a + 3 * b) * QUARTER_SLOPE};
    const TsVectorTruth crosses = ts_v_differ(a, b) & (ts_v_differ(a, from) | ts_v_differ(b, to));
    if (!ts_v_any(crosses)) {
        return straight;
    }
    const Points middle = points_at(TS_CURVE_HARD, (from + to) >> 1);
    const TsVector early = mean_between(TS_CURVE_HARD, points_at(TS_CURVE_HARD, from), middle);
    const TsVector late = mean_between(TS_CURVE_HARD, middle, points_at(TS_CURVE_HARD, to));
    return (Halves){ts_v_choose(crosses, early, straight.early),
                    ts_v_choose(crosses, late, straight.late)};
}

/* The means from `last` along `x`. A vector of short steps needs no shortfalls, and leaves the last
 * one to be found. */
TS_INLINE TsVector means_along(TsCurve curve, Points *last, bool *found, TsVector x)
{
    const TsVector before = ts_v_previous(x, last->x);
    if (TS_VECTOR_WORDS > 1 && ts_v_every(is_short(curve, before, x))) {
        *found = false;
        return height_between(curve, before, x);
    }
    const TsVector earlier = *found ? last->shortfall : points_at(curve, last->x).shortfall;
    *last = points_at(curve, x);
    *found = true;
    return mean_between(curve, (Points){before, ts_v_previous(last->shortfall, earlier)}, *last);
}

/* Each output weighs the four half-segments around its input as 1, 3, 3, 1. */
TS_INLINE void shape(TsShaper *shaper, TsCurve curve, TsOversampled *out, const TsDriven *in,
                     uint32_t count)
{
    const TsDriven bias = curve == TS_CURVE_TUBE ? TUBE_BIAS : 0;
    const TsVector rest = curve == TS_CURVE_TUBE ? height(curve, ts_v_all(bias)) : ts_v_all(0);
    Points last = points_at(curve, ts_v_all(shaper->last + bias));
    bool found = true;
    TsVector last_carry = ts_v_all(shaper->carry);
    TS_VECTOR_LOOP(count, {
        const TsVector x = ts_v_load(in + i, lanes) + bias;
        TsVector share;
        TsVector carry;
        if (curve == TS_CURVE_HARD) {
            const Halves mean = hard_halves(ts_v_previous(x, last.x), x);
            share = 3 * mean.early + mean.late;
            carry = mean.early + 3 * mean.late;
        } else {
            share = carry = 4 * (means_along(curve, &last, &found, x) - rest);
        }
        const TsVector sum = ts_v_previous(carry, last_carry) + share;
        ts_v_store(out + i, sum >> (TS_SAMPLE_BITS + 3 - TS_OVERSAMPLED_BITS), lanes);
        last.x = x;
        last_carry = carry;
    });
    *shaper = (TsShaper){ts_v_last(last.x, count) - bias, ts_v_last(last_carry, count)};
}

/* Saturates. */
TS_INLINE TsVector driven(TsVector x, TsVector gain)
{
    const TsWideVector product = ts_v_product(x, gain);
    return TS_V_NARROW_SATURATING(product,
                                  TS_OVERSAMPLED_BITS + TS_GAIN_BITS - TS_DRIVEN_BITS - 1) >>
           1;
}

void ts_drive_frames(TsOversampled *fast, TsRamp gain, TsSpan span)
{
    /* A group is a whole number of frames, and of vectors. */
    enum {
        GROUP = TS_VECTOR_WORDS > TS_OVERSAMPLING ? TS_VECTOR_WORDS : TS_OVERSAMPLING
    };
    const TsVector frame = ts_v_lane_numbers() / TS_OVERSAMPLING;
    TsVectorRamp ramp = {(TsVectorBits)(ts_ramp_before(gain, span) +
                                        gain.step * (frame + 1 - GROUP / TS_OVERSAMPLING)),
                         (TsVectorBits)ts_v_all(gain.step) * (GROUP / TS_OVERSAMPLING)};
    uint32_t left = span.frames * TS_OVERSAMPLING;
    for (; left >= GROUP; left -= GROUP) {
        const TsVector k = ts_v_next(&ramp);
        TS_UNROLLED for (uint32_t n = 0; n < GROUP; n += TS_VECTOR_WORDS, fast += TS_VECTOR_WORDS)
        {
            ts_v_put(fast, driven(ts_v_get(fast), k));
        }
    }
    if (TS_VECTOR_WORDS > TS_OVERSAMPLING && left > 0) {
        ts_v_store(fast, driven(ts_v_load(fast, left), ts_v_next(&ramp)), left);
    }
}

/* A loop for each curve keeps the choice out of it. */
void ts_shape(TsShaper *shaper, TsCurve curve, TsOversampled *out, const TsDriven *in,
              uint32_t count)
{
    switch (curve) {
    case TS_CURVE_LIMIT:
        shape(shaper, TS_CURVE_LIMIT, out, in, count);
        break;
    case TS_CURVE_SOFT:
        shape(shaper, TS_CURVE_SOFT, out, in, count);
        break;
    case TS_CURVE_HARD:
        shape(shaper, TS_CURVE_HARD, out, in, count);
        break;
    case TS_CURVE_EXP:
        shape(shaper, TS_CURVE_EXP, out, in, count);
        break;
    case TS_CURVE_TANH:
        shape(shaper, TS_CURVE_TANH, out, in, count);
        break;
    case TS_CURVE_TUBE:
        shape(shaper, TS_CURVE_TUBE, out, in, count);
        break;
    }
}
