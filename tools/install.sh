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
R CMD INSTALL --clean .

echo 'sample_unbiased(100, 5, rng = "my seed")'
Rscript -e 'fairdraw::sample_unbiased(100, 5, rng = "my seed")'
