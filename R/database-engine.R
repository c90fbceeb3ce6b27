# A reader (see database-sample.R) that leaves the counting and hashing to the engine.
#
# No user's value is ever written into a query. A cell's key is the hex of its strata's text, joined
# by "-", with "x" for NULL. Counts come back as text, since drivers differ over 64-bit integers.

engine_reader <- function(table, design, key) {
  engine <- list(
    table = table, design = design, key = key, dialect = table_dialect(table),
    id = table_columns(table, design$id), strata = table_columns(table, design$strata)
  )
  engine$kind <- engine_id_kind(engine)
  tally <- engine_tally(engine)
  census <- engine_census(engine, tally)
  check_engine_repeats(engine, sum(census$units), tally)
  lowest <- function(sizes, limits, spelt) {
    found <- fetch_all(table, lowest_sql(engine, census$keys, sizes, limits, spelt))
    check_engine_unchanged(engine, tally)
    engine_rows(engine, found, census)
  }
  list(census = census, lowest = lowest, spells = TRUE)
}

engine_id_kind <- function(engine) {
  dialect <- engine$dialect
  table <- engine$table
  kind_by <- function(type_sql) {
    sql <- fill_sql("SELECT %1 AS type FROM %2", type_sql(engine$id), null_row_sql(table$from))
    type <- as.character(fetch_all(table, sql)[[1L]])
    fits <- vapply(paste0("^(", dialect$kinds, ")$"), grepl, NA, type)
    if (any(fits)) names(dialect$kinds)[fits] else abort_id_type(engine$design, type)
  }
  kind <- kind_by(dialect$type)
  if (kind == "decimal" && !is.null(dialect$closer_type)) kind_by(dialect$closer_type) else kind
}

# The id in a form that is equal only to itself.
same_id_sql <- function(engine) {
  if (engine$kind == "whole") engine$id else engine$dialect$exact(engine$id)
}

# The key of a cell, from the `exact` forms of its strata.
cell_sql <- function(dialect, exact) {
  if (length(exact) == 0L) {
    return("'x'")
  }
  parts <- fill_sql("COALESCE(%1, 'x')", dialect$hex(dialect$bytes(exact)))
  if (length(parts) == 1L) parts else fill_sql("CONCAT(%1)", paste(parts, collapse = ", '-', "))
}

# A row for each `cell` of the `strata`, with the text of its `counts` and then its values. Those
# can use the named `inputs`. The cells are further split by the inputs named in `by`, which follow.
cells_sql <- function(table, strata, counts, inputs, by = character()) {
  dialect <- table_dialect(table)
  values <- fill_sql("value_%1", seq_along(strata))
  exact <- fill_sql("exact_%1", seq_along(strata))
  each_row <- fill_sql(
    "%1 AS %2", c(strata, dialect$exact(strata), inputs), c(values, exact, names(inputs))
  )
  groups <- c(values, exact, by)
  fill_sql(
    "SELECT %1 FROM (SELECT %2 FROM %3 AS t) AS t%4",
    toString(c(
      fill_sql("%1 AS cell", cell_sql(dialect, exact)),
      fill_sql("%1 AS %2", dialect$text(counts), names(counts)), values, by
    )),
    toString(each_row), table$from,
    if (length(groups) > 0L) paste(" GROUP BY", toString(groups)) else ""
  )
}

# The `keys` of the `cells` that came back, and the `texts` and `values` of their columns `names`.
read_cells <- function(cells, names) {
  keys <- as.character(cells$cell)
  parts <- matrix(
    as.character(unlist(strsplit(paste0(keys, "-", recycle0 = TRUE), "-", fixed = TRUE))),
    ncol = length(keys)
  )
  parts[parts == "x"] <- NA
  texts <- lapply(seq_along(names), function(j) {
    hex_to_text(parts[row(parts) == j], paste("Column", quoted(names[j])))
  })
  values <- lapply(seq_along(texts), function(j) {
    mend_values(cells[[paste0("value_", j)]] %||% character(), texts[[j]])
  })
  list(keys = keys, values = values, texts = texts)
}

