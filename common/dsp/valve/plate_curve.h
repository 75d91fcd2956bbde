/** A valve stage's plate voltage against its grid's, as a table of parabolas. */
#pragma once

#include "common/dsp/distortion/shaper.h"
#include "common/dsp/loop.h"
#include "common/dsp/rare.h"

/** Q10.21, against the voltage at rest. */
typedef TsDriven TsVolts;

/** The table spans 32 units of input, from -6 on. Inputs are Q10.21 too. */
enum {
    TS_PLATE_SEGMENTS = 128,
    TS_PLATE_ZERO_SEGMENT = 24,
    TS_PLATE_SEGMENT_BITS = TS_DRIVEN_BITS - 2,
    TS_PLATE_SPAN_BITS = TS_PLATE_SEGMENT_BITS + 7,
    TS_PLATE_MIDDLE = (TS_PLATE_SEGMENTS / 2 - TS_PLATE_ZERO_SEGMENT) << TS_PLATE_SEGMENT_BITS,
    TS_PLATE_AREA_BITS = 17,

    /** Over a shorter step the mean's quotient gets noisy, and the midpoint is as good. */
    TS_PLATE_SHORT_STEP = (1 << TS_PLATE_SEGMENT_BITS) / 8,

    /* Shifts down: from ts_mul_high() of t and a mean to an area, and from an area times a step's
     * scale to a mean times a quarter of the step's mantissa. */
    TS_PLATE_AREA_DROP = 2 * TS_DRIVEN_BITS - TS_PLATE_SEGMENT_BITS - 1 - TS_PLATE_AREA_BITS,
    TS_PLATE_MEAN_DROP = 32 + TS_PLATE_AREA_BITS - 2 * TS_DRIVEN_BITS,
    TS_THIRD = INT32_MAX / 3 * 2, /**< Q0.32 */
};

/** With t from 0 to 1/2 across a segment, the plate is at height + t·(slope + t·bend). */
typedef struct {
    int32_t area; /**< Q14.17: between the curve and its first height, up to this segment */
    TsVolts height;
    TsVolts slope;
    TsVolts bend;
} TsPlateSegment;

/** The first and last segments are level, and go on for ever. */
typedef struct {
    TsPlateSegment segments[TS_PLATE_SEGMENTS];
} TsPlateCurve;

/** Against the table's middle. */
TS_INLINE int32_t ts_plate_place(int32_t x)
{
    return TS_SATURATE_RARE(x - TS_PLATE_MIDDLE, TS_PLATE_SPAN_BITS);
}

TS_INLINE const TsPlateSegment *ts_plate_segment(const TsPlateCurve *curve, int32_t place)
{
    return curve->segments + TS_PLATE_SEGMENTS / 2 + (place >> TS_PLATE_SEGMENT_BITS);
}

/** Q0.32. */
TS_INLINE int32_t ts_plate_t(int32_t place)
{
    return (int32_t)((uint32_t)place << (32 - TS_PLATE_SEGMENT_BITS) >> 1);
}

TS_INLINE TsVolts ts_plate_height(const TsPlateCurve *curve, int32_t x)
{
    const int32_t place = ts_plate_place(x);
    const TsPlateSegment *const segment = ts_plate_segment(curve, place);
    const int32_t t = ts_plate_t(place);
    return ts_mul_high_add(segment->height, t, ts_mul_high_add(segment->slope, t, segment->bend));
}

/**
 * Fits a quadratic B-spline, which has no corners, to the voltages that the caller has put in each
 * `height` for the segment's middle. The plate is then at 0 for an input of 0.
 */
void ts_plate_curve_fit(TsPlateCurve *curve);

/** The curve's value for each input, in place. */
void ts_plate_heights(const TsPlateCurve *curve, TsVolts *audio, uint32_t count);

/** The curve's mean from each input to the next, which aliases far less: see shaper.h. */
void ts_plate_means(const TsPlateCurve *curve, int32_t *last, TsVolts *audio, uint32_t count);
