# A list of entrants as a lottery sees it, and the draw from that.

lottery_columns <- c(".row", ".ticket", ".rank", ".place")
max_entries <- 1e8

# `levels` are the texts of the priorities, first to last, for a column that holds those.
as_lottery_design <- function(places, id, entries = NULL, priority = NULL, levels = NULL) {
  list(
    places = as_places(places), id = as_id_column(id),
    entries = as_column_names(entries, "entries", several = FALSE),
    priority = as_column_names(priority, "priority", several = FALSE),
    levels = as_levels(levels, priority)
  )
}

# The number of places of each kind, by name.
as_places <- function(places) {
  counts <- as_wholes(places, "places", 0, .Machine$integer.max)
  kinds <- names(places) %||% if (length(counts) == 1L) "open" else ""
  if (any(kinds %in% c("", NA))) {
    abort(
      "`places` must be one number, or have a name for each, as in c(veteran = 5, open = 25)."
    )
  }
  if ("NA" %in% kinds) {
    abort("`places` cannot have a kind called \"NA\", which marks the waiting list. Rename it.")
  }
  kinds <- as_utf8(kinds, "The name of `places`", "position")
  if (anyDuplicated(kinds) > 0L) {
    abort("`places` names ", quoted(kinds[anyDuplicated(kinds)]), " twice. Give each kind once.")
  }
  stats::setNames(counts, kinds)
}

as_levels <- function(levels, priority) {
  if (is.null(levels)) {
    return(NULL)
  }
  if (is.null(priority) || !is.character(levels) || anyNA(levels) || anyDuplicated(levels) > 0L) {
    reject("levels", levels, "the different texts of `priority`, from first to last")
  }
  as_utf8(as.vector(levels), "`levels`", "position")
}

# The `design`, the `table` that was read and the `places` of the design's columns in it. For each
# row, its checked `ids`, its `entries` and `priority` if there are any, and for each kind of place
# whether it is `eligible` (NULL for the open kind). `levels` are those of the priorities, if any.
read_entrants <- function(source, design) {
  check_unused(lottery_columns, source$names, "frame")
  reserved <- setdiff(names(design$places), "open")
  named <- design[c("id", "entries", "priority")]
  places <- Map(find_columns, named, names(named), list(source$names))
  places$places <- find_reserved(reserved, source$names)
  # Only the values of a data frame can tell whether its priorities are an ordered factor.
  as_text <- !source$empty_is_missing || !is.null(design$levels)
  table <- source$read(
    c(places$id, places$places, if (as_text) places$priority),
    c(places$entries, if (!as_text) places$priority)
  )
  ids <- read_ids(table, table$groups[[1L]], design$id)
  entrants <- list(
    design = design, places = places, table = table, ids = ids,
    entries = if (!is.null(design$entries)) as_entries(table$numbers[[1L]], design$entries, ids)
  )
  answers <- Map(as_eligible, table$groups[1L + seq_along(reserved)], reserved, list(ids))
  entrants$eligible <- answers[match(names(design$places), reserved)]
  c(entrants, read_priority(source, entrants, as_text))
}

find_reserved <- function(kinds, names) {
  tryCatch(find_columns(kinds, "places", names), fairdraw_error = function(error) {
    abort(conditionMessage(error), " Each name but \"open\" must be a column of yes or no.")
  })
}

as_entries <- function(entries, name, ids) {
  what <- paste0("`entries` (column ", quoted(name), ")")
  faults <- list(
    missing = is.na(entries), "below 1" = entries < 1,
    "not whole" = entries != trunc(entries) | entries == Inf
  )
  refuse_faults(what, faults, ids, "Every entrant needs a whole number of entries, at least 1.")
  if (sum(entries) > max_entries) {
    abort(
      what, " comes to ", digits(sum(entries)), " in all, but the limit is 10^8. The most is ",
      digits(max(entries)), ", ", in_rows_of(which.max(entries), ids), ". Scale them down."
    )
  }
  as.integer(entries)
}

# `faults` has, under the name of each fault, whether each row has it.
refuse_faults <- function(what, faults, ids, remedy) {
  faults <- Filter(length, lapply(faults, which))
  if (length(faults) > 0L) {
    where <- vapply(faults, in_rows_of, "", ids)
    abort(what, " is ", paste(names(faults), where, collapse = ", and "), ". ", remedy)
  }
}

# A spreadsheet numbers its rows from the top, so the ids are the surer way to find them.
in_rows_of <- function(rows, ids) {
  shown <- vapply(id_text(ids[utils::head(rows, 8L)]), quoted, "")
  paste0(in_places(rows), " (", some(shown, count = length(rows)), ")")
}

