#!/bin/sh
# Builds the static library. Makevars runs this in src/ with the path of cargo and any flags for it.
set -eu

cargo=$1
shift
# On Windows the path may arrive as C:/..., whose colon would split the PATH.
PATH="$(cd "$(dirname "$cargo")" && pwd):$PATH"

# A release tarball brings its crates, and touches neither the network nor the user's cargo home.
if [ -f rust/vendor.tar.xz ]; then
  trap 'rm -rf rust/vendor' EXIT
  tar -xf rust/vendor.tar.xz -C rust
  export CARGO_HOME=rust/target/cargo-home
  set -- "$@" --offline --config 'source.crates-io.replace-with="vendored"' \
    --config 'source.vendored.directory="rust/vendor"'
fi

# Two jobs is the most that R CMD check allows.
"$cargo" build --lib --release --locked --jobs 2 \
  --manifest-path rust/Cargo.toml --target-dir rust/target "$@"
