# shellcheck shell=bash
# Functions for the project's scripts: they install the packages that are missing, and build.
#
# A step that has work to do prints one line, and shows its log only if it fails. All of this goes
# to standard error, so that standard output holds only what the program prints.

ROOT=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

# The same status as the program gives when it cannot finish.
EXIT_UNFINISHED=3

# The optional Meson features. Each has a command, and a set of packages, of the same name.
# shellcheck disable=SC2034 # The scripts that source this file use it.
FEATURES=(audio classroom live)

has_command() {
    command -v "$1" >/dev/null
}

# packages_in SET...: prints the packages of those sets in packages.txt, one to a line.
packages_in() {
    awk -v sets=" $* " '!/^#/ && NF && index(sets, " " $1 " ") { print $2 }' \
        "$ROOT/tools/packages.txt"
}

# missing_among PACKAGE...: prints those that are not installed, one to a line.
missing_among() {
    local statuses package
    # dpkg-query fails if it has never heard of one of them, but it still lists the others.
    statuses=$(dpkg-query -W -f='${Package} ${db:Status-Status}\n' "$@" 2>/dev/null) || true
    for package; do
        if [[ $'\n'$statuses != *$'\n'"$package installed"* ]]; then
            echo "$package"
        fi
    done
}

# list_for_other_systems PACKAGE...
# Without apt we cannot tell what is missing. So list the packages until a build has been started,
# and let Meson find out what is there.
list_for_other_systems() {
    if has_command meson && [ -d "$ROOT/build" ]; then
        return
    fi
    echo "e911sim needs your system's equivalents of these Debian packages: $*" >&2
    if ! has_command meson; then
        exit $EXIT_UNFINISHED
    fi
}

# apt_get ARGUMENT...: runs apt-get as root, with no questions, and waits if another is running.
apt_get() {
    local command=(env DEBIAN_FRONTEND=noninteractive apt-get -q -y -o DPkg::Lock::Timeout=300)
    if [ "$(id -u)" != 0 ]; then
        command=(sudo "${command[@]}")
    fi
    "${command[@]}" "$@" </dev/null
}

# install_with_apt PACKAGE...
install_with_apt() {
    local update_log install_log
    if [ "$(id -u)" != 0 ] && ! has_command sudo; then
        echo "e911sim needs some packages. As root, run: apt-get install $*" >&2
        exit $EXIT_UNFINISHED
    fi
    echo "Updating the package lists, in order to install: $*" >&2
    # One source that cannot be reached fails the update, though the others may have all we need.
    update_log=$(apt_get update 2>&1) || true
    echo "Installing the packages" >&2
    if ! install_log=$(apt_get install --no-install-recommends "$@" 2>&1); then
        printf '%s\n' "$update_log" "$install_log" >&2
        echo "The packages could not be installed. As root, run: apt-get install $*" >&2
        exit $EXIT_UNFINISHED
    fi
}

# install_packages SET...
install_packages() {
    local wanted missing
    mapfile -t wanted < <(packages_in "$@")
    if ! has_command dpkg-query || ! has_command apt-get; then
        list_for_other_systems "${wanted[@]}"
        return
    fi
    mapfile -t missing < <(missing_among "${wanted[@]}")
    if [ ${#missing[@]} -gt 0 ]; then
        install_with_apt "${missing[@]}"
    fi
}

# announce_compiling FOLDER: reads all of Ninja's output, and prints a line once it starts to compile.
announce_compiling() {
    if grep -q -E 'Compiling|Linking'; then
        echo "Compiling in $1/; a full build takes about a minute" >&2
    fi
    cat >/dev/null
}

# may_gain_a_feature FOLDER: whether one was left out, and packages have been installed since.
may_gain_a_feature() {
    [ "${DPKG_ADMINDIR:-/var/lib/dpkg}/status" -nt "$1/build.ninja" ] &&
        grep -q 'optional\.a\.p/[^ ]*left_out' "$1/build.ninja"
}

# configure_and_compile FOLDER TARGET [MESON_OPTION]...: leaves the last step's output in build.log.
configure_and_compile() {
    local name=$1 folder=$ROOT/$1 target=$2
    shift 2
    if [ ! -f "$folder/build.ninja" ]; then
        echo "Configuring the build in $name/" >&2
        if ! meson setup "$@" "$folder" "$ROOT" >"$folder/build.log" 2>&1; then
            return 1
        fi
    elif may_gain_a_feature "$folder"; then
        if ! meson setup --reconfigure "$folder" "$ROOT" >"$folder/build.log" 2>&1; then
            return 1
        fi
    fi
    ninja -C "$folder" "$target" 2>&1 | tee "$folder/build.log" | announce_compiling "$name"
    return "${PIPESTATUS[0]}"
}

# build FOLDER TARGET [MESON_OPTION]...
# The options count only when the folder is first configured. The target `all` is the usual one.
build() {
    local folder=$ROOT/$1
    mkdir -p "$folder"
    {
        # Several commands may start at once, and only one may build at a time.
        if has_command flock; then
            flock 9
        fi
        if ! configure_and_compile "$@" </dev/null; then
            grep -v '^\[[0-9]*/[0-9]*\]' "$folder/build.log" >&2 || true
            echo "The build failed. Its log is $folder/build.log" >&2
            exit $EXIT_UNFINISHED
        fi
    } 9>"$folder/lock"
}

# Builds the optimised build/release/e911sim alone, without the man pages.
build_program() {
    build build/release e911sim -Dtests=false
}

# build_tests FOLDER [MESON_OPTION]...
build_tests() {
    build "$1" all -Dtests=true -Db_lto=false -Doptimization=1 -Ddebug=true -Dwerror=true "${@:2}"
}
