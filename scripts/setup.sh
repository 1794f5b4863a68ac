# shellcheck shell=bash
# Finds or installs what the other scripts need. They source this file and call its `need_*` functions.
# Tools that are built here go to the user's cache folder, so a fresh clone reuses them.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

cache=${XDG_CACHE_HOME:-$HOME/.cache}/paretoscope
wasm_target=wasm32-unknown-unknown
trunk_version=$(sed -n 's/^trunk-version = "=\(.*\)"/\1/p' Trunk.toml)
# What Debian's compiler needs besides the flags in .cargo/config.toml.
sysroot_flags=()
users_path=$PATH
PATH=$cache/tools/bin:$cache/node/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
wasm_path=$PATH

say() { printf '\033[1m==> %s\033[0m\n' "$*" >&2; }
have() { command -v "$1" >/dev/null; }

die() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# install_packages WHAT PACKAGE...: installs Debian packages, or says what the user has to do.
install_packages() {
  local what=$1 as_root=()
  shift
  have apt-get || die "$what is missing. Install it (on Debian: $*) and run this again."
  if [ "$(id -u)" != 0 ]; then
    if have sudo && { sudo -n true 2>/dev/null || { [ -t 0 ] && sudo -v; }; }; then
      as_root=(sudo)
    else
      die "$what is missing, and installing it needs root. Run this as root, then try again: apt-get install $*"
    fi
  fi
  say "Installing $what"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update >&2 || say "The package lists could not be refreshed; trying those at hand"
  "${apt[@]}" install -y --no-install-recommends "$@" >&2 || die "could not install $what ($*)"
  hash -r
}

# need_command COMMAND PACKAGE
need_command() { have "$1" || install_packages "$1" "$2"; }

# at_least FOUND WANTED: compares two dotted versions.
at_least() { [ "$(printf '%s\n' "$1" "$2" | sort -t. -k1,1n -k2,2n | head -n 1)" = "$2" ]; }

need_rust() {
  local wanted
  wanted=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
  have cc || install_packages "a C linker" gcc libc6-dev
  have cargo || install_packages "Rust (see https://rustup.rs)" rustc-web cargo-web ca-certificates
  at_least "$(rustc --version | cut -d' ' -f2)" "$wanted" ||
    die "Rust $wanted or later is needed, but this is $(rustc --version). With rustup: rustup update"
}

need_rust_linters() {
  cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1 && return
  { have rustup && rustup component add rustfmt clippy; } ||
    install_packages "rustfmt and clippy" rustfmt-web rust-web-clippy
}

# Where the standard library that Debian's compiler builds for wasm is kept.
debian_sysroot() { echo "$cache/sysroot-$(/usr/bin/rustc --version 2>/dev/null | cut -d' ' -f2)"; }

have_debian_toolchain() {
  [ -x /usr/bin/cargo-clippy ] && [ -d /usr/lib/rustlib/src/rust/library ] && have wasm-ld-22
}

