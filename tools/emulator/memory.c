#include "tools/emulator/board.h"

#include <string.h>

G_STATIC_ASSERT(G_BYTE_ORDER == G_LITTLE_ENDIAN); /* Words are copied to and from the M7's bytes. */

enum {
    PAGE_BYTES = 1024,
    BANK_BYTES = 32 * 1024,
    RAM_BYTES = 512 * 1024,
    JUNK_SEED = 1062
};

static void size_tcms(TsBoard *board)
{
    board->memory.regions[TS_ITCM].size = ts_iomuxc_banks(board, TS_BANK_ITCM) * BANK_BYTES;
    board->memory.regions[TS_DTCM].size = ts_iomuxc_banks(board, TS_BANK_DTCM) * BANK_BYTES;
}

void ts_memory_open(TsBoard *board, TsFlash *flash)
{
    static const uint32_t bases[] = {0, TS_DTCM_BASE, TS_OCRAM_BASE};
    TsMemory *memory = &board->memory;
    g_autoptr(GRand) junk = g_rand_new_with_seed(JUNK_SEED);

    for (size_t i = 0; i < G_N_ELEMENTS(bases); ++i) {
        uint32_t *words = g_new(uint32_t, RAM_BYTES / 4);
        for (size_t word = 0; word < RAM_BYTES / 4; ++word) {
            words[word] = g_rand_int(junk);
        }
        memory->regions[i] = (TsSpan){bases[i], RAM_BYTES, (uint8_t *)words};
    }
    memory->flash = flash;
    memory->regions[TS_FLASH] = (TsSpan){TS_FLASH_BASE, TS_FLASH_BYTES, flash->bytes};
    memory->mapped = g_array_new(FALSE, FALSE, sizeof(TsSpan));
    ts_memory_invalidate(board);
}

void ts_memory_close(TsBoard *board)
{
    for (size_t i = 0; i < TS_FLASH; ++i) {
        g_free(board->memory.regions[i].bytes);
    }
    g_free(board->memory.flash);
    g_array_unref(board->memory.mapped);
}

void ts_memory_invalidate(TsBoard *board)
{
    size_tcms(board);
    board->memory.stale = true;
    ts_cpu_attend(&board->cpu);
}

static bool page_is_watched(const TsMemory *memory, uint32_t address)
{
    const TsSpan *watched = &memory->watched;
    return watched->size > 0 && address / PAGE_BYTES >= watched->base / PAGE_BYTES &&
           address / PAGE_BYTES <= (watched->base + watched->size - 1) / PAGE_BYTES;
}

/* A watched page is write-protected, since a hook on writes would slow down every access. */
static uint32_t page_permissions(const TsBoard *board, uint32_t address)
{
    const uint32_t allowed = ts_scb_permissions(board, address, PAGE_BYTES);
    const bool protect = address >= TS_FLASH_BASE || page_is_watched(&board->memory, address);
    return protect ? allowed & ~(uint32_t)UC_PROT_WRITE : allowed;
}

/** Maps each run of pages that have the same permissions. */
static void map_region(TsBoard *board, const TsSpan *region)
{
    for (uint32_t start = 0, end = 0; start < region->size; start = end) {
        const uint32_t permissions = page_permissions(board, region->base + start);
        do {
            end += PAGE_BYTES;
        } while (end < region->size && page_permissions(board, region->base + end) == permissions);

        const TsSpan run = {region->base + start, end - start, region->bytes + start};
        if (permissions != UC_PROT_NONE) {
            const uc_err status =
                uc_mem_map_ptr(board->cpu.engine, run.base, run.size, permissions, run.bytes);
            if (status != UC_ERR_OK) {
                TS_VIOLATION(board, "Unicorn cannot map %08X: %s", run.base, uc_strerror(status));
            }
            g_array_append_val(board->memory.mapped, run);
        }
    }
}

void ts_memory_map(TsBoard *board)
{
    TsMemory *memory = &board->memory;
    for (guint i = 0; i < memory->mapped->len; ++i) {
        const TsSpan *run = &g_array_index(memory->mapped, TsSpan, i);
        uc_mem_unmap(board->cpu.engine, run->base, run->size);
    }
    g_array_set_size(memory->mapped, 0);
    for (size_t i = 0; i < TS_REGION_COUNT; ++i) {
        map_region(board, &memory->regions[i]);
    }
    memory->stale = false;
}

uint8_t *ts_memory_at(TsBoard *board, uint32_t address, uint32_t size)
{
    for (size_t i = 0; i < TS_REGION_COUNT; ++i) {
        const TsSpan *region = &board->memory.regions[i];
        const uint32_t offset = address - region->base;
        if (offset < region->size && size <= region->size - offset) {
            return region->bytes + offset;
        }
    }
    return NULL;
}

bool ts_memory_read(TsBoard *board, uint32_t address, void *data, uint32_t size)
{
    const uint8_t *bytes = ts_memory_at(board, address, size);
    if (bytes) {
        memcpy(data, bytes, size);
    }
    return bytes != NULL;
}

bool ts_memory_write(TsBoard *board, uint32_t address, const void *data, uint32_t size)
{
    uint8_t *bytes = address < TS_FLASH_BASE ? ts_memory_at(board, address, size) : NULL;
    if (bytes) {
        memcpy(bytes, data, size);
    }
    return bytes != NULL;
}

void ts_memory_watch(TsBoard *board, uint32_t address, uint32_t size)
{
    board->memory.watched = (TsSpan){address, size, NULL};
    ts_memory_invalidate(board);
}

bool ts_memory_watched_write(TsBoard *board, uint32_t address, uint32_t size, uint64_t value)
{
    if (!page_is_watched(&board->memory, address) ||
        !(ts_scb_permissions(board, address, PAGE_BYTES) & UC_PROT_WRITE)) {
        return false;
    }
    ts_meter_cpu_wrote(board, address, size);
    return ts_memory_write(board, address, &value, size);
}
