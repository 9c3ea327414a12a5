# shellcheck shell=bash
# Shared by the scripts: installing packages, and building.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
JOBS=$(getconf _NPROCESSORS_ONLN)

# shellcheck disable=SC2034  # The scripts that source this file use the lists.
{
    BUILD_PACKAGES=(gcc libc6-dev make cmake pkg-config tzdata libcsv-dev libsqlite3-dev libgsl-dev
        libglib2.0-dev libjansson-dev zlib1g-dev libarchive-dev libexpat1-dev libbdd-dev
        libxlsxwriter-dev libdeflate-dev)
    TEST_PACKAGES=(libcmocka-dev python3 zstd chromium chromium-driver)
}

# Installs those of the named Debian packages that are missing.
need_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "This is not a Debian system. If the build fails, install its equivalents of: $*" >&2
        return
    fi
    local package missing=() sudo=()
    for package in "$@"; do
        if [[ $(dpkg-query -W -f '${db:Status-Abbrev}' "$package" 2>/dev/null) != ?i* ]]; then
            missing+=("$package")
        fi
    done
    if ((${#missing[@]} == 0)); then
        return
    fi
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Ask an administrator to run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        sudo=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    # One unreachable source must not stop an install that the others can serve.
    "${sudo[@]}" apt-get update -qq >&2 || true
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# build FOLDER [CMAKE OPTION...]
build() {
    local folder=$ROOT/$1
    shift
    echo "Building in $folder" >&2
    cmake -S "$ROOT" -B "$folder" -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_TARGET_MESSAGES=OFF "$@" >/dev/null
    cmake --build "$folder" --parallel "$JOBS" >&2
}

run_tests() {
    (cd "$ROOT/$1" && ctest --output-on-failure --no-tests=error --parallel "$JOBS")
}
