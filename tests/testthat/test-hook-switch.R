# Each test leaves R's generator as it found it.
local_hook <- function(seed, kind = "aes", frame = parent.frame()) {
  use_unbiased_rng(seed, kind)
  withr::defer(restore_rng(), frame)
}

assign_seed <- function(state) assign(".Random.seed", state, globalenv())

for (kind in c("aes", "sha256", "sha256-wide")) {
  test_that(paste("R's uniforms are the", kind, "stream, which the samplers share"), {
    local_hook("Zo\u00eb", kind)
    rng <- rng_new("Zo\u00eb", kind)
    expect_identical(runif(5000), random_uniform(5000, rng))
    expect_identical(random_bytes(3), random_bytes(3, rng))
    expect_identical(runif(2), random_uniform(2, rng))
    expect_identical(sample_unbiased(50), sample_unbiased(50, rng = rng))
    expect_identical(runif(1), random_uniform(1, rng))
    expect_identical(
      unclass(rng_status())[1:5],
      list(
        active = TRUE, provider = "fairdraw", kind = kind, seed = "Zo\u00eb",
        position = rng_position(rng)
      )
    )
    for (seed in c(42, 0, -3, 2^31 - 1, -2^31 + 1)) {
      set.seed(seed)
      expect_identical(runif(3), random_uniform(3, rng_new(seed, kind)))
    }
  })
}

test_that("R's integers come by mask-and-reject even if the script chose Rounding", {
  withr::local_preserve_seed()
  suppressWarnings(RNGkind(sample.kind = "Rounding"))
  withr::defer(RNGkind(sample.kind = "Rejection"))
  expect_output(print(rng_status()), "Note: sample.kind is \"Rounding\"")
  candidates <- floor(65536 * random_uniform(100, "bits")) %% 1024
  expect_equal(
    with_unbiased_rng("bits", sample(600, 20, TRUE)),
    1 + candidates[candidates < 600][1:20]
  )
  expect_identical(RNGkind()[3], "Rounding")
  status <- with_unbiased_rng(1, {
    suppressWarnings(RNGkind(sample.kind = "Rounding"))
    rng_status()
  })
  expect_true(status$active)
  expect_match(status$notes, "Rounding")
})

test_that("a seed from the system is shown, and long seeds work up to the limit", {
  local_hook(NULL)
  seed <- rng_status()$seed
  expect_match(seed, "^[0-9]{78}$")
  expect_output(print(rng_status()), seed)
  expect_identical(runif(2), random_uniform(2, seed))
  set.seed(NULL)
  expect_match(rng_status()$seed, "^[0-9]{78}$")
  rm(".Random.seed", envir = globalenv())
  set.seed(3)
  expect_identical(runif(2), random_uniform(2, 3))
  long <- strrep("7", 2048)
  use_unbiased_rng(long, "sha256-wide")
  before <- .Random.seed
  expect_refused(use_unbiased_rng(paste0(long, "7")), "limit is 2048")
  expect_refused(use_unbiased_rng(1, "cryptorandom"), "`kind`")
  expect_identical(.Random.seed, before)
  expect_identical(runif(2), random_uniform(2, rng_new(long, "sha256-wide")))
})

test_that("a saved state replays after a change of seed or kind", {
  local_hook("first", "sha256")
  runif(3)
  saved <- .Random.seed
  expected <- rnorm(700)
  for (change in expression(NULL, set.seed(1), use_unbiased_rng("other"), RNGkind("Knuth-TAOCP"))) {
    eval(change)
    runif(3)
    assign_seed(saved)
    expect_identical(rnorm(700), expected)
  }
  use_unbiased_rng("other")
  assign_seed(saved)
  set.seed(5)
  expect_identical(runif(1), random_uniform(1, rng_new(5, "sha256")))
})

