# How many units each stratum gives.

# A `size` of NULL means all of them. `ties` has the strata in the order in which they win a tie, if
# that is not the order in which they appear.
stratum_sizes <- function(size, population, ties = NULL) {
  proportional <- population$design$allocation == "proportional"
  if (length(population$units) == 0L && any(size > 0)) {
    check_oversample(0, max(size), FALSE)
  }
  sizes <- share_out(size, population$units, population$strata, proportional, ties)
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

share_out <- function(size, units, strata, proportional, ties) {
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
    ties <- ties %||% seq_along(units)
    checked(rs_largest_remainders(as.integer(size), check_countable(units)[ties]))[order(ties)]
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
  places <- find_strata(names(size), labels, strata)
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

# A name may also be "NA" for the missing value, or spell a number or a time as another source of
# the same table would. Such a name counts only if just one stratum is left that it fits.
find_strata <- function(names, labels, strata) {
  places <- match(marked_utf8(names), marked_utf8(labels))
  unnamed <- is.na(places) & names %in% c(NA, "NA", "<NA>")
  places[unnamed] <- which(labels %in% c(NA, "NA", ""))[1L]
  for (spelt in if (anyNA(places)) other_labels(strata)) {
    spelt[seq_along(spelt) %in% places | spelt %in% spelt[duplicated(spelt)]] <- NA
    for (tried in list(names, respell_numbers(names, as.character))) {
      places[is.na(places)] <- match(tried[is.na(places)], spelt, incomparables = NA)
    }
  }
  places
}

# R writes 100000 as 1e+05, and leaves off a time's zone, or all of a midnight.
other_labels <- function(strata) {
  texts <- lapply(group_values(strata), value_labels)
  respell <- function(write, time) {
    join_labels(lapply(texts, function(text) {
      respell_numbers(sub(paste0("^(\\d{4}-\\d\\d-\\d\\d", time), "\\1", text), write)
    }))
  }
  times <- c(" [0-9:]{8}) [-+]\\d{4}$", ") 00:00:00 [-+]\\d{4}$")
  Map(respell, c(number_text, as.character), rep(times, each = 2L))
}

# A zero in front marks a code, and not a number.
respell_numbers <- function(text, write) {
  numbers <- checked(rs_parse_doubles(sub("^0[0-9].*", "", text, useBytes = TRUE)))
  replace(text, is.finite(numbers), write(numbers[is.finite(numbers)]))
}

check_enough <- function(sizes, population) {
  replace <- population$design$replace
  short <- which(population$drawable < if (replace) pmin(sizes, 1L) else sizes)
  if (length(short) > 0L) {
    first <- short[1L]
    abort(
      "Cannot draw ", digits(sizes[first]),
      if (is.null(population$design$cluster)) " rows" else " clusters",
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

# For each stratum, its cells as the file has them.
stratum_cells <- function(strata) {
  cells <- lapply(strata$columns, function(column) {
    (column$cells %||% column$values)[column$number[strata$first]]
  })
  do.call(Map, c(list(c), cells, USE.NAMES = FALSE))
}

describe_replacement <- function(design) {
  if (design$replace) ", with replacement" else ", without replacement"
}

# `rounds` has the sizes of each round of a public draw.
describe_sizes <- function(population, rounds) {
  planned <- rounds[[1L]]
  last <- rounds[[length(rounds)]]
  first <- seq_len(min(length(last), 20L))
  added <- c(", and ", with_commas(sum(last)), " after ", counted(length(rounds), "round"))
  c(
    Size = sentence(
      with_commas(sum(planned)), " planned", if (length(rounds) > 1L) added else ", and none added"
    ),
    Strata = if (!is.null(population$strata) && length(last) > 0L) {
      cells <- vapply(stratum_cells(population$strata)[first], paste, "", collapse = " / ")
      each <- paste0(
        shown_text(cells), ": ", with_commas(last[first]), " of ",
        with_commas(population$units[first]),
        ifelse(last == planned, "", paste0(" (", with_commas(planned), " planned)"))[first]
      )
      sentence(some(each, 20L, length(last)))
    }
  )
}
