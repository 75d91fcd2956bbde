#include "tools/export/assets.h"

#include <string.h>

guint ts_find_asset(const GArray *assets, TsAsset asset)
{
    guint i = 0;
    for (; i < assets->len; i++) {
        const TsAsset known = g_array_index(assets, TsNamedAsset, i).asset;
        if (known.count == asset.count &&
            memcmp(known.words, asset.words, asset.count * sizeof(int32_t)) == 0) {
            break;
        }
    }
    return i;
}

GArray *ts_distinct_assets(const TsExport *bank)
{
    GArray *const assets = g_array_new(false, false, sizeof(TsNamedAsset));
    for (guint i = 0; i < bank->sounds->len; i++) {
        const TsSound *const sound = bank->sounds->pdata[i];
        for (uint32_t slot = 0; slot < sound->patch.slot_count; slot++) {
            const TsNamedAsset named = {sound->patch.slots[slot].asset, sound->files[slot]};
            if (named.asset.count > 0 && ts_find_asset(assets, named.asset) == assets->len) {
                g_array_append_val(assets, named);
            }
        }
    }
    return assets;
}
