#include "firmware/drivers/timer.h"

#include "firmware/drivers/register.h"

#define SYST_CSR REGISTER(0xE000E010)
#define CSR_ENABLE BIT(0)
#define CSR_INTERRUPT BIT(1)
#define CSR_COUNTED BIT(16)
#define SYST_RVR REGISTER(0xE000E014)
#define SYST_CVR REGISTER(0xE000E018)

/* SysTick's reference comes from the crystal, whatever the core's clock is. */
enum {
    REFERENCE_HZ = 100000,
    SCAN_HZ = 4000
};

static void start(uint32_t hz, uint32_t control)
{
    SYST_RVR = REFERENCE_HZ / hz - 1;
    SYST_CVR = 0;
    SYST_CSR = control;
}

void ts_timer_init(void)
{
    start(1000, CSR_ENABLE);
}

void ts_timer_start_scanning(void)
{
    start(SCAN_HZ, CSR_ENABLE | CSR_INTERRUPT);
}

bool ts_timer_ticked(void)
{
    return (SYST_CSR & CSR_COUNTED) != 0;
}

void ts_timer_wait(uint32_t milliseconds)
{
    SYST_CVR = 0; /* Starts a whole millisecond. */
    while (milliseconds > 0) {
        if (ts_timer_ticked()) {
            --milliseconds;
        }
    }
}
