/** What libFuzzer calls, and what replay.c calls with the kept inputs. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/** Aborts if the parser breaks a promise. Returns 0. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void ts_promise(bool kept, const char *promise)
{
    if (!kept) {
        fprintf(stderr, "Broken: %s\n", promise);
        abort();
    }
}
