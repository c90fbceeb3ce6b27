#!/bin/sh
# Runs the database tests on MariaDB and Spark, which are too heavy for tools/test.sh. It installs
# what they need, and tests the fairdraw that is installed.
#
#   sh tools/test-engines.sh [mariadb] [spark] [postgres] [duckdb]
set -eu
cd "$(dirname "$0")/.."
. tools/prerequisites.sh
. tools/databases.sh
trap stop_databases EXIT
trap 'exit 1' HUP INT TERM

need r-base-dev r-cran-callr r-cran-dbplyr r-cran-rsqlite r-cran-testthat r-cran-withr
Rscript -e 'library(fairdraw)' || fail "Install the package first: sh tools/install.sh"
[ $# -gt 0 ] || set -- mariadb spark
for engine; do
  case $engine in
    mariadb | spark | postgres | duckdb) "start_$engine" ;;
    *) fail "There is no engine called $engine." ;;
  esac
done

NOT_CRAN=true Rscript -e 'testthat::test_dir("tests/testthat", "^database-", "summary",
  package = "fairdraw", load_package = "installed")'
