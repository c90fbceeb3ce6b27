# A reader (see database-sample.R) for engines that cannot hash. The design's columns pass through R
# in chunks, once to be counted and once to be ranked. Then the chosen rows are fetched.

stream_reader <- function(table, design, key) {
  column <- function(names) {
    quoted <- asking_database(DBI::dbQuoteIdentifier(table$connection, as.character(names)))
    fill_sql("t.%1", as.character(quoted))
  }
  stream <- list(
    table = table, design = design, key = key,
    id = column(design$id), strata = column(design$strata),
    sqlite = inherits(table$connection, "SQLiteConnection")
  )
  stream$whole <- stream$sqlite && identical(sqlite_id_type(stream), "integer")
  stream$reads <- if (stream$sqlite) fill_sql("CAST(%1 AS TEXT)", stream$id) else stream$id
  clusters <- new_pile(function(pairs) distinct_clusters(pairs, design))
  tally <- scan_stream(stream, function(units, whole) {
    stream$whole <<- stream$whole || whole
    if (!is.null(design$cluster)) clusters$add(units)
  })
  census <- list(units = tally$rows, values = unname(as.list(tally[-(1:3)])))
  if (is.null(design$cluster)) {
    check_stream_repeats(stream)
  } else {
    census$units <- tabulate(match(clusters$value()$cell, tally$cell), nrow(tally))
  }
  list(census = census, lowest = function(sizes, limits) stream_lowest(stream, tally, sizes))
}

# SQLite keeps a type with each value, and its driver forces them all into one. So its ids are
# checked where they are, and read as text.
sqlite_id_type <- function(stream) {
  columns <- c(stream$id, stream$strata)
  sql <- fill_sql(
    "SELECT DISTINCT %1 FROM %2 t", toString(fill_sql("typeof(%1)", columns)), stream$table$from
  )
  types <- lapply(fetch_all(stream$table, sql), function(types) sort(setdiff(types, "null")))
  if (length(types[[1L]]) > 1L || !all(types[[1L]] %in% c("integer", "text"))) {
    abort_id_type(stream$design, paste(types[[1L]], collapse = " and "))
  }
  mixed <- lengths(lapply(types[-1L], function(types) unique(sub("real", "integer", types)))) > 1L
  if (any(mixed)) {
    abort(
      "`strata` (column ", quoted(stream$design$strata[mixed][1L]), ") mixes the types ",
      paste(types[-1L][mixed][[1L]], collapse = " and "), ", so its strata could be merged on the ",
      "way to R. Make it text first, with mutate()."
    )
  }
  types[[1L]]
}

# Gathers data frames, and `shrink`s them whenever they have doubled.
new_pile <- function(shrink) {
  parts <- list()
  room <- 0
  value <- function() {
    whole <- shrink(dplyr::bind_rows(parts))
    parts <<- list(whole)
    room <<- nrow(whole)
    whole
  }
  add <- function(part) {
    parts[[length(parts) + 1L]] <<- part
    room <<- room - nrow(part)
    if (room < 0) value()
  }
  list(add = add, value = value)
}

# The text of the ids in `values`, with NA for those that are missing.
stream_ids <- function(values, design) {
  ids <- plain_ids(load_methods(values), paste0("`id` (column ", quoted(design$id), ")"))
  inexact <- if (is.double(ids)) which(ids != trunc(ids) | abs(ids) >= 2^53)
  if (length(inexact) > 0L) {
    abort_ids(
      design, "reaches R as numbers such as ", digits(ids[inexact[1L]]), ", which are not whole ",
      "or may have been rounded. Make it text first, with mutate()."
    )
  }
  replace(id_text(ids), is_missing_id(ids), NA)
}

# The cell of each row of `columns`, as its `number` among `keys`, and the `first` row of each.
# A key does not depend on the type that the driver chose for one chunk.
stream_cells <- function(columns, names) {
  if (length(names) == 0L) {
    rows <- nrow(columns)
    return(list(number = rep(1L, rows), first = seq_len(min(rows, 1L)), keys = rep("", rows > 0L)))
  }
  groups <- cross_groups(Map(as_groups, columns, names))
  texts <- lapply(group_values(groups, seq_along(groups$first)), function(values) {
    numbers <- is.numeric(unclass(values)) && !inherits(values, c("factor", "integer64"))
    text <- if (numbers) digits(unclass(values)) else enc2utf8(as.character(load_methods(values)))
    ifelse(is.na(values), "x", paste0(nchar(text, "bytes"), ":", text))
  })
  list(number = groups$number, first = groups$first, keys = do.call(paste0, unname(texts)))
}

