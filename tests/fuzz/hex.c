/* An Intel HEX file is refused with its name, or gives an image that the boot ROM can judge. */
#include "tests/fuzz/target.h"
#include "tools/emulator/boot_rom.h"

#define NAME "fuzz.hex"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autofree TsFlash *flash = ts_hex_parse(NAME, (const char *)data, size, &error);
    uint32_t entry = 0;
    if (flash == NULL) {
        ts_promise(error != NULL && g_str_has_prefix(error->message, NAME ":"),
                   "a refusal names the file");
    } else {
        ts_promise(flash->used <= TS_FLASH_BYTES, "the image lies within the flash");
        const bool boots = ts_boot_rom_check(flash, &entry, &error);
        ts_promise(boots == (error == NULL), "the boot ROM gives a reason just when it refuses");
    }
    return 0;
}
