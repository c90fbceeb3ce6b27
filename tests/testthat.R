library(testthat)
library(fairdraw)

test_check("fairdraw")
