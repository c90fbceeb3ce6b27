#' Sampling inside a database or Spark
#'
#' With `id`, [sample_frame()] takes a dbplyr table, filtered or joined ones too, with strata and
#' clusters. It gives the rows that it would give from the collected table, on any engine and
#' however the table is partitioned. Without `id` it refuses, since a database has no row order.
#'
#' The result is a tibble, with the columns of any sample by id. Its `.row` is missing. The rows of
#' a cluster are in the order of their values, column by column.
#'
#' @section Engines:
#' | engine | R's drivers | what reaches R |
#' | --- | --- | --- |
#' | PostgreSQL 11 or later | RPostgres, RPostgreSQL | counts and the sample |
#' | MySQL 8, MariaDB 10.2 or later | RMariaDB, RMySQL | counts and the sample |
#' | DuckDB | duckdb | counts and the sample |
#' | Spark 3.1 or later | sparklyr | counts and the sample |
#' | SQLite, and any other | any for DBI, such as odbc | the ids and strata, and the sample |
#'
#' The first four work out the tickets themselves, and sort only those that are low enough to stand
#' a chance. They read the table four times: to count it, to look for repeated ids, to draw, and to
#' see that it has not changed. So store a costly join first, with `dplyr::compute()`.
#'
#' From any other engine, the ids and strata pass through R twice, 20,000 rows at a time. R keeps
#' only the lowest tickets and, if there are clusters, the id of each. The rows drawn are then
#' fetched by id. If there are over 20,000, or if outside SQLite an id has a character that might
#' need escaping, every column passes through R instead. Some drivers fetch a whole result before
#' they hand over any of it.
#'
#' Only `SELECT` is sent: no table is made, no setting is changed, and no transaction is begun.
#'
#' The tests have run on PostgreSQL 15 with RPostgreSQL, MariaDB 10.11 with RMySQL, and SQLite with
#' RSQLite. They have run on DuckDB and Spark 4 through Python, in place of R's drivers. MySQL
#' itself, older versions, and the other drivers have not been tried.
#'
#' @section Ids:
#' An id must have one spelling on every engine: an integer, a decimal with no places, text, or a
#' UUID, in lower case with hyphens. Floats, dates, bytes and PostgreSQL's padded `CHAR` are
#' refused. R's doubles are stored as floats, so convert those first, as in
#' `mutate(table, id = as.integer(id))`. Spark pads a `CHAR` and calls it text, so its padding is
#' part of the id: trim it to match another engine. Where only the driver's type can be seen, on
#' engines other than the five named, numbers pass if they are whole and below 2^53.
#'
#' Missing, blank and repeated ids are refused, wherever they are in the table. Ids and strata are
#' compared by their characters, whatever the collation, so `"a"`, `"A"` and `"a "` stay apart. A
#' table need not be stored in UTF-8. Blank strata, and strata that look alike, get a warning unless
#' `ignore` turns it off. The other rules for a data frame, such as those for a row of totals or for
#' ids that differ only in case, are not applied.
#'
#' Many drivers round integers beyond 2^53. If the sample has such an id or stratum, that column
#' comes back as text, with every digit. The other columns are as the driver gives them.
#'
#' @section What is checked:
#' R works out the ticket of each row that comes back, and stops if the engine's differs. That
#' catches an engine that hashes or encodes wrongly. It cannot catch one that hides a row.
#'
#' Each stratum's count, and a checksum of its ids, are taken before and after the tickets are
#' ranked. If they differ, the table has changed, and that is an error. A change to other columns is
#' not, nor is one that is undone in between. For a table in use, draw from a copy, or inside a
#' transaction that sees one snapshot.
#'
#' A failed query, a lost connection, a changed table and a wrong answer are errors of class
#' `fairdraw_database_error`. Like any error, they leave the generator unmoved, so the same call can
#' be made again.
#'
#' A table with a column `.prob` is a later stage, as a data frame is, but only the rows drawn have
#' their `.prob` checked.
#'
#' @seealso [sample_query()] for the SQL itself, and `vignette("parallel")`.
#' @name database_tables
#' @examplesIf all(vapply(c("dbplyr", "RSQLite"), requireNamespace, NA, quietly = TRUE))
#' claims <- data.frame(claim = 1:1000, region = c("North", "South"), amount = 1:1000 * 2.5)
#' connection <- DBI::dbConnect(RSQLite::SQLite(), ":memory:")
#' DBI::dbWriteTable(connection, "claims", claims)
#'
#' large <- dplyr::filter(dplyr::tbl(connection, "claims"), amount > 500)
#' sample_frame(large, 2, strata = "region", id = "claim", rng = "audit 2026")
#'
#' # The same rows, from the data frame
#' large <- subset(claims, amount > 500)
#' sample_frame(large, 2, strata = "region", id = "claim", rng = "audit 2026")
#' DBI::dbDisconnect(connection)
NULL