# Gives 1 for yes and 0 for no.
as_eligible <- function(column, name, ids) {
  spelled <- function(words) {
    blanks <- "(?:[\\x01-\\x20]|\\xc2\\xa0)*+"
    pattern <- paste0("^", blanks, "(?:", words, ")", blanks, "\\z")
    grepl(pattern, text, ignore.case = TRUE, perl = TRUE, useBytes = TRUE)
  }
  text <- column_text(column)
  yes <- spelled("yes|y|true|t|1")
  unclear <- !yes & !spelled("no|n|false|f|0")
  if (any(unclear)) {
    abort(
      "Column ", quoted(name), " says who may have a reserved place, but is neither yes nor no ",
      in_rows_of(which(unclear[column$number]), ids), ", where it has ",
      some(vapply(utils::head(text[unclear], 3L), quoted, ""), 3L, sum(unclear)),
      ". Write yes or no in every row: a blank is not taken for no."
    )
  }
  as.integer(yes)[column$number]
}

# The `priority` of each row as a number, and the `levels` that the numbers stand for.
read_priority <- function(source, entrants, as_text) {
  design <- entrants$design
  if (is.null(design$priority)) {
    return(list(priority = NULL, levels = NULL))
  }
  what <- paste0("`priority` (column ", quoted(design$priority), ")")
  last <- function(columns) columns[[length(columns)]]
  column <- if (as_text) last(entrants$table$groups)
  levels <- design$levels %||% priority_levels(column$values, what)
  priority <- if (!is.null(levels)) {
    level_numbers(column, levels, what, entrants$ids)
  } else if (!as_text) {
    last(entrants$table$numbers)
  } else if (is.null(column$cells)) {
    as_numbers(integer64_as_double(row_values(column)), design$priority)
  } else {
    # A plan's numbers are read from its cells, whatever type it says that they were written from.
    last(source$read(integer(), entrants$places$priority)$numbers)
  }
  faults <- list(missing = is.na(priority), infinite = is.infinite(priority))
  refuse_faults(what, faults, entrants$ids, "Give every entrant one: the highest comes last.")
  warn_of_flag(priority, what)
  if (as_text) warn_of_rounding(priority, column$number, what)
  list(priority = priority, levels = levels)
}

# `written` numbers each row's priority among the distinct ones, before they were made doubles.
warn_of_rounding <- function(priority, written, what) {
  large <- abs(priority) >= 2^53
  if (length(unique(priority[large])) < length(unique(written[large]))) {
    warn(
      what, " has numbers beyond 2^53 that differ only in their last digits, and those count as ",
      "equal. Subtract a common offset, or give the ranks."
    )
  }
}

# A column in which 1 means yes would put the favoured entrants last.
warn_of_flag <- function(priority, what) {
  if (setequal(unique(priority), 0:1)) {
    warn(
      what, " has only 0 and 1, and those with 0 come first. To be clear, give 1 to those who ",
      "should come first, and 2 to the rest."
    )
  }
}

priority_levels <- function(values, what) {
  if (is.ordered(values)) {
    return(as_utf8(setdiff(levels(values), NA), what, "level"))
  }
  if (is.factor(values) || is.logical(values) && !all(is.na(values))) {
    abort(
      what, " is ", if (is.factor(values)) "a factor without an order" else "TRUE or FALSE",
      ", which does not say who comes first. Use numbers, lowest first, or an ordered factor."
    )
  }
  NULL
}

level_numbers <- function(column, levels, what, ids) {
  text <- column_text(column)
  numbers <- match(text, levels)
  unknown <- list("none of its levels" = (is.na(numbers) & !is.na(text))[column$number])
  refuse_faults(what, unknown, ids, "Correct it.")
  as.double(numbers)[column$number]
}

# Every entrant, in order, with the columns of a lottery.
draw_lottery <- function(entrants, rng) {
  places <- entrants$design$places
  priority <- entrants$priority
  tiers <- if (!is.null(priority)) match(priority, sort(unique(priority)))
  ranked <- checked(rs_rank_entrants(ticket_key(rng), entrants$ids, entrants$entries, tiers))
  won <- checked(rs_award_places(ranked$row, places, entrants$eligible))
  added <- list(ranked$row, ranked$ticket, seq_along(won), c(NA, names(places), "open")[won + 1L])
  add_columns(entrants$table$take(ranked$row), stats::setNames(added, lottery_columns))
}
