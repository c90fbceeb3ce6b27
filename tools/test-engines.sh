#!/bin/sh
# Runs the database tests on MariaDB, MySQL and Spark, which are too heavy for CI. R and the drivers
# come from conda-forge, by micromamba, and the package is built from this checkout.
#
#   sh tools/test-engines.sh [mariadb] [mysql] [spark]
set -eu
cd "$(dirname "$0")/.."
. tools/prerequisites.sh
. tools/conda.sh
. tools/databases.sh
. tools/checks.sh

[ $# -gt 0 ] || set -- mariadb mysql spark
for engine; do
  case $engine in
    mariadb | mysql | spark) ;;
    *) fail "There is no engine called $engine." ;;
  esac
done

step "R and the drivers"
# conda-forge's sparklyr 1.9.3 does not work with dbplyr 2.6.
drivers="arrow callr dbplyr pool RMariaDB RMySQL RSQLite sparklyr survey testthat withr"
conda_env "$work/r" "r-dbplyr<2.6" $(printf 'r-%s\n' $drivers | tr 'A-Z' 'a-z')
# A test skips when its package is missing, and so would pass without having run.
in_conda_env "$work/r" Rscript -e 'for (package in commandArgs(TRUE)) {
  writeLines(paste(package, getNamespaceVersion(package)))
}' $drivers

step "The package"
cd "$work"
in_conda_env "$work/r" R CMD build --no-build-vignettes "$root"
in_conda_env "$work/r" R CMD INSTALL fairdraw_*.tar.gz
cd "$root"

step "Scratch engines: $*"
for engine; do
  "start_$engine"
done

run_tests() {
  in_conda_env "$work/r" env NOT_CRAN=true "$@" Rscript -e 'testthat::test_dir("tests/testthat",
    "^database-", "check", package = "fairdraw", load_package = "installed")'
}

step "The database tests"
run_tests

# RMySQL and RMariaDB both define the class MySQLConnection, so they cannot share a process.
if [ -n "${FAIRDRAW_MARIADB:-}" ]; then
  step "MariaDB through RMySQL"
  run_tests FAIRDRAW_RMYSQL="$FAIRDRAW_MARIADB" FAIRDRAW_MARIADB= FAIRDRAW_MYSQL= FAIRDRAW_SPARK=
fi

step "All database tests passed"
