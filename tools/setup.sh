# shellcheck shell=bash
# Shared by the project's scripts: installs what is missing, and builds.
# Everything here speaks on standard error, so that the program's output stays clean.

ROOT=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

# packages_in SET...
packages_in() {
    awk -v sets=" $* " '!/^#/ && NF && index(sets, " " $1 " ") { print $2 }' "$ROOT/tools/packages.txt"
}

# install_packages SET...
install_packages() {
    local wanted missing as_root=()
    wanted=$(packages_in "$@")
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        # Not Debian: say what is needed once, and let the build find out what is there.
        command -v meson >/dev/null && [ -d "$ROOT/build" ] && return
        echo "e911sim needs your system's equivalents of these Debian packages: ${wanted//$'\n'/ }" >&2
        command -v meson >/dev/null || exit 3
        return
    fi
    # shellcheck disable=SC2086
    missing=$(grep -vxFf <(dpkg-query -W -f='${db:Status-Status} ${Package}\n' $wanted 2>/dev/null |
        awk '$1 == "installed" { print $2 }') <<<"$wanted" | xargs) || true
    [ -n "$missing" ] || return 0
    if [ "$(id -u)" != 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "e911sim needs these packages; as root, run: apt-get install $missing" >&2
            exit 3
        fi
        as_root=(sudo)
    fi
    echo "Installing $missing" >&2
    # shellcheck disable=SC2086
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive sh -c \
        'apt-get update -qq; apt-get -o DPkg::Lock::Timeout=300 install -qq --no-install-recommends "$@"' \
        sh $missing </dev/null >&2 || {
        echo "Could not install them; as root, run: apt-get install $missing" >&2
        exit 3
    }
}

# build FOLDER [MESON_OPTION]...
# Quiet unless it fails. The lock lets several commands start at once.
build() {
    local folder=$ROOT/$1
    shift
    mkdir -p "$folder"
    (
        ! command -v flock >/dev/null || flock 9
        if [ ! -f "$folder/build.ninja" ]; then
            echo "Building e911sim in ${folder#"$ROOT"/}/; this takes a minute, once" >&2
            meson setup "$@" "$folder" "$ROOT" >"$folder/build.log" 2>&1 || exit
        fi
        ninja -C "$folder" ${only_target:+"$only_target"} >"$folder/build.log" 2>&1
    ) 9>"$folder/lock" </dev/null || {
        grep -v '^\[[0-9]*/[0-9]*\]' "$folder/build.log" >&2
        exit 3
    }
}

# The optimised build/release/e911sim alone: writing the man pages would take a second long link.
build_program() {
    only_target=e911sim build build/release -Dtests=false
}
