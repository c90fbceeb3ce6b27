# The JavaScript verifier, in a real browser. tools/test.sh names the script that drives it.

skip_without_browser <- function() {
  testthat::skip_if_not(nzchar(Sys.getenv("FAIRDRAW_BROWSER_DRIVER")), "no browser was set up")
}

# What a reader does. tools/browser/verdicts.mjs lists the other things that they can do.
visit <- function(page = system.file("verifier.html", package = "fairdraw"), files = NULL,
                  then = NULL, ...) {
  paths <- function(x) if (!is.null(x)) I(normalizePath(x))
  job <- list(page = normalizePath(page), files = paths(files), then = paths(then), ...)
  Filter(Negate(is.null), job)
}

files_in <- function(folder) list.files(folder, full.names = TRUE)

report_of <- function(folder) file.path(folder, "report.html")

# A row for each visit, with what the page then says.
in_browser <- function(...) {
  jobs <- withr::local_tempfile()
  jsonlite::write_json(unname(list(...)), jobs, auto_unbox = TRUE, digits = NA)
  printed <- withr::local_tempfile()
  system2("node", shQuote(c(Sys.getenv("FAIRDRAW_BROWSER_DRIVER"), jobs)), stdout = printed)
  seen <- jsonlite::fromJSON(printed, simplifyMatrix = FALSE)
  testthat::expect_identical(as.character(unlist(seen$incidents)), character())
  testthat::expect_identical(seen$green, seen$state == "passed")
  testthat::expect_true(all(lengths(seen$rows[seen$state %in% c("failed", "waiting")]) == 0))
  testthat::expect_false(any(grepl("broke off", seen$text)))
  seen
}

# A zip of the raw vectors in `contents`, under their names. `sizes` are those that it states.
folder_zip <- function(contents, sizes = lengths(contents), env = parent.frame()) {
  little <- function(width, ...) as.raw(rep(c(...), each = width) %/% 256^(1:width - 1) %% 256)
  packed <- withr::local_tempfile()
  body <- directory <- raw()
  for (i in seq_along(contents)) {
    # A gzip file is a header, the deflated bytes, their CRC and their length.
    connection <- gzfile(packed, "wb", compression = 1)
    writeBin(contents[[i]], connection)
    close(connection)
    gzip <- file_bytes(packed)
    data <- gzip[11:(length(gzip) - 8)]
    name <- charToRaw(names(contents)[i])
    about <- c(
      little(2, 20, 0, 8, 0, 33), gzip[length(gzip) - 7:4], little(4, length(data), sizes[[i]]),
      little(2, length(name), 0)
    )
    directory <- c(
      directory, charToRaw("PK\1\2"), little(2, 20), about, raw(10), little(4, length(body)), name
    )
    body <- c(body, charToRaw("PK\3\4"), about, name, data)
  }
  end <- c(
    charToRaw("PK\5\6"), little(2, 0, 0, length(contents), length(contents)),
    little(4, length(directory), length(body)), raw(2)
  )
  path <- withr::local_tempfile(fileext = ".zip", .local_envir = env)
  writeBin(c(body, directory, end), path)
  path
}

entrants <- data.frame(
  number = c(sprintf("A%03d", 1:34), "it's $(x) `y` 100%\\n", "=Zo\u00eb"),
  band = factor(rep(c("far", "near", "sibling"), 12), c("sibling", "near", "far"), ordered = TRUE),
  points = rep(c(-1.5, 0, 2, 2), 9), chances = rep(1:4, each = 9),
  veteran = rep(c("Yes", " no", "N", "false", "0", "F"), 6), meals = 1:36 %% 17 == 0
)

# Each design that has tickets, after its frame.
ticket_designs <- function() {
  list(
    list(entrants, places = 5, id = "number"),
    list(entrants, places = 50, id = "number", priority = "points"),
    list(
      entrants, places = c(veteran = 2, open = 4, meals = 3), id = "number", entries = "chances",
      priority = "band"
    ),
    list(ledger, size = 7, id = "id", strata = c("region", "paid"), allocation = "proportional")
  )
}

# Every design, each after its frame.
all_designs <- function() {
  c(lapply(public_designs, function(design) c(list(ledger), design)), ticket_designs())
}

beacon_rounds <- function() {
  jsonlite::fromJSON(testthat::test_path("fixtures", "drand-quicknet.json"))
}

# The folder of a design that follows its frame. With no `seed` it is only planned.
folder_for <- function(design, seed = dice, ..., env = parent.frame()) {
  folder <- planned(design[[1]], c(design[-1], list(...)), env)
  if (!is.null(seed)) run_quietly(folder, seed)
  folder
}

fingerprint_of <- function(folder) rs_sha256(file_bytes(file.path(folder, "plan.json")))

# The names of some facts or cautions. Those that both verifiers word alike have their figures too.
notes_in <- function(names, texts) {
  counted <- c(
    "Priorities", "Entries", "Certain", "Cannot win", "Long rows", "alike_ids", "swallowed_lines"
  )
  # Only R leaves a priority out of quotes.
  texts <- gsub("\"(?:[^\"\\\\]|\\\\.)*\"|[-+.\\de]+(?=: [\\d,]+ entrant)", "", texts, perl = TRUE)
  figures <- vapply(regmatches(texts, gregexpr("\\d+", texts)), toString, "")
  sort(unique(paste(names, ifelse(names %in% counted, figures, ""))))
}

notes_of_verdict <- function(verdict) {
  notes <- c(character(), verdict$facts, verdict$cautions)
  toString(notes_in(names(notes), notes))
}

# For each row of what in_browser() gives.
notes_of_pages <- function(seen) {
  unlist(Map(seen$facts, seen$cautions, f = function(facts, cautions) {
    notes <- as.character(c(facts, cautions))
    toString(notes_in(sub(":.*", "", notes), sub("^[^:]*:", "", notes)))
  }))
}

# Both verifiers accept these folders, with the same facts and cautions.
expect_same_notes <- function(folders, files = lapply(folders, files_in)) {
  seen <- do.call(in_browser, lapply(files, function(paths) visit(files = paths)))
  verdicts <- lapply(unname(folders), draw_verify)
  testthat::expect_identical(seen$state, vapply(verdicts, `[[`, "", "state"))
  testthat::expect_identical(seen$text[seen$state == "failed"], character())
  testthat::expect_identical(notes_of_pages(seen), vapply(verdicts, notes_of_verdict, ""))
  invisible(seen)
}
