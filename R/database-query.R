#' The SQL that draws a sample
#'
#' Writes the one statement that selects the rows of `sample_frame(id =)`, in the same order. Hand
#' it to whoever has access to the database: they need neither R nor this package. It only reads,
#' and writing it needs no connection.
#'
#' The statement gives the table's columns, then `.ticket`, and `.draw`, which numbers the rows of
#' each stratum. It holds the key, so whoever sees it can tell which ids would be drawn. Fix the
#' table before you show it. To check the rows that come back, drop those two columns and sample
#' them by `id` from the same seed, with no `size`: the tickets and the order must be the same. That
#' cannot show that no row was left out.
#'
#' @section When the statement fails:
#' It ends in an error that names the cause, and gives no sample, if an id is missing or repeated,
#' if the ids have a type whose text is not fixed (see [database_tables]), if a stratum has too few
#' rows, or if the names of `size` are not those of the strata. In MySQL and MariaDB, each of these
#' shows as "Subquery returns more than 1 row", and floats pass if they are written as whole
#' numbers. An empty table may give no rows instead of an error.
#'
#' With strata, the statement sorts the whole table, which keeps it short enough to read.
#' [sample_frame()] on a connection does not.
#'
#' @inheritParams sample_unbiased
#' @param table The table's name, spelt as the database stores it. For a table in a schema, give the
#'   parts, as in `c("audit", "claims")`, since a dot in a name is part of that name. It may also be
#'   a dbplyr table, whose query then goes into the statement.
#' @param size How many rows to draw from each stratum: one whole number, or a vector with the names
#'   of the strata. A name is the stratum's value as the engine writes it, and is `"NA"` for `NULL`.
#'   For several columns, it is their values joined by `"."`. [allocate_sample()] gives such names
#'   for strata of text. R may spell others differently, as in `"TRUE"` for PostgreSQL's `"true"`,
#'   so make those text first.
#' @param id The name of the column that tells the rows apart.
#' @param strata `NULL`, or the names of one or more columns.
#' @param dialect `"postgres"`, `"duckdb"`, `"spark"` or `"mysql"`, which serves MariaDB too. A
#'   dbplyr table has its own.
#' @return The statement, as one string in UTF-8. Use [cat()] or [writeLines()] to see or save it.
#' @seealso [database_tables], to draw the sample from R.
#' @export
#' @examples
#' cat(sample_query("claims", 5, "claim_id", dialect = "postgres", rng = "07418552931086739442"))
#'
#' sizes <- c(North = 20, South = 10)
#' query <- sample_query(c("audit", "claims"), sizes, "claim_id", "region", "spark", rng = "2026")
#' writeLines(query, tempfile(fileext = ".sql"))
sample_query <- function(table, size, id, strata = NULL, dialect, rng = NULL) {
  lazy <- if (is_database_table(table)) with_database_table(table, identity)
  if (is.null(lazy) && !missing(table) && !is.null(uncollected_remedy(table))) {
    abort(
      "`table` is ", describe(table), ", which is in no database. Use sample_frame() after ",
      "dplyr::collect(), or put an Arrow table in one with arrow::to_duckdb()."
    )
  }
  dialect <- query_dialect(dialect, lazy)
  design <- frame_design(strata = strata, id = as_id_column(id))
  if (!is.null(lazy)) design <- find_design_columns(design, lazy$names)
  from <- lazy$from %||% paste(query_names(table, "table", dialect), collapse = ".")
  columns <- list(
    id = paste0("t.", query_names(design$id, "id", dialect)),
    strata = if (!is.null(strata)) paste0("t.", query_names(design$strata, "strata", dialect))
  )
  sizes <- query_sizes(size, design)
  rng <- as_rng(rng)
  atomically(rng, sample_statement(dialect, from, columns, sizes, ticket_key(rng)))
}

query_dialect <- function(dialect, lazy) {
  dialects <- sql_dialects()
  own <- lazy$dialect
  if (missing(dialect) && !is.null(own)) {
    return(dialects[[own]])
  }
  chosen <- as_choice(dialect, "dialect", names(dialects))
  if (chosen != own %||% chosen) {
    reject("dialect", dialect, c(quoted(own), ", which is that of `table`"))
  }
  dialects[[chosen]]
}

query_names <- function(names, arg, dialect) {
  if (missing(names) || !is.character(names) || length(names) == 0L ||
    any(is.na(names) | !nzchar(names))) {
    reject(arg, names, "a name")
  }
  quote_names(as_utf8(as.vector(names), paste0("`", arg, "`"), "position"), dialect)
}

# One number, or several with distinct names in UTF-8.
query_sizes <- function(size, design) {
  sizes <- as_sizes(size)
  if (is.null(names(sizes)) || is.null(design$strata)) {
    if (length(sizes) != 1L) reject("size", size, "one number or have the names of the strata")
    return(unname(sizes))
  }
  names <- as_utf8(replace(names(sizes), names(sizes) %in% c(NA, "<NA>"), "NA"), "`size`", "name")
  if (anyDuplicated(names) > 0L) {
    abort("`size` names the stratum ", quoted(names[anyDuplicated(names)]), " twice.")
  }
  stats::setNames(sizes, names)
}

