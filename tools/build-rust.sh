#!/bin/sh
# Builds the static library. Makevars runs this in src/ with the path of cargo and any flags for it.
set -eu

cargo=$1
shift
PATH="$(dirname "$cargo"):$PATH"

# Two jobs is the most that R CMD check allows.
"$cargo" build --lib --release --locked --jobs 2 \
  --manifest-path rust/Cargo.toml --target-dir rust/target "$@"
