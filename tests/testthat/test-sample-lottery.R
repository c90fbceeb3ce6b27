test_that("tickets are those that sha256sum gives", {
  entrants <- data.frame(id = c("A-1017", "Zo\u00eb", "A-1012"), entries = c(1, 1, 3))
  result <- sample_lottery(entrants, 1, "id", "entries", rng = ticket_rng())
  expect_identical(result$.ticket[order(result$.row)], c(
    "fe4281220a7139618fb1c7e322735434724fe83dead74a59ec2c4707d8063e7a",
    "aa8e4bc8df5ba98ffdc8024340d60b67795cfdfeed7742c89f5a289a5ca2a0f8",
    "99956a62aaa2735b15c0d101154ec1e4d274f44e22d996853c13075e02795c95"
  ))
  expect_named(result, c("id", "entries", ".row", ".ticket", ".rank", ".place"))
  expect_identical(result$.rank, 1:3)
  expect_identical(result$.place, c("open", NA, NA))
})

families <- withr::with_seed(1, data.frame(
  id = sprintf("%04d", sample(999, 40)), entries = sample(c(1, 1, 2, 12), 40, TRUE),
  group = sample(c(-1, 0, 2.5, 10), 40, TRUE), veteran = runif(40) < 0.2, local = runif(40) < 0.5
))

lottery_of <- function(frame, places = c(veteran = 3, open = 8, local = 4), rng = ticket_rng()) {
  sample_lottery(frame, places, "id", "entries", "group", rng = rng)
}

outcome <- function(result) as.list(result)[c("id", ".ticket", ".rank", ".place")]

ticket_of <- function(ids) {
  result <- sample_lottery(data.frame(id = ids, age = 5), 0, "id", rng = ticket_rng())
  result$.ticket[order(result$.row)]
}

test_that("an id of any length or type is hashed as its text", {
  texts <- c(strrep("x", 1:130), " a", "b ", "c,d", "NA", "\U0001f600", "=1")
  expect_identical(without_warnings(ticket_of(texts)), tickets_by_spec(texts))
  expect_identical(ticket_of(factor(c("b", "a"))), tickets_by_spec(c("b", "a")))
  expect_identical(ticket_of(iconv("Zo\u00eb", "UTF-8", "latin1")), tickets_by_spec("Zo\u00eb"))
  expect_identical(ticket_of(c(0L, -7L, 100000L)), tickets_by_spec(c("0", "-7", "100000")))
  expect_identical(
    ticket_of(c(-0, 1e5, 1e15, 1 - 2^53)),
    tickets_by_spec(c("0", "100000", "1000000000000000", "-9007199254740991"))
  )
  skip_if_not_installed("bit64")
  long <- c("9007199254740993", "-9223372036854775807", "-1", "-2", "0")
  expect_identical(ticket_of(bit64::as.integer64(long)), tickets_by_spec(long))
})

test_that("the key is the next 32 bytes of a generator", {
  for (kind in c("aes", "sha256")) {
    rng <- rng_new("key", kind)
    twin <- rng_new("key", kind)
    result <- sample_lottery(data.frame(id = "a"), 1, "id", rng = rng)
    expect_identical(result$.ticket, tickets_by_spec("a", key = hex(random_bytes(32, twin))))
    expect_identical(random_bytes(8, rng), random_bytes(8, twin))
  }
})

test_that("the ranking is by priority and then by lowest ticket", {
  tickets <- tickets_by_spec(families$id, families$entries)
  rows <- order(families$group, tickets, method = "radix")
  result <- lottery_of(families)
  expect_identical(result$.row, rows)
  expect_identical(result$.ticket, tickets[rows])
  expect_identical(result[names(families)], families[rows, ])

  named <- families
  named$group <- ordered(named$group, c(-1, 0, 1, 2.5, 10), c("z", "b", "unused", "y", "a"))
  expect_identical(outcome(lottery_of(named)), outcome(result))
  signed <- transform(families, group = group * ifelse(group == 0 & local, -1, 1))
  expect_identical(outcome(lottery_of(signed)), outcome(result))
  as_text <- transform(families, group = as.character(group))
  expect_identical(outcome(lottery_of(as_text)), outcome(result))
})

