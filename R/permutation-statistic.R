# A statistic that the user wrote, and what it is to be called on.

# The function `of_one` sample and `of_two` arguments, with the `extra` ones filled in.
as_statistic <- function(statistic, extra) {
  bind <- function(...) {
    list(of_one = function(x) statistic(x, ...), of_two = function(x, y) statistic(x, y, ...))
  }
  formals <- formals(args(statistic))
  formals <- formals[!names(formals) %in% names(extra)]
  required <- vapply(formals, identical, NA, substitute()) & names(formals) != "..."
  unnamed <- sum(!nzchar(names(extra) %||% character(length(extra))))
  c(
    do.call(bind, extra, quote = TRUE),
    list(needs_two = sum(required) - unnamed >= 2L, setting = second_setting(formals))
  )
}

# The name of a second argument that looks like a setting, such as mad()'s `center`.
second_setting <- function(formals) {
  name <- names(formals)[2L]
  if (length(formals) >= 2L && !any(names(formals)[1:2] == "...", name == "y") &&
    !is.null(formals[[2L]]) && !identical(formals[[2L]], substitute())) {
    name
  }
}

what_it_gets <- function(units) {
  names <- units$names
  if (units$design == "signs") {
    if (is.null(units$y)) "one sample" else if (units$both_sides) "the pairs" else "the differences"
  } else if (!is.null(units$passed)) {
    paste(names$response, "and", names$predictor, "as", class_in_words(units$passed))
  } else {
    samples <- paste(sample_names(units), collapse = ", then ")
    paste0("the two samples (", samples, if (!is.null(units$partners)) ", pair by pair", ")")
  }
}

sample_names <- function(units) {
  names <- units$names
  if (units$formula) {
    paste(names$predictor, "=", levels(units$other))
  } else {
    c(names$response, names$second)
  }
}

class_in_words <- function(x) {
  if (is.factor(x)) "a factor" else if (is.logical(x)) "TRUE or FALSE" else "numbers"
}

# Runs `code`, the first call of the statistic. If it fails, the likely cause is what it was given.
naming_statistic <- function(units, code) {
  gets <- function() c(" It gets ", what_it_gets(units), ".")
  explain <- function(why) abort("`statistic` failed on the data as they stand: ", why, ".", gets())
  withCallingHandlers(
    explaining_errors(code, explain),
    fairdraw_value = function(e) abort(conditionMessage(e), gets())
  )
}

# A statistic of two groups may be written for the two samples, or for the response and the groups,
# and given the wrong pair it often returns a number all the same. So it is tried on each reading.
reading_for <- function(statistic, readings, variables, strata, exact) {
  if (!variables$formula) {
    readings <- readings[1L]
  }
  fits <- fit_grades[["good"]]
  if (worth_trying(readings, variables$formula)) {
    fits <- vapply(readings, fit, 1, variables$response, statistic, strata)
  }
  reading <- readings[[which.max(fits)]]
  if (is.null(reading$passed) && max(fits) > fit_grades[["fails"]]) {
    check_two_samples(statistic, max(fits) == fit_grades[["ordered"]] && !exact)
  } else if (!is.null(reading$codes) && fits[2L] >= fit_grades[["infinite"]]) {
    name <- variables$names$predictor
    warn(
      "`statistic` could be written for the two samples, but it gets `", variables$names$response,
      "` and the numbers `", name, "`. For the two samples, use factor(", name, ")."
    )
  }
  if (is.null(reading$passed)) with_partners(
    reading, variables$response, statistic, strata
  ) else reading
}