sample_statement <- function(dialect, from, columns, sizes, key) {
  own <- paste0(unused_prefix(from), c("tickets", "ranks", "strata", "verdict"))
  added <- quote_names(c(".ticket", ".draw"), dialect)
  ticket <- dialect$ticket(key, columns$id, "text")
  by_ticket <- dialect$exact(paste0("t.", added[1L]))
  # Values that a collation would merge stay apart, and one number is one stratum.
  strata <- fill_sql(
    "%1, CASE WHEN NOT (%2) THEN %3 END",
    dialect$partition(columns$strata), dialect$by_value(columns$strata),
    dialect$exact(columns$strata)
  )
  wanted <- size_sql(dialect, columns$strata, sizes)
  lines <- c(
    "-- A sample written by the R package fairdraw. The ticket of a row is the SHA-256 of the key,",
    "-- a comma and its id. The sample is the lowest tickets of each stratum. The statement fails",
    fill_sql("-- if %1 finds a fault. The key is", own[4L]),
    fill_sql("-- %1", key),
    fill_sql("WITH %1 AS (", own[1L]),
    fill_sql("  SELECT t.*, %1 AS %2", dialect$hex(ticket), added[1L]),
    fill_sql("  FROM %1 AS t", from),
    if (length(strata) == 0L) fill_sql("  ORDER BY %1 LIMIT %2", ticket, wanted),
    fill_sql("), %1 AS (", own[2L]),
    "  SELECT t.*, ROW_NUMBER() OVER (",
    if (length(strata) > 0L) fill_sql("    PARTITION BY %1", toString(strata)),
    fill_sql("    ORDER BY %1", by_ticket),
    fill_sql("  ) AS %1", added[2L]),
    fill_sql("  FROM %1 AS t", own[1L]),
    fill_sql("), %1 AS (", own[3L]),
    fill_sql("  SELECT COUNT(*) AS units, MIN(%1) AS wanted", wanted),
    fill_sql("  FROM %1 AS t", from),
    if (length(strata) > 0L) fill_sql("  GROUP BY %1", toString(strata)),
    fill_sql("), %1 AS (", own[4L]),
    paste0("  ", verdict_lines(dialect, from, columns$id, own[3L], sizes)),
    ")",
    fill_sql("SELECT t.* FROM %1 AS t", own[2L]),
    fill_sql("WHERE t.%1 <= %2", added[2L], wanted),
    fill_sql("  AND %1", dialect$require(own[4L])),
    fill_sql("ORDER BY %1", by_ticket)
  )
  paste0(lines, "\n", collapse = "")
}

# The size of a row's stratum, or NULL if it has none. Names are compared in hexadecimal, which no
# collation, encoding or escape can touch.
size_sql <- function(dialect, strata, sizes) {
  if (is.null(names(sizes))) {
    return(whole_text(sizes))
  }
  parts <- fill_sql("COALESCE(%1, '%2')", hex_text_sql(dialect, strata), text_to_hex("NA"))
  label <- if (length(parts) == 1L) {
    parts
  } else {
    fill_sql("CONCAT(%1)", paste(parts, collapse = fill_sql(", '%1', ", text_to_hex("."))))
  }
  # A comment shows only characters that could not end it or mean anything to a client.
  shown <- gsub("[^A-Za-z0-9 .,+-]", "_", substr(names(sizes), 1L, 60L), perl = TRUE)
  names <- text_to_hex(names(sizes))
  cases <- fill_sql("    WHEN '%1' THEN %2 -- %3\n", names, whole_text(sizes), shown)
  fill_sql("CASE %1\n%2  END", label, paste(cases, collapse = ""))
}

verdict_lines <- function(dialect, from, id, strata, sizes) {
  has_type <- function(kinds) {
    type <- fill_sql("(SELECT %1 FROM %2)", dialect$type(id), null_row_sql(from))
    dialect$matches(type, paste0("^(", paste(kinds, collapse = "|"), ")$"))
  }
  any_row <- function(holds) fill_sql("EXISTS (SELECT 1 FROM %1 AS t WHERE %2)", from, holds)
  any_flawed <- function(kind) {
    if (kind %in% names(dialect$kinds)) {
      paste(has_type(dialect$kinds[kind]), "AND", any_row(flawed_id_sql(dialect, id, kind)))
    }
  }
  faults <- c(
    "the ids have a type whose text is not fixed" = fill_sql("NOT (%1)", has_type(dialect$kinds)),
    "an id is missing" = any_row(missing_id_sql(dialect, id)),
    "an id is not a whole number" = any_flawed("decimal"),
    "an id is padded, so its text is not fixed" = any_flawed("fixed"),
    "an id is repeated" = fill_sql(
      "(SELECT COUNT(*) - COUNT(DISTINCT %1) FROM %2 AS t) > 0", dialect$exact(id), from
    ),
    "the sizes do not name the strata" = if (!is.null(names(sizes))) {
      fill_sql(
        "(SELECT COUNT(wanted) < COUNT(*) OR SUM(wanted) <> %1 FROM %2)", whole_text(sum(sizes)),
        strata
      )
    },
    "there are too few rows" = fill_sql("(SELECT MIN(units - wanted) FROM %1) < 0", strata)
  )
  cases <- rbind(paste("  WHEN", faults), fill_sql("    THEN 'No sample: %1'", names(faults)))
  c("SELECT CASE", cases, "END AS fault")
}
