#!/bin/sh
# Runs each fuzz target for some seconds, 600 by default, in 1 GB of memory. Workbooks start from
# the inside of those in the tests. A failing input is left in src/rust/fuzz/artifacts/.
#
#   sh tools/fuzz.sh [seconds [target ...]]
set -eu
cd "$(dirname "$0")/../src/rust"
seconds=${1:-600}
[ $# -eq 0 ] || shift
targets=${*:-$(cargo fuzz list)}

mkdir -p fuzz/corpus/workbooks
cargo run --quiet --manifest-path fuzz/Cargo.toml --no-default-features --example corpus -- \
  fuzz/corpus/workbooks ../../tests/testthat/fixtures/workbooks/*

# Sanitizers need a nightly compiler. Overflows and assertions are still checked.
for target in $targets; do
  cargo fuzz run --sanitizer none --debug-assertions "$target" -- \
    -max_total_time="$seconds" -rss_limit_mb=1024 -timeout=30
done