test_that("entries rank as successive weighted draws do", {
  weights <- c(1L, 2L, 3L, 11L)
  orders <- as.matrix(expand.grid(rep(list(1:4), 4)))
  orders <- orders[apply(orders, 1, anyDuplicated) == 0, ]
  exact <- apply(orders, 1, function(i) prod(weights[i] / rev(cumsum(rev(weights[i])))))
  # Each priority is a lottery of its own among four entrants.
  times <- 20000
  frame <- data.frame(id = seq_len(4 * times), entries = weights, group = rep(1:times, each = 4))
  ranked <- matrix((lottery_of(frame, 0)$id - 1) %% 4 + 1, 4)
  seen <- tabulate(match(colSums(ranked * 10^(0:3)), orders %*% 10^(0:3)), 24)
  expect_equal(sum(seen), times)
  expect_gt(chisq.test(seen, p = exact)$p.value, 0.001)
})

test_that("the list's order changes nothing, and nor does another entrant", {
  result <- lottery_of(families)
  expect_identical(outcome(lottery_of(families[40:1, ])), outcome(result))
  expect_identical(lottery_of(families[-7, ])$id, setdiff(result$id, families$id[7]))
})

test_that("places follow a plain rewrite of the rule", {
  withr::local_seed(2)
  for (i in 1:60) {
    kinds <- sample(c("veteran", "local", "open"), sample(3, 1))
    places <- stats::setNames(sample(0:14, length(kinds), TRUE), kinds)
    result <- lottery_of(families[sample(40, sample(40, 1)), ], places, rng = i)
    expect_identical(result$.place, places_by_spec(result, places))
  }
})

test_that("the order of the kinds matters, and unfilled places are given last", {
  frame <- data.frame(id = 1:5, entries = 1, group = 1:5, veteran = c(1, 0, 0, 0, 1), local = 0)
  place <- function(...) lottery_of(frame, c(...))$.place
  expect_identical(place(veteran = 1, open = 2), c("veteran", "open", "open", NA, NA))
  expect_identical(place(open = 2, veteran = 1), c("open", "open", NA, NA, "veteran"))
  expect_identical(place(local = 1, veteran = 1), c("veteran", "open", NA, NA, NA))
  expect_identical(place(local = 2^31 - 1, open = 2^31 - 1), rep("open", 5))
  expect_identical(place(0), rep(NA_character_, 5))
  expect_told(result <- lottery_of(frame[0, ]), "no entrants")
  expect_identical(result$.place, character())
})

test_that("only money is negative in brackets, but a plan that was made so keeps its reading", {
  for (cell in c("(2)", "2-", "-")) {
    frame <- data.frame(id = c("a", "b", "c"), n = c("1", cell, "3"))
    path <- saved_lines("id,n", paste(frame$id, frame$n, sep = ","))
    for (source in list(frame, path)) {
      expect_refused(sample_lottery(source, 1, "id", priority = "n"), "unclear.*plain number")
      expect_refused(sample_lottery(source, 1, "id", entries = "n"), "unclear.*plain number")
    }
  }
  incomes <- data.frame(id = c("a", "b", "c"), income = c("$1,200", "($300)", "-5"))
  expect_identical(sample_lottery(incomes, 1, "id", priority = "income")$id, c("b", "c", "a"))

  folder <- copy_of(test_path("fixtures", "draws-2-brackets"))
  expect_true(draw_verify(folder)$ok)
  expect_identical(run_quietly(folder, dice)$group, rep(c("(3)", "(2)", "(1)"), each = 2))
})

