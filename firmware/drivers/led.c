#include "firmware/drivers/led.h"

#include "firmware/drivers/pad.h"

#define GPR27_USE_GPIO7 REGISTER(0x400AC06C)
#define GPIO7_GDIR REGISTER(0x42004004)
#define GPIO7_DR_SET REGISTER(0x42004084)
#define GPIO7_DR_CLEAR REGISTER(0x42004088)
#define LED BIT(3)

static const TsPad pad = {&REGISTER(0x401F8148), PAD_ALT(5), PAD_DRIVE(7), NULL, 0}; /* B0_03 */

void ts_led_init(void)
{
    GPR27_USE_GPIO7 |= LED;
    ts_led_set(false);
    GPIO7_GDIR |= LED;
    ts_pads_connect(&pad, 1);
}

void ts_led_set(bool lit)
{
    if (lit) {
        GPIO7_DR_SET = LED;
    } else {
        GPIO7_DR_CLEAR = LED;
    }
}
