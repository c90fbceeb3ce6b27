# The design for a statistic that the user wrote.

custom_design <- function(units, layout, statistic, exact) {
  signs <- units$design == "signs"
  paired <- !is.null(units$pair) && statistic$needs_two
  call <- if (signs && !paired) statistic$of_one else statistic$of_two
  data <- list(units$data, units$passed)
  if (paired) {
    data <- list(do.call(pool, units$pair), NULL)
  }
  count <- layout$scheme$units
  unmoved <- if (signs) rep(1L, count) else seq_len(count)
  apply <- if (signs) sign_applier(units, call, paired) else applier(units, call)
  own <- naming_statistic(units, in_one_unit(apply, data, unmoved))
  at_rest <- function(data) own$value(data, unmoved)
  tolerance <- lazy_tolerance(own$observed, own$data, if (!paired) units$sources, at_rest)
  value <- function(i) own$value(own$data, i)
  if (exact && !signs && is.null(units$cluster)) {
    check_orderless(value, units, own$observed, tolerance)
  }
  c(layout, list(
    measure = batch_measure(value, count, layout$place), observed = own$observed,
    reported = c(T = own$observed), tolerance = tolerance
  ))
}

# `apply(data, i)` is the statistic for one rearrangement. This gives the `observed` number, and a
# `value(data, i)` that is always in its unit, with the `data` to call that on.
in_one_unit <- function(apply, data, unmoved) {
  first <- apply(data, unmoved)
  observed <- statistic_value(first, first)
  seconds <- if (inherits(data[[1L]], "POSIXct") && !is.object(first)) {
    list(as.double(data[[1L]]), data[[2L]])
  }
  factor <- if (!is.null(seconds)) seconds_factor(observed, function() apply(seconds, unmoved))
  if (!isTRUE(factor > 0)) {
    value <- function(data, i) statistic_value(apply(data, i), first)
    return(list(data = data, value = value, observed = observed))
  }
  value <- function(data, i) statistic_value(apply(data, i), first) / factor
  list(data = seconds, value = value, observed = value(seconds, unmoved))
}

# The core lists units in the order of `place`, and the statistic gets them in their own.
batch_measure <- function(value, count, place) {
  back <- if (!is.null(place)) order(place)
  function(batch) {
    batch <- matrix(if (is.null(place)) batch else place[batch], count)
    if (!is.null(place)) batch <- batch[back, , drop = FALSE]
    vapply(seq_len(ncol(batch)), function(j) value(batch[, j]), 1)
  }
}

sign_applier <- function(units, call, paired) {
  count <- NROW(units$data)
  take <- taker(units$data)
  side <- function(data, second) take(data[[1L]], seq_len(count) + count * second)
  apply <- if (paired) {
    function(data, i) call(side(data, 1L - i), side(data, i))
  } else {
    function(data, i) call(data[[1L]] * (2L * i - 1L))
  }
  if (is.null(units$cluster)) apply else function(data, i) apply(data, i[units$cluster])
}

# The statistic gets the response and what is `passed` with it, or else the two samples.
applier <- function(units, call) {
  take <- taker(units$x)
  first <- which(as.integer(units$other) == 1L)
  second <- units$partners %||% -first
  if (is.null(units$cluster)) {
    return(if (is.null(units$passed)) {
      function(data, i) call(take(data[[1L]], i[first]), take(data[[1L]], i[second]))
    } else {
      function(data, i) call(take(data[[1L]], i), data[[2L]])
    })
  }
  # Clusters differ in size, so the responses stay and each row takes another's group.
  function(data, i) {
    from <- replace(i, i, units$heads)[units$cluster]
    if (!is.null(units$passed)) {
      return(call(data[[1L]], data[[2L]][from]))
    }
    in_first <- as.integer(units$other)[from] == 1L
    call(take(data[[1L]], which(in_first)), take(data[[1L]], which(!in_first)))
  }
}

taker <- function(data) {
  if (is.null(dim(data))) `[` else subset_items
}

# A duration is read in the units of the `first`, since R chooses them by its size.
statistic_value <- function(value, first) {
  if (length(value) != 1L || !is.numeric(unclass(value)) && !is.logical(value) || is.na(value)) {
    abort(
      "`statistic` must give one number for every rearrangement, but gave ", describe(value),
      ". If the data hold NA, remove them, as `na.action = na.omit` does.", class = "fairdraw_value"
    )
  }
  if (inherits(first, "difftime") && inherits(value, "difftime")) {
    units(value) <- units(first)
  }
  as.double(value)
}

# as.numeric() of a difference of times is in whichever unit R chose for it. If a statistic gives
# the same from plain seconds, this is its unit in seconds, and otherwise NA.
seconds_factor <- function(observed, from_seconds) {
  plain <- tryCatch(as.double(from_seconds()), error = function(e) NA, warning = function(w) NA)
  factors <- c(1, 60, 3600, 86400, 604800)
  factors[abs(factors * observed - plain[1L]) <= 1e-9 * abs(plain[1L])][1L]
}

# Listing visits each group's units in one order only.
check_orderless <- function(value, units, observed, tolerance) {
  for (i in reorderings(units$strata, units$other)) {
    other <- value(i)
    if (other != observed && abs(other - observed) > max(tolerance(other), 1e-9 * abs(observed))) {
      abort(
        "`statistic` depends on the order within a group, which `exact` does not vary. Leave out ",
        "`exact`. For pairs, use `paired`, or a formula with a number on its right."
      )
    }
  }
}
