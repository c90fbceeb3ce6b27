# Small populations with awkward values, and each way in which one can reach a draw.
#
# A population is a list of columns of text, each with the `type` that it has in a data frame. So
# every route starts from the same text, and none from what fairdraw would write.

typed <- function(type, ...) structure(c(...), type = type)

stratum_pools <- list(
  typed("text", "EU", "NA", "SA"), typed("text", "'=b", "(", "=a", "'x", "-1"),
  typed("text", "a", "B", " b", "Zo\u00eb", "\uff5e", "\U0001f3b2", NA),
  typed("text", "a,b", "say \"hi\"", "two\nlines", "007", "7", "1e5", ""),
  typed("factor", "west", "@home", "East"), typed("integer", "100000", "15", "-2", NA),
  typed("double", "100000", "15", "2", "3000000000"),
  typed("double", "0.00001", "0.5", "0.3333333333333333", "-0.25", "0.0001", NA),
  typed("logical", "TRUE", "FALSE", NA), typed("date", "2024-02-29", "1999-12-31", "2024-10-01")
)

id_pools <- list(
  typed(
    "text", "007", "7", "'=a", "=a", "-5", "'NA", "na", "Zo\u00eb", "a,b", "\"", "1e5", "x ",
    "two\nlines", "<b>&", "1.0", "TRUE"
  ),
  typed("double", "100000", "0", "-3", "2000000", "999999999999999", sprintf("%d00", 1:11)),
  typed("integer", as.character(c(-1:13, 2147483647L)))
)

pick <- function(pool, n = 1, replace = TRUE) {
  typed(attr(pool, "type"), pool[sample.int(length(pool), n, replace)])
}

pick_one <- function(...) list(...)[[sample.int(...length(), 1)]]

# Every other `turn` has the next kind of fault, in one cell.
random_population <- function(turn) {
  n <- pick_one(6, 9, 12, 16)
  # Strata of one size make ties.
  stratum <- function() {
    values <- pick(do.call(pick_one, stratum_pools), pick_one(2, 3), replace = FALSE)
    typed(attr(values, "type"), sample(rep_len(values, n)))
  }
  a <- stratum()
  ids <- pick(do.call(pick_one, id_pools), n, replace = FALSE)
  columns <- list(
    key = typed("integer", as.character(seq_len(n))), id = ids, a = a, b = stratum(),
    home = typed(attr(ids, "type"), ids[2 * match(a, unique(a)) - sample.int(2, n, TRUE) + 1]),
    amount = pick(typed("double", "0", "0.1", "100000", "2.5", "0.0000004", "1200", "7"), n),
    count = pick(typed("integer", "0", "1", "3", "12"), n),
    entries = pick(typed("double", "1", "1", "2", "10"), n),
    tier = pick(typed("double", "-1", "0.5", "2", "100000"), n),
    veteran = pick(pick_one(typed("text", "Yes", " no", "N"), typed("logical", "TRUE", "FALSE")), n)
  )
  stray <- columns$home[!a %in% a[n]][1]
  faults <- list(
    list("id", ids[1]), list("id", NA), list("home", ""), list("home", stray),
    list("amount", pick_one("-1", NA)), list("count", pick_one("-1", NA)), list("entries", "0"),
    list("tier", NA), list("veteran", NA)
  )
  fault <- faults[[turn %/% 2 %% length(faults) + 1]]
  if (turn %% 2 == 0) columns[[fault[[1]]]][n] <- fault[[2]]
  columns
}

random_designs <- function(population) {
  strata <- function() pick_one("a", "b", c("a", "b"))
  size <- function() pick_one(1, 2, 4, 5, 7)
  labels <- unique(population$a)
  list(
    list(size = size(), replace = pick_one(TRUE, FALSE), proportional_to = "amount"),
    list(size = size(), strata = strata(), allocation = pick_one("each", "proportional")),
    list(size = stats::setNames(seq_along(labels) - 1, paste(labels)), strata = "a", id = "id"),
    list(size = size(), strata = strata(), allocation = "proportional", id = "id"),
    list(size = 1, strata = "a", cluster = "home", id = pick_one("home", NULL)),
    list(size = size(), count = "count", method = pick_one("indices", "rivest")),
    list(size = size(), count = "count", method = "arlo", id = c("key", "id")),
    list(places = c(veteran = 2, open = 3), id = "id", entries = "entries", priority = "tier")
  )
}

as_data_frame <- function(population) {
  makers <- list(
    text = as.character, factor = factor, integer = as.integer, double = as.double,
    logical = as.logical, date = as.Date
  )
  list2DF(lapply(population, function(column) makers[[attr(column, "type")]](c(column))))
}

as_csv_file <- function(population, env = parent.frame()) {
  quote <- function(text) paste0("\"", gsub("\"", "\"\"", paste(text)), "\"")
  rows <- do.call(paste, c(lapply(population, quote), sep = ","))
  saved_lines(paste(names(population), collapse = ","), rows, frame = env)
}

as_workbook <- function(population, env = parent.frame()) {
  cells <- lapply(population, function(column) {
    text <- gsub("<", "&lt;", gsub("&", "&amp;", paste(column)))
    text <- paste0("<c t='inlineStr'><is><t xml:space='preserve'>", text, "</t></is></c>")
    value <- function(kind, number) paste0("<c ", kind, "><v>", number, "</v></c>")
    own <- switch(attr(column, "type"),
      integer = , double = value("", column), logical = value("t='b'", (column == "TRUE") + 0),
      date = value("s='1'", as.double(as.Date(c(column)) - as.Date("1899-12-30"))), text
    )
    ifelse(is.na(column), text, replace(own, column %in% "", "<c/>"))
  })
  rows <- paste0("<row>", do.call(paste0, cells), "</row>")
  xlsx_of(c(do.call(xlsx_row, as.list(names(population))), rows), frame = env)
}

# SQLite has no factors, dates or logical values, so those are text. Its ids may not be floats.
as_sqlite_table <- function(population, connection) {
  frame <- as_data_frame(population)
  texts <- !vapply(frame, is.numeric, NA)
  frame[texts] <- lapply(frame[texts], as.character)
  types <- if (is.numeric(frame$id)) c(id = "INTEGER", home = "INTEGER")
  DBI::dbWriteTable(connection, "population", frame, overwrite = TRUE, field.types = types)
  dplyr::tbl(connection, "population")
}

refusals <- c(
  "missing id" = "^`id` .* is missing", "repeated id" = "^`id` .* repeats|batch .* is repeated",
  "missing cluster" = "^`cluster` is missing", "split cluster" = "cluster .*spans",
  "too few" = "^Cannot draw", measure = "^Column .* is (missing|negative)",
  entries = "^`entries`", priority = "^`priority`", eligibility = "neither yes nor no"
)

# The rows that `code` draws, with what was added to them, or the name of its refusal.
outcome_of <- function(code) {
  drawn <- tryCatch(without_warnings(code), fairdraw_error = conditionMessage)
  if (is.character(drawn)) {
    return(c(names(which(vapply(refusals, grepl, NA, drawn))), drawn)[1])
  }
  added <- setdiff(grep("^[.]", names(drawn), value = TRUE), ".row")
  c(list(key = as.integer(drawn$key)), lapply(drawn[added], as.vector))
}
