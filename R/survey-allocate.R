#' Work out each stratum's sample size
#'
#' Gives sizes for [sample_frame()] or [draw_plan()], and draws nothing. No stratum gets more than
#' it has, or fewer than `least` unless it has fewer.
#'
#' * `fraction` takes that share of each stratum, rounded up. It is read as the decimal typed, so
#'   7% of 100 is 7, although `ceiling(0.07 * 100)` is 8.
#' * `size` is the total. It is split into the whole numbers *n* that minimise the sum of
#'   \eqn{N^2 S^2 / n}, and so the variance of an estimated total. *N* is a stratum's number of
#'   units, and *S* is the standard deviation of `spread` in it. That is Neyman's allocation, found
#'   by Wright's priority values. Nothing is rounded, so every computer gives the same sizes.
#'   `vignette("specification")` says how a tie is settled.
#' * Without `spread`, every *S* is 1. The sizes are then nearly in proportion, but may differ from
#'   those of `sample_frame(allocation = "proportional")`, which rounds by largest remainders.
#' * `least` alone takes that many from each stratum, or all of a smaller one.
#'
#' A stratum in which `spread` is constant gets more than `least` only when the others are full.
#'
#' A dbplyr table is counted inside its database: see [database_tables]. Its rows have no order, so
#' its strata come in the order of their text.
#'
#' @inheritParams sample_frame
#' @param strata The names of one or more columns, or a formula such as `~ site + sex`, or `NULL`
#'   for the table as one stratum.
#' @param size `NULL`, or the total number of units.
#' @param fraction `NULL`, or a number from 0 to 1. Give this or `size`, not both.
#' @param spread `NULL`, or with `size` the name of a column of numbers that vary as the outcome
#'   will, such as last year's values.
#' @param least The fewest units for a stratum. A standard error needs 2.
#' @param cluster `NULL`, or the columns that [sample_frame()] will be given as `cluster`. The units
#'   are then clusters, and `spread` is summed over each.
#' @return An integer vector, named by stratum, in order of first appearance. A number's name is
#'   its plain decimal, so 1e5 is `"100000"`.
#' @references Wright, T. (2017). Exact optimal sample allocation: more efficient than Neyman.
#'   *Statistics and Probability Letters*, 129, 50-57.
#' @seealso [as_svydesign()], and `vignette("designs")`.
#' @export
#' @examples
#' allocate_sample(mtcars, "cyl", fraction = 0.2, least = 2)
#' allocate_sample(mtcars, "carb", least = 4)
#'
#' sizes <- allocate_sample(mtcars, "cyl", size = 12, spread = "hp", least = 2)
#' sizes
#' sample_frame(mtcars, sizes, strata = "cyl", rng = "Neyman")
allocate_sample <- function(frame, strata, size = NULL, fraction = NULL, spread = NULL, least = 1,
                            ..., cluster = NULL) {
  if (missing(strata)) {
    reject("strata", strata, "the names of columns")
  }
  design <- frame_design(strata = strata, cluster = cluster)
  spread <- as_column_names(spread, "spread", several = FALSE)
  check_allocation(size, fraction, spread, !missing(least))
  size <- if (!is.null(size)) as_whole(size, "size", 0, .Machine$integer.max)
  fraction <- as_fraction(fraction %||% 0)
  least <- as_whole(least, "least", 0, .Machine$integer.max)
  with_source <- if (is_database_table(frame)) with_counted_table else with_frame
  found <- with_source(frame, "frame", list(...), function(source) {
    read_units(design, source, find_places(list(spread = spread), source$names))
  })
  floors <- as.integer(pmin(least, check_countable(found$units)))
  sizes <- if (is.null(size)) {
    # The slack undoes the rounding of a decimal, and is too small to undo a digit of it.
    pmax(floors, as.integer(ceiling(fraction * found$units * (1 - 2 * .Machine$double.eps))))
  } else {
    optimal_sizes(size, floors, found, if (!is.null(spread)) as_spread(found$table, spread))
  }
  if (is.null(found$strata)) {
    return(sizes)
  }
  if (any(sizes == 0L) && any(sizes > 0L)) {
    warn(
      "The strata ", name_groups(found$strata, which(sizes == 0L)), " get no unit, so estimates ",
      "will leave them out. Raise `least`."
    )
  }
  stats::setNames(sizes, stratum_names(found$strata))
}

check_allocation <- function(size, fraction, spread, has_least) {
  given <- sum(!is.null(size), !is.null(fraction))
  if (given == 2L) {
    abort("Give `size` or `fraction`, not both.")
  }
  if (!is.null(spread) && is.null(size)) {
    abort("`spread` shares out a total, so it needs `size`.")
  }
  if (given == 0L && !has_least) {
    abort("Give a total `size`, a `fraction` of each stratum, or the `least` for each.")
  }
}

as_fraction <- function(fraction) {
  if (!is.numeric(fraction) || !isTRUE(fraction >= 0) || fraction > 1) {
    reject("fraction", fraction, "a single number from 0 to 1", "For 5%, give 0.05.")
  }
  as.double(fraction)
}

as_spread <- function(table, name) {
  unknown <- which(!is.finite(table$numbers[[1L]]))
  if (length(unknown) > 0L) {
    abort(
      "Column ", quoted(name), " is missing or infinite ", in_rows(unknown, table),
      ". `spread` needs a number in every row, so fill in a rough one."
    )
  }
  table$numbers[[1L]]
}

optimal_sizes <- function(size, floors, found, spread) {
  units <- found$units
  if (size > sum(units)) {
    abort("`size` is ", digits(size), ", but `frame` has only ", digits(sum(units)), " units.")
  }
  if (size < sum(floors)) {
    abort(
      "`size` is ", digits(size), ", but giving `least` to each of the ", digits(length(units)),
      " strata takes ", digits(sum(floors)), ". Raise `size`, or lower `least`."
    )
  }
  checked(rs_optimal_sizes(
    as.integer(size), floors, units, spread, found$table$times,
    found$strata$number, found$clusters$number
  ))
}
