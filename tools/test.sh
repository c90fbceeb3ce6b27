#!/bin/sh
# Installs what the checks need, then runs them all.
set -eu
cd "$(dirname "$0")/.."
. tools/prerequisites.sh
. tools/databases.sh

need r-base-dev chromium npm pandoc qpdf zip r-cran-bit64 r-cran-boot r-cran-broom r-cran-callr \
  r-cran-coin r-cran-data.table r-cran-dbplyr r-cran-dplyr r-cran-future.apply r-cran-gmp \
  r-cran-haven r-cran-jsonlite r-cran-knitr r-cran-lintr r-cran-openssl r-cran-rcpp \
  r-cran-rmarkdown r-cran-rmysql r-cran-roxygen2 r-cran-rpostgresql r-cran-rsqlite \
  r-cran-sampling r-cran-sf r-cran-survey r-cran-testthat r-cran-tibble r-cran-withr r-cran-xts \
  r-cran-zoo
if ! { cargo fmt --version && cargo clippy --version; } >/dev/null 2>&1; then
  echo "Installing with rustup: rustfmt clippy"
  rustup component add rustfmt clippy || fail "Install rustfmt and clippy first."
fi

root=$(pwd)
work=$(mktemp -d)
trap 'stop_databases; rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM

step() {
  printf '\n== %s\n' "$1"
}

step "Rust: format, lints and tests"
(
  cd src/rust
  export CARGO_TARGET_DIR="$work/target"
  cargo fmt --all --check
  cargo clippy --workspace --all-targets --locked -- -D warnings
  cargo test --package fairdraw-core --locked
)
Rscript tools/rust-cycles.R

step "Generated files: wrappers, NAMESPACE and man/"
Rscript tools/document.R --check

step "JavaScript: lints and types"
npm ci --no-audit --no-fund
npm run --silent check
export FAIRDRAW_BROWSER_DRIVER="$root/tools/browser/verdicts.mjs"

# Some public test data are not ours to ship. Their tests run if they are at hand.
export FAIRDRAW_PUBLIC_DATA="${FAIRDRAW_PUBLIC_DATA:-$root/../shared/vectors}"

step "Scratch databases"
start_postgres
start_duckdb

step "R CMD check, with testthat"
cd "$work"
R CMD build "$root"
NOT_CRAN=true R CMD check --no-manual fairdraw_*.tar.gz
sed -n '/^> test_check/,/^> /p' fairdraw.Rcheck/tests/testthat.Rout
if grep -E '^Status:.*(ERROR|WARNING)|R code for possible problems.*NOTE' \
  fairdraw.Rcheck/00check.log; then
  fail "R CMD check found problems."
fi

step "lintr"
cd "$root"
R_LIBS="$work/fairdraw.Rcheck${R_LIBS:+:$R_LIBS}" Rscript tools/lint.R

step "All checks passed"
