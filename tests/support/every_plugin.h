/** Tests that run once for each plugin of the registry. */
#pragma once

#include "tests/support/check.h"
#include "tests/support/rig.h"

typedef struct {
    const char *name;
    void (*run)(uint32_t plugin); /**< see ts_rig_at() */
} TsPluginTest;

#define TS_PLUGIN_TEST(function) \
    {                            \
#function, (function)    \
    }

/** Runs them as one cmocka group. TS_ONLY in the environment names the one effect to test. */
int ts_test_every_plugin(const TsPluginTest *tests, size_t count);
