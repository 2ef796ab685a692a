# Sourced by the scripts: moves to the repository, and finds or installs software drivers.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
target="${CARGO_TARGET_DIR:-$PWD/target}"
mkdir -p "$target"
target="$(cd "$target" && pwd)"
# Mesa complains at every start without it.
export XDG_RUNTIME_DIR="${XDG_RUNTIME_DIR:-$target}"

has() { command -v "$1" > /dev/null; }

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

refresh_packages() {
    [ -n "${refreshed:-}" ] || as_root apt-get update -qq
    refreshed=yes
}

# Installs those of the Debian packages that are missing, saying so first.
install() {
    local missing=() package
    if ! has apt-get; then
        echo "This needs the equivalents of these Debian packages: $*" >&2
        return
    fi
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2> /dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} != 0 ] || return 0
    echo "Installing with apt-get: ${missing[*]}" >&2
    refresh_packages
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" > /dev/null
}

first_file() {
    local path
    for path in "$@"; do
        if [ -f "$path" ]; then echo "$path"; return; fi
    done
}

# Each prints the path of a driver's manifest, or nothing.
lavapipe() {
    first_file {/usr/share,/usr/local/share,/etc}/vulkan/icd.d/lvp_icd{".$(uname -m)",}.json
}

swiftshader() {
    first_file "${SWIFTSHADER_ICD:-}" {"$target/swiftshader",}/{usr/lib/chromium,usr/lib64/chromium-browser,opt/google/chrome}/vk_swiftshader_icd.json
}

install_lavapipe() {
    if has apt-get; then install mesa-vulkan-drivers libvulkan1; fi
}

# SwiftShader is unpacked from Chromium's package into the build folder. No browser is installed.
install_swiftshader() {
    if [ -n "$(swiftshader)" ] || ! has apt-get; then return; fi
    echo "Downloading chromium-common with apt-get, to unpack SwiftShader into $target/swiftshader" >&2
    refresh_packages
    mkdir -p "$target/swiftshader"
    (cd "$target/swiftshader" && apt-get download -qq chromium-common && dpkg -x ./*.deb . && rm ./*.deb) ||
        echo "chromium-common could not be downloaded and unpacked." >&2
}

# Runs a command on one Vulkan driver.
on_driver() {
    WGPU_BACKEND=vulkan VK_ICD_FILENAMES="$1" VK_DRIVER_FILES="$1" WGPU_ADAPTER_NAME= "${@:2}"
}
