# One population gives one answer, by every route. The specification lists the exceptions.

route_count <- as.integer(Sys.getenv("FAIRDRAW_POPULATIONS", "20"))

# The plan's folder is left in `home`.
drawn_by_plan <- function(source, design, columns, home) {
  folder <- tempfile(tmpdir = home)
  # With a column withheld, a file is written anew.
  publish <- pick_one("key", columns)
  do.call(draw_plan, c(list(folder, source, publish = publish), design))
  drawn <- draw_run(folder, dice)
  if (!draw_verify(folder)$ok) stop("It does not verify.")
  drawn
}

every_outcome <- function(design, sources, table, home) {
  found <- c(
    lapply(sources, function(source) outcome_of(plain_call(source, design))),
    plan = lapply(sources, function(source) {
      outcome_of(drawn_by_plan(source, design, names(sources$frame), home))
    })
  )
  if (!is.null(design$id) && is.null(design$count) && is.null(design$places)) {
    found$sqlite <- outcome_of(plain_call(table, design))
    # A missing cluster is a missing id too, and a database finds that first.
    if (!is.null(design$cluster) && identical(found$sqlite, "missing id")) {
      found$sqlite <- "missing cluster"
    }
  }
  found
}

test_that("every design gives the same rows or the same refusal by every route", {
  for (package in c("RSQLite", "dbplyr")) skip_if_not_installed(package)
  withr::local_seed(1)
  connection <- withr::local_db_connection(connect_sqlite())
  home <- withr::local_tempdir()
  seen <- character()
  for (i in seq_len(route_count)) {
    population <- random_population()
    sources <- list(
      frame = as_data_frame(population), csv = as_csv_file(population),
      workbook = as_workbook(population)
    )
    table <- as_sqlite_table(population, connection)
    for (design in lapply(random_designs(population), c, ignore = "all")) {
      found <- every_outcome(design, sources, table, home)
      expect_identical(
        found, lapply(found, function(...) found$frame), info = deparse1(list(design, population))
      )
      seen <- c(seen, if (is.list(found$frame)) "rows" else found$frame)
    }
  }
  expect_identical(setdiff(seen, c("rows", names(refusals))), character())
  expect_gte(length(unique(seen)), 6)
  expect_gt(mean(seen == "rows"), 0.5)

  skip_without_browser()
  folders <- list.dirs(home, recursive = FALSE)
  needed <- c("plan.json", "frame.csv", "record.json", "sample.csv")
  visits <- lapply(folders, function(folder) visit(files = file.path(folder, needed)))
  expect_identical(unique(do.call(in_browser, visits)$state), "consistent")
})

test_that("sizes that one source gives are taken by every other", {
  for (package in c("RSQLite", "dbplyr")) skip_if_not_installed(package)
  withr::local_seed(2)
  connection <- withr::local_db_connection(connect_sqlite())
  for (pool in stratum_pools) {
    population <- list(key = typed("integer", as.character(1:24)), a = pick(pool, 24))
    frame <- as_data_frame(population)
    written <- withr::local_tempfile()
    utils::write.csv(frame, written, row.names = FALSE, fileEncoding = "UTF-8")
    table <- as_sqlite_table(population, connection)
    sources <- list(frame, written, as_workbook(population), table)
    sizes <- lapply(sources, allocate_sample, "a", fraction = 0.4, ignore = "all")
    draw <- function(source, size) {
      outcome_of(plain_call(source, list(size = size, strata = "a", id = "key", ignore = "all")))
    }
    expected <- draw(frame, sizes[[1]])
    expect_length(expected$key, sum(ceiling(0.4 * table(population$a, useNA = "ifany"))))
    found <- Map(draw, sources, rep(sizes, each = 4))
    expect_identical(found, rep(list(expected), 16), info = toString(pool))
  }
})

# Of strata of equal size, the one that gets a single place.
tie_winner <- function(source) {
  design <- list(size = 1, strata = "a", allocation = "proportional", id = "key", ignore = "all")
  outcome_of(plain_call(source, design))$key
}

test_that("ties between strata go as the specification says", {
  winner <- function(...) tie_winner(data.frame(key = seq_len(...length()), a = c(...)))
  expect_identical(winner(2, 15, 1e5), 3L)
  expect_identical(winner(0.5, 1e-5), 2L)
  expect_identical(winner("NA", "SA"), 2L)
  expect_identical(winner("'=b", "("), 2L)
  expect_identical(winner("'b", "("), 1L)
  expect_identical(winner("\U0001f3b2", "\uff5e"), 2L)
  withr::local_options(scipen = -5, OutDec = ",")
  expect_identical(winner(2, 15, 1e5), 3L)
})

test_that("the routes differ just as the specification lists", {
  both <- function(type, ..., run = tie_winner) {
    population <- list(key = typed("integer", "1", "2"), a = typed(type, ...))
    lapply(list(as_data_frame(population), as_csv_file(population)), run)
  }
  # A file has only text, in which the empty cell is first and 'NA is missing.
  expect_identical(both("double", "", "5"), list(2L, 1L))
  expect_identical(both("double", "1e+05", "15"), list(1L, 2L))
  expect_identical(both("text", "'NA", "SA"), list(1L, 2L))
  is_drawn <- function(...) {
    function(source) is.list(outcome_of(plain_call(source, list(size = 1, ..., ignore = "all"))))
  }
  expect_identical(both("text", "NA", "SA", run = is_drawn(id = "a")), list(TRUE, FALSE))
  expect_identical(both("double", "1.5", "2", run = is_drawn(id = "a")), list(FALSE, TRUE))
  expect_identical(both("text", NA, "SA", run = is_drawn(cluster = "a")), list(FALSE, TRUE))
})
