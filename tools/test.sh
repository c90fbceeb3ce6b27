#!/bin/sh
# Installs what the checks need, then runs them all.
set -eu
cd "$(dirname "$0")/.."
. tools/prerequisites.sh
. tools/databases.sh
. tools/checks.sh

need r-base-dev chromium npm pandoc qpdf zip r-cran-bit64 r-cran-boot r-cran-broom r-cran-callr \
  r-cran-coin r-cran-data.table r-cran-dbplyr r-cran-dplyr r-cran-dtplyr r-cran-future.apply \
  r-cran-gmp r-cran-haven r-cran-jsonlite r-cran-knitr r-cran-lintr r-cran-openssl r-cran-rcpp \
  r-cran-rmarkdown r-cran-roxygen2 r-cran-rpostgresql r-cran-rsqlite \
  r-cran-sampling r-cran-sf r-cran-survey r-cran-testthat r-cran-tibble r-cran-withr r-cran-xts \
  r-cran-zoo
# The tests of these suggested packages are left to test-current.sh and test-engines.sh.
absent="arrow duckdb odbc pool RMariaDB RMySQL sparklyr srvyr"
if ! { cargo fmt --version && cargo clippy --version; } >/dev/null 2>&1; then
  echo "Installing with rustup: rustfmt clippy"
  rustup component add rustfmt clippy || fail "Install rustfmt and clippy first."
fi

step "Rust: format, lints and tests"
(
  cd src/rust
  export CARGO_TARGET_DIR="$work/target"
  cargo fmt --all --check
  cargo clippy --workspace --all-targets --locked -- -D warnings
  cargo test -p fairdraw-core -p fairdraw-tables -p fairdraw-public --locked
  cd fuzz
  cargo fmt --check
  cargo clippy --no-default-features --bins --examples -- -D warnings
)

step "Layers: no two Rust modules or rooms of R/ use each other"
Rscript tools/rust-cycles.R
Rscript tools/r-layers.R

step "The choice of a Rust target, for each platform's R"
sh tools/test-configure.sh

step "Generated files: wrappers, NAMESPACE and man/"
Rscript tools/document.R --check

step "JavaScript: lints and types"
enable_all_tests
npm run --silent check

step "Scratch databases"
start_postgres

step "R CMD check, with testthat"
# tools/document.R has just built there.
share_rust_builds "$root/src/rust/target"
check_package "$absent"

step "lintr"
R_LIBS="$work/fairdraw.Rcheck${R_LIBS:+:$R_LIBS}" Rscript tools/lint.R

step "All checks passed"
