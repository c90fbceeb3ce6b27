# The output of the Python package consistent-sampler 1.0.10.
python_cases <- function() {
  testthat::skip_if_not_installed("jsonlite")
  jsonlite::read_json(testthat::test_path("fixtures", "consistent.json"))$vectors
}

expected_of <- function(case, field) unlist(lapply(case$expected, `[[`, field))

test_that("the draws and tickets are those of the Python package", {
  for (case in python_cases()) {
    ids <- unlist(case$id_text)
    drawn <- sample_consistent(
      ids, case$drop + case$take, case$seed, case$with_replacement, case$digits
    )
    expected <- lapply(
      c(id = "id_text", ticket = "ticket", generation = "generation"), expected_of, case = case
    )
    expect_identical(as.list(tail(drawn, case$take)), expected, label = case$name)
  }
})

test_that("a manifest gives Arlo's ids, from a data frame or a file", {
  cases <- Filter(function(case) startsWith(case$id_text[[1]], "(("), python_cases())
  expect_length(cases, 4)
  for (case in cases) {
    cells <- t(sapply(case$ids, function(id) vapply(id[[1]], function(x) x %||% NA_character_, "")))
    starts <- which(sapply(case$ids, `[[`, 2) == 1)
    manifest <- data.frame(cells[starts, ], n = diff(c(starts, nrow(cells) + 1)))
    path <- withr::local_tempfile()
    write_frame_csv(manifest, path)
    for (source in list(manifest, path)) {
      size <- case$drop + case$take
      drawn <- sample_manifest(
        source, size, "n", case$seed, "arlo", case$with_replacement, c("X1", "X2", "X3")
      )
      expect_identical(tail(drawn$.ticket, case$take), expected_of(case, "ticket"))
      expect_identical(
        unlist(case$id_text)[tail(drawn$.item, case$take)], expected_of(case, "id_text")
      )
    }
  }
})

test_that("numbers, factors and other encodings stand for their text", {
  tickets <- function(ids) sample_consistent(ids, 2, 1)$ticket
  expect_identical(tickets(c(1e5, -0, 2^53 - 1)), tickets(c("100000", "0", "9007199254740991")))
  expect_identical(tickets(factor(c("b", "a", "c"))), tickets(c("a", "b", "c")))
  expect_identical(tickets(c("a", iconv("\u00e9", "UTF-8", "latin1"))), tickets(c("a", "\u00e9")))
  in_c <- in_new_r(
    sample_consistent(c("a", rawToChar(as.raw(c(195, 169)))), 2, 1)$ticket, env = c(LC_ALL = "C")
  )
  expect_identical(in_c, tickets(c("a", "\u00e9")))
  expect_identical(sort(sample_consistent(3:1, 3, 1)$id), 1:3)
  expect_identical(dim(sample_consistent(character(), 0, 1)), c(0L, 3L))
})

test_that("shards sampled on a cluster merge to the whole sample", {
  skip_on_cran()
  ids <- sprintf("id-%05d", 1:9000)
  cluster <- parallel::makePSOCKcluster(2)
  withr::defer(parallel::stopCluster(cluster))
  for (replace in c(FALSE, TRUE)) {
    shards <- parallel::parLapply(
      cluster, split(ids, 1:3), sample_consistent, 300, "shards", replace
    )
    merged <- sample_consistent(unique(do.call(rbind, shards)$id), 300, "shards", replace)
    expect_identical(merged, sample_consistent(ids, 300, "shards", replace))
  }
})

test_that("bad ids are refused with their places", {
  expect_refused(sample_consistent(c("a", "b", "a"), 1, 1), "repeats \"a\", in positions 1, 3")
  expect_refused(
    sample_consistent(c("\u00e9", iconv("\u00e9", "UTF-8", "latin1")), 1, 1), "repeats"
  )
  expect_refused(sample_consistent(c(1, NA), 1, 1), "missing in position 2")
  expect_refused(sample_consistent(c(1, 2.5), 1, 1), "whole number .* position 2")
  expect_refused(sample_consistent(c("a", "\xff"), 1, 1), "UTF-8 in position 2")
  expect_refused(sample_consistent(1:3, 4, 1), "4 of 3")
  expect_refused(sample_consistent(1, 1e6, 1, TRUE), "10,000 draws for each")
})
