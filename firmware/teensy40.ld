/* Teensy 4.0: an i.MX RT1062 with 2 MB of flash, whose last 64 KB belong to the loader. */

BANK_BYTES = 32K;
ITCM_BANKS = 3; /* Of FlexRAM's 16. The rest are DTCM. */
STACK_BYTES = 14K;
ON_DEMAND_BYTES = 32K; /* TS_PEDAL_CODE_BYTES */

MEMORY
{
    ITCM (rx) : ORIGIN = 0x00000000, LENGTH = ITCM_BANKS * BANK_BYTES
    DTCM (rw) : ORIGIN = 0x20000000, LENGTH = (16 - ITCM_BANKS) * BANK_BYTES
    OCRAM (rw) : ORIGIN = 0x20200000, LENGTH = 512K
    FLASH (rx) : ORIGIN = 0x60000000, LENGTH = 200K /* up to TS_VAULT_START */
}

ENTRY(ts_reset)
EXTERN(ts_flash_config ts_vectors)

SECTIONS
{
    /* What the boot ROM reads, and what runs before ITCM is filled. */
    .boot : {
        KEEP(*(.boot.flash_config))
        . = 0x1000;
        KEEP(*(.boot.image_vectors))
        KEEP(*(.boot.data))
        *(.boot.text*)
        *.a:*strcmp.o(.text*) /* only the main loop compares names */
        . = ALIGN(8);
    } > FLASH =0xFF

    /* No interrupt reads flash: see place-code.sh. The vectors fill the page at address 0 that the
       MPU forbids, as the processor fetches them past the MPU. */
    .itcm : {
        ts_itcm_start = .;
        KEEP(*(.vectors))
        . = 1K;
        *(.resident)
        *.a:(.text* .rodata*)
        . = ALIGN(8);
        ts_itcm_end = .;
    } > ITCM AT> FLASH

    /* It lies over the start of the chains' memory, and is copied there for a chain that needs it. */
    .on_demand ORIGIN(OCRAM) : {
        ts_on_demand_start = .;
        *(.on_demand)
        . = ALIGN(32);
        ts_on_demand_end = .;
    } AT> FLASH

    .flash : ALIGN(8) {
        *(.text* .rodata*)
        . = ALIGN(8);
    } > FLASH =0xFF

    /* Lowest in DTCM, so that an overflow faults rather than overwrites. */
    .stack (NOLOAD) : {
        . += STACK_BYTES;
        ts_stack_top = .;
    } > DTCM

    /* Here its alignment to 2 KB wastes nothing. */
    .usb (NOLOAD) : { *(.noinit.usb) } > DTCM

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
    .ocram (NOLOAD) : { *(.noinit.ocram_start) *(.noinit.ocram) } > OCRAM AT> OCRAM

    /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }
}

ts_itcm_load = LOADADDR(.itcm);
ts_on_demand_load = LOADADDR(.on_demand);
ts_data_load = LOADADDR(.data);
ts_image_bytes = LOADADDR(.data) + SIZEOF(.data) - ORIGIN(FLASH);

/* Two bits a bank, for IOMUXC_GPR17: 11 is ITCM and 10 is DTCM. */
ts_flexram_banks = 0xAAAAAAAA | ((1 << (2 * ITCM_BANKS)) - 1);

ASSERT(SIZEOF(.on_demand) <= ON_DEMAND_BYTES, "the code on demand has outgrown its room")
ASSERT(!(DEFINED(__aeabi_fadd) || DEFINED(__aeabi_fmul) || DEFINED(__aeabi_fdiv) ||
         DEFINED(__aeabi_fcmplt) || DEFINED(__aeabi_f2iz) ||
         DEFINED(__aeabi_dadd) || DEFINED(__aeabi_dmul) || DEFINED(__aeabi_ddiv) ||
         DEFINED(__aeabi_dcmplt) || DEFINED(__aeabi_d2iz)),
       "the image uses floating point, and the pedal's code is integers only")
