# Who wins or loses a lottery whatever the seed.

all_orders <- function(items) {
  if (length(items) <= 1) {
    return(list(items))
  }
  do.call(c, lapply(items, function(first) lapply(all_orders(setdiff(items, first)), c, first)))
}

# The specification's rule, for one ranking.
winners_of <- function(ranking, frame, places) {
  won <- integer()
  for (kind in names(places)) {
    may <- ranking[if (kind == "open") TRUE else frame[[kind]][ranking]]
    won <- c(won, utils::head(setdiff(may, won), places[[kind]]))
  }
  c(won, utils::head(setdiff(ranking, won), sum(places) - length(won)))
}

random_lottery <- function(rng, reserved) {
  n <- random_integers(1, 1, 7, rng)
  coin <- function() random_uniform(n, rng) < 0.45
  frame <- data.frame(id = seq_len(n), p = random_integers(n, 1, 3, rng), a = coin(), b = coin())
  kinds <- sample_items(c(c("a", "b")[seq_len(reserved)], "open"), rng = rng)
  if (reserved > 0 && coin()[1]) kinds <- setdiff(kinds, "open")
  list(frame = frame, places = stats::setNames(random_integers(length(kinds), 0, 3, rng), kinds))
}

test_that("prospects are true of every ranking, and complete with one reserved kind", {
  rng <- rng_new("prospects")
  missed <- 0
  for (i in 1:450) {
    lottery <- random_lottery(rng, i %% 3)
    frame <- lottery$frame
    joined <- function(starts, ends) do.call(c, lapply(starts, function(x) Map(c, list(x), ends)))
    rankings <- Reduce(joined, lapply(split(frame$id, frame$p), all_orders))
    wins <- tabulate(unlist(lapply(rankings, winners_of, frame, lottery$places)), nrow(frame))
    truth <- (wins == length(rankings)) - (wins == 0)
    design <- lottery_design(lottery$places, "id", priority = "p")
    found <- with_frame(frame, "frame", list(ignore = "all"), function(source) {
      entrants_prospects(read_population(design, source))
    })
    claimed <- i %% 3 < 2 | found != 0
    expect_identical(found[claimed], truth[claimed], info = deparse1(lottery))
    missed <- missed + any(found != truth)
  }
  expect_lt(missed, 15)
})

test_that("the verdict gives each priority's count, the certainties and the range of entries", {
  frame <- data.frame(
    id = sprintf("A-%02d", 1:30), p = rep(1:3, c(4, 20, 6)), n = rep(2:6, 6), veteran = 1:30 == 30
  )
  lottery <- function(places) {
    design <- list(frame, places = places, id = "id", priority = "p", entries = "n")
    draw_verify(folder_for(design))$facts
  }
  facts <- lottery(c(open = 9, veteran = 1))
  expect_identical(facts[["Priorities"]], paste(
    "From first to last, 1: 4 entrants, of whom 4 must win; 2: 20 entrants;",
    "3: 6 entrants, of whom 1 must win and 5 cannot win."
  ))
  expect_match(facts[["Certain"]], "^5 entrants would win .*: \"A-01\", .*\"A-04\", \"A-30\"\\.$")
  expect_match(facts[["Cannot win"]], "^5 entrants .* whatever the seed: \"A-25\", .*\"A-29\"\\.$")
  expect_match(facts[["Entries"]], "^120 in all, by \"n\", from 2 to 6 each")
  expect_false(any(c("Certain", "Cannot win") %in% names(
    draw_verify(folder_for(list(frame, places = 29, id = "id")))$facts
  )))
})

test_that("a sample's units that are certain are counted", {
  frame <- data.frame(s = rep(1:3, c(1, 2, 9)), n = c(1, rep(0, 11)), w = c(1:11, 1000))
  certain <- function(...) {
    as.numeric(sub(" .*", "", draw_verify(folder_for(list(frame, ...)))$facts["Certain"]))
  }
  expect_identical(certain(size = c("1" = 1, "2" = 2, "3" = 2), strata = "s"), 3)
  expect_identical(certain(size = 2, strata = "s", replace = TRUE), 1)
  expect_identical(certain(size = 2, proportional_to = "w"), 1)
  expect_identical(certain(size = 5, count = "n", replace = TRUE), 1)
  expect_identical(certain(size = 11), NA_real_)
})

test_that("the page finds the same prospects", {
  skip_without_browser()
  env <- environment()
  rng <- rng_new("prospects on the page")
  expect_same_notes(vapply(1:60, FUN.VALUE = "", function(i) {
    lottery <- random_lottery(rng, 1 + i %% 2)
    design <- list(lottery$frame, places = lottery$places, id = "id", priority = "p")
    folder_for(design, NULL, ignore = "all", env = env)
  }))
})
