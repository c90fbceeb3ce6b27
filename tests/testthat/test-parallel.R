# Functions for workers live under the global environment, so that the test's own is not sent along.
task <- local(envir = new.env(parent = globalenv()), function(i, rng) {
  stream <- fairdraw::rng_stream(rng, i)
  list(
    fairdraw::sample_unbiased(1e6, 3, rng = stream),
    fairdraw::with_unbiased_rng(stream, c(stats::rnorm(2), sample(1e6, 2))),
    fairdraw::random_uniform(1, stream)
  )
})
unseeded <- local(envir = new.env(parent = globalenv()), function(i) fairdraw::random_bytes(16))

rng <- rng_new("parallel", "sha256")
expected <- lapply(1:7, task, rng)

local_cluster <- function(workers, frame = parent.frame()) {
  cluster <- parallel::makePSOCKcluster(workers)
  withr::defer(parallel::stopCluster(cluster), frame)
  parallel::clusterCall(cluster, eval, call(".libPaths", .libPaths()))
  cluster
}

# R CMD check --as-cran allows two workers.
worker_counts <- if (nzchar(Sys.getenv("_R_CHECK_LIMIT_CORES_"))) 1:2 else 1:3

test_that("tasks differ from each other, and forked workers give the same results", {
  expect_length(unique(unlist(expected)), 7 * 8)
  skip_on_os("windows")
  for (workers in worker_counts) {
    expect_identical(parallel::mclapply(1:7, task, rng, mc.cores = workers), expected)
  }
})

test_that("clusters and futures give the same results, for any number of workers", {
  skip_if_not_installed("future.apply")
  withr::defer(future::plan("sequential"))
  for (workers in worker_counts) {
    cluster <- local_cluster(workers)
    expect_identical(parallel::parLapply(cluster, 1:7, task, rng), expected)
    future::plan("cluster", workers = cluster)
    for (seed in c(FALSE, TRUE)) {
      drawn <- expect_silent(future.apply::future_lapply(1:7, task, rng, future.seed = seed))
      expect_identical(drawn, expected)
    }
    future::plan("sequential")
  }
  expect_identical(future.apply::future_lapply(1:7, task, rng), expected)
})

test_that("with no rng, R's parallel seeds make the samplers repeatable and distinct", {
  skip_if_not_installed("future.apply")
  withr::local_preserve_seed()
  cluster <- local_cluster(2)
  by_cluster <- function(seed) {
    parallel::clusterSetRNGStream(cluster, seed)
    parallel::parLapply(cluster, 1:6, unseeded)
  }
  by_future <- function(seed) {
    set.seed(seed)
    future.apply::future_lapply(1:6, unseeded, future.seed = TRUE)
  }
  in_sequence <- by_future(1)
  future::plan("cluster", workers = cluster)
  withr::defer(future::plan("sequential"))
  expect_identical(by_future(1), in_sequence)
  for (run in list(by_cluster, by_future)) {
    expect_identical(run(1), run(1))
    expect_length(unique(c(run(1), run(2))), 12)
  }
})
