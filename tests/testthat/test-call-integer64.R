# An integer64 keeps its bits in a double, and most of base R sees only those bits. So each call
# here is made with integer64s, and again with the same numbers as doubles or as text.
skip_if_not_installed("bit64")

as_64 <- function(x) {
  structure(bit64::as.integer64(c(x)), names = names(x), dim = dim(x))
}

# Results may keep the integer64s that they were given.
with_64_as <- function(x, convert) {
  if (inherits(x, "integer64")) {
    return(structure(convert(x), names = names(x), dim = dim(x), dimnames = dimnames(x)))
  }
  if (is.list(x)) {
    parts <- lapply(unclass(x), with_64_as, convert)
    attributes(parts) <- attributes(x)
    x <- parts
  }
  x
}

home <- environment()

# The value of a call, or that it was refused, with the class of each warning.
outcome <- function(call, convert = as.double, values = list()) {
  warnings <- character()
  note <- function(warning) {
    warnings <<- c(warnings, class(warning)[1L])
    invokeRestart("muffleWarning")
  }
  value <- withCallingHandlers(
    tryCatch(eval(call, values, home), fairdraw_error = function(e) "refused"),
    warning = note
  )
  if (inherits(value, "htest")) value$data.name <- NULL
  list(value = with_64_as(value, convert), warnings = warnings)
}

expect_same_outcome <- function(call, wide, plain, convert = as.double) {
  info <- paste(deparse1(call), "with", toString(format(wide[[1L]]), width = 200L))
  expected <- outcome(call, convert, plain)
  testthat::expect_identical(outcome(call, convert, wide), expected, info = info)
}

units <- data.frame(
  id = 1:12, y = c(1, 5, 2, 7, 3, 9, 4, 8, 2, 6, 1, 7), g = c("a", "b"), s = rep(1:3, each = 4)
)
units_file <- withr::local_tempfile(fileext = ".csv")
utils::write.csv(units, units_file, row.names = FALSE)
uniforms <- random_uniform(2000, "uniforms")
pairs <- sample_many(4, 2, 400, rng = "pairs")
orders <- sample_many(4, 4, 100, rng = "orders")
workbook <- system.file("extdata", "claims.xlsx", package = "fairdraw")

filled <- function(size, rng, ...) {
  reservoir <- reservoir_new(size, rng)
  for (chunk in list(...)) reservoir_add(reservoir, chunk)
  reservoir_sample(reservoir)
}

# The rows of a public draw, and whether its folder then verifies.
drawn_in_public <- function(frame, ..., seed = "20561843907712453098", then = NULL) {
  folder <- withr::local_tempfile()
  draw_plan(folder, frame, ...)
  list(draw_run(folder, seed, then), draw_verify(folder)$ok)
}

plan_of <- function(...) {
  draw_plan(withr::local_tempfile(), units, 2, ...)[c("dice", "round")]
}