build_debian_sysroot() {
  local sysroot=$1 scratch libraries
  say "Building the standard library for WebAssembly (once; about a minute)"
  mkdir -p "$cache"
  scratch=$(mktemp -d "$cache/scratch.XXXXXX")
  libraries=$scratch/sysroot/lib/rustlib/$wasm_target/lib
  mkdir -p "$scratch/src" "$libraries"
  printf '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n' >"$scratch/Cargo.toml"
  touch "$scratch/src/lib.rs"
  PATH=/usr/bin:$PATH RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
    cargo build --quiet --release -Zbuild-std=std,panic_abort --target $wasm_target \
    --manifest-path "$scratch/Cargo.toml" --target-dir "$scratch/target"
  cp "$scratch/target/$wasm_target"/release/deps/*.{rlib,rmeta} "$libraries"
  rm "$libraries"/libempty-*
  # Moved into place whole, so that an interrupted build is never mistaken for a finished one.
  [ -d "$sysroot" ] || mv "$scratch/sysroot" "$sysroot"
  rm -rf "$scratch"
}

# Uses the wasm target if it is there, else asks rustup for it, else builds it from Debian's packages.
need_wasm_target() {
  need_rust
  [ -d "$(rustc --print target-libdir --target $wasm_target)" ] && return
  if ! { have_debian_toolchain && [ -d "$(debian_sysroot)" ]; }; then
    if have rustup; then
      say "Adding Rust's WebAssembly target"
      RUSTUP_MAX_RETRIES=0 rustup target add $wasm_target && return
      say "rustup could not add it; using Debian's Rust for the page instead"
    fi
    have_debian_toolchain || install_packages "Rust's $wasm_target target" \
      rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22
    [ -d "$(debian_sysroot)" ] || build_debian_sysroot "$(debian_sysroot)"
  fi
  # That library fits Debian's compiler only.
  wasm_path=/usr/bin:$PATH
  sysroot_flags=(--sysroot "$(debian_sysroot)" -C linker=wasm-ld-22)
}

# wasm_cargo SUBCOMMAND ARGUMENT...: checks the browser's code, after `need_wasm_target`. It may be another
# compiler than the native one, so it has a target folder of its own.
wasm_cargo() {
  local flags=(-C target-feature=+simd128 ${sysroot_flags[@]+"${sysroot_flags[@]}"}) joined
  joined=$(IFS=$'\x1f' && echo "${flags[*]}")
  PATH=$wasm_path CARGO_ENCODED_RUSTFLAGS=$joined \
    cargo "$1" --target $wasm_target --target-dir target/web --features web "${@:2}"
}

need_wasm_bindgen() {
  local wanted
  wanted=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  [ "$(wasm-bindgen --version 2>/dev/null)" = "wasm-bindgen $wanted" ] && return
  say "Building wasm-bindgen $wanted (once; a few minutes)"
  # Optimising it would take longer than it saves, and only its test runner needs TLS.
  PATH=$wasm_path CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off \
    cargo install --quiet --force --no-default-features --root "$cache/tools" --bin wasm-bindgen \
    "wasm-bindgen-cli@$wanted"
  hash -r
}

need_node() {
  { have node && have npm; } || install_packages "Node.js" nodejs npm
  if ! at_least "$(node --version | tr -d v)" 20.0; then
    say "This Node.js is too old; putting version 20 in $cache"
    npm install --no-audit --no-fund --loglevel=error --prefix "$cache/node" node@20 >&2
    hash -r
  fi
  # A link leads to a folder that several checkouts share, which is not this one's to replace.
  { [ -L node_modules ] || cmp -s package-lock.json node_modules/.installed-lock; } && return
  say "Installing npm packages"
  npm ci --no-audit --no-fund --ignore-scripts --loglevel=error >&2
  cp package-lock.json node_modules/.installed-lock
}

# from_conda NAME VERSION: links conda-forge's build of a tool into the cache. It fails if there is no conda client.
from_conda() {
  local client prefix=$cache/conda/$1-$2
  client=$(first_command micromamba mamba conda)
  [ -n "$client" ] || return 1
  say "Installing $1 $2 from conda-forge"
  rm -rf "$prefix"
  mkdir -p "$cache/tools/bin"
  "$client" create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "$1=$2" >&2 &&
    "$prefix/bin/$1" --version >/dev/null && ln -sf "$prefix/bin/$1" "$cache/tools/bin/$1"
}

need_trunk() {
  [ "$("$cache/tools/bin/trunk" --version 2>/dev/null)" = "trunk $trunk_version" ] && return
  from_conda trunk "$trunk_version" && return
  say "Building Trunk $trunk_version (once; a few minutes)"
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --quiet --force --locked --no-default-features --root "$cache/tools" "trunk@$trunk_version"
}

need_actionlint() {
  have actionlint || from_conda actionlint 1.7.12 || die "actionlint is missing. Install it, or micromamba, and run this again."
}

# The checker that judges certificates in the tests. Their proofs are small, so it is not optimised.
need_veripb() {
  local wanted=3.0.2
  [ -x "$cache/tools/bin/veripb" ] && grep -q "^\"veripb $wanted " "$cache/tools/.crates.toml" && return
  say "Building VeriPB $wanted (once; about a minute)"
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --quiet --force --locked --root "$cache/tools" "veripb@$wanted"
}

# Sets up all that Trunk needs, and writes $trunk, which starts it with those tools and the right compiler.
# If the user has no `trunk` of their own, that becomes it, so that `trunk serve` works without these scripts.
need_site_tools() {
  need_node
  need_wasm_target
  need_wasm_bindgen
  need_trunk
  trunk=$cache/trunk
  local first=$cache/tools/bin:$cache/node/node_modules/.bin link=${CARGO_HOME:-$HOME/.cargo}/bin/trunk
  [ "$wasm_path" = "$PATH" ] || first+=:/usr/bin
  {
    echo '#!/usr/bin/env bash'
    # shellcheck disable=SC2016
    printf 'export PATH=%q:$PWD/node_modules/.bin:$PATH\n' "$first"
    printf 'export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=%q\n' "${sysroot_flags[*]-}"
    printf 'exec %q "$@"\n' "$cache/tools/bin/trunk"
  } >"$trunk.$$"
  chmod +x "$trunk.$$"
  mv "$trunk.$$" "$trunk"
  PATH=$users_path have trunk || [ -e "$link" ] || { mkdir -p "$(dirname "$link")" && ln -sf "$trunk" "$link"; }
}

# is_quick [--quick]: whether the script was given that flag, which is its only one.
is_quick() {
  [ -z "$*" ] || [ "$*" = --quick ] || die "usage: $(basename "$0") [--quick]"
  [ -n "$*" ]
}

# Sets $python_tools, the folder with the commands that build, lint and test the Python package.
need_python_tools() {
  local wanted=crates/python/requirements.txt environment=$cache/python
  python_tools=$environment/bin
  cmp -s $wanted "$environment/requirements.txt" && "$python_tools/python" -c '' && return
  python3 -c 'import ensurepip' 2>/dev/null || install_packages "Python" python3 python3-venv
  say "Installing Python's tools"
  python3 -m venv --clear "$environment"
  "$python_tools/pip" install --quiet --disable-pip-version-check --no-compile --requirement $wanted >&2
  cp $wanted "$environment/requirements.txt"
}

# first_command NAME...: the path of the first of these that exists, if any.
first_command() {
  local name
  for name; do command -v "$name" && return; done
  return 0
}

# Exports CHROMIUM, unless the user has set it.
need_chromium() {
  local names=(chromium chromium-browser google-chrome "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome")
  [ -n "${CHROMIUM:-$(first_command "${names[@]}")}" ] || install_packages "Chromium" chromium fonts-dejavu-core
  CHROMIUM=${CHROMIUM:-$(first_command "${names[@]}")}
  export CHROMIUM
}

# Exports FIREFOX, unless the user has set it.
need_firefox() {
  local names=(firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox)
  [ -n "${FIREFOX:-$(first_command "${names[@]}")}" ] || install_packages "Firefox" firefox-esr
  FIREFOX=${FIREFOX:-$(first_command "${names[@]}")}
  export FIREFOX
}
