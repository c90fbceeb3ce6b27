#!/bin/sh
# Finds a Rust toolchain that is new enough and can build for this R, then writes the Makevars file
# "$1" from "$1.in".
set -eu

platform=$("${R_HOME:-$(R RHOME)}/bin${R_ARCH_BIN:-}/Rscript" --vanilla -e 'cat(R.version$platform)')

# Windows and macOS run programs for more than one processor, and Rust's usual target on Windows is
# for Microsoft's compiler. So there the target follows R. Elsewhere cargo's own choice stands.
#
# macOS needs no MACOSX_DEPLOYMENT_TARGET from us. rustc heeds the user's, and otherwise builds for
# the oldest version that it supports. Only a crate that compiled C would choose a newer one than R.
case $platform in
  aarch64-*-mingw*) target=aarch64-pc-windows-gnullvm ;;
  x86_64-*-mingw*)
    case ${R_COMPILED_BY:-} in
      *clang*) target=x86_64-pc-windows-gnullvm ;;
      *) target=x86_64-pc-windows-gnu ;;
    esac
    ;;
  *-mingw*)
    echo "On Windows, fairdraw needs an R for x86-64 or 64-bit ARM, but this is $platform." >&2
    exit 1
    ;;
  aarch64-apple-darwin* | arm64-apple-darwin*) target=aarch64-apple-darwin ;;
  x86_64-apple-darwin*) target=x86_64-apple-darwin ;;
  *) target=${CARGO_BUILD_TARGET:-} ;;
esac

needed=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' src/rust/Cargo.toml)

refuse() {
  cat >&2 <<MESSAGE
------------------------------------------------------------------------
fairdraw needs Rust $needed or later, but $1.

Install Rust from https://rustup.rs, or run 'rustup update stable' if you
have rustup. Linux distributions often package a version that is too old.
------------------------------------------------------------------------
MESSAGE
  exit 1
}

# Whether the output of "--version" in $1 names the needed version or a later one.
new_enough() {
  echo "$1" | awk -v needed="$needed" '{
    split($2, have, "."); split(needed, need, ".")
    exit !(have[1] + 0 > need[1] + 0 || (have[1] + 0 == need[1] + 0 && have[2] + 0 >= need[2] + 0))
  }'
}

# An old cargo on the PATH must not hide a newer one from rustup. On Windows, R moves HOME.
problem="cargo is neither on the PATH nor in ~/.cargo/bin"
found=
for cargo in "$(command -v cargo || true)" "${CARGO_HOME:-${HOME:-}/.cargo}/bin/cargo" \
  "${HOME:-}/.cargo/bin/cargo" "$(echo "${USERPROFILE:-}" | tr '\\' /)/.cargo/bin/cargo"; do
  [ -x "$cargo" ] || continue
  # The shell's own name for the folder has no drive letter, whose colon would split the PATH.
  cargo=$(cd "$(dirname "$cargo")" && pwd)/$(basename "$cargo")
  if ! cargo_version=$("$cargo" --version) ||
    ! rustc_version=$(PATH="$(dirname "$cargo"):$PATH" "${RUSTC:-rustc}" --version); then
    problem="$cargo or its rustc does not run"
  elif new_enough "$cargo_version" && new_enough "$rustc_version"; then
    found=$cargo
    break
  else
    problem="found $cargo_version and $rustc_version"
  fi
done
[ -n "$found" ] || refuse "$problem"

if [ -n "$target" ]; then
  libraries=$(PATH="$(dirname "$found"):$PATH" "${RUSTC:-rustc}" --print target-libdir \
    --target "$target" | tr -d '\r')
  if [ ! -d "$libraries" ]; then
    cat >&2 <<MESSAGE
------------------------------------------------------------------------
This R is for $platform, so fairdraw needs Rust's
$target target, which is not installed.

Run 'rustup target add $target', then install again.
------------------------------------------------------------------------
MESSAGE
    exit 1
  fi
fi

echo "Using $cargo_version"
echo "Using $rustc_version${target:+, for $target}"

# The linker drops the Rust code that nothing calls, some of which names routines outside R's API.
case $platform in
  *-linux*) system_libs="-ldl -lpthread -Wl,--gc-sections,--exclude-libs,ALL" ;;
  *bsd*) system_libs="-Wl,--gc-sections,--exclude-libs,ALL" ;;
  *-darwin*) system_libs="-Wl,-dead_strip,-exported_symbol,_R_init_fairdraw" ;;
  *) system_libs= ;;
esac
linker_variable=CARGO_TARGET_$(echo "$target" | LC_ALL=C tr 'a-z-' 'A-Z_')_LINKER
sed -e "s|@CARGO@|$found|" -e "s|@SYSTEM_LIBS@|$system_libs|" \
  -e "s|@TARGET_FLAG@|${target:+--target=$target}|" -e "s|@LINKER_VARIABLE@|$linker_variable|" \
  -e "s|@LIBRARY_FOLDER@|rust/target/${target:+$target/}release|" \
  "$1.in" >"$1"
