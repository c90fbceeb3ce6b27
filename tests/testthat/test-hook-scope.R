moved_by <- function(run) {
  rng <- rng_new("scope")
  run(function(code) with_unbiased_rng(rng, code))
  rng_position(rng) / 8
}

test_that("the generator moves when the code succeeds, whatever it signalled", {
  resumed <- expression(
    tryCatch(stop("no fit"), error = message), tryCatch(stop("no fit"), error = warning),
    try(stop("no fit"), silent = TRUE), message("hello"), warning("careful"), as.integer("x"),
    signalCondition(simpleCondition("ignored"))
  )
  muffle <- function(e) lapply(c("muffleMessage", "muffleWarning"), tryInvokeRestart)
  for (signal in resumed) {
    finishes <- function(scope) scope(c(runif(2), eval(signal)))
    returns <- function(scope) scope(c(runif(2), eval(signal), return(runif(1))))
    moved <- withCallingHandlers(c(moved_by(finishes), moved_by(returns)), condition = muffle)
    expect_identical(moved, c(2, 3), label = deparse(signal))
  }
})

test_that("the generator stays when any condition stops the code", {
  stopping <- expression(
    stop("no"), stop(errorCondition("no")), warning("no"), message("no"), log("a"), sqrt(-1),
    signalCondition(structure(list(), class = c("interrupt", "condition")))
  )
  for (signal in stopping) {
    caught <- function(scope) tryCatch(scope(c(runif(2), eval(signal))), condition = identity)
    expect_identical(moved_by(caught), 0, label = deparse(signal))
  }
})

test_that("reseeding inside a scope is pointed out, unless it is undone", {
  expect_warning(with_unbiased_rng(rng_new("a"), set.seed(1)), "repeat", class = "fairdraw_warning")
  expect_warning(with_unbiased_rng(rng_new(1), c(set.seed(1), runif(1))), "repeat")
  expect_warning(with_unbiased_rng(rng_new(1), RNGkind("Knuth-TAOCP")), "repeat")
  expect_silent(with_unbiased_rng("a", set.seed(1)))
  undone <- function(scope) scope(c(runif(1), withr::with_seed(1, runif(5)), runif(1)))
  expect_identical(expect_silent(moved_by(undone)), 2)
})

test_that("a scope in a callback from C leaves that code's stream as it was", {
  visits <- function(inside) {
    seen <- NULL
    cost <- function(p) {
      seen <<- c(seen, p)
      inside()
      sum(p^2)
    }
    optim(c(1, 1), cost, method = "SANN", control = list(maxit = 8))
    c(seen, runif(1))
  }
  scope <- function() with_unbiased_rng("inner", rnorm(1))
  expect_identical(withr::with_seed(1, visits(scope)), withr::with_seed(1, visits(list)))
  expect_identical(with_unbiased_rng(1, visits(scope)), with_unbiased_rng(1, visits(list)))
})

test_that("a scope does not switch on the hook of a loaded workspace", {
  result <- in_new_r(saved = with_unbiased_rng("a", .Random.seed), {
    assign(".Random.seed", saved, globalenv())
    before <- rng_status()
    with_unbiased_rng("b", runif(1))
    same <- identical(rng_status(), before) && identical(.Random.seed, saved)
    suppressWarnings(set.seed(1))
    list(before[c("active", "provider")], same, runif(1))
  })
  twister <- withr::with_seed(1, runif(1), .rng_kind = "Mersenne-Twister")
  expect_identical(result, list(list(active = FALSE, provider = "R"), TRUE, twister))
})

test_that("local_unbiased_rng() lasts until its function or block ends", {
  set.seed(1)
  before <- get_random_seed()
  expected <- random_uniform(4, rng_new("outer", "sha256"))
  helper <- function(envir) local_unbiased_rng("outer", "sha256", envir)
  inner <- function() {
    local_unbiased_rng("inner")
    local_unbiased_rng("innermost")
    stop(runif(1))
  }
  outer <- function() {
    helper(environment())
    first <- runif(2)
    try(inner(), silent = TRUE)
    c(first, runif(2))
  }
  expect_identical(outer(), expected)
  in_block <- local({
    local_unbiased_rng("outer", "sha256")
    runif(4)
  })
  expect_identical(in_block, expected)
  expect_identical(get_random_seed(), before)
})

test_that("local_unbiased_rng() and withr undo their changes in reverse order", {
  skip_if_not_installed("withr")
  set.seed(1)
  before <- get_random_seed()
  steps <- expression(local_unbiased_rng(2), withr::local_seed(3))
  for (order in list(1:2, 2:1)) {
    as.function(list(as.call(c(quote(`{`), as.list(steps[order])))))()
    expect_identical(get_random_seed(), before)
  }
})

test_that("local_unbiased_rng() moves a generator if its function succeeds", {
  rng <- rng_new("local")
  run <- function(last) {
    local_unbiased_rng(rng)
    runif(2)
    last
  }
  expect_error(run(stop("no")), "no")
  expect_identical(rng_position(rng), 0)
  run(NULL)
  expect_identical(rng_position(rng), 16)
  local({
    local_unbiased_rng(rng)
    runif(1)
  })
  expect_identical(rng_position(rng), 24)
})

test_that("local_unbiased_rng() refuses a scope that would end at once, or never", {
  kinds <- RNGkind()
  script <- "local_unbiased_rng(1); runif(1)"
  expect_refused(source(exprs = parse(text = script), local = TRUE), "use_unbiased_rng")
  for (envir in list(globalenv(), new.env(), 1)) {
    expect_refused(local_unbiased_rng(1, .local_envir = envir), "running function")
  }
  expect_refused(local_unbiased_rng(), "`seed` is missing")
  expect_identical(RNGkind(), kinds)
})
