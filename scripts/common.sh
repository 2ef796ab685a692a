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

new_lavapipe() {
    first_file "$target/new-lavapipe/lavapipe.json"
}

swiftshader() {
    first_file "${SWIFTSHADER_ICD:-}" {"$target/swiftshader",}/{usr/lib/chromium,usr/lib64/chromium-browser,opt/google/chrome}/vk_swiftshader_icd.json
}

install_lavapipe() {
    if has apt-get; then install mesa-vulkan-drivers libvulkan1; fi
}

install_virtual_desktop() {
    install xvfb xauth xdotool imagemagick libxkbcommon-x11-0 libxcursor1 libxi6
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

# A newer lavapipe is unpacked from Debian's backports into the build folder, with package lists of its own.
install_new_lavapipe() {
    if [ -n "$(new_lavapipe)" ] || ! grep -qx ID=debian /etc/os-release 2> /dev/null; then return; fi
    local folder="$target/new-lavapipe" suite archive
    suite="$(source /etc/os-release && echo "${VERSION_CODENAME:-}")-backports"
    archive="$(apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' |
        awk -v release="${suite%-backports}" '$1 == release && !found { print $2; found = 1 }')"
    echo "Downloading mesa-vulkan-drivers of $suite with apt-get, to unpack it into $folder" >&2
    mkdir -p "$folder"/{lists,cache/archives}/partial
    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $archive $suite main" > "$folder/sources.list"
    local own_lists=(
        -qq -o "Dir::Etc::sourcelist=$folder/sources.list" -o Dir::Etc::sourceparts=-
        -o "Dir::State::lists=$folder/lists" -o "Dir::Cache=$folder/cache" -o "APT::Sandbox::User=$(id -un)"
    )
    if (cd "$folder" && apt-get "${own_lists[@]}" update && apt-get "${own_lists[@]}" download "mesa-vulkan-drivers/$suite" &&
        dpkg -x ./*.deb . && rm ./*.deb); then
        printf '{"file_format_version": "1.0.0", "ICD": {"api_version": "1.3.0", "library_path": "%s"}}\n' \
            "$(find "$folder/usr/lib" -name libvulkan_lvp.so)" > "$folder/lavapipe.json"
    else
        echo "$suite offers no newer lavapipe here." >&2
    fi
}

# Starts another build folder with links to the dependencies that the tests have built already.
seed_build_folder() {
    if [ -d "$target/debug/deps" ] && [ ! -d "$1" ]; then
        mkdir -p "$1/debug"
        cp -al "$target"/debug/{.fingerprint,build,deps} "$1/debug"
    fi
}

# Runs a command on one Vulkan driver.
on_driver() {
    WGPU_BACKEND=vulkan VK_ICD_FILENAMES="$1" VK_DRIVER_FILES="$1" WGPU_ADAPTER_NAME= "${@:2}"
}