# See count_rows().
engine_counts <- function(table, groups, others) {
  inputs <- stats::setNames(table_columns(table, others), fill_sql("by_%1", seq_along(others)))
  sql <- cells_sql(
    table, table_columns(table, groups), c(n_rows = "COUNT(*)"), c(inputs, one = "1"), names(inputs)
  )
  cells <- fetch_all(table, sql)
  list(
    groups = read_cells(cells, groups)$values, others = unname(as.list(cells[names(inputs)])),
    times = as.double(cells$n_rows)
  )
}

tally_sql <- function(engine, clustered) {
  dialect <- engine$dialect
  inputs <- c(id = engine$id)
  engine$id <- id <- "t.id"
  missing <- if (engine$kind == "whole") "t.id IS NULL" else missing_id_sql(dialect, id)
  flawed <- flawed_id_sql(dialect, id, engine$kind)
  counts <- c(
    n_rows = "COUNT(*)",
    n_units = if (clustered) fill_sql("COUNT(DISTINCT %1)", same_id_sql(engine)) else "COUNT(*)",
    n_missing = count_if_sql(missing),
    n_flawed = if (is.null(flawed)) "0" else count_if_sql(flawed),
    id_sum = fill_sql("SUM(%1)", dialect$checksum(id, engine$kind))
  )
  cells_sql(engine$table, engine$strata, counts, inputs)
}

# A row for each cell, in the order of their keys.
engine_tally <- function(engine, clustered = !is.null(engine$design$cluster)) {
  tally <- fetch_all(engine$table, tally_sql(engine, clustered))
  tally[order(as.character(tally$cell), as.character(tally$id_sum), method = "radix"), ]
}

engine_census <- function(engine, tally) {
  design <- engine$design
  total <- function(counts) sum(as.double(counts))
  if (total(tally$n_missing) > 0) {
    abort_missing_ids(design, total(tally$n_missing))
  }
  if (total(tally$n_flawed) > 0) {
    where <- in_some_rows(total(tally$n_flawed))
    if (engine$kind == "fixed") abort_padded_ids(design, c(" ", where))
    abort_unfixed_ids(design, c("has decimals ", where))
  }
  c(read_cells(tally, design$strata), list(units = as.double(tally$n_units)))
}

check_engine_unchanged <- function(engine, tally) {
  fingerprint <- function(tally) paste(tally$cell, tally$n_rows, tally$n_missing, tally$id_sum)
  if (!identical(fingerprint(engine_tally(engine, clustered = FALSE)), fingerprint(tally))) {
    abort_changed()
  }
}

# The cells have `units` in all. Fewer distinct ids mean a repeat, or a cluster in two cells.
check_engine_repeats <- function(engine, units, tally) {
  dialect <- engine$dialect
  clustered <- !is.null(engine$design$cluster)
  if (clustered && length(engine$strata) == 0L) {
    return(invisible())
  }
  distinct <- dialect$text(fill_sql("COUNT(DISTINCT %1)", same_id_sql(engine)))
  sql <- fill_sql("SELECT %1 AS n FROM %2 AS t", distinct, engine$table$from)
  if (identical(as.double(fetch_all(engine$table, sql)[[1L]]), units)) {
    return(invisible())
  }
  check_engine_unchanged(engine, tally)
  sql <- fill_sql(
    paste(
      "SELECT id FROM (SELECT %1 AS id, %2 AS cell FROM %3 AS t) AS t",
      "GROUP BY id HAVING COUNT(%4) > 1 ORDER BY id LIMIT 6"
    ),
    hex_text_sql(dialect, engine$id), cell_sql(dialect, dialect$exact(engine$strata)),
    engine$table$from, if (clustered) "DISTINCT cell" else "*"
  )
  ids <- as.character(fetch_all(engine$table, sql)$id)
  if (length(ids) == 0L) abort_changed()
  abort_repeated_ids(engine$design, hex_to_text(ids, "`id`"))
}

