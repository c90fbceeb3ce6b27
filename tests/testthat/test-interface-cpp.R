skip_if_not_installed("Rcpp", "1.0.8")
clients <- install_clients("clientcpp")
library <- clients[[1]]

test_that("the class compiles without a warning", {
  expect_identical(attr(library, "warnings"), character())
})

for (header in names(clients)) {
  test_that(paste("each method of", header, "draws as R does, and a failure moves nothing"), {
    for (kind in c("aes", "cryptorandom")) {
      result <- in_client(clients[[header]], kind = kind, {
        rng <- rng_new("methods", kind)
        refusal <- tryCatch(client("cpp_methods", rng, 0), error = conditionMessage)
        list(refusal, client("cpp_methods", rng, 1000), rng)
      })
      rng <- rng_new("methods", kind)
      expected <- list(
        c(
          random_integers(1, 0, 999, rng), random_uniform(1, rng), random_normal(1, rng = rng),
          random_exponential(1, rng = rng)
        ),
        random_integers(2, 0, 2^32 - 1, rng), random_bytes(3, rng), random_integers(3, 0, 9, rng),
        random_uniform(3, rng), random_normal(3, 5, 3, rng), random_exponential(3, 7, rng),
        sample_int_unbiased(9, 3, rng = rng), sample_int_unbiased(1e12, 3, TRUE, rng = rng),
        sample_int_unbiased(4, 3, prob = 1:4, rng = rng), sample_int_unbiased(700, rng = rng)
      )
      expect_match(result[[1]], "out of range")
      expect_identical(lapply(result[[2]], as.double), lapply(expected, as.double))
      expect_identical(result[[3]]$state, rng$state)
    }
  })
}

test_that("one thread and four give the same shuffles", {
  result <- in_client(library, lapply(c(1, 4), function(n) client("cpp_tasks", "decks", 30, n)))
  expected <- c(sapply(0:29, function(task) sample_unbiased(50, rng = rng_stream("decks", task))))
  expect_identical(result, list(expected, expected))
})

test_that("the standard library takes the class, and one that did not open says why", {
  result <- in_client(library, lapply(c("aes", "des"), client, routine = "cpp_standard"))
  expect_identical(sort(result[[1]]$deck), 1:50)
  expect_true(is.unsorted(result[[1]]$deck))
  expect_gt(chisq.test(tabulate(result[[1]]$dice, 6))$p.value, 1e-6)
  expect_identical(result[[2]], list(2L, NaN, TRUE))
})
