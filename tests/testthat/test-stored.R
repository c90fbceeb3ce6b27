# Each fixture was saved by the release that introduced its formats. It must carry on just as the
# same objects do when made afresh.

carry_on <- function(stored) {
  list(
    lapply(stored$generators, function(rng) {
      list(format(rng), sample_by(100, 9, "floyd", rng = rng), random_uniform(700, rng))
    }),
    reservoir_sample(reservoir_add(stored$reservoirs$vector, 71:150)),
    reservoir_sample(reservoir_add(stored$reservoirs$rows, iris[71:150, ])),
    lapply(stored$hooks, function(state) {
      with_unbiased_rng(1, {
        assign(".Random.seed", state, globalenv())
        list(runif(3), rng_status()[c("kind", "seed", "position")])
      })
    })
  )
}

test_that("stored objects of format 1 open whole", {
  stored <- readRDS(test_path("fixtures", "stored-1.rds"))
  expect_length(stored$reservoirs$vector$state$waiting, 1)
  expect_identical(carry_on(stored), carry_on(make_storables()))
})

test_that("so do its further kinds of generator, and a reservoir with levels to merge", {
  finish <- function(stored) {
    list(
      lapply(stored$generators, random_uniform, n = 700),
      reservoir_sample(reservoir_add(stored$levels, factor(1:99)))
    )
  }
  stored <- readRDS(test_path("fixtures", "stored-1-more.rds"))
  expect_true(any(lengths(stored$levels$state$slots) == 0))
  expect_identical(finish(stored), finish(make_more_storables()))
})
