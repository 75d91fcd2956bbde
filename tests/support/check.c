#include "tests/support/check.h"

void ts_check_between(double value, double lowest, double highest, const char *file, int line,
                      const char *format, ...)
{
    char what[256];
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);

    if (g_getenv("TS_FIGURES") != NULL) {
        print_message("# %s: %.6g\n", what, value);
    }
    if (!(value >= lowest && value <= highest)) {
        print_error("%s is %.9g, outside %.9g to %.9g\n", what, value, lowest, highest);
        _fail(file, line);
    }
}
