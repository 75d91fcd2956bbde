#include "common/registry.h"

static const TsEffect *const effects[] = {
#define TS_EFFECT(name) &ts_##name,
#include "common/effects/registry.def"
};

static bool same_text(const char *a, const char *b)
{
    while (*a != '\0' && *a == *b) {
        a++;
        b++;
    }
    return *a == *b;
}

uint32_t ts_effect_count(void)
{
    return (uint32_t)(sizeof effects / sizeof(const TsEffect *));
}

const TsEffect *ts_effect_at(uint32_t index)
{
    return effects[index];
}

const TsEffect *ts_effect_find(const char *name)
{
    for (uint32_t i = 0; i < ts_effect_count(); i++) {
        if (same_text(effects[i]->name, name)) {
            return effects[i];
        }
    }
    return NULL;
}

uint32_t ts_control_find(const TsEffect *effect, const char *symbol)
{
    for (uint32_t i = 0; i < effect->control_count; i++) {
        if (same_text(effect->controls[i].symbol, symbol)) {
            return i;
        }
    }
    return TS_NO_CONTROL;
}

uint32_t ts_control_with_role(const TsEffect *effect, TsRole role)
{
    for (uint32_t i = 0; i < effect->control_count; i++) {
        if (effect->controls[i].role == role) {
            return i;
        }
    }
    return TS_NO_CONTROL;
}
