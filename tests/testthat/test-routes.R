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
    population <- random_population(i)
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
  expect_setequal(seen, c("rows", names(refusals)))
  expect_gt(mean(seen == "rows"), 0.5)

  skip_without_browser()
  folders <- list.dirs(home, recursive = FALSE)
  needed <- c("plan.json", "frame.csv", "record.json", "sample.csv")
  seen <- expect_same_notes(folders, lapply(folders, file.path, needed))
  expect_identical(unique(seen$state), "consistent")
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

test_that("a size's name may spell a number as R does, but a code only as it is", {
  counts <- function(frame, size) {
    design <- list(size = size, strata = setdiff(names(frame), "key"), ignore = "all")
    folder <- drawn_folder(frame, replace(design, "size", 0))
    drawn <- list(plain_call(frame, design), run_quietly(folder, size = size))
    unique(lapply(drawn, function(sample) tabulate((sample$key - 1) %/% 3 + 1, 2)))
  }
  two <- function(...) data.frame(key = 1:6, lapply(list(...), rep, each = 3))
  for (a in list(c(100000L, 2L), c("1.0", "2.0"), c(1e5, 1 / 3))) {
    frame <- two(a = a, b = c(2e5, 5))
    expect_identical(counts(frame, stats::setNames(1:2, paste0(a, ".", c(2e5, 5)))), list(1:2))
  }
  expect_identical(counts(two(a = 1:2), c("02" = 2, " 1" = 1)), list(1:2))
  expect_identical(counts(two(a = c("100000", "5")), c("1e+05" = 1, "5" = 2)), list(1:2))
  codes <- c("1.1" = "1.10", "100" = "1E2", "7" = "007", "1234567890123456" = "1234567890123457")
  for (name in names(codes)) {
    size <- stats::setNames(0:1, c(name, "x"))
    expect_refused(sample_frame(two(a = c(codes[[name]], "x")), size, strata = "a"), "no number")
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
  drawn <- function(...) function(source) outcome_of(plain_call(source, list(..., ignore = "all")))
  is_drawn <- function(...) function(source) is.list(drawn(size = 1, ...)(source))
  expect_identical(both("text", "NA", "SA", run = is_drawn(id = "a")), list(TRUE, FALSE))
  for (id in c("1.5", "9007199254740992")) {
    expect_identical(both("double", id, "2", run = is_drawn(id = "a")), list(FALSE, TRUE))
  }
  expect_identical(both("text", NA, "SA", run = is_drawn(cluster = "a")), list(FALSE, TRUE))
  measured <- is_drawn(proportional_to = "a")
  expect_identical(both("factor", "3", "4", run = measured), list(FALSE, TRUE))
  expect_identical(both("text", "1.200", "4", run = measured), list(FALSE, TRUE))
  strata <- both("double", "", NA, run = drawn(size = 1, strata = "a"))
  expect_identical(lengths(lapply(strata, `[[`, "key")), 1:2)
  arlo <- drawn(size = 3, count = "key", method = "arlo", id = "a")
  is_same <- function(...) do.call(identical, both(..., run = arlo))
  expect_true(is_same("text", NA, "b"))
  expect_false(is_same("text", "NA", "b"))
  expect_false(is_same("double", "0.00001", "0.00002"))
})
