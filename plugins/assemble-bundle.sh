#!/bin/sh
# Usage: assemble-bundle.sh LV2_DIR FILE...
# Lays the bundle out in the build tree as it will be installed.
set -eu
bundle=$1/twinstomp.lv2
shift
rm -rf "$bundle"
mkdir -p "$bundle"
cp "$@" "$bundle"
