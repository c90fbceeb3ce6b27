# Each of these could crash R or needs a fresh one, so each has a process of its own.

test_that("loading the package changes nothing", {
  result <- in_new_r(attach = FALSE, {
    kinds <- RNGkind()
    fairdraw::rng_status()
    c(identical(RNGkind(), kinds), !exists(".Random.seed"), !is.loaded("user_unif_rand"))
  })
  expect_identical(result, rep(TRUE, 3))
})

test_that("the absence of .Random.seed comes back, with the kinds", {
  result <- in_new_r({
    suppressWarnings(RNGkind("Super-Duper", "Box-Muller", "Rounding"))
    rm(".Random.seed", envir = globalenv())
    with_unbiased_rng(1, runif(1))
    use_unbiased_rng(1)
    restore_rng()
    list(exists(".Random.seed"), RNGkind()[1:3])
  })
  expect_identical(result, list(FALSE, c("Super-Duper", "Box-Muller", "Rounding")))
})

test_that("a saved state continues in a new process once the hook is on", {
  saved <- with_unbiased_rng("saved", kind = "sha256-wide", list(runif(3), .Random.seed, runif(3)))
  result <- in_new_r(state = saved[[2]], {
    assign(".Random.seed", state, globalenv())
    notes <- rng_status()$notes
    kept <- identical(.Random.seed, state)
    use_unbiased_rng()
    assign(".Random.seed", state, globalenv())
    list(notes, kept, runif(3))
  })
  expect_match(result[[1]], "No loaded library")
  expect_identical(result[-1], list(TRUE, saved[[3]]))
})

test_that("garbage in .Random.seed is an error that the user can recover from", {
  result <- in_new_r({
    use_unbiased_rng("good")
    good <- .Random.seed
    draw <- function(state, from) {
      assign(".Random.seed", state, globalenv())
      tryCatch(from(1), fairdraw_error = conditionMessage)
    }
    garbage <- c(
      lapply(c(2, 4:9, 11, 12, 500), function(i) replace(good, i, NA)),
      lapply(c(0L, -1L, NA), function(word) c(good[1], rep(word, 522))),
      lapply(1:50, function(i) c(good[1], random_integers(522, -2^31 + 1, 2^31 - 1, i)))
    )
    damaged <- unlist(lapply(garbage, function(x) list(draw(x, runif), draw(x, random_uniform))))
    notes <- rng_status()$notes
    newer <- draw(replace(good, 3, 2L), sample)
    for (state in list(good[1], good[1:9], c(good, 1L), "text", NA, NULL, integer(), -5L)) {
      suppressWarnings(try(draw(state, runif), silent = TRUE))
      suppressWarnings(try(draw(state, random_uniform), silent = TRUE))
      use_unbiased_rng(1)
    }
    draw(garbage[[1]], runif)
    set.seed(42)
    reseeded <- runif(1)
    draw(garbage[[1]], runif)
    restore_rng()
    list(damaged, notes, newer, reseeded, RNGkind()[1])
  })
  expect_match(result[[1]], "`.Random.seed` is damaged")
  expect_match(result[[2]], "damaged")
  expect_match(result[[3]], "newer fairdraw")
  expect_identical(result[4:5], list(random_uniform(1, 42), "Mersenne-Twister"))
})

test_that("unloading the package restores R's generator", {
  result <- in_new_r({
    set.seed(1)
    use_unbiased_rng(2)
    stale <- .Random.seed
    unloadNamespace("fairdraw")
    restored <- runif(2)
    assign(".Random.seed", stale, globalenv())
    refusal <- tryCatch(runif(1), fairdraw_error = conditionMessage)
    list(restored, refusal, fairdraw::with_unbiased_rng(3, runif(1)))
  })
  expect_identical(result[[1]], withr::with_seed(1, runif(2), .rng_kind = "Mersenne-Twister"))
  expect_match(result[[2]], "hook, which is off")
  expect_identical(result[[3]], random_uniform(1, 3))
})

test_that("unloading the libraries under the hook does not crash R", {
  result <- in_new_r({
    use_unbiased_rng(2)
    for (dll in getLoadedDLLs()[c("fairdrawhook", "fairdraw")]) dyn.unload(dll[["path"]])
    runif(2)
  })
  expect_identical(result, random_uniform(2, 2))
})

test_that("forked children take their seeds from the system", {
  skip_on_os("windows")
  children <- in_new_r({
    use_unbiased_rng(1, "sha256")
    child <- function(i) {
      # This loads and stores the state without drawing, as every Rcpp export does.
      if (i > 4) sample.int(1, 0)
      drawn <- if (i %% 2 == 0) runif(1) else random_uniform(1)
      c(list(drawn = drawn), rng_status())
    }
    parallel::mclapply(1:8, child, mc.cores = 2, mc.preschedule = FALSE)
  })
  expect_length(unique(lapply(children, `[[`, "drawn")), 8)
  for (child in children) {
    expect_match(child$seed, "^[0-9]{78}$")
    expect_identical(child$drawn, random_uniform(1, rng_new(child$seed, "sha256")))
  }
})

test_that("the hook survives gctorture()", {
  result <- in_new_r({
    use_unbiased_rng(1)
    gctorture(TRUE)
    set.seed(2)
    drawn <- c(runif(1), random_uniform(1), fairdraw:::rs_hook_info()$position)
    gctorture(FALSE)
    drawn
  })
  expect_identical(result, c(random_uniform(2, 2), 16))
})

test_that("an active binding gives the draws of a plain one, and stays in place", {
  run <- function(active) {
    in_new_r(active = active, {
      # Each reading gives a copy. One that is `shared` may not be written into.
      bind <- function(name, holder, shared = FALSE) {
        value <- holder[[name]]
        kept <- NULL
        read <- function() if (shared) (kept <<- rep(list(value[]), 2L))[[1L]] else value[]
        rm(list = name, envir = holder)
        makeActiveBinding(name, function(new) if (missing(new)) read() else value <<- new, holder)
      }
      # A recent R stores its own state into a copy that is not shared, and so loses it.
      set.seed(1)
      bind(".Random.seed", globalenv())
      r_loses_state <- runif(1) == runif(1)
      rm(".Random.seed", envir = globalenv())
      set.seed(1)
      sample_unbiased(9)
      rng <- rng_new(1)
      if (active) c(bind(".Random.seed", globalenv(), r_loses_state), bind("state", rng))
      draws <- function() c(replicate(3, sample_unbiased(1e9, 1)), runif(1))
      drawn <- c(draws(), replicate(3, random_uniform(1, rng)), rng_status()$active)
      try(sample_int_unbiased(1e15), silent = TRUE)
      drawn <- c(drawn, with_unbiased_rng("a", draws()), draws())
      list(drawn, bindingIsActive(".Random.seed", globalenv()))
    })
  }
  expect_identical(run(TRUE), list(run(FALSE)[[1]], TRUE))
})