# Strata with at most one unit of each group are pairs. A statistic may match the two samples off by
# position, so it gets the second in the order of the first, as its `partners`.
with_partners <- function(reading, x, statistic, strata) {
  first <- as.integer(reading$other) == 1L
  if (anyDuplicated(strata[first]) > 0L || anyDuplicated(strata[!first]) > 0L) {
    return(reading)
  }
  lone <- sum(tabulate(strata) == 1L)
  if (lone == 0L) {
    reading$partners <- which(!first)[match(strata[first], strata[!first])]
  } else if (fit(reading, x, statistic, rep(1L, length(strata))) == fit_grades[["ordered"]]) {
    abort(
      "`statistic` matches the two samples off by position, but in ", counted(lone, "pair"),
      " one side is missing. Leave those out whole, as `Pair(x, y) ~ 1` does with `na.omit`."
    )
  }
  reading
}

# Without a formula the samples are given. Only those of one length can be paired off by mistake.
worth_trying <- function(readings, formula) {
  if (formula) length(readings) > 1L else diff(tabulate(readings[[1L]]$other)) == 0L
}

check_two_samples <- function(statistic, uses_order) {
  if (!is.null(statistic$setting)) {
    warn(
      "`statistic` gets the second sample as its `", statistic$setting, "`. If it is a statistic ",
      "of one sample, compare the two, as in `function(x, y) median(x) - median(y)`."
    )
  } else if (uses_order) {
    warn(
      "`statistic` depends on the order within each sample, but the test pools the samples and ",
      "deals them out afresh. For pairs use `paired`, and for association a formula `y ~ x`."
    )
  }
}

# A good statistic changes when the groups do, and not with the order within them.
fit_grades <- c(fails = 0, constant = 1, ordered = 2, infinite = 3, good = 4)

fit <- function(reading, x, statistic, strata) {
  units <- c(reading, list(x = x))
  seed <- get_random_seed()
  on.exit(set_random_seed(seed))
  apply <- applier(units, statistic$of_two)
  quietly <- function(i) suppressMessages(suppressWarnings(apply(list(units$x, units$passed), i)))
  unmoved <- seq_along(strata)
  first <- tryCatch(quietly(unmoved), error = function(e) NULL)
  value <- function(i) tryCatch(statistic_value(quietly(i), first), error = function(e) NA_real_)
  observed <- value(unmoved)
  if (is.na(observed)) {
    return(fit_grades[["fails"]])
  }
  # Nothing can be learnt of one that is random or infinite.
  if (!identical(observed, as.double(first)) || is.infinite(observed)) {
    return(fit_grades[[if (is.infinite(observed)) "infinite" else "good"]])
  }
  change <- function(orders) abs(vapply(orders, value, 1) - observed)
  regrouped <- change(regroupings(units$x, units$other))
  noise <- 1e-12 * abs(observed)
  if (isTRUE(all(regrouped <= noise))) {
    return(fit_grades[["constant"]])
  }
  noise <- max(noise, 1e-6 * regrouped[is.finite(regrouped)])
  orderless <- isTRUE(all(change(reorderings(strata, units$other)) <= noise))
  fit_grades[[if (orderless) "good" else "ordered"]]
}

# A few fixed rearrangements, with the two that part the groups most.
regroupings <- function(x, other) {
  count <- length(other)
  rng <- rng_new("regroupings")
  orders <- lapply(1:4, function(i) sample_int_unbiased(count, rng = rng))
  if (is.null(dim(x)) && is_measured(x)) {
    places <- rank(as.double(other), ties.method = "first")
    orders <- c(orders, list(order(x)[places], rev(order(x))[places]))
  }
  orders
}

# Two rearrangements that leave each unit in its stratum and group.
reorderings <- function(strata, other) {
  cell <- cross_groups(lapply(list(strata, other), as_groups, "group"))$number
  place <- order(strata, other)
  cells <- unname(split(place, match(cell, unique(cell[place]))[place]))
  odd <- seq_along(cells) %% 2L == 1L
  turned <- replace(cells, odd, lapply(cells[odd], function(i) c(i[-1L], i[1L])))
  lapply(list(turned, lapply(cells, rev)), function(moved) replace(place, place, unlist(moved)))
}
