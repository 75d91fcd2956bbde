#include "firmware/drivers/adc.h"

#include "firmware/drivers/clock.h"
#include "firmware/drivers/pad.h"

#define ADC1_HC0 REGISTER(0x400C4000)
#define ADC1_HS REGISTER(0x400C4020)
#define HS_COMPLETE BIT(0)
#define ADC1_R0 REGISTER(0x400C4024)
#define ADC1_CFG REGISTER(0x400C4044)
#define CFG_OWN_CLOCK FIELD(3, 0)
#define CFG_10_BITS FIELD(1, 2)
#define CFG_HALVE_CLOCK FIELD(1, 5)
#define CFG_SAMPLE_20_CLOCKS (BIT(4) | FIELD(2, 8))
#define CFG_HIGH_SPEED BIT(10)
#define ADC1_GC REGISTER(0x400C4048)
#define GC_AVERAGE_OF_4 BIT(5)
#define GC_CALIBRATE BIT(7)

static const uint8_t channels[TS_ANALOG_INPUTS] = {7, 8, 12};

/* With no keeper, which would pull a wiper towards either rail. */
static const TsPad pads[TS_ANALOG_INPUTS] = {
    {&REGISTER(0x401F8104), PAD_ALT(5), 0, NULL, 0},
    {&REGISTER(0x401F8108), PAD_ALT(5), 0, NULL, 0},
    {&REGISTER(0x401F8118), PAD_ALT(5), 0, NULL, 0},
};

static unsigned converting;

void ts_adc_init(void)
{
    ts_clock_open_gate(&ts_gate_adc1);
    ts_pads_connect(pads, TS_ANALOG_INPUTS);
    ADC1_CFG =
        CFG_OWN_CLOCK | CFG_HALVE_CLOCK | CFG_10_BITS | CFG_SAMPLE_20_CLOCKS | CFG_HIGH_SPEED;
    ADC1_GC = GC_AVERAGE_OF_4 | GC_CALIBRATE;
    while (ADC1_GC & GC_CALIBRATE) {
    }
    ADC1_HC0 = channels[converting];
}

void ts_adc_scan(volatile uint16_t readings[TS_ANALOG_INPUTS])
{
    if (ADC1_HS & HS_COMPLETE) {
        readings[converting] = (uint16_t)ADC1_R0;
        converting = (converting + 1) % TS_ANALOG_INPUTS;
        ADC1_HC0 = channels[converting];
    }
}