test_that("yes and no have their usual spellings", {
  said <- c("Yes", " y", "TRUE\t", "t", "1", "\u00a0YES", "no ", "N", "False", "F", "0")
  frame <- data.frame(id = 1:11, entries = 1, group = 1:11, veteran = said)
  expected <- rep(c("veteran", "open"), 6:5)
  expect_identical(lottery_of(frame, c(veteran = 11))$.place, expected)
  expect_identical(lottery_of(transform(frame, veteran = factor(said)), c(veteran = 11))$.place,
                   expected)
})

test_that("a file gives what its data frame does", {
  path <- withr::local_tempfile()
  for (write in list(utils::write.csv, utils::write.csv2)) {
    write(families, path, row.names = FALSE)
    expect_identical(outcome(lottery_of(path)), outcome(lottery_of(families)))
  }
})

test_that("a tibble and a data.table keep their class", {
  skip_if_not_installed("tibble")
  skip_if_not_installed("data.table")
  for (convert in list(tibble::as_tibble, data.table::as.data.table)) {
    result <- lottery_of(convert(families))
    expect_identical(class(result), class(convert(families)))
    expect_identical(outcome(result), outcome(lottery_of(families)))
  }
})

test_that("ids that differ only in case or spacing get a warning", {
  for (twin in c("ab 1 ", "AB 1", "ab  1")) {
    frame <- data.frame(id = c("ab 1", "cd 2", twin))
    expect_warning(sample_lottery(frame, 1, "id"), "ab 1", class = "fairdraw_warning")
    expect_warning(sample_frame(frame, 1, id = "id"), "ab 1", class = "fairdraw_warning")
  }
})

test_that("priorities that may mean yes and no get a warning", {
  frame <- data.frame(id = 1:3, entries = 1, group = c(1, 0, 0))
  expect_warning(lottery_of(frame, 1), "those with 0 come first", class = "fairdraw_warning")
  expect_silent(lottery_of(transform(frame, group = 2 - group), 1))
})

test_that("bad cells are refused by row, and move no generator", {
  rng <- rng_new(1)
  refuses <- function(pattern, column, cells) {
    frame <- transform(families[1:4, ], id = c("p", "q", "r", "s"))
    frame[[column]] <- cells
    expect_refused(lottery_of(frame, rng = rng), pattern)
  }
  refuses("repeats \"a\" in rows 1, 3; \"b\" in rows 2, 4", "id", c("a", "b", "a", "b"))
  refuses("repeats \"0\" in rows 1, 4", "id", c(0, 1, 2, -0))
  refuses("in rows 1, 2", "id", c("\u00e9", iconv("\u00e9", "UTF-8", "latin1"), "a", "b"))
  refuses("missing in rows 1, 2, 4", "id", c(NA, "", "a", " \t\u00a0"))
  refuses("missing in rows 2, 3", "id", c(1, NA, NaN, 4))
  refuses("missing in row 2", "id", addNA(factor(c("a", NA, "b", "c"))))
  refuses("not a whole number .* rows 2, 3, 4, such as 1.5", "id", c(1, 1.5, 2^53, -Inf))
  refuses("text or whole numbers", "id", as.Date("2026-01-01") + 1:4)
  refuses("not valid UTF-8 in row 2", "id", c("a", "\xff", "b", "c"))
  refuses(
    "missing in row 1 .\"p\"., and below 1 in row 2 .*, and not whole in rows 3, 4 .\"r\", \"s\"",
    "entries", c(NA, 0, 1.5, Inf)
  )
  refuses("100000001 in all, but the limit is 10\\^8.* row 2", "entries", c(1, 1e8 - 2, 1, 1))
  refuses("missing in row 2 .*, and infinite in row 3", "group", c(1, NA, -Inf, 1))
  refuses("missing in row 3", "group", ordered(c("a", "b", NA, "a")))
  refuses("missing in row 3", "group", addNA(ordered(c("a", "b", NA, "a"))))
  refuses("a factor without an order", "group", factor(c("sibling", "other", "other", "other")))
  refuses("TRUE or FALSE, which does not say who comes first", "group", c(TRUE, FALSE, TRUE, TRUE))
  refuses("row 1.*\"sibling\"", "group", c("sibling", "other", "other", "other"))
  refuses("neither yes nor no in rows 2, 3, 4 .*, where it has \"\", \"x\", NA", "veteran",
          c("yes", "", "x", NA))
  refuses("neither yes nor no in row 4", "veteran", c(0, 1, 1, 2))
  refuses("\"veteran\", which is not there.*column of yes or no", "veteran", NULL)
  refuses("already has a column \".rank\"", ".rank", 1:4)
  expect_identical(random_bytes(8, rng), random_bytes(8, rng_new(1)))
})

