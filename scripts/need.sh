#!/bin/sh
# Usage: need.sh JOB...
# Installs the jobs' missing packages on Debian 12. Elsewhere it names them and fails.
set -eu

on_debian_12() {
    grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

# Arguments: the package, and the kind and name of what shows that it is there.
present() {
    if on_debian_12; then
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
        return
    fi
    case $2 in
    program) command -v "$3" >/dev/null ;;
    module) pkg-config --exists "$3" 2>/dev/null ;;
    *) [ -e "$3" ] ;;
    esac
}

jobs=" $* "
set --
while read -r job package kind name; do
    case $jobs in
    *" $job "*)
        if ! present "$package" "$kind" "$name"; then
            echo "Missing: $name (Debian's package: $package)" >&2
            set -- "$@" "$package"
        fi
        ;;
    esac
done <"$(dirname "$0")/packages.txt"

[ $# -gt 0 ] || exit 0
if ! on_debian_12; then
    echo "Install these with your system's package manager, then try again." >&2
    exit 1
fi

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

as_root apt-get update -qq
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
