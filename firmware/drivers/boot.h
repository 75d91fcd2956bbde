/** From the boot ROM to C. */
#pragma once

/** The image's entry: splits FlexRAM, fills ITCM and DTCM, and goes on to ts_main(). */
void ts_reset(void);

/** The program, which the layer above the drivers supplies. */
_Noreturn void ts_main(void);
