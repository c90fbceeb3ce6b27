# The variables of a permutation test, as units to rearrange. The result has a `design`:
#
# * "signs": `data` are differences from `mu`, and `pair` holds the two sides if there are two.
# * "two", "groups" or "association": `data` move against `other`, within the `strata`.
#
# `x` and `y` are the data before `mu` was taken off. With `cluster`, which numbers each row's, it
# is the clusters that move, and `heads` are their first rows.

as_units_to_rearrange <- function(variables, mu, options, statistic) {
  units <- if (is.null(variables$predictor)) {
    sign_units(variables)
  } else {
    moving_units(variables, mu, options, statistic)
  }
  units[c("names", "omitted", "mu")] <- list(variables$names, variables$omitted, mu)
  if (!is.null(variables$cluster)) {
    units <- with_clusters(units, number_columns(variables$cluster, "cluster"))
  }
  shifted(units, mu)
}

sign_units <- function(variables) {
  if (!is.null(variables$strata)) {
    abort("`strata` make no difference to a test that changes signs. Leave them out.")
  }
  paired <- !is.null(variables$second)
  list(
    design = "signs", x = variables$response, y = variables$second, name = variables$name,
    title = paste(if (paired) "Paired" else "One-sample", "permutation test by sign flips")
  )
}

moving_units <- function(variables, mu, options, statistic) {
  x <- variables$response
  stratified <- !is.null(variables$strata)
  strata <- if (stratified) number_columns(variables$strata, "strata")$number else rep(1L, NROW(x))
  units <- read_predictor(variables, mu, options, statistic, strata)
  units[c("x", "strata")] <- list(x, strata)
  groups <- levels(units$other)
  units$design <- c("association", "two", "groups")[findInterval(length(groups), c(0, 2, 3))]
  title <- switch(units$design,
    two = "Two-sample permutation test",
    groups = paste0(length(groups), "-sample permutation test"),
    association = "Permutation test of association"
  )
  named <- units$design == "two" && variables$formula
  c(units, list(
    title = paste0(title, if (stratified) " within strata"), formula = variables$formula,
    name = paste0(variables$name, if (named) paste0(" (", toString(groups), ")")),
    by_means = !variables$formula && !stratified
  ))
}

# The groups that some named `columns` make together.
number_columns <- function(columns, arg) {
  columns <- unname(Map(as_groups, columns, names(columns)))
  inspect_groups(NULL, columns, arg)
  cross_groups(columns)
}

with_clusters <- function(units, clusters) {
  heads <- clusters$first
  check_shared <- function(values, ...) {
    strays <- which(values != values[heads][clusters$number])
    if (length(strays) > 0L) {
      abort("The cluster ", name_groups(clusters, clusters$number[strays[1L]]), ...)
    }
  }
  check_shared(
    units$strata, " spans strata. If each stratum numbers its own clusters, put the strata in ",
    "`cluster` too, as in `cluster = ~ stratum + cluster`."
  )
  check_shared(
    unclass(units$other), " has rows that differ in ", predictor_in_words(units), ", so it ",
    "cannot move whole. If units were assigned within it, it is a stratum. If each group numbers ",
    "its own clusters, put the group in `cluster` too."
  )
  units$title <- paste0(units$title, ", of ", digits(length(heads)), " whole clusters")
  c(units, list(cluster = clusters$number, heads = heads))
}

predictor_in_words <- function(units) {
  if (units$formula) paste0("`", units$names$predictor, "`") else "their sample"
}

# The `count`, `strata` and `other` of what moves, be it rows or clusters.
movers <- function(units) {
  if (is.null(units$cluster)) {
    return(list(count = NROW(units$x), strata = units$strata, other = units$other))
  }
  heads <- units$heads
  list(count = length(heads), strata = units$strata[heads], other = units$other[heads])
}

is_shift <- function(mu) {
  !identical(mu, 0) && !identical(mu, 0L)
}

# The units under the hypothesis that the shift is `mu`.
shifted <- function(units, mu) {
  x <- units$x
  if (units$design == "signs") {
    shift <- as_shift(mu, x)
    x <- bare_numbers(x)
    y <- if (!is.null(units$y)) bare_numbers(units$y, "y")
    first <- difference(x, shift)
    units$data <- if (is.null(y)) first else difference(first, y)
    units$pair <- if (!is.null(y)) list(first, y)
    units$sources <- list(x, y, shift)
  } else if (!is_shift(mu)) {
    units$data <- x
    units$sources <- NULL
  } else if (units$design == "two") {
    shift <- as_shift(mu, x) * (as.integer(units$other) == 1L)
    units$sources <- list(bare_numbers(x), shift)
    units$data <- difference(units$sources[[1L]], shift)
    if (!is.data.frame(x)) attributes(units$data) <- attributes(x)
  } else {
    abort("`mu` is the shift between two groups, so it cannot be used here.")
  }
  units
}
