people <- data.frame(id = 1:200, site = c("a", "b"), size = 1 + 1:200 %% 7)

expect_reused <- function(code, cure = "rng_new\\(seed\\)") {
  expect_told({{ code }}, paste0("same seed.*", cure))
}

test_that("the fault is real: one seed for two phases gives other chances than .prob", {
  four <- data.frame(id = 1:4)
  second <- function(rng) sample_frame(sample_frame(four, 2, rng = rng), 1, rng = rng)$id
  p_value <- function(ids) chisq.test(tabulate(ids, 4))$p.value
  expect_lt(p_value(without_warnings(vapply(1:300, second, 1L))), 1e-9)
  expect_gt(p_value(expect_silent(vapply(1:300, \(seed) second(rng_new(seed)), 1L))), 0.01)
  expect_reused(second("two phases"))
})

test_that("the same bytes are known by the seed, by an equal generator, or by set.seed()", {
  drawn <- sample_frame(people, 100, rng = "by seed")
  expect_reused(assign_arms(drawn, 2, rng = "by seed"))
  expect_reused(assign_arms(drawn, 2, rng = rng_new("by seed")))

  rng <- rng_new("by copy")
  random_bytes(1000, rng)
  copy <- unserialize(serialize(rng, NULL))
  expect_reused(sample_frame(sample_frame(people, 50, rng = rng), 10, rng = copy))

  drawn <- withr::with_seed(1, sample_frame(people, 100))
  expect_reused(withr::with_seed(1, assign_arms(drawn, 2)), "set.seed\\(\\) only once")
  drawn <- with_unbiased_rng("by hook", sample_frame(people, 100))
  expect_reused(with_unbiased_rng("by hook", assign_arms(drawn, 2)), "hook only once")
})

test_that("every design is watched, as the first step and as the second", {
  steps <- list(
    plain = function(x, size, rng) sample_frame(x, size, rng = rng),
    strata = function(x, size, rng) sample_frame(x, size / 2, strata = "site", rng = rng),
    by_size = function(x, size, rng) sample_frame(x, size, proportional_to = "size", rng = rng),
    by_id = function(x, size, rng) sample_frame(x, size, id = "id", rng = rng),
    items = function(x, size, rng) sample_items(x, size, rng = rng)
  )
  for (first in names(steps)) {
    drawn <- steps[[first]](people, 60, first)
    for (second in steps) expect_reused(second(drawn, 10, first))
    expect_reused(assign_arms(drawn, 2, strata = "site", block_sizes = 4, rng = first))
    expect_reused(sample_lottery(drawn["id"], 5, "id", rng = first))
  }
  assigned <- assign_arms(people, 2, rng = "arms")
  expect_reused(sample_frame(assigned, 10, strata = ".arm", rng = "arms"))
  names(assigned)[names(assigned) == ".arm"] <- "first_factor"
  expect_reused(assign_arms(assigned, 2, rng = "arms"))
})

test_that("a sample is known after a merge, a subset, a sort or a file", {
  schools <- sample_frame(data.frame(school = 1:40), 5, rng = "stages")
  listing <- merge(schools, data.frame(school = rep(1:40, 6), pupil = 1:240))
  expect_reused(sample_frame(listing, 2, strata = "school", rng = "stages"))

  drawn <- sample_frame(people, 100, rng = "reshaped")
  expect_reused(assign_arms(subset(drawn, size > 2), 2, rng = "reshaped"))
  expect_reused(assign_arms(drawn[order(drawn$id), ], 2, rng = "reshaped"))
  expect_reused(assign_arms(people[people$id %in% drawn$id, ], 2, rng = "reshaped"))
  path <- withr::local_tempfile(fileext = ".csv")
  write.csv(drawn, path, row.names = FALSE)
  expect_reused(sample_frame(path, 10, rng = "reshaped"))

  write.csv(people, path, row.names = FALSE)
  expect_reused(assign_arms(sample_frame(path, 50, rng = "file"), 2, rng = "file"))
})

test_that("a sample is known by its clusters, its renamed ids, its count, or what it left", {
  pupils <- data.frame(school = rep(1:200, each = 2), name = paste("Pupil", 1:400))
  drawn <- sample_frame(pupils, 60, cluster = "school", rng = "bare")
  schools <- data.frame(code = unique(drawn$school), name = paste("School", 1:60))
  expect_reused(assign_arms(schools, 2, rng = "bare"))

  drawn <- sample_frame(people, 70, rng = "count")
  expect_reused(assign_arms(70, 2, rng = "count"))
  expect_reused(sample_frame(people[-drawn$.row, ], 5, rng = "count"))
  drawn <- sample_frame(people, 70, id = "id", rng = "next")
  expect_silent(sample_frame(people[-drawn$.row, ], 5, id = "id", rng = "next"))
})

test_that("a second factor is known under any labels, and a script may store its own arms", {
  first <- function(x) as.character(assign_arms(x, c("a", "b"), block_sizes = 4, rng = "two")$.arm)
  people$dose <- first(people)
  expect_identical(expect_silent(first(people)), people$dose)
  expect_reused(assign_arms(people, c("c", "d"), rng = "two"))
  expect_reused(assign_arms(people[100:1, ], c("c", "d"), rng = "two"))
})

test_that("samples from a database and from a public draw are known", {
  folder <- withr::local_tempfile()
  draw_plan(folder, people, 8)
  expect_reused(assign_arms(draw_run(folder, dice), 2, rng = rng_new(dice, "sha256")))

  table <- store_table(local_engine("SQLite"), people)
  expect_reused(assign_arms(sample_frame(table, 50, id = "id", rng = "held"), 2, rng = "held"))
})

test_that("a right study gets no warning", {
  expect_silent({
    for (size in c(10, 10, 100, 200, 20)) sample_frame(people, size, rng = "again")
    for (size in c(10, 20)) sample_frame(people[1:150, ], size, id = "id", rng = "again")
    for (rows in c(20, 20, 200)) assign_arms(people[1:rows, ], 2, block_sizes = 4, rng = "again")

    for (size in c(150, 100, 120)) {
      rng <- rng_new("study")
      assign_arms(sample_frame(sample_frame(people, size, rng = rng), 50, rng = rng), 2, rng = rng)
    }
    for (rows in list(1:200, 1:100, 101:200)) sample_frame(people[rows, ], 100, rng = "parts")
    sample_items(data.frame(row.names = 1:5), 2, rng = "parts")

    drawn <- sample_frame(people, 100, rng = rng_stream("streams", 1))
    for (i in 1:2) assign_arms(drawn, 2, rng = rng_stream("streams", 2))
    assign_arms(drawn, 2, rng = "streams")

    withr::with_seed(2, assign_arms(sample_frame(people, 100), 2))
  })
})

test_that("a result holds nothing but what was drawn, so no trace of its seed", {
  by_outcome <- split(1:40, vapply(1:40, \(s) sample_frame(people[1:2, ], 1, rng = s)$id, 1L))
  for (seeds in by_outcome) {
    saved <- lapply(seeds, \(s) serialize(sample_frame(people[1:2, ], 1, rng = s), NULL))
    expect_length(unique(saved), 1)
  }
})

test_that("a loop does not push out the draw that it started from", {
  drawn <- sample_frame(people, 100, rng = "kept")
  rng <- rng_new("loop")
  for (i in 1:300) sample_frame(drawn, 5, rng = rng)
  expect_reused(assign_arms(drawn, 2, rng = "kept"))
})