test_that("selecting the hook's generator again keeps its seed and position", {
  local_hook("07418552931086739442", "sha256")
  runif(3)
  before <- .Random.seed
  expect_silent(RNGkind("user-supplied"))
  do.call(RNGkind, as.list(RNGkind()))
  expect_identical(.Random.seed, before)
})

test_that("two streams at the same position are told apart", {
  local_hook("a")
  runif(1)
  a <- .Random.seed
  use_unbiased_rng("b")
  runif(1)
  assign_seed(a)
  expect_identical(runif(1), random_uniform(2, "a")[2])
})

test_that("withr, simulate() and boot replay", {
  local_hook("a seed longer than any that set.seed() can give", "sha256")
  rng <- rng_new(rng_status()$seed, "sha256")
  expect_identical(withr::with_seed(9, runif(2)), random_uniform(2, rng_new(9, "sha256")))
  withr::with_preserve_seed(use_unbiased_rng("other"))
  fit <- lm(dist ~ speed, cars)
  expect_identical(simulate(fit, seed = 3), simulate(fit, seed = 3))
  expect_identical(runif(2), random_uniform(2, rng))

  first <- simulate(fit)
  assign_seed(attr(first, "seed"))
  expect_identical(simulate(fit), first)

  skip_if_not_installed("boot")
  run <- boot::boot(precip, function(x, i) mean(x[i]), 20)
  means <- function() apply(boot::boot.array(run, TRUE), 1, function(i) mean(precip[i]))
  use_unbiased_rng("other")
  expect_identical(means(), run$t[, 1])
  restore_rng()
  runif(1)
  expect_identical(means(), run$t[, 1])
})

test_that("the previous kinds and state come back", {
  withr::local_seed(1, .rng_kind = "L'Ecuyer-CMRG", .rng_normal_kind = "Ahrens-Dieter")
  withr::defer(RNGkind("default", "default"))
  state <- function() list(RNGkind(), .Random.seed, dyn.load)
  before <- state()
  use_unbiased_rng(1)
  use_unbiased_rng(2, "sha256")
  restore_rng()
  expect_identical(state(), before)
  restore_rng()
  expect_error(with_unbiased_rng(1, stop("inside")), "inside")
  with_unbiased_rng(1, restore_rng())
  with_unbiased_rng(1, use_unbiased_rng(2))
  nested <- with_unbiased_rng(1, c(runif(1), with_unbiased_rng(2, runif(1)), runif(1)))
  expect_identical(nested, c(random_uniform(2, 1), random_uniform(1, 2))[c(1, 3, 2)])
  expect_identical(state(), before)
  expect_invisible(with_unbiased_rng(1, invisible(1)))
})

test_that("leaving the hook by RNGkind() is noticed, and makes a new state to go back to", {
  local_hook(1)
  set.seed(2, "Mersenne-Twister")
  before <- .Random.seed
  expect_false(rng_status()$active)
  expect_match(rng_status()$notes, "since moved")
  use_unbiased_rng(3)
  restore_rng()
  expect_identical(.Random.seed, before)
})

test_that("with_unbiased_rng() draws from a generator and moves it on", {
  rng <- rng_jump(rng_new("g", "sha256"), 5)
  expected <- random_uniform(4, rng_clone(rng))
  expect_identical(with_unbiased_rng(rng, runif(2)), expected[1:2])
  expect_error(with_unbiased_rng(rng, stop(runif(1))))
  expect_identical(random_uniform(2, rng), expected[3:4])
  leaves_early <- function() with_unbiased_rng(rng, return(runif(1)))
  leaves_early()
  expect_identical(rng_position(rng), 5 + 5 * 8)
  expect_refused(with_unbiased_rng(rng, 1, "aes"), "`kind` must be left out")
  expect_warning(with_unbiased_rng(rng, runif(1) + random_uniform(1, rng)), "twice")
})

test_that("a failed draw does not move the hook", {
  local_hook(1)
  expect_refused(sample_int_unbiased(1e15), "Cannot allocate")
  expect_identical(runif(1), random_uniform(1, 1))
})