test_that("a file's bad cells are refused too", {
  refuses <- function(pattern, row) {
    path <- saved_lines("id,entries,group,veteran", "a1,1,1,no", row, "a3,1,1,yes", "a4,1,2,no")
    expect_refused(lottery_of(path, c(veteran = 1)), pattern)
  }
  refuses("`id`.* missing in row 2", "NA,1,1,no")
  refuses("`id`.* missing in row 2", ",1,1,no")
  refuses("repeats \"a1\" in rows 1, 2", "a1,2,1,no")
  refuses("`entries`.* missing in row 2", "a2,,1,no")
  refuses("`priority`.* missing in row 2", "a2,1,,no")
  refuses("neither yes nor no in row 2", "a2,1,1,")
})

test_that("bad arguments are refused", {
  refuses <- function(pattern, ...) expect_refused(sample_lottery(families, ...), pattern)
  refuses("`places` is missing", id = "id")
  refuses("`id` is missing", 3)
  refuses("name of one column", 3, c("id", "group"))
  refuses("whole numbers", 2.5, "id")
  refuses("whole numbers", c(open = -1), "id")
  refuses("a name for each", c(3, 4), "id")
  refuses("a name for each", c(veteran = 3, 4), "id")
  refuses("\"open\" twice", c(open = 3, open = 4), "id")
  refuses("kind called \"NA\"", c("NA" = 3), "id")
  refuses("`seed` cannot be used", 3, "id", seed = 1)
})

test_that("a long column of tickets behaves as any character vector", {
  ids <- as.character(1:9000)
  key <- sha256_of(paste0(ticket_seed, ",0"))
  expected <- sort(sha256_of(paste0(key, ",", ids)), method = "radix")
  fresh <- function() sample_lottery(data.frame(id = ids), 1, "id", rng = ticket_rng())$.ticket
  expect_identical(fresh()[c(9000, 1, NA, 1)], expected[c(9000, 1, NA, 1)])
  expect_identical(fresh(), expected)
  expect_identical(order(fresh(), method = "radix"), 1:9000)
  expect_identical(serialize(fresh(), NULL), serialize(expected, NULL))
  original <- fresh()
  changed <- original
  changed[2:3] <- c("", NA)
  expect_identical(changed, replace(expected, 2:3, c("", NA)))
  expect_identical(original, expected)
  after_unloading <- in_new_r(ids = ids, seed = ticket_seed, {
    result <- sample_lottery(data.frame(id = ids), 1, "id", rng = rng_new(seed, "sha256"))
    home <- find.package("fairdraw")
    unloadNamespace("fairdraw")
    if ("fairdraw" %in% names(getLoadedDLLs())) library.dynam.unload("fairdraw", home)
    result$.ticket[9000]
  })
  expect_identical(after_unloading, expected[9000])
})

test_that("a file's priorities that a double cannot tell apart get a warning", {
  path <- saved_lines("id,stamp", "a,9007199254740993", "b,9007199254740992")
  expect_warning(sample_lottery(path, 1, "id", priority = "stamp"), "count as equal")
})