# Calls `use` on the `id` and `cell` of each chunk's rows, and on whether the ids came as numbers.
# It gives a row for each `cell`, with its `rows`, the `id_sum` of its tickets' first 20 bits, and
# its values.
scan_stream <- function(stream, use) {
  design <- stream$design
  tally <- new_pile(merge_tallies)
  absent <- 0
  columns <- c(stream$reads, stream$strata)
  columns <- fill_sql("%1 AS column_%2", columns, seq_along(columns))
  sql <- fill_sql("SELECT %1 FROM %2 t", toString(columns), stream$table$from)
  each_chunk(stream$table, sql, function(chunk) {
    ids <- stream_ids(chunk[[1L]], design)
    absent <<- absent + sum(is.na(ids))
    if (absent == 0) {
      cells <- stream_cells(chunk[-1L], design$strata)
      sums <- rowsum(ticket_leads(ids, stream$key) %/% 2^28, cells$number)
      counts <- list(
        cell = cells$keys, rows = as.double(tabulate(cells$number, length(sums))), id_sum = c(sums)
      )
      tally$add(list2DF(c(counts, lapply(chunk[-1L], `[`, cells$first))))
      use(list2DF(list(id = ids, cell = cells$keys[cells$number])), is.numeric(chunk[[1L]]))
    }
  })
  if (absent > 0) abort_missing_ids(design, absent)
  tally$value()
}

merge_tallies <- function(tally) {
  tally <- tally[order(as_bytes(tally$cell), method = "radix"), , drop = FALSE]
  first <- !duplicated(tally$cell)
  merged <- tally[first, , drop = FALSE]
  merged$rows <- c(rowsum(tally$rows, cumsum(first)))
  merged$id_sum <- c(rowsum(tally$id_sum, cumsum(first)))
  merged
}

distinct_clusters <- function(pairs, design) {
  first <- match(pairs$id, pairs$id)
  strays <- pairs$cell != pairs$cell[first]
  if (any(strays)) abort_repeated_ids(design, unique(pairs$id[strays]))
  pairs[first == seq_along(first), , drop = FALSE]
}

# The engine finds the ids that its collation calls equal, and R judges only those.
check_stream_repeats <- function(stream) {
  suspects <- new_pile(function(seen) {
    twice <- duplicated(seen$id)
    if (any(twice)) abort_repeated_ids(stream$design, unique(seen$id[twice]))
    seen
  })
  sql <- fill_sql(
    "SELECT %1 FROM %2 t WHERE %3 IN (SELECT %3 FROM %2 t GROUP BY %3 HAVING COUNT(*) > 1)",
    stream$reads, stream$table$from, stream$id
  )
  each_chunk(stream$table, sql, function(chunk) {
    suspects$add(list2DF(list(id = stream_ids(chunk[[1L]], stream$design))))
  })
  suspects$value()
}

stream_lowest <- function(stream, tally, sizes) {
  lowest <- new_pile(function(units) {
    units <- units[!duplicated(units$id), , drop = FALSE]
    cells <- match(units$cell, tally$cell)
    if (anyNA(cells)) abort_changed()
    units[lowest_tickets(units$id, stream$key, cells, sizes)$row, , drop = FALSE]
  })
  fingerprint <- function(tally) paste(tally$cell, digits(tally$rows), digits(tally$id_sum))
  again <- scan_stream(stream, function(units, whole) lowest$add(units))
  if (!identical(fingerprint(again), fingerprint(tally))) abort_changed()
  chosen <- lowest$value()
  found <- fetch_by_id(stream, chosen$id)
  cells <- stream_cells(found$rows[stream$design$strata], stream$design$strata)
  keys <- cells$keys[cells$number]
  count <- fetch_all(stream$table, fill_sql("SELECT COUNT(*) FROM %1 t", stream$table$from))[[1L]]
  moved <- any(keys != chosen$cell[match(found$ids, chosen$id)]) || !all(chosen$id %in% found$ids)
  if (moved || as.double(count) != sum(tally$rows)) abort_changed()
  c(found, list(cells = match(keys, tally$cell)))
}

# The `rows` that have exactly the `wanted` ids, and their `ids`.
fetch_by_id <- function(stream, wanted) {
  table <- stream$table
  sql <- fill_sql(
    "SELECT t.*, %1 AS %2id FROM %3 t WHERE %4",
    stream$reads, unused_prefix(table$names), table$from, has_id_sql(stream, wanted)
  )
  parts <- list()
  last <- length(table$names) + 1L
  each_chunk(table, sql, function(rows) {
    rows[[last]] <- stream_ids(rows[[last]], stream$design)
    parts[[length(parts) + 1L]] <<- rows[rows[[last]] %in% wanted, , drop = FALSE]
  })
  found <- dplyr::bind_rows(parts)
  rows <- stats::setNames(found[-last], table$names)
  list(rows = mend_columns(rows, stream$design$id, list(found[[last]])), ids = found[[last]])
}

# A condition that the rows with these `ids` meet. Every row meets it if there are too many to list,
# or if one would need escaping on an engine whose escapes are not known.
has_id_sql <- function(stream, ids) {
  if (length(ids) == 0L) {
    return("1 = 0")
  }
  plain <- stream$sqlite || !any(grepl("[^A-Za-z0-9 _.:/@#+-]", ids, perl = TRUE))
  if (!plain || length(ids) > 20000L) {
    return("1 = 1")
  }
  literals <- if (stream$whole) ids else fill_sql("'%1'", gsub("'", "''", ids, fixed = TRUE))
  # Oracle's lists stop at 1,000.
  lists <- vapply(split(literals, (seq_along(ids) - 1L) %/% 1000L), toString, "")
  paste(fill_sql("%1 IN (%2)", stream$id, lists), collapse = " OR ")
}
