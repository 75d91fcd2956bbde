/* Teensy 4.0: an i.MX RT1062 with 2 MB of flash, whose last 64 KB belong to the loader. */

BANK_BYTES = 32K;
ITCM_BANKS = 3; /* Of FlexRAM's 16. The rest are DTCM. */
STACK_BYTES = 16K;

MEMORY
{
    ITCM (rx) : ORIGIN = 0x00000000, LENGTH = ITCM_BANKS * BANK_BYTES
    DTCM (rw) : ORIGIN = 0x20000000, LENGTH = (16 - ITCM_BANKS) * BANK_BYTES
    OCRAM (rw) : ORIGIN = 0x20200000, LENGTH = 512K
    FLASH (rx) : ORIGIN = 0x60000000, LENGTH = 1984K
}

ENTRY(ts_reset)
EXTERN(ts_flash_config ts_vectors)

SECTIONS
{
    /* What the boot ROM reads, what runs before ITCM is filled, and what audio seldom touches. */
    .flash : {
        KEEP(*(.boot.flash_config))
        . = 0x1000;
        KEEP(*(.boot.image_vectors))
        KEEP(*(.boot.data))
        *(.boot.text*)
        *(.rodata*.str1.*)
        *presets.o(.rodata*)
        */panel.o(.text* .rodata*)
        *(.rodata.presets .rodata.controls .rodata.__compound_literal*)
        *(.text.needs .text.init .text.ts_*_init .text.ts_*_cost .text.ts_*_find)
        *(.text.ts_assignment* .text.ts_patch_* .text.ts_preset_* .text.ts_instance_create)
        *(.text.ts_codec_* .text.ts_i2c_* .text.ts_ws2812_* .text.strcmp)
        . = ALIGN(8);
    } > FLASH =0xFF

    /* All other code, the C library's and libgcc's too, and the signal code's tables. The vectors fill
       the page at address 0 that the MPU forbids: the processor fetches them past the MPU. */
    .itcm : {
        ts_itcm_start = .;
        KEEP(*(.vectors))
        . = 1K;
        *(.text*)
        *(SORT_BY_ALIGNMENT(.rodata*))
        . = ALIGN(8);
        ts_itcm_end = .;
    } > ITCM AT> FLASH

    /* Lowest in DTCM, so that an overflow faults rather than overwrites. */
    .stack (NOLOAD) : {
        . += STACK_BYTES;
        ts_stack_top = .;
    } > DTCM

    .data : ALIGN(8) {
        ts_data_start = .;
        *(.data*)
        . = ALIGN(8);
        ts_data_end = .;
    } > DTCM AT> FLASH

    .bss (NOLOAD) : {
        ts_bss_start = .;
        *(SORT_BY_ALIGNMENT(.bss*) COMMON)
        . = ALIGN(8);
        ts_bss_end = .;
    } > DTCM AT> DTCM

    /* The chain's memory, which the chain clears as it takes it. */
    .dtcm (NOLOAD) : { *(.noinit.dtcm) } > DTCM AT> DTCM
    .ocram (NOLOAD) : { *(.noinit.ocram) } > OCRAM

    /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }
}

ts_itcm_load = LOADADDR(.itcm);
ts_data_load = LOADADDR(.data);
ts_image_bytes = LOADADDR(.data) + SIZEOF(.data) - ORIGIN(FLASH);

/* Two bits a bank, for IOMUXC_GPR17: 11 is ITCM and 10 is DTCM. */
ts_flexram_banks = 0xAAAAAAAA | ((1 << (2 * ITCM_BANKS)) - 1);

ASSERT(!(DEFINED(__aeabi_fadd) || DEFINED(__aeabi_fmul) || DEFINED(__aeabi_fdiv) ||
         DEFINED(__aeabi_fcmplt) || DEFINED(__aeabi_f2iz) ||
         DEFINED(__aeabi_dadd) || DEFINED(__aeabi_dmul) || DEFINED(__aeabi_ddiv) ||
         DEFINED(__aeabi_dcmplt) || DEFINED(__aeabi_d2iz)),
       "the image uses floating point, and the pedal's code is integers only")
