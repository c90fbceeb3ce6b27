# A reader (see database-sample.R) for engines that cannot hash. The design's columns pass through R
# in chunks, once to be counted and once to be ranked. Then the chosen rows are fetched.

stream_reader <- function(table, design, key) {
  stream <- list(
    table = table, design = design, key = key, column = table_columns(table, design$id),
    id = id_reading(table, design), strata = column_readings(table, design$strata)
  )
  clusters <- new_pile(function(pairs) distinct_clusters(pairs, design))
  tally <- scan_stream(stream, function(units, whole) {
    stream$id$whole <<- stream$id$whole || whole
    if (!is.null(design$cluster)) clusters$add(units)
  })
  census <- list(units = tally$rows, values = unname(as.list(tally[-(1:3)])))
  if (is.null(design$cluster)) {
    check_stream_repeats(stream)
  } else {
    census$units <- tabulate(match(clusters$value()$cell, tally$cell), nrow(tally))
  }
  lowest <- function(sizes, limits, spelt) stream_lowest(stream, tally, sizes, spelt)
  list(census = census, lowest = lowest, spells = is_sqlite(table))
}

# See count_rows(). Only SQLite is known to group by bytes, so any other engine sends every row.
stream_counts <- function(table, groups, others) {
  names <- c(groups, others)
  readings <- column_readings(table, names, seq_along(names) <= length(groups))
  reads <- readings_sql(readings)
  grouped <- is_sqlite(table) && length(names) > 0L
  sql <- fill_sql(
    "SELECT %1 FROM %2 t%3",
    toString(c(
      fill_sql("%1 AS column_%2", reads, seq_along(reads)),
      if (grouped || length(names) == 0L) "COUNT(*) AS n_rows" else "1 AS n_rows"
    )),
    table$from, if (grouped) paste(" GROUP BY", toString(paste(reads, "COLLATE BINARY"))) else ""
  )
  counts <- new_pile(function(rows) {
    cells <- stream_groups(rows[seq_along(names)], names)
    merged <- rows[cells$first, , drop = FALSE]
    merged$times <- c(rowsum(rows$times, cells$number))
    merged
  })
  each_chunk(table, sql, function(chunk) {
    rows <- restore_columns(chunk[seq_along(names)], readings)
    rows$times <- as.double(chunk[[length(chunk)]])
    counts$add(rows)
  })
  rows <- unname(as.list(counts$value()))
  list(
    groups = rows[seq_along(groups)], others = rows[length(groups) + seq_along(others)],
    times = rows[[length(rows)]]
  )
}