# Each `n()` marks an argument that takes numbers.
calls <- expression(
  allocate_sample(units, "s", n(6), least = n(2)),
  allocate_sample(units, "s", fraction = n(1)),
  assign_arms(n(12), n(2), n(c(1, 2)), block_sizes = n(c(3, 6)), rng = n(1), balance = n(0)),
  assign_arms(units, n(c(10, 20)), n(c("20" = 2, "10" = 1)), rng = 1),
  attainable(n(c(50, 60)), n(5), n(32)),
  drawn_in_public(units, n(2), seed = n(123456), then = n(4)),
  drawn_in_public(units, places = n(c(open = 2)), id = "id"),
  drawn_in_public(units, 3, count = n(2)),
  plan_of(dice = n(20)),
  plan_of(beacon = n(1e9)),
  floor_bias(n(c(3, 5)), n(4)),
  has_full_period(n(5), n(3), n(16)),
  inclusion_probabilities(n(c(a = 1, b = 2, c = 9)), n(2)),
  permutation_test(n(c(1, 4, 2)), n(c(5, 9, 3)), times = n(99), mu = n(1), rng = n(1)),
  permutation_test(n(c(1, 4, 2)), n(c(5, 9, 3)), paired = n(1), exact = n(1)),
  permutation_test(n(matrix(1:6, 3)), n(matrix(c(9, 2:6), 3)), function(x, y) sum(x), rng = 1),
  permutation_test(y ~ s, units, times = 99, mu = n(0), subset = n(c(9, 1:8)), rng = 1),
  permutation_test(y ~ g, units, times = 99, subset = n(c(-1, -2)), rng = 1),
  permutation_test(units$y ~ n(units$s), times = 99, rng = 1),
  random_bytes(n(3), n(1)),
  random_exponential(n(2), n(c(2, 3)), n(1)),
  random_integers(n(3), n(-5), n(5), n(1)),
  random_normal(n(2), n(c(-2, 3)), n(2), n(1)),
  nchar(random_seed(n(1))),
  random_uniform(n(3), n(1)),
  filled(n(3), n(1), 1:5, 6:9),
  rng_seed(rng_classic("mt19937", n(c(1, 2)))),
  rng_position(rng_jump(rng_new(n(1)), n(40))),
  format(rng_lcg(n(5), n(3), n(16), n(1))),
  rng_seed(rng_stream(n(1), n(2))),
  sample_by(n(9), n(3), "floyd", n(2), rng = n(1)),
  sample_consistent(letters, n(3), n(1), n(1), n(12)),
  sample_frame(units, n(2), n(1), rng = n(1)),
  sample_frame(units, n(c(b = 1, a = 2)), strata = "g", rng = 1),
  sample_frame(units_file, 2, header = n(1), skip = n(c(0, 1)), rng = 1),
  sample_frame(workbook, 1, sheet = n(1), rng = 1),
  sample_int_unbiased(n(9), n(3), n(0), rng = n(1)),
  sample_int_unbiased(3, 2, prob = n(c(1, 2, 9)), rng = 1),
  sample_items(1:3, n(2), n(1), n(c(1, 2, 9)), n(1)),
  sample_lines(units_file, n(2), n(1), rng = n(1)),
  sample_lottery(units, n(2), "id", rng = n(1)),
  sample_manifest(units, n(3), n(2), n(1)),
  sample_many(n(3), n(2), n(2), n(1), n(c(1, 2, 9)), n(1)),
  sample_pps(n(c(1, 2, 3, 4)), n(2), times = n(2), rng = n(1)),
  sample_ratstats(n(50), n(3), n(7)),
  sample_rivest(n(50), n(3), n(7), n(0)),
  sample_unbiased(n(9), n(3), n(1), rng = n(1)),
  sample_unbiased(1:3, 2, prob = n(c(1, 2, 9)), rng = 1),
  spectral_test(n(5), n(16), n(2:3)),
  test_permutations(n(orders)),
  test_permutations(n(orders), "spearman"),
  test_sample_frequencies(n(pairs), n(4)),
  test_sample_frequencies(pairs, 4, "sprt", training = n(60)),
  test_uniforms(n(rep(0:1, 50))),
  test_uniforms(uniforms, "chisq", bins = n(3), dimension = n(2)),
  test_uniforms(uniforms, "range", dimension = n(2)),
  test_uniforms(uniforms, "order", dimension = n(3)),
  test_uniforms(uniforms, "gap", lower = n(0)),
  test_uniforms(uniforms, "gap", lower = 0.5, upper = n(1)),
  test_uniforms(uniforms, "serial", lag = n(2)),
  with_unbiased_rng(n(1), stats::runif(2))
)

# The call with `x` in its `k`th marked place, and the numbers that were there. NULL past the last.
marked_place <- function(call, k) {
  seen <- 0L
  numbers <- NULL
  unmark <- function(part) {
    if (!is.call(part) || identical(part[[1L]], quote(`function`))) {
      return(part)
    }
    if (!identical(part[[1L]], quote(n))) {
      return(as.call(lapply(part, unmark)))
    }
    seen <<- seen + 1L
    if (seen == k) numbers <<- eval(part[[2L]])
    if (seen == k) quote(x) else part[[2L]]
  }
  call <- unmark(call)
  if (!is.null(numbers)) list(call = call, numbers = numbers)
}

test_that("an integer64 argument does what the same double does", {
  for (call in calls) {
    k <- 0L
    while (!is.null(place <- marked_place(call, k <- k + 1L))) {
      plain <- place$numbers + 0
      usual <- outcome(place$call, values = list(x = plain))
      expect_false(identical(usual$value, "refused"), info = deparse1(call))
      for (first in c(plain[1L], -3, NA)) {
        plain[1L] <- first
        expect_same_outcome(place$call, list(x = as_64(plain)), list(x = plain))
      }
    }
  }
})

