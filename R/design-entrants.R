# The columns of a lottery's list: entries, priorities, and who may have a reserved place.

as_entries <- function(entries, name, ids) {
  what <- paste0("`entries` (column ", quoted(name), ")")
  faults <- list(
    missing = is.na(entries), "below 1" = entries < 1,
    "not whole" = entries != trunc(entries) | entries == Inf
  )
  refuse_faults(what, faults, ids, "Every entrant needs a whole number of entries, at least 1.")
  if (sum(entries) > 1e8) {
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
as_eligible <- function(column, ids) {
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
      "Column ", quoted(column$name), " says who may have a reserved place, but is neither yes ",
      "nor no ", in_rows_of(which(unclear[column$number]), ids), ", where it has ",
      some(vapply(utils::head(text[unclear], 3L), quoted, ""), 3L, sum(unclear)),
      ". Write yes or no in every row: a blank is not taken for no."
    )
  }
  as.integer(yes)[column$number]
}

# Each row's priority as a number, from a column that was read as groups if it has levels.
read_priority <- function(entrants, source, what) {
  column <- entrants$table$columns$priority[[1L]]
  priority <- if (is.null(entrants$levels)) column else level_numbers(column, entrants, what)
  faults <- list(missing = is.na(priority), infinite = is.infinite(priority))
  refuse_faults(what, faults, entrants$ids, "Give every entrant one: the highest comes last.")
  warn_of_flag(priority, what)
  large <- abs(priority) >= 2^53
  if (any(large)) {
    written <- source$read(entrants$places$priority, integer())$groups[[1L]]$number
    warn_of_rounding(priority[large], written[large], what)
  }
  priority
}

# `written` numbers each row's priority among the distinct ones, before they were made doubles.
warn_of_rounding <- function(priority, written, what) {
  if (length(unique(priority)) < length(unique(written))) {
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

level_numbers <- function(column, entrants, what) {
  text <- column_text(column)
  numbers <- match(text, entrants$levels)
  unknown <- list("none of its levels" = (is.na(numbers) & !is.na(text))[column$number])
  refuse_faults(what, unknown, entrants$ids, "Correct it.")
  as.double(numbers)[column$number]
}

# Each row's priority as 1 for the best, 2 for the next and so on, or NULL if there are none.
priority_tiers <- function(entrants) {
  priority <- entrants$priority
  if (!is.null(priority)) match(priority, sort(unique(priority)))
}
