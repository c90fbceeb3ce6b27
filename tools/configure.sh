#!/bin/sh
# Finds a Rust toolchain that is new enough, then writes the Makevars file "$1" from "$1.in".
# "$2", if given, is a Rust target that the toolchain must have.
set -eu

target=${2:-}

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
fairdraw needs Rust's $target target, which is not installed.

Run 'rustup target add $target', then install again.
------------------------------------------------------------------------
MESSAGE
    exit 1
  fi
fi

echo "Using $cargo_version"
echo "Using $rustc_version"

# The linker drops the Rust code that nothing calls, some of which names routines outside R's API.
case $(uname -s) in
  Linux) system_libs="-ldl -lpthread -Wl,--gc-sections,--exclude-libs,ALL" ;;
  *BSD) system_libs="-Wl,--gc-sections,--exclude-libs,ALL" ;;
  Darwin) system_libs="-Wl,-dead_strip,-exported_symbol,_R_init_fairdraw" ;;
  *) system_libs= ;;
esac
sed -e "s|@CARGO@|$found|" -e "s|@SYSTEM_LIBS@|$system_libs|" -e "s|@TARGET@|$target|" \
  "$1.in" >"$1"
