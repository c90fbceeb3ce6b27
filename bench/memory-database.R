# Prints R's peak memory in drawing 1,000 rows from PostgreSQL. It runs on Linux, from the package's
# root, with fairdraw installed. The larger table takes 4 GB in /tmp.
#
#   Rscript bench/memory-database.R [numbers of rows]

source("bench/scratch-postgres.R")

in_new_process <- function(folder, size, strata) {
  source("bench/scratch-postgres.R")
  peak <- function() {
    status <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
    as.numeric(gsub("\\D", "", status)) * 1024 / 1e6
  }
  loadNamespace("fairdraw")
  claims <- claims_table(connect_scratch(folder)) # nolint: object_usage_linter.
  before <- peak()
  time <- system.time(fairdraw::sample_frame(claims, size, strata = strata, id = "id"))
  sprintf("%.0f MB before, %.0f MB at the peak, %.1f s", before, peak(), time[["elapsed"]])
}

counts <- as.numeric(commandArgs(TRUE))
folder <- scratch_postgres()
connection <- connect_scratch(folder)
for (rows in if (length(counts) > 0L) counts else c(3e6, 3e7)) {
  store_claims(connection, rows)
  report <- function(name, ...) {
    writeLines(sprintf("%.0f rows, %s: %s", rows, name, callr::r(in_new_process, list(...))))
  }
  report("plain", folder, 1000, NULL)
  report("50 strata", folder, 20, "region")
  DBI::dbExecute(connection, "DROP TABLE claims")
}