# The one of `values` that goes with the `cell`, whose possible `keys` are given.
by_cell_sql <- function(cell, keys, values) {
  cases <- split(keys, values)
  usual <- which.max(lengths(cases))
  if (length(cases) == 1L) {
    return(names(cases))
  }
  lists <- vapply(cases[-usual], paste, "", collapse = "', '")
  whens <- fill_sql("WHEN %1 IN ('%2') THEN %3", cell, lists, names(lists))
  fill_sql("CASE %1 ELSE %2 END", paste(whens, collapse = " "), names(cases)[usual])
}

# Each ticket below its cell's limit is ranked, and the rest are never sorted.
lowest_sql <- function(engine, keys, sizes, limits, spelt) {
  dialect <- engine$dialect
  prefix <- unused_prefix(engine$table$names)
  own <- paste0(prefix, c("id", "cell", "ticket", "rank", "hex", "rows"))
  ticket <- dialect$ticket(engine$key, engine$id, engine$kind)
  cell <- cell_sql(dialect, dialect$exact(engine$strata))
  wanted <- if (all(sizes == 0L)) {
    "1 = 0"
  } else if (all(limits == 1)) {
    "1 = 1"
  } else {
    fill_sql("%1 < %2", ticket, by_cell_sql(cell, keys, dialect$unhex(limit_digits(limits))))
  }
  candidates <- fill_sql(
    "SELECT t.*, %1 FROM %2 AS t WHERE %3",
    toString(fill_sql("%1 AS %2", c(hex_text_sql(dialect, engine$id), cell, ticket), own[1:3])),
    engine$table$from, wanted
  )
  ranked <- fill_sql(
    "SELECT t.*, DENSE_RANK() OVER (PARTITION BY %1 ORDER BY %2) AS %3 FROM (%4) AS t",
    own[2L], own[3L], own[4L], candidates
  )
  columns <- c(
    quote_names(engine$table$names, dialect), own[1:2],
    fill_sql("%1 AS %2", c(dialect$hex(own[3L]), dialect$text("COUNT(*) OVER ()")), own[5:6]),
    fill_sql(
      "%1 AS %2text_%3", dialect$text(table_columns(engine$table, spelt)), prefix, seq_along(spelt)
    )
  )
  fill_sql(
    "SELECT %1 FROM (%2) AS t WHERE %3 <= %4", toString(columns), ranked, own[4L],
    if (length(keys) == 0L) "0" else by_cell_sql(own[2L], keys, whole_text(sizes))
  )
}

# Limits as the bytes that tickets are compared with. That for 1 is longer than any ticket.
limit_digits <- function(limits) {
  whole <- ceiling(limits * 2^48)
  ifelse(whole < 2^48, sprintf("%06x%06x", whole %/% 2^24, whole %% 2^24), strrep("ff", 33L))
}

# Checks what the engine `found` against itself, and against tickets worked out here.
engine_rows <- function(engine, found, census) {
  names <- engine$table$names
  design <- engine$design
  own <- lapply(found[-seq_along(names)], as.character)
  rows <- stats::setNames(found[seq_along(names)], names)
  if (any(as.double(own[[4L]]) != nrow(rows))) {
    abort_untrusted("it sent ", digits(nrow(rows)), " of the ", own[[4L]][1L], " rows it chose")
  }
  ids <- hex_to_text(own[[1L]], "`id`")
  cells <- match(own[[2L]], census$keys)
  if (anyNA(ids) || anyNA(cells)) abort_changed()
  tickets <- id_tickets(ids, engine$key)
  wrong <- which(is.na(own[[3L]]) | own[[3L]] != tickets)[1L]
  if (!is.na(wrong)) {
    abort_untrusted(
      "it gives the id ", quoted(ids[wrong]), " the ticket ", own[[3L]][wrong], ", which should ",
      "be ", tickets[wrong]
    )
  }
  texts <- c(list(ids), lapply(census$texts, `[`, cells))
  rows <- mend_columns(rows, design, texts)
  shown <- id_text(plain_ids(load_methods(rows[[design$id]]), "`id`"))
  wrong <- which(is.na(shown) | shown != ids)[1L]
  if (!is.na(wrong)) {
    abort_untrusted("it hashed ", quoted(ids[wrong]), " for the id ", quoted(shown[wrong]))
  }
  list(rows = rows, ids = ids, cells = cells, texts = unname(own[-(1:4)]))
}