# Gathers data frames, and `shrink`s them whenever they have doubled.
new_pile <- function(shrink) {
  parts <- list()
  room <- 0
  value <- function() {
    whole <- shrink(bind_chunks(parts))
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

bind_chunks <- function(chunks) {
  tryCatch(dplyr::bind_rows(chunks), vctrs_error_incompatible_type = function(condition) {
    abort(
      "A column of the table changes its type on the way to R, so nothing was drawn. Give it one ",
      "type first, with mutate(), or leave it out. ", conditionMessage(condition)
    )
  })
}

# The text of the ids in `values`, with NA for those that are missing.
stream_ids <- function(values, stream) {
  design <- stream$design
  values <- stream$id$restore(load_methods(values))
  ids <- plain_ids(values, paste0("`id` (column ", quoted(design$id), ")"))
  inexact <- if (is.double(ids)) which(ids != trunc(ids) | abs(ids) >= 2^53)
  if (length(inexact) > 0L) {
    abort_ids(
      design, "reaches R as numbers such as ", digits(ids[inexact[1L]]), ", which are not whole ",
      "or may have been rounded. Make it text first, with mutate()."
    )
  }
  replace(id_text(ids), is_missing_id(ids), NA)
}

# The group of each row of `columns`, as its `number`, and the `first` row of each.
stream_groups <- function(columns, names) {
  rows <- nrow(columns)
  cross_groups(Map(as_groups, columns, names)) %||%
    list(number = rep(1L, rows), first = seq_len(min(rows, 1L)))
}

# The same with each group's key in `keys`, which does not depend on the type that the driver chose
# for one chunk.
stream_cells <- function(columns, names) {
  groups <- stream_groups(columns, names)
  texts <- lapply(group_values(groups, seq_along(groups$first)), function(values) {
    numbers <- is.numeric(unclass(values)) && !inherits(values, c("factor", "integer64"))
    text <- if (numbers) number_text(unclass(values)) else as.character(load_methods(values))
    text <- enc2utf8(text)
    ifelse(is.na(values), "x", paste0(nchar(text, "bytes"), ":", text))
  })
  keys <- do.call(paste0, c(list(character(length(groups$first))), unname(texts)))
  list(number = groups$number, first = groups$first, keys = keys)
}

# Calls `use` on the `id` and `cell` of each chunk's rows, and on whether the ids came as numbers.
# It gives a row for each `cell`, with its `rows`, the `id_sum` of its tickets' first 20 bits, and
# its values.
scan_stream <- function(stream, use) {
  design <- stream$design
  tally <- new_pile(merge_tallies)
  absent <- 0
  columns <- c(stream$id$sql, readings_sql(stream$strata))
  columns <- fill_sql("%1 AS column_%2", columns, seq_along(columns))
  sql <- fill_sql("SELECT %1 FROM %2 t", toString(columns), stream$table$from)
  each_chunk(stream$table, sql, function(chunk) {
    ids <- stream_ids(chunk[[1L]], stream)
    absent <<- absent + sum(is.na(ids))
    if (absent == 0) {
      strata <- restore_columns(chunk[-1L], stream$strata)
      cells <- stream_cells(strata, design$strata)
      sums <- rowsum(ticket_leads(ids, stream$key) %/% 2^28, cells$number)
      counts <- list(
        cell = cells$keys, rows = as.double(tabulate(cells$number, length(sums))), id_sum = c(sums)
      )
      tally$add(list2DF(c(counts, strata[cells$first, , drop = FALSE])))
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
    stream$id$sql, stream$table$from, stream$column
  )
  each_chunk(stream$table, sql, function(chunk) {
    suspects$add(list2DF(list(id = stream_ids(chunk[[1L]], stream))))
  })
  suspects$value()
}

stream_lowest <- function(stream, tally, sizes, spelt) {
  lowest <- new_pile(function(units) {
    units <- units[!duplicated(units$id), , drop = FALSE]
    cells <- match(units$cell, tally$cell)
    if (anyNA(cells)) abort_changed()
    units[lowest_tickets(units$id, stream$key, cells, sizes)$row, , drop = FALSE]
  })
  fingerprint <- function(tally) {
    paste(tally$cell, whole_text(tally$rows), whole_text(tally$id_sum))
  }
  again <- scan_stream(stream, function(units, whole) lowest$add(units))
  if (!identical(fingerprint(again), fingerprint(tally))) abort_changed()
  chosen <- lowest$value()
  found <- fetch_by_id(stream, chosen$id, spelt)
  cells <- stream_cells(found$strata, stream$design$strata)
  keys <- cells$keys[cells$number]
  count <- fetch_all(stream$table, fill_sql("SELECT COUNT(*) FROM %1 t", stream$table$from))[[1L]]
  moved <- any(keys != chosen$cell[match(found$ids, chosen$id)]) || !all(chosen$id %in% found$ids)
  if (moved || as.double(count) != sum(tally$rows)) abort_changed()
  c(found, list(cells = match(keys, tally$cell)))
}

# The `rows` that have exactly the `wanted` ids, their `ids` and `strata`, and the `texts` of the
# columns that are to be `spelt`.
fetch_by_id <- function(stream, wanted, spelt) {
  table <- stream$table
  reads <- c(
    stream$id$sql, readings_sql(stream$strata),
    fill_sql("CAST(%1 AS TEXT)", table_columns(table, spelt))
  )
  sql <- fill_sql(
    "SELECT t.*, %1 FROM %2 t WHERE %3",
    toString(fill_sql("%1 AS %2%3", reads, unused_prefix(table$names), seq_along(reads))),
    table$from, has_id_sql(stream, wanted)
  )
  parts <- list()
  id <- length(table$names) + 1L
  each_chunk(table, sql, function(rows) {
    rows[[id]] <- stream_ids(rows[[id]], stream)
    parts[[length(parts) + 1L]] <<- rows[rows[[id]] %in% wanted, , drop = FALSE]
  })
  found <- bind_chunks(parts)
  strata <- found[id + seq_along(stream$strata)]
  texts <- Map(function(read, reading) if (reading$as_text) read, strata, stream$strata)
  rows <- stats::setNames(found[seq_along(table$names)], table$names)
  list(
    rows = mend_columns(rows, stream$design, c(list(found[[id]]), texts)), ids = found[[id]],
    strata = restore_columns(strata, stream$strata),
    texts = lapply(unname(found[-seq_len(id + length(strata))]), as.character)
  )
}

# A condition that the rows with these `ids` meet. Every row meets it if there are too many to list,
# or if one would need escaping on an engine whose escapes are not known.
has_id_sql <- function(stream, ids) {
  if (length(ids) == 0L) {
    return("1 = 0")
  }
  plain <- is_sqlite(stream$table) || !any(grepl("[^A-Za-z0-9 _.:/@#+-]", ids, perl = TRUE))
  if (!plain || length(ids) > 20000L) {
    return("1 = 1")
  }
  literals <- if (stream$id$whole) ids else fill_sql("'%1'", gsub("'", "''", ids, fixed = TRUE))
  # Oracle's lists stop at 1,000.
  lists <- vapply(split(literals, (seq_along(ids) - 1L) %/% 1000L), toString, "")
  paste(fill_sql("%1 IN (%2)", stream$column, lists), collapse = " OR ")
}