test_that("an integer64 just beyond 2^53 is not rounded into range", {
  beyond <- bit64::as.integer64("9007199254740993")
  for (call in expression(
    sample_int_unbiased(x, 1), sample_unbiased(x, 1), sample_many(x, 1, 1), sample_rivest(x, 1, 1),
    sample_by(x, 1, "floyd"), random_integers(1, 5, x), random_integers(1, -x, -5), floor_bias(x),
    rng_stream(1, x), rng_jump(rng_new(1), x), attainable(x, 1, 32), reservoir_new(x),
    permutation_test(c(x, x, x), c(x, x)), sample_manifest(data.frame(k = x), 1, "k", 1)
  )) {
    found <- outcome(call, values = list(x = beyond))
    expect_identical(found$value, "refused", info = deparse1(call))
  }
  expect_refused(sample_int_unbiased(beyond, 1), "not 9007199254740993")
  expect_identical(random_integers(1, beyond - 1L, beyond - 1L), 2^53)
})

# As bits, small negative numbers are all NaN, and NA is a zero.
label_sets <- list(
  c("3", "1", "2"), c("-1", "-2", "0"), c("0", NA, "-1"),
  c("9007199254740993", "9007199254740992", "-9223372036854775807")
)

test_that("integer64 strata and clusters do what their text does", {
  mixed <- c(1, 5, 9, 2, 6, 10, 3, 7, 11, 4, 8, 12)
  for (labels in label_sets) {
    plain <- transform(units, s = labels[s])
    wide <- transform(plain, s = bit64::as.integer64(s))
    sizes <- stats::setNames(1:3, labels)
    for (call in expression(
      allocate_sample(x, "s", 7, spread = "y"),
      allocate_sample(x, "g", 2, cluster = c("g", "s")),
      assign_arms(x, 2, strata = "s", block_sizes = 2, rng = 1),
      assign_arms(x, 2, cluster = "s", rng = 1),
      drawn_in_public(x, 2, strata = "s"),
      drawn_in_public(x, 2, cluster = "s", id = "s"),
      permutation_test(y ~ g | s, x, times = 99, rng = 1),
      permutation_test(y ~ g | s, x, times = 99, subset = mixed, rng = 1),
      permutation_test(y ~ g, x, strata = "s", times = 99, subset = -1, rng = 1),
      permutation_test(y ~ g | s, x, times = 99, na.action = na.omit, rng = 1),
      permutation_test(y ~ g | s, x, times = 99, na.action = na.fail, rng = 1),
      permutation_test(y ~ 1, x, cluster = s, times = 99, subset = mixed, rng = 1),
      sample_frame(x, sizes, strata = "s", rng = 1),
      sample_frame(x, 1, strata = c("g", "s"), rng = 1),
      sample_frame(x, 2, cluster = "s", rng = 1),
      sample_frame(x, 2, cluster = "s", id = "s", rng = 1),
      sample_frame(x, 4, strata = "s", allocation = "proportional", id = "id", rng = 1),
      sample_manifest(x, 3, "y", 1, "arlo", id = c("s", "id"))
    )) {
      given <- list(mixed = mixed, sizes = sizes)
      expect_same_outcome(call, c(list(x = wide), given), c(list(x = plain), given), as.character)
    }
  }
})

test_that("integer64 ids and items do what their text does", {
  for (labels in c(label_sets, list(c("-1", "5", "-1")))) {
    for (call in expression(
      sample_unbiased(x, rng = 1),
      sample_items(x, 5, TRUE, rng = 1),
      sample_items(cbind(a = x, b = rev(x)), 2, rng = 1),
      sample_items(data.frame(x), 2, rng = 1),
      sample_consistent(x, 2, "1"),
      sample_frame(data.frame(x), 2, rng = 1),
      sample_frame(data.frame(x), 2, id = "x", rng = 1),
      sample_lottery(data.frame(x), 2, "x", rng = 1),
      drawn_in_public(data.frame(x, y = 1), places = 2, id = "x"),
      assign_arms(6, x, rng = 1),
      filled(4, 1, x, x[0], rev(x), x),
      filled(4, 1, data.frame(x), data.frame(x = rev(x))),
      filled(4, 1, cbind(a = x, b = rev(x)), cbind(a = x, b = x)),
      rng_seed(rng_new(x[1])),
      rng_seed(rng_classic("pcg32", x[1]))
    )) {
      expect_same_outcome(call, list(x = as_64(labels)), list(x = labels), as.character)
    }
  }
})

