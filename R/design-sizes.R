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

# A name may also be "NA" for the missing value, or any number that is a stratum's. Failing that, it
# may be the stratum's name in another source of the same table.
find_strata <- function(names, labels, strata) {
  places <- match(marked_utf8(names), marked_utf8(labels))
  unnamed <- is.na(places) & names %in% c(NA, "NA", "<NA>")
  places[unnamed] <- which(labels %in% c(NA, "NA", ""))[1L]
  look_up <- function(names, among) {
    among[among %in% among[duplicated(among)]] <- NA
    places[is.na(places)] <<- match(names[is.na(places)], among, incomparables = NA)
  }
  if (anyNA(places)) {
    texts <- lapply(group_values(strata), value_labels)
    values <- lapply(strata$columns, function(x) typed_values(x)[x$number[strata$first]])
    if (length(values) == 1L && column_type(values[[1L]]) %in% c("integer", "double")) {
      look_up(suppressWarnings(as.double(names)), values[[1L]])
    }
    spellings <- list(
      lapply(values, as.character), lapply(texts, respell, as.character),
      lapply(texts, respell, number_text)
    )
    # R leaves off a time's zone, or all of a midnight.
    for (rest in c("( \\d\\d:\\d\\d:\\d\\d) [-+]\\d{4}", "() 00:00:00 [-+]\\d{4}")) {
      time <- paste0("(?<=\\d{4}-\\d\\d-\\d\\d)", rest)
      for (spelt in spellings) look_up(names, gsub(time, "\\1", join_labels(spelt), perl = TRUE))
    }
    look_up(respell(names, as.character), labels)
  }
  places
}

# Text that is a number just as R or fairdraw writes it, as `write` does. So 1e+05 is 100000, but
# 1.10 and 007 are codes, and stay as they are.
respell <- function(text, write) {
  numbers <- checked(rs_parse_doubles(text))
  written <- which(text == as.character(numbers) | text == number_text(numbers))
  replace(text, written, write(numbers[written]))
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
