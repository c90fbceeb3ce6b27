# Saves one of each thing that users can store, for tests/testthat/test-stored.R.
# Run it when a stored format changes, with a new file name. Never replace an existing fixture.
#
#   Rscript tools/make-fixtures.R tests/testthat/fixtures/stored-2.rds

library(fairdraw)

path <- commandArgs(TRUE)
stopifnot(length(path) == 1L, !file.exists(path))

source("tests/testthat/helper-stored.R")
saveRDS(make_storables(), path)
