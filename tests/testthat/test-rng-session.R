test_that("the hook changes only its own places in R's kinds", {
  # R 4.2's default, R 4.7's, Rounding with the old rbinom(), user-supplied normals, a fifth kind.
  before <- c(10403L, 110403L, 207L, 100303L, 2110403L)
  expect_identical(vapply(before, hook_kinds, 1L), c(10405L, 110405L, 10205L, 110405L, 2110405L))
  expect_identical(with_generator(2110405L, "Mersenne-Twister"), 2110403L)
})

test_that("kinds are named by their own places", {
  named <- function(kinds) unname(vapply(names(kind_fields), kind_name, "", kinds = kinds))
  expect_identical(named(2110407L), c("L'Ecuyer-CMRG", "Inversion", "Rejection", "BTPE"))
  expect_identical(named(203L), c("Mersenne-Twister", "Box-Muller", "Rounding", "Buggy BTPE"))
  expect_identical(named(current_kinds())[seq_along(RNGkind())], RNGkind())
})

test_that("the hook keeps every other kind that this R has", {
  expect_identical(with_unbiased_rng(1, RNGkind())[-1], RNGkind()[-1])
  expect_identical(with_unbiased_rng(1, rng_status()$notes), character())
})
