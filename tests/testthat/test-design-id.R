pupils <- withr::with_seed(3, {
  school <- sample(24, 120, TRUE)
  data.frame(
    id = paste0("p", sample(999, 120)), school = school,
    region = c("west", "East", "north")[school %% 3 + 1]
  )
})

by_id <- function(frame, ..., id = "id") sample_frame(frame, ..., id = id, rng = ticket_rng())

but_for_rows <- function(sample) as.list(sample)[setdiff(names(sample), ".row")]

test_that("five of three million are those on which Python, PostgreSQL, DuckDB and Spark agree", {
  drawn <- by_id(data.frame(id = seq_len(3e6)), 5)
  expect_identical(drawn$id, c(1961396L, 2517312L, 993904L, 1912010L, 2126681L))
  expect_named(drawn, c("id", ".row", ".prob", ".weight", ".fpc", ".draw", ".ticket"))
})

test_that("each stratum gives its lowest tickets, in one order", {
  sizes <- c(north = 4, west = 0, East = 7)
  all <- cbind(pupils, row = 1:120, ticket = tickets_by_spec(pupils$id))
  all <- all[order(all$ticket, method = "radix"), ]
  all$draw <- ave(all$row, all$region, FUN = seq_along)
  all$units <- ave(all$row, all$region, FUN = length)
  expected <- all[all$draw <= sizes[all$region], ]
  drawn <- by_id(pupils, sizes, strata = "region")
  expect_identical(drawn$id, expected$id)
  expect_identical(drawn$.row, expected$row)
  expect_identical(drawn$.ticket, expected$ticket)
  expect_identical(drawn$.draw, expected$draw)
  expect_identical(drawn$.fpc, expected$units)
  expect_identical(drawn$.prob, unname(sizes[expected$region]) / expected$units)
  expect_identical(by_id(pupils)$id, all$id)
  expect_identical(by_id(pupils, 0)$.ticket, character())
  expect_identical(by_id(pupils[0, ], 0, strata = "region")$.ticket, character())
})

test_that("clusters hold the tickets, and come whole in the frame's order", {
  schools <- unique(pupils[c("school", "region")])
  schools <- schools[order(tickets_by_spec(schools$school), method = "radix"), ]
  chosen <- schools$school[ave(schools$school, schools$region, FUN = seq_along) <= 2]
  drawn <- by_id(pupils, 2, strata = "region", cluster = "school", id = "school")
  expect_identical(drawn$.row, unlist(lapply(chosen, function(one) which(pupils$school == one))))
  expect_identical(drawn$.ticket, tickets_by_spec(drawn$school))
  expect_identical(drawn$.fpc, as.vector(table(schools$region)[drawn$region]))
  expect_identical(drawn$.draw, ave(drawn$school, drawn$region, FUN = function(x) {
    match(x, unique(x))
  }))
})

test_that("the order of the rows does not matter, in a data frame or a file", {
  draw <- function(frame) by_id(frame, 17, strata = "region", allocation = "proportional")
  expect_identical(but_for_rows(draw(pupils[120:1, ])), but_for_rows(draw(pupils)))
  path <- withr::local_tempfile()
  utils::write.csv(pupils[120:1, ], path, row.names = FALSE)
  expect_identical(but_for_rows(draw(path))[-2], but_for_rows(draw(pupils))[-2])
})

test_that("new rows displace only the highest tickets", {
  before <- by_id(pupils[1:80, ], 20)$id
  kept <- intersect(by_id(pupils, 20)$id, pupils$id[1:80])
  expect_lt(length(kept), 20)
  expect_identical(kept, before[seq_along(kept)])
})

test_that("every sample is as likely as any other", {
  # Each stratum is a draw of 2 from 5.
  frame <- data.frame(id = 0:24999, stratum = rep(1:5000, each = 5))
  drawn <- by_id(frame, 2, strata = "stratum")
  seen <- table(rowsum(2^(drawn$id %% 5), drawn$stratum))
  expect_length(seen, 10)
  expect_gt(chisq.test(seen)$p.value, 0.001)
})

test_that("a tie in a proportional allocation goes to the first text by code points", {
  # The strata, of three rows each, that get a second unit as the total grows.
  favoured <- function(strata, save = identity) {
    count <- nrow(strata)
    frame <- cbind(strata[rep(seq_len(count), 3), , drop = FALSE], id = seq_len(3 * count))
    twice <- lapply(count + seq_len(count), function(size) {
      drawn <- suppressWarnings(by_id(save(frame), size, FALSE, names(strata), NULL, NULL, "prop"))
      which(tabulate((drawn$.row - 1) %% count + 1) == 2)
    })
    unique(unlist(twice))
  }
  texts <- data.frame(s = c(NA, "\U0001f600", "\uff5e", "a", "Z", "=", "0"))
  expect_identical(favoured(texts), 7:1)
  expect_identical(favoured(data.frame(s = c(9, 1e5, 10, -1))), 4:1)
  expect_identical(favoured(data.frame(s = factor(c("b", "a"), c("b", "a")))), 2:1)
  expect_identical(favoured(data.frame(s = c("a-", "a", "a"), t = c("a", "z", "y"))), 3:1)
  path <- withr::local_tempfile()
  as_file <- function(frame) {
    utils::write.csv(frame, path, row.names = FALSE)
    path
  }
  expect_identical(favoured(data.frame(s = c(NA, "z", "A", "")), as_file), 4:1)
})

test_that("a later stage multiplies the chances and replaces the tickets", {
  first <- by_id(pupils, 6, cluster = "school", id = "school")
  second <- sample_frame(first, 1, strata = "school", id = "id", rng = ticket_rng("second"))
  expect_equal(second$.prob, 6 / length(unique(pupils$school)) / second$.fpc)
  expect_identical(second$.ticket, tickets_by_spec(second$id, key = sha256_of("second,0")))
})

test_that("bad designs and ids are refused, and move no generator", {
  rng <- rng_new(1)
  refuses <- function(pattern, ..., frame = pupils, id = "id") {
    expect_refused(sample_frame(frame, ..., id = id, rng = rng), pattern)
  }
  refuses("`replace = TRUE` cannot be used with `id`", 1, replace = TRUE)
  refuses("`proportional_to` cannot be used with `id`", 1, proportional_to = "school")
  refuses("must be the same one column", 1, cluster = "school")
  refuses("name of one column", 1, id = c("id", "school"))
  refuses("\"number\", which is not there", 1, id = "number")
  refuses("repeats .* more ids", 1, id = "school")
  refuses("in rows 1, 3", 1, strata = "s", frame = data.frame(id = c(7, 8, 7), s = 1:3))
  blank <- data.frame(id = c("a", " ", "a"), age = 5)
  refuses("missing in row 2", 1, cluster = "id", frame = blank, ignore = "blank_groups")
  refuses("already has a column \".ticket\"", 1, frame = cbind(pupils, .ticket = 1))
  refuses("Cannot draw 121 rows", 121)
  expect_identical(random_bytes(8, rng), random_bytes(8, rng_new(1)))
})
