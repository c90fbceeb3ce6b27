# How many units each stratum gives. A `size` of NULL means all of them.
stratum_sizes <- function(size, population) {
  proportional <- population$design$allocation == "proportional"
  if (length(population$units) == 0L && any(size > 0)) {
    check_oversample(0, max(size), FALSE)
  }
  sizes <- share_out(size, population$units, population$strata, proportional)
  check_enough(sizes, population)
  if (proportional && any(sizes == 0L) && any(sizes > 0L)) {
    warn(
      "A total of ", digits(sum(sizes)), " gives no unit to the strata ",
      name_groups(population$strata, which(sizes == 0L)), ", so estimates will leave them out. ",
      "Raise `size`, or get each stratum's size from allocate_sample()."
    )
  }
  sizes
}

share_out <- function(size, units, strata, proportional) {
  named <- !is.null(names(size)) && !is.null(strata)
  if (is.null(size)) {
    units
  } else if (named && !proportional) {
    match_sizes(size, strata)
  } else if (length(size) != 1L || named) {
    abort(
      "`size` must be one number", if (proportional) " without a name, the total",
      if (!proportional) " or have the names of the strata", ", not ", describe(size), "."
    )
  } else if (proportional) {
    checked(rs_largest_remainders(as.integer(size), units))
  } else {
    rep(as.integer(size), length(units))
  }
}

as_sizes <- function(size) {
  sizes <- as_wholes(size, "size", 0, .Machine$integer.max)
  stats::setNames(sizes, names(size))
}

stratum_names <- function(strata) {
  labels <- group_labels(strata, seq_along(strata$first))
  if (anyDuplicated(labels) > 0L) {
    abort(
      "Two strata are both called ", quoted(labels[anyDuplicated(labels)]), ", so `size` cannot ",
      "name them. Make one column that tells them apart."
    )
  }
  labels
}

match_sizes <- function(size, strata) {
  labels <- stratum_names(strata)
  places <- find_strata(names(size), labels, group_values(strata))
  # table() gives a zero for a level that has no rows.
  unknown <- is.na(places) & size > 0
  if (any(unknown)) {
    abort(
      "`size` names ", quoted(names(size)[unknown][1L]), ", which is no stratum. The strata are ",
      name_groups(strata, seq_along(labels)), "."
    )
  }
  twice <- anyDuplicated(places, incomparables = NA)
  if (twice > 0L) {
    abort("`size` names the stratum ", quoted(names(size)[twice]), " twice.")
  }
  sizes <- as.integer(size)[match(seq_along(labels), places)]
  if (anyNA(sizes)) {
    abort(
      "`size` has no number for the stratum ", name_groups(strata, which(is.na(sizes))),
      ". Give each one, even if it is 0."
    )
  }
  sizes
}

# A name may also spell a number in another way, or be "NA" for the missing value.
find_strata <- function(names, labels, values) {
  places <- match(names, labels)
  unnamed <- is.na(places) & names %in% c(NA, "NA", "<NA>")
  places[unnamed] <- which(labels %in% c(NA, "NA", ""))[1L]
  if (length(values) == 1L && is.numeric(values[[1L]]) && !is.object(values[[1L]])) {
    numbers <- suppressWarnings(as.double(names[is.na(places)]))
    places[is.na(places)] <- match(numbers, values[[1L]], incomparables = NA)
  }
  places
}

check_enough <- function(sizes, population) {
  replace <- population$design$replace
  short <- which(population$drawable < if (replace) pmin(sizes, 1L) else sizes)
  if (length(short) > 0L) {
    first <- short[1L]
    abort(
      "Cannot draw ", digits(sizes[first]),
      if (is.null(population$clusters)) " rows" else " clusters",
      " from ", if (is.null(population$strata)) "`frame`" else "the stratum ",
      if (!is.null(population$strata)) name_groups(population$strata, first), ", which has ",
      digits(population$drawable[first]),
      if (!is.null(population$measures)) " with a positive measure",
      ". Lower `size`", if (population$drawable[first] > 0L) " or set `replace = TRUE`", ".",
      if (!is.null(population$strata) && is.null(population$measures)) {
        " To take all of a small stratum, get the sizes from allocate_sample()."
      },
      if (length(short) > 1L) {
        c(" Also too small: ", name_groups(population$strata, short[-1L]), ".")
      }
    )
  }
  if (sum(as.double(sizes)) > .Machine$integer.max) {
    abort("`size` comes to ", digits(sum(as.double(sizes))), " in all, but the limit is 2^31 - 1.")
  }
}
