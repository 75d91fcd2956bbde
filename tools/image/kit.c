#include "tools/image/kit.h"

#include <stdbool.h>

/* How far above a program its prefix or its build tree may be. */
enum {
    MAX_DEPTH = 3
};

static bool has_file(const char *dir, const char *name)
{
    g_autofree char *path = g_build_filename(dir, name, NULL);
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

char *ts_kit_find(TsKit kit, GError **error)
{
    g_autofree char *dir = g_file_read_link("/proc/self/exe", NULL);
    for (int depth = 0; dir && depth < MAX_DEPTH; ++depth) {
        char *parent = g_path_get_dirname(dir);
        g_free(dir);
        dir = parent;
        g_autofree char *folder =
            g_canonicalize_filename(has_file(dir, "meson-info") ? kit.built : kit.installed, dir);
        if (has_file(folder, kit.marker)) {
            return g_steal_pointer(&folder);
        }
    }
    g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_NOENT,
                "cannot find %s/%s under this program's prefix; run make install again",
                kit.installed, kit.marker);
    return NULL;
}
