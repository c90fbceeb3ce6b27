# A scratch PostgreSQL for the benchmark. It stops, and its files go, when this R process ends.

# Starts it, and gives the folder of its socket.
scratch_postgres <- function() {
  script <- paste(
    "set -eu", ". tools/prerequisites.sh", ". tools/databases.sh", "trap stop_databases EXIT",
    "trap 'exit 1' HUP INT TERM", "start_postgres >&2", "echo $FAIRDRAW_POSTGRES", "cat",
    sep = "; "
  )
  keeper <- processx::process$new(
    "sh", c("-c", script), stdin = "|", stdout = "|", stderr = "", cleanup = FALSE
  )
  # The script waits on this process's pipe, which must not be collected.
  options(fairdraw.bench.keeper = keeper)
  keeper$poll_io(-1)
  folder <- keeper$read_output_lines(1L)
  stopifnot("PostgreSQL did not start" = length(folder) == 1L)
  Sys.unsetenv(c("PGHOSTADDR", "PGSERVICE", "PGOPTIONS"))
  folder
}

connect_scratch <- function(folder) {
  DBI::dbConnect(
    RPostgreSQL::PostgreSQL(), host = folder, port = 5432, user = "fairdraw", dbname = "postgres"
  )
}

claim_columns <- c(
  id = "n", region = "'region ' || n % 50", code = "'claim-' || n + 100000000",
  amount = "CAST(n % 9973 AS DOUBLE PRECISION) / 4", items = "n % 20",
  name = "'Claimant ' || n % 600", address = "n % 9999 || ' Washington Street, Suite ' || n % 97"
)

# A table with no index, on a server with its default settings.
store_claims <- function(connection, rows, columns = names(claim_columns)) {
  DBI::dbExecute(connection, sprintf(
    "CREATE UNLOGGED TABLE claims AS SELECT %s FROM (SELECT generate_series(1, %.0f) AS n) AS t",
    toString(paste(claim_columns[columns], "AS", columns)), rows
  ))
  DBI::dbExecute(connection, "VACUUM ANALYZE claims")
  claims_table(connection)
}

# dbplyr warns that the driver is old.
claims_table <- function(connection) {
  suppressWarnings(dplyr::tbl(connection, "claims"))
}
