#!/bin/bash
# Runs a test program. cmocka 1.1.5 reports a skipped test as "not ok", which meson counts as failed.
set -o pipefail
"$@" | sed -uE 's/^not ok ([0-9]+ # SKIP)/ok \1/'
