#' Sampling inside a database or Spark
#'
#' With `id`, [sample_frame()] takes a dbplyr table, filtered or joined ones too, with strata and
#' clusters. It gives the rows that it would give from a data frame of the same values, on any
#' engine and however the table is partitioned. Without `id` it refuses, since a database has no row
#' order. [allocate_sample()] takes such a table too. The table may come from a connection or from a
#' pool of them, although pool 1.0.4 can make no table with dbplyr 2.6.
#'
#' The result is a tibble, with the columns of any sample by id. Its `.row` is missing. The rows of
#' a cluster are in the order of their values, column by column.
#'
#' For any other function, bring the rows into R first with `dplyr::collect()`. Do the same with a
#' table from dtplyr or Arrow. An Arrow table that is too large for that can be sampled as a
#' database's, after `arrow::to_duckdb()`.
#'
#' @section Engines:
#' | engine | R's drivers | what reaches R |
#' | --- | --- | --- |
#' | PostgreSQL 11 or later | RPostgres, RPostgreSQL, odbc | counts and the sample |
#' | MySQL 8, MariaDB 10.2 or later | RMariaDB, RMySQL | counts and the sample |
#' | DuckDB | duckdb | counts and the sample |
#' | Spark 3.1 or later | sparklyr | counts and the sample |
#' | SQLite | RSQLite | the ids and strata, and the sample |
#' | any other engine or driver | any for DBI | the ids and strata, and the sample |
#'
#' The first four work out the tickets themselves, and sort only those that are low enough to stand
#' a chance. They read the table four times: to count it, to look for repeated ids, to draw, and to
#' see that it has not changed. So store a costly join first, with `dplyr::compute()`.
#'
#' From the others, the ids and strata pass through R twice, 20,000 rows at a time. R keeps only the
#' lowest tickets and, if there are clusters, the id of each. The rows drawn are then fetched by id.
#' If there are over 20,000, or if outside SQLite an id has a character that might need escaping,
#' every column passes through R instead. Some drivers fetch a whole result before they hand over
#' any of it.
#'
#' For [allocate_sample()], the first five send a count for each stratum. With `cluster` or
#' `spread`, they send one for each cluster or distinct value. The others send those columns in
#' chunks, since they might count `"a"` and `"A"` together.
#'
#' Only `SELECT` is sent: no table is made, no setting is changed, and no transaction is begun.
#'
#' The tests have run on PostgreSQL 15, MySQL 9, MariaDB 10.11, DuckDB 1.5, Spark 3.5 and SQLite,
#' with each driver in the table but RPostgres. Older versions and other engines have not been
#' tried.
#'
#' @section Ids:
#' An id must have one spelling on every engine: an integer, a decimal with no places, text, or a
#' UUID, in lower case with hyphens. Floats, dates and bytes are refused. R's doubles are stored as
#' floats, so convert those first, as in `mutate(table, id = as.integer64(id))`. In MySQL and
#' MariaDB, write `mutate(table, id = sql("CAST(id AS SIGNED)"))`.
#'
#' A `CHAR` column fills out short ids with spaces. In PostgreSQL and through odbc, such ids are
#' refused, so trim them with `trimws()`. MySQL and MariaDB drop the spaces themselves. Spark calls
#' them text, so there they are part of the id: trim them to match another engine.
#'
#' odbc gives UUIDs in capitals. The sample's ids are put in lower case, but those of a collected
#' table are not, so pass them through `tolower()` to draw the same rows from it.
#'
#' In the table's last row of engines, only the driver's types can be seen. Numbers then pass if
#' they are whole and below 2^53, and text is hashed as it arrives, unless odbc calls it a UUID.
#'
#' Missing, blank and repeated ids are refused, wherever they are in the table. Ids and strata are
#' compared by their characters, whatever the collation, so `"a"`, `"A"` and `"a "` stay apart. A
#' table need not be stored in UTF-8. Blank strata, and strata that look alike, get a warning unless
#' `ignore` turns it off. So do rows that were drawn and have an id, but no name or anything else.
#' The other rules for a data frame, such as those for a row of totals or for ids that differ only
#' in case, are not applied.
#'
#' Strata have the type that the driver gives them, and so do their names. Drivers differ over times
#' and wide integers, and a tie between such strata may then be settled differently too. Make them
#' text if several drivers must agree.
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
#' @section Later stages:
#' A table with a column `.prob` is a later stage, as a data frame is, but only the rows drawn have
#' their `.prob` checked. Give [as_svydesign()] the samples of all the stages, as a list.
#'
#' To link the stages, one more query fetches the distinct values of `.row`, `.draw`, `.ticket` and
#' `.prob`, and the sample keeps them. If the earlier stage is very large and you need only the
#' weights, drop `.row` and `.ticket` from the table.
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
#' allocate_sample(large, "region", 40, spread = "amount")
#'
#' # The same rows, from the data frame
#' large <- subset(claims, amount > 500)
#' sample_frame(large, 2, strata = "region", id = "claim", rng = "audit 2026")
#' DBI::dbDisconnect(connection)
NULL
