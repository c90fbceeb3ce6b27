test_that("memory follows the sample, not the population", {
  skip_unless_linux()
  growth <- in_new_r(
    {
      start <- peak()
      stopifnot(length(sample_unbiased(1:1e10, 3)) == 3)
      drawn <- sample_int_unbiased(1e15, 1e6)
      peak() - start
    },
    peak = peak_memory
  )
  expect_lt(growth, 25)
})

test_that("a request that the system would grant but could not fill is refused", {
  system <- local_odd_system()
  # The result and the working copy take 160 MB each, so either would fit alone.
  draw <- function(swap) {
    report <- saved_lines("MemAvailable:  200000 kB", sprintf("SwapFree:  %d kB", swap))
    in_new_r(
      tryCatch(length(sample_int_unbiased(4e7, 4e7 - 1)), fairdraw_error = conditionMessage),
      env = c(system, MEMINFO = report)
    )
  }
  expect_match(draw(swap = 0L), "Cannot allocate")
  expect_equal(draw(swap = 200000L), 4e7 - 1)
})

test_that("long vectors work as input and as output", {
  skip_on_cran()
  skip_unless_linux()
  result <- in_new_r({
    long <- random_bytes(2^31 + 8, "long")
    places <- sample_int_unbiased(length(long), 5, rng = 1)
    list(long[2^31 + 1:8], identical(sample_unbiased(long, 5, rng = 1), long[places]))
  })
  expect_identical(result, list(random_bytes(8, rng_jump("long", 2^31)), TRUE))
})

test_that("an interrupt reaches R's handlers and leaves the generator unmoved", {
  skip_on_cran()
  skip_on_os("windows")
  # A shell starts background jobs with SIGINT ignored, and recent versions of R leave it so.
  hears_interrupts <- in_new_r(attach = FALSE, tryCatch(
    {
      tools::pskill(Sys.getpid(), tools::SIGINT)
      Sys.sleep(2)
      FALSE
    },
    interrupt = function(e) TRUE
  ))
  skip_if_not(hears_interrupts, "R itself ignores interrupts here")
  result <- in_new_r({
    # Uninterrupted, this draw would hash over 20 TB.
    rng <- rng_new(strrep("s", 2^20), "sha256-wide")
    system(paste("(sleep 1; kill -INT", Sys.getpid(), ")"), wait = FALSE)
    outcome <- tryCatch(random_integers(1e8, 1, 9, rng), interrupt = function(e) "interrupted")
    system(paste("(sleep 1; kill -INT", Sys.getpid(), ")"), wait = FALSE)
    quick <- tryCatch(sample_int_unbiased(1e7, rng = rng), interrupt = function(e) "interrupted")
    list(outcome, quick, rng_position(rng), length(random_bytes(3, rng)))
  })
  expect_identical(result, list("interrupted", "interrupted", 0, 3L))
})

test_that("R's own errors pass through without Rust's panic text", {
  log <- withr::local_tempfile()
  message <- in_new_r(
    {
      rng <- rng_new(1)
      lockBinding("state", rng)
      tryCatch(random_bytes(1, rng), error = conditionMessage)
    },
    env = c(RUST_BACKTRACE = "1", LANGUAGE = "en"),
    stderr = log
  )
  expect_match(message, "locked binding")
  expect_identical(readLines(log), character())
})

test_that("the bindings survive gctorture()", {
  # Each allocation sweeps the heap, so use a new session's small one, and compile nothing.
  results <- in_new_r({
    compiler::enableJIT(0)
    own <- asNamespace("fairdraw")
    exercise <- function() {
      set.seed(1)
      rng <- rng_jump(rng_new("torture", "sha256"), 3)
      list(
        random_bytes(5, rng), random_uniform(2, rng), random_integers(3, -1e12, 5, rng),
        sample_int_unbiased(9, rng = rng), sample_int_unbiased(1e9, 3), rng_seed(rng_clone(rng)),
        sample_unbiased(letters, 3), random_normal(2, 1:2, rng = rng), random_normal(2),
        sample_pps(1:5, 2, rng = rng), own$rs_number_values(c("a", "a")),
        own$rs_from_json(own$rs_to_json(list(a = "x", b = list(1:2, NULL)))),
        own$rs_sample_consistent(c("a", "b"), 2, "seed", TRUE, 9),
        nchar(random_seed()), tryCatch(rng_jump(rng, 2^53), error = conditionMessage)
      )
    }
    plain <- exercise()
    gctorture(TRUE)
    tortured <- exercise()
    gctorture(FALSE)
    list(plain = plain, tortured = tortured)
  })
  expect_length(results$plain, 15)
  expect_identical(results$tortured, results$plain)
})
