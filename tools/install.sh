#!/bin/sh
# Installs R if it is missing, installs fairdraw from this checkout, and draws a sample.
set -eu
cd "$(dirname "$0")/.."
. tools/prerequisites.sh

need r-base-dev

# R uses a personal library only once its folder exists.
Rscript -e 'if (file.access(.libPaths()[1], 2) != 0) {
  dir.create(Sys.getenv("R_LIBS_USER"), recursive = TRUE, showWarnings = FALSE)
}'

root=$(pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
if have pandoc && have r-cran-knitr && have r-cran-rmarkdown; then
  R CMD build "$root"
else
  echo "Leaving out the vignettes, which need pandoc, r-cran-knitr and r-cran-rmarkdown."
  R CMD build --no-build-vignettes "$root"
fi
R CMD INSTALL fairdraw_*.tar.gz

echo 'sample_unbiased(100, 5, rng = "my seed")'
Rscript -e 'fairdraw::sample_unbiased(100, 5, rng = "my seed")'
