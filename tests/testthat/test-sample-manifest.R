boxes <- data.frame(box = c("a", "empty", "b", "c", "last"), n = c(3, 0, 1, 4, 0))

test_that("each item is found in its batch", {
  drawn <- sample_manifest(boxes, 8, "n", "seed")
  items <- sample_int_unbiased(8, rng = rng_new("seed", "sha256"))
  expect_identical(as.list(drawn[-2]), list(
    box = rep(boxes$box, boxes$n)[items], .row = rep(1:5, boxes$n)[items],
    .position = sequence(boxes$n)[items], .item = items
  ))
  expect_identical(sample_manifest(boxes, 20, 2, "seed", "riv")$.item, sample_rivest(8, 20, "seed"))
  expect_identical(
    sample_manifest(boxes, 8, 2, "seed", "rivest", FALSE)$.item, sample_rivest(8, 8, "seed", FALSE)
  )
})

test_that("items are never listed", {
  drawn <- sample_manifest(data.frame(n = c(2e15, 1, 3e15)), 50, "n", 1)
  expect_identical(drawn$.item, sample_int_unbiased(5e15 + 1, 50, rng = rng_new(1, "sha256")))
  expect_identical(drawn$.item - drawn$.position, c(0, NA, 2e15 + 1)[drawn$.row])
})

test_that("Colorado's audit of 2024 is replayed from the counties' own files", {
  draws <- read.csv(public_data("colorado-2024", "draws.csv"), colClasses = "character")
  files <- list.files(public_data("colorado-2024", "manifests"), full.names = TRUE)
  names(files) <- sub("BallotManifest.csv", "", basename(files))
  expect_length(files, 63)
  in_order <- function(file) {
    with(list(rows = sample_frame(file, rng = 1)), unname(rows[order(rows$.row), 1:4]))
  }
  counties <- lapply(
    files[order(names(files) == "Broomfield", tolower(names(files)), method = "radix")], in_order
  )
  state <- do.call(rbind, lapply(counties, stats::setNames, c("county", "scanner", "batch", "n")))
  for (contest in split(draws, draws$contest)) {
    manifest <- if (contest$scope[1] == "all") state else files[[contest$scope[1]]]
    drawn <- sample_manifest(manifest, nrow(contest), 4, "53417960661093690826", "rivest")
    expect_identical(
      unname(lapply(drawn[c(".item", names(drawn)[2:3], ".position")], as.character)),
      unname(as.list(contest[c("random_number", "scanner", "batch", "record")]))
    )
  }
})

test_that("hashing every item shows its progress when asked", {
  withr::local_options(fairdraw.progress = 0)
  expect_match(capture_messages(sample_manifest(boxes, 1, "n", 1, "arlo", id = "box"))[1], "0 of 8")
})

test_that("bad input names the cause", {
  counted <- function(n, ...) sample_manifest(data.frame(box = "a", n), 1, "n", 1, ...)
  expect_refused(counted(c(1, NA, -1)), "missing in row 2, and negative in row 3")
  expect_refused(counted(c(1, 2.5)), "not a whole number in row 2")
  expect_refused(counted(2^52 + 0:1), "limit")
  expect_refused(counted(2e10, "arlo", id = "box"), "limit is 10000000000")
  expect_refused(counted(0), "empty population")
  expect_refused(counted(1:2, "arlo", id = "box"), "\"a\" is repeated, in rows 1, 2")
  expect_refused(counted(1, "arlo"), "needs `id`")
  expect_refused(counted(1, id = "box"), "only for")
  expect_refused(sample_manifest(boxes, 9, "n", 1), "9 of 8")
  expect_refused(sample_manifest(boxes, 1, 3, 1), "only 2 columns")
  expect_refused(sample_manifest(boxes, 1, "n"), "`seed` is missing")
  expect_refused(
    sample_manifest(saved_lines("box,n", "a,2", "b,3", "Total,5"), 1, 2, 1), "Line 4 of `manifest`"
  )
})

test_that("a data frame that ends in its total is pointed out", {
  russian <- "\u0418\u0442\u043e\u0433\u043e:"
  for (label in c("Grand Total", "SUM", "Gesamt", russian, "", NA)) {
    sheet <- data.frame(box = c("a", "b", label), n = c(10, 20, 30))
    expect_warning(sample_manifest(sheet, 1, "n", "seed"), "Row 3 looks like a row of totals")
    expect_warning(sample_frame(sheet, 1, proportional_to = "n"), "\"n\" is the sum")
    expect_silent(sample_manifest(transform(sheet, n = c(10, 20, 31)), 1, "n", "seed"))
  }
  expect_silent(sample_manifest(transform(sheet, box = c("a", "b", "c")), 1, "n", "seed"))
  expect_silent(sample_manifest(sheet["n"], 1, "n", "seed"))
})

test_that("Arlo's ids are stripped as Arlo strips them", {
  draw <- function(manifest) {
    without_warnings(
      sample_manifest(manifest, 30, "n", "1", "arlo", id = c("scanner", "batch"))$.ticket
    )
  }
  clean <- data.frame(scanner = NA, batch = c("B1", "B\n2"), n = c(50, 60))
  expect_identical(
    draw(transform(clean, batch = c("\u2003B1\u00a0 ", "\tB\r\n2\x1f"))), draw(clean)
  )
  expect_identical(draw(saved_lines("scanner,batch,n", " ,B1 ,50", ",\" B\r\n2\",60")), draw(clean))
  expect_false(identical(draw(transform(clean, batch = c("B1\u200b", "B\n2"))), draw(clean)))
  expect_refused(draw(transform(clean, batch = c("B1", "B1 "))), "repeated")
})

test_that("a public Arlo draw hashes the text that frame.csv holds", {
  plan <- list(size = 3, count = "n", method = "arlo", id = "a")
  # The text that is hashed for these is not their cells' text.
  for (a in list(c(1e-5, 0.1 + 0.2), as.POSIXct("2024-03-01 09:30:00", "UTC") + 0:1)) {
    numbered <- data.frame(a = a, n = 50)
    drawn <- run_quietly(planned(numbered, plan), dice)
    expect_identical(drawn$.ticket, plain_call(numbered, plan)$.ticket)
  }
  texts <- data.frame(a = c("1e-05", "0.30000000000000004"), n = 50)
  expect_identical(
    plain_call(transform(texts, a = c(1e-5, 0.1 + 0.2)), plan)$.ticket,
    plain_call(texts, plan)$.ticket
  )
  drawn <- run_quietly(planned(data.frame(a = "0.00001", n = 50), plan), dice)
  expect_identical(drawn$.item, c(39L, 25L, 20L))
})
