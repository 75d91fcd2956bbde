#!/bin/sh
# Usage: lint.sh BUILD [FILE.c...]
# Checks layout, clang-tidy's findings and the scripts. Given files, tidies only those.
set -eu

build=$1
shift

sources() {
    find assets cli common emulator firmware formats plugins tests ttl -name "$1" | sort
}

# The analyser's default depth, 225,000 states a function, takes it a quarter of an hour.
depth=max-nodes=${TS_LINT_DEPTH:-15000}

# shellcheck disable=SC2016 # the inner shell expands these
tidy() {
    xargs -r -n 1 -P "$(nproc)" sh -c 'out=$(clang-tidy --quiet "$@" 2>&1) || { echo "$out"; exit 1; }' tidy \
        --extra-arg=-Xclang --extra-arg=-analyzer-config --extra-arg=-Xclang --extra-arg="$depth" "$@"
}

{ sources '*.[ch]' && sources '*.ino'; } | xargs clang-format --dry-run --Werror
scripts/layers.sh .
scripts/names.sh .
sources '*.lua' | xargs luacheck --quiet
find .ci cli firmware plugins scripts tests \( -name "*.sh" -o -name "*.bash" -o -name run \) -exec shellcheck {} +

chosen=$(if [ $# -gt 0 ]; then printf '%s\n' "$@"; else sources '*.c'; fi)
on_pedal='^firmware/|^tests/prices/stopwatch.c'
status=0
flags=$(mktemp -d)
trap 'rm -r "$flags"' EXIT

# A file that is built twice would be tidied twice, and the second time with false findings.
# Clang does not know GCC's -mno-stv.
mkdir "$flags/host"
jq 'unique_by(.file) | map(.command |= sub(" -mno-stv"; ""))' "$build/compile_commands.json" \
    >"$flags/host/compile_commands.json"
echo "$chosen" | grep -vE "$on_pedal" | tidy -p "$flags/host" --extra-arg=-UTS_DISPATCH_AVX2 || status=1

# The cross compiler's commands are not in the build's database.
printf '%s\n' --target=arm-none-eabi -DTS_VERSION='"0"' -mcpu=cortex-m7 -mthumb -mfloat-abi=soft -ffreestanding \
    -fshort-enums -std=c11 "-I$PWD" -DTS_PRESETS_FORMAT=1 >"$flags/compile_flags.txt"
echo "$chosen" | grep -E "$on_pedal" | tidy -p "$flags" || status=1
exit "$status"