test_that("an integer64 column of numbers does what the same doubles do", {
  for (first in c(1, 0, -3, NA, 3e9)) {
    plain <- transform(units, y = replace(y, 1L, first), yes = as.double(s == 1L))
    wide <- transform(plain, y = as_64(y), yes = as_64(yes))
    for (call in expression(
      allocate_sample(x, "s", 7, spread = "y"),
      drawn_in_public(x, 2, proportional_to = "y")[[1L]][c(".row", ".prob")],
      drawn_in_public(x, places = c(yes = 1), id = "id", priority = "y")[[1L]]$.row,
      permutation_test(y ~ g, x, times = 99, na.action = na.omit, interval = TRUE, rng = 1),
      permutation_test(cbind(y, yes) ~ g, x, function(x, y) sum(x), times = 99, rng = 1),
      permutation_test(Pair(y, yes) ~ 1, x, times = 99, rng = 1),
      permutation_test(x[1:6, 2:1], x[7:12, 2:1], function(x, y) mean(x$y), times = 99, rng = 1),
      permutation_test(id ~ yes, x, times = 99, rng = 1),
      sample_frame(x, 2, proportional_to = "y", rng = 1),
      sample_lottery(x, c(yes = 1, open = 2), "id", entries = "y", rng = 1),
      sample_lottery(x, 2, "id", priority = "y", rng = 1),
      sample_manifest(x, 3, "y", 1)
    )) {
      expect_same_outcome(call, list(x = wide), list(x = plain))
    }
  }
})

test_that("priorities that differ only beyond a double's digits are pointed out", {
  entrants <- data.frame(id = 1:3, time = bit64::as.integer64("1700000000000000000") + 3:1)
  expect_warning(sample_lottery(entrants, 1, "id", priority = "time"), "count as equal")
  folder <- withr::local_tempfile()
  plan <- function() draw_plan(folder, entrants, places = 1, id = "id", priority = "time")
  # bit64 has a warning of its own when the plan writes the numbers.
  expect_warning(suppressWarnings(plan(), classes = "simpleWarning"), "count as equal")
  entrants$time <- entrants$time[1L] + c(2e9, 0, 1e9)
  ranked <- expect_silent(sample_lottery(entrants, 1, "id", priority = "time"))
  expect_identical(ranked$id, c(2L, 3L, 1L))
})

test_that("survey gets the numbers of an integer64 column, or its digits if they are too many", {
  skip_if_not_installed("survey")
  long <- paste0("90071992547409", 81:92 + 5)
  wide <- transform(units, y = as_64(y - 3), long = as_64(long))
  drawn <- sample_frame(wide, 2, strata = "s", rng = 1)
  design <- as_svydesign(drawn)
  expect_equal(coef(survey::svytotal(~y, design)), c(y = 2 * sum(units$y[drawn$.row] - 3)))
  expect_identical(design$variables$long, long[drawn$.row])
})

test_that("stages are linked when their added columns come back as integer64", {
  skip_if_not_installed("survey")
  first <- sample_frame(units, 2, cluster = "s", rng = 1)
  widened <- function(x) transform(x, .row = as_64(.row), .draw = as_64(.draw))
  total <- function(frame, back) {
    second <- sample_frame(frame, 2, strata = "s", rng = 2)
    survey::svytotal(~y, as_svydesign(list(first, second), back(second)))
  }
  expect_identical(total(widened(first), widened), total(first, identity))
})

test_that("an integer64 that arrives without its package is still read as its number", {
  path <- withr::local_tempfile()
  saveRDS(as_64(c(-1, NA, 3)), path)
  read <- function(i) paste0("`oldClass<-`(.subset(readRDS(path), ", i, "), \"integer64\")")
  run <- function(text) {
    in_new_r(tryCatch(eval(str2lang(text)), fairdraw_error = class), text = text, path = path)
  }
  expect_identical(run(sprintf("random_integers(1, %1$s, %1$s)", read(1))), -1L)
  expect_identical(run(sprintf("rng_stream(1, %s)", read(2)))[1L], "fairdraw_error")
})
