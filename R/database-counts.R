# A dbplyr table as a source (see source-frames.R) whose equal rows are counted, and not fetched.

# As with_frame().
with_counted_table <- function(frame, arg, given, use) {
  ignore <- database_ignored(given)
  with_database_table(frame, function(table) {
    read <- function(groups, numbers) {
      c(read_counts(table, table$names[groups], table$names[numbers]), list(ignore = ignore))
    }
    use(list(names = table$names, read = read))
  })
}

database_ignored <- function(given) {
  check_dots(given, "ignore", "It is for files, not databases.", file_arguments)
  as_ignored(given[["ignore"]])
}

# The distinct rows of the columns named in `groups` and `others`, with the `times` that each
# occurs. Groups are told apart by their bytes, and the others as the engine compares them.
count_rows <- function(table, groups, others) {
  (if (is.null(table$dialect)) stream_counts else engine_counts)(table, groups, others)
}

# What a source reads. The rows are in the order of the groups' text.
read_counts <- function(table, groups, numbers) {
  counts <- count_rows(table, groups, numbers)
  # A fault in such text could not be given its row.
  text <- vapply(counts$others, function(column) is.character(column) && !all(is.na(column)), NA)
  if (any(text)) {
    abort("Column ", quoted(numbers[text][1L]), " is text. Make it numbers first, with mutate().")
  }
  rows <- which(counts$times > 0)
  if (length(groups) > 0L) {
    rows <- text_order(Map(as_groups, counts$groups, groups), rows)
  }
  take <- function(column) column[rows]
  list(
    rows = length(rows), times = counts$times[rows],
    groups = unname(Map(as_groups, lapply(counts$groups, take), groups)),
    numbers = unname(Map(as_numbers, lapply(counts$others, take), numbers))
  )
}

# What earlier_design() gives, for the `drawn` rows of a table that has a ".prob".
database_link <- function(table, population, drawn) {
  if (!any(c(".row", ".ticket") %in% table$names)) {
    return(list(link = list()))
  }
  strata <- population$design$strata
  keys <- intersect(c(".row", ".draw", ".ticket", ".prob"), table$names)
  plain <- function(columns) {
    columns <- lapply(columns, function(column) as.vector(integer64_as_double(column)))
    names(columns) <- substring(keys, 2L)
    replace(columns, "prob", list(as_numbers(columns$prob, ".prob")))
  }
  counts <- count_rows(table, strata, keys)
  link <- plain(counts$others)
  own <- plain(drawn$rows[keys])
  if (length(strata) > 0L) {
    link$stratum <- match_rows(counts$groups, group_values(population$strata))
    own$stratum <- drawn$stratum
  }
  link$place <- match_rows(own, link)
  if (anyNA(link$stratum) || anyNA(link$place)) abort_changed()
  list(link = link)
}

# match() for the rows of two lists of columns.
match_rows <- function(rows, among) {
  count <- length(among[[1L]])
  both <- Map(function(x, y) as_groups(vctrs::vec_c(x, y), "strata"), among, rows)
  numbers <- cross_groups(both)$number
  match(numbers[count + seq_along(rows[[1L]])], numbers[seq_len(count)])
}
