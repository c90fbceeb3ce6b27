#!/bin/sh
# Runs the core's Rust tests for Windows under Wine, and for ARM Linux under qemu. It needs x86-64
# Linux, and installs the rest. Arguments after the platform go to cargo test.
#
#   sh tools/test-platforms.sh [all | windows | arm] [ARGUMENT...]
#
# To keep the toolchain and the builds for another run, name a folder in FAIRDRAW_PLATFORMS_DIR.
set -eu
cd "$(dirname "$0")/.."
. tools/prerequisites.sh

platforms=${1:-all}
[ $# -eq 0 ] || shift
case $platforms in
  all) platforms="windows arm" ;;
  windows | arm) ;;
  *) fail "There is no platform called $platforms. Give all, windows or arm." ;;
esac
[ "$(uname -sm)" = "Linux x86_64" ] || fail "This script needs x86-64 Linux."

work=${FAIRDRAW_PLATFORMS_DIR:-$(mktemp -d)}
mkdir -p "$work"
work=$(cd "$work" && pwd)
export CARGO_TARGET_DIR="$work/target" WINEPREFIX="$work/wine"

finish() {
  # This stops only the server of our own prefix.
  [ ! -d "$WINEPREFIX" ] || wineserver --kill || true
  [ -n "${FAIRDRAW_PLATFORMS_DIR:-}" ] || rm -rf "$work"
}
trap finish EXIT
trap 'exit 1' HUP INT TERM

# Installs the Debian packages after $1 unless the program $1 is here.
need_program() {
  program=$1
  shift
  command -v "$program" >/dev/null || need "$@"
}

has_target() {
  ls "$(rustc --print target-libdir --target "$1")"/libstd-*.rlib >/dev/null 2>&1
}

# Puts conda-forge's build of the oldest Rust that we support first on the PATH.
use_conda_rust() {
  version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' src/rust/Cargo.toml)
  if [ ! -x "$work/rust-$version/bin/cargo" ]; then
    echo "This Rust lacks the $1 target, so conda-forge's is used."
    . tools/conda.sh
    conda_env "$work/rust-$version" "rust=$version" "rust-src=$version" \
      "rust-std-aarch64-unknown-linux-gnu=$version"
  fi
  PATH="$work/rust-$version/bin:$PATH"
}

# A program for Windows is linked between two objects that cargo does not build with the library.
build_startup_objects() {
  libraries=$(rustc --print target-libdir --target "$1")
  mkdir -p "$libraries"
  for name in rsbegin rsend; do
    rustc --target "$1" --emit obj -o "$libraries/$name.o" \
      "$(rustc --print sysroot)/lib/rustlib/src/rust/library/rtstartup/$name.rs"
  done
}

test_core() {
  target=$1
  shift
  has_target "$target" || use_conda_rust "$target"
  if ! has_target "$target"; then
    # conda-forge has no standard library for this target, so it is built from its source.
    export RUSTC_BOOTSTRAP=1
    set -- -Zbuild-std "$@"
    build_startup_objects "$target"
  fi
  rustc --version
  cargo test --manifest-path src/rust/Cargo.toml --locked --no-fail-fast \
    -p fairdraw-core -p fairdraw-tables -p fairdraw-public \
    --target "$target" "$@"
}

test_windows() {
  need_program x86_64-w64-mingw32-gcc gcc-mingw-w64-x86-64-win32
  need_program wine wine wine64
  # Wine would otherwise offer to fetch .NET and a browser, and add menus to the desktop.
  export WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=" LC_ALL=C.UTF-8
  wine --version
  wine wineboot --init
  random="$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
  if [ ! -f "$random" ]; then
    echo "This Wine lacks ProcessPrng, which Rust needs, so RtlGenRandom stands in."
    x86_64-w64-mingw32-gcc -shared -o "$random" -x c - -ladvapi32 <<'SOURCE'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T size) {
  return size <= MAXDWORD && RtlGenRandom(bytes, (ULONG) size);
}
SOURCE
  fi
  export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_LINKER=x86_64-w64-mingw32-gcc
  export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
  test_core x86_64-pc-windows-gnu "$@"
}

test_arm() {
  need_program aarch64-linux-gnu-gcc gcc-aarch64-linux-gnu
  [ -f /usr/aarch64-linux-gnu/lib/crt1.o ] || need libc6-dev-arm64-cross
  need_program qemu-aarch64 qemu-user
  qemu-aarch64 --version | head -n 1
  # The lock's tests start a second process, which needs the emulator too.
  export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu FAIRDRAW_EMULATOR=qemu-aarch64
  export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
  export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64
  test_core aarch64-unknown-linux-gnu "$@"
}

for platform in $platforms; do
  printf '\n== %s\n' "$platform"
  ("test_$platform" "$@")
done
printf '\n== All tests passed: %s\n' "$platforms"
