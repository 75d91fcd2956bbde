#!/bin/sh
# Usage: test.sh BUILD SANITISED_BUILD
# Runs every test, then the plugins' tests again under the sanitizers, and adds up the results.
set -u

failed=0
passed=0
skipped=0

count() {
    grep -oE "$1" "$report" | wc -l
}

run() {
    report=$1/meson-logs/testlog.junit.xml
    rm -f "$report"
    meson test --no-rebuild --print-errorlogs -C "$@"
    status=$?
    failures=$(count '<(failure|error)[ />]')
    skips=$(count '<skipped[ />]')
    passed=$((passed + $(count '<testcase ') - failures - skips))
    skipped=$((skipped + skips))
    # A program that crashes may report no failure of its own.
    [ "$status" -eq 0 ] || [ "$failures" -gt 0 ] || failures=1
    failed=$((failed + failures))
}

run "$1"
export UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1
run "$2" --suite unit --suite effects --suite host --suite convolver

command -v lv2lint >/dev/null || echo "Skipped lv2lint: it is not on PATH."
echo "$skipped skipped"
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
