#!/bin/sh
# Checks the package on today's R and packages, built with the oldest Rust that we allow. They come
# from conda-forge, by micromamba, into a scratch folder.
#
# Packages reach conda-forge some months after a new R does. So the whole check runs on the newest R
# that has the suggested packages, and the tests of the hook and generators on the newest of all.
set -eu
cd "$(dirname "$0")/.."
. tools/prerequisites.sh
. tools/conda.sh
. tools/databases.sh
. tools/checks.sh

# conda-forge lacks the first, and the others belong to tools/test-engines.sh.
absent="RPostgreSQL RMySQL RMariaDB sparklyr"
rust=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' src/rust/Cargo.toml)
oldest_r=$(sed -n 's/^ *R (>= \(.*\)).*/\1/p' DESCRIPTION)
current="$work/current"
newest="$work/newest"

# The series of R, such as 4.2, that the solver takes for these specs. Empty if it finds none.
solved_r() {
  conda_create "$work/unused" --dry-run "$@" 2>&1 | tee "$work/solver.log" |
    sed -n 's/^ *+ r-base  *\([0-9]*\.[0-9]*\)\..*/\1/p'
}

# The compiler signs each library that it builds.
check_built_with_rust() {
  signed=$(grep -aoE 'rustc version [0-9]+\.[0-9]+' "$1/fairdraw/libs/fairdraw.so" | sort -u)
  [ "$signed" = "rustc version $rust" ] || fail "Rust $rust was meant, but the library has: $signed"
  echo "The library was built by $signed."
}

step "The newest R, and the newest that has the suggested packages"
newest_r=$(solved_r r-base)
[ -n "$newest_r" ] || fail "conda-forge gave no R: $(cat "$work/solver.log")"
conda_env "$newest" "r-base=$newest_r"
specs="rust=$rust $(in_conda_env "$newest" Rscript tools/suggests.R conda $absent)"
current_r=$newest_r
until [ -n "$(solved_r "r-base=$current_r" $specs)" ]; do
  cp "$work/solver.log" "$work/unsolved-$current_r.log"
  current_r=$(solved_r "r-base>=$oldest_r,<$current_r")
  [ -n "$current_r" ] || fail "No R has all the suggested packages: $(cat "$work"/unsolved-*.log)"
done
conda_env "$current" "r-base=$current_r" $specs
echo "The newest R is $newest_r, and the newest with the suggested packages is $current_r."

step "The browser and scratch databases"
enable_all_tests
start_postgres
start_odbc

step "R CMD check on R $current_r, with testthat"
share_rust_builds "$work/target"
check_package "$absent" in_conda_env "$current"
check_built_with_rust "$work/fairdraw.Rcheck"

if [ "$newest_r" != "$current_r" ]; then
  step "Installing on R $newest_r"
  library="$work/library"
  mkdir "$library"
  # With the same compilers, cargo rebuilds only the crates that depend on R's version.
  in_conda_env "$current" "$newest/bin/R" CMD INSTALL --library="$library" "$work"/fairdraw_*.tar.gz
  check_built_with_rust "$library"

  step "The hook and the generators on R $newest_r"
  # The tests' own tools, such as callr, are borrowed from the older R. One that does not load on
  # the newer fails the tests that use it.
  for package in "$current"/lib/R/library/*; do
    [ -e "$newest/lib/R/library/${package##*/}" ] || ln -s "$package" "$library"
  done
  in_conda_env "$newest" env R_LIBS="$library" Rscript tools/plain-tests.R \
    '^test-(hook-|random-|rng-|sample-unbiased|stored|vectors)'
fi

step "All checks on today's R passed"
