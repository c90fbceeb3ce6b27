# How a permutation test rearranges its units and measures the result. A design has:
#
# * `scheme`, for src/rust/src/core/permutation.rs, and the first `labels` for listing.
# * `measure(batch)`, the statistics of a batch from there.
# * The `observed` statistic, the one `reported`, and `tolerance(values)` for ties.
# * `centred`, if that is known to be so.

permutation_design <- function(units, layout, statistic, exact) {
  statistic <- statistic %||% infinite_default(units)
  if (is.null(statistic)) {
    default_design(units, layout)
  } else {
    custom_design(units, layout, statistic, exact)
  }
}

# The `place` of each unit in the core's list. The layout is `stuck` if nothing can move.
lay_out <- function(units) {
  moving <- movers(units)
  if (units$design == "signs") {
    return(list(scheme = list(units = moving$count), labels = integer(moving$count), stuck = FALSE))
  }
  # Each stratum's units lie together, group by group.
  labels <- if (is.factor(moving$other)) {
    as.integer(moving$other)
  } else {
    rank(moving$other, ties.method = "min")
  }
  place <- order(moving$strata, labels)
  labels <- labels[place]
  sizes <- tabulate(moving$strata)
  ends <- cumsum(sizes)
  list(
    scheme = list(units = moving$count, strata = sizes), labels = labels, place = place,
    stuck = all(labels[ends] == labels[ends - sizes + 1L])
  )
}

warn_of_stuck <- function(units) {
  stratified <- max(units$strata) > 1L
  warn(
    "Nothing can be rearranged, because no two units", if (stratified) " of one stratum",
    " differ in ", predictor_in_words(units), ". So the P-value is 1 whatever the data.",
    if (stratified) " If the strata were assigned whole, give them as `cluster` instead."
  )
}

# The core takes only finite numbers, but means of infinite ones can be compared.
infinite_default <- function(units) {
  data <- bare_numbers(units$data, if (isTRUE(units$formula)) units$names$response else "x")
  if (NCOL(data) > 1L || is.data.frame(data)) {
    abort("There is no default statistic for the rows of a matrix or data frame. Give `statistic`.")
  }
  if (all(is.finite(data)) && all(is.finite(units$other))) {
    return(NULL)
  }
  if (anyNA(data) || units$design != "signs" && !isTRUE(units$by_means)) {
    abort(
      "The data hold NA or infinite values, which the default statistic cannot use, so remove ",
      "them. `na.action = na.omit` leaves out the units with NA."
    )
  }
  as_statistic(if (units$design == "signs") mean else function(x, y) mean(x) - mean(y), list())
}

count_rearrangements <- function(units) {
  moving <- movers(units)
  count <- moving$count
  log_count <- if (units$design == "signs") {
    count * log(2)
  } else {
    cells <- cross_groups(lapply(list(moving$strata, moving$other), as_groups, "group"))
    sum(lfactorial(tabulate(moving$strata))) - sum(lfactorial(tabulate(cells$number)))
  }
  times <- round(exp(log_count))
  if (times > 1e7 || times * count > 2e9) {
    shown <- if (times < 1e15) digits(times) else sprintf("about 10^%.0f", log_count / log(10))
    abort(
      "`exact` would list ", shown, " rearrangements of ", count, " units, which is too many. The ",
      "limits are 10^7, and 2 * 10^9 for the product. Leave out `exact` to draw `times` of them."
    )
  }
  times
}

# A function that gives the statistic for so many more rearrangements: listed, if `rng` is NULL.
rearranger <- function(design, rng) {
  labels <- design$labels
  function(times) {
    if (!is.null(rng)) {
      return(design$measure(checked(rs_draw_rearrangements(design$scheme, times, rng))))
    }
    listed <- checked(rs_list_rearrangements(design$scheme, times, labels))
    labels <<- listed$labels
    design$measure(listed$batch)
  }
}
