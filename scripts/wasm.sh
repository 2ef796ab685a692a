# Sourced after common.sh: builds a crate for the browser, and gets a browser ready.

WASM=wasm32-unknown-unknown

has_wasm_target() { [ -d "$(rustc --print target-libdir --target $WASM)" ]; }

# Where rustup cannot supply the target, Debian's compiler builds its own standard library.
install_wasm_target() {
    if has_wasm_target || { has rustup && rustup target add $WASM 2> /dev/null; }; then return; fi
    echo "rustup has no $WASM here, so Debian's Rust packages are used." >&2
    install rustc-web cargo-web rust-web-src
}

# Runs cargo for wasm, through clippy where there is one.
wasm_cargo() {
    install_wasm_target
    if has_wasm_target; then
        RUSTC_WORKSPACE_WRAPPER="$(command -v clippy-driver || true)" cargo "$@" --target $WASM
        return
    fi
    local linker
    linker="$(rustc --print target-libdir)/../bin/rust-lld"
    RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER="$linker" \
        /usr/bin/cargo "$@" -Zbuild-std=std,panic_abort --target $WASM
}

# build_page CRATE FOLDER: builds the crate into FOLDER/page.js and a .wasm file.
# A warning is an error.
build_page() {
    cp Cargo.lock "$1/Cargo.lock"
    RUSTFLAGS="-D warnings" CARGO_TARGET_DIR="$target/wasm" wasm_cargo build --manifest-path "$1/Cargo.toml"
    local name version binder=(--quiet --manifest-path scripts/wasm-bind/Cargo.toml)
    name="$(sed -n 's/^name = "\(.*\)"/\1/p' "$1/Cargo.toml" | tr - _)"
    version="$(cargo pkgid --manifest-path "$1/Cargo.toml" wasm-bindgen | sed 's/.*@//')"
    cargo update "${binder[@]}" wasm-bindgen-cli-support --precise "$version"
    CARGO_TARGET_DIR="$target/wasm-bind" cargo run "${binder[@]}" -- "$target/wasm/$WASM/debug/$name.wasm" "$2"
}

build_example_page() {
    build_page examples/web "$target/web"
    cp examples/web/index.html "$target/web"
}

install_browser() {
    [ -n "${CHROMIUM:-}" ] || has chromium || install chromium
    has npm || install nodejs npm
    [ tests/browser/node_modules -nt tests/browser/package.json ] || (cd tests/browser && npm install --no-package-lock --no-audit --no-fund)
}
