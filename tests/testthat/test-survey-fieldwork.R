skip_if_not_installed("survey")

ours <- function(...) total_variance(as_svydesign(...))

saved_as_csv <- function(table, write = write.csv, envir = parent.frame()) {
  path <- withr::local_tempfile(fileext = ".csv", .local_envir = envir)
  write(table, path, row.names = FALSE)
  path
}

test_that("the design survives files, and joins in another order", {
  skip_if_not_installed("dplyr")
  measures <- roll[72:1, c("pupil", "y")]
  kinds <- c("clusters_replaced", "pps_then_simple", "simple_then_pps", "two_phases")
  for (name in kinds) {
    drawn <- survey_designs[[name]](rng_new(2))
    expected <- ours(drawn)
    drawn$y <- NULL
    drawn <- unserialize(serialize(drawn, NULL))
    text <- read.csv2(saved_as_csv(drawn, write.csv2), colClasses = "factor")
    text$y <- roll$y[as.integer(as.character(text$pupil))]
    returned <- list(
      merge(measures, drawn), dplyr::inner_join(measures, drawn, by = "pupil"), text,
      merge(measures, read.csv(saved_as_csv(drawn)))[c("y", ".draw", ".row")]
    )
    for (data in returned) expect_equal(expect_silent(ours(drawn, data)), expected)
    joined <- dplyr::left_join(dplyr::as_tibble(drawn), measures, by = "pupil")
    expect_equal(ours(dplyr::arrange(joined, y)), expected)
  }
})

test_that("sorting a data.table in place leaves its design alone", {
  skip_if_not_installed("data.table")
  drawn <- sample_frame(data.table::as.data.table(roll), 6, strata = "sex", proportional_to = "y")
  expected <- ours(drawn)
  data.table::setorderv(drawn, "pupil")
  expect_equal(expect_silent(ours(drawn)), expected)
})

test_that("rows that are lost, repeated or added are refused", {
  drawn <- sample_frame(roll, 5, strata = "region", rng = 1)
  expect_refused(as_svydesign(drawn[-c(2, 7), ]), "lacks 2 of the 10 rows drawn, in rows 2, 7 ")
  expect_refused(as_svydesign(drawn, drawn[c(1:9, 9), ]), "repeats rows .* in rows 9, 10")
  more <- rbind(drawn, sample_frame(roll, 1, rng = 2))
  expect_refused(as_svydesign(more), "did not draw, in row 11")
  expect_refused(as_svydesign(drawn, roll), "lacks the column \".row\"")
  expect_refused(as_svydesign(merge(drawn, roll)), "carries no design")
  expect_refused(as_svydesign(sample_frame(roll, 0)), "no rows")
  expect_refused(as_svydesign(), "`sample` is missing")
  expect_refused(as_svydesign(list(drawn, 1)), "`sample` must be")
  expect_refused(as_svydesign(drawn, "field.csv"), "`data` must be a data frame")

  expect_equal(ours(drawn, drawn[c("y", ".row")]), ours(drawn))
  copies <- sample_frame(roll, 72, TRUE, rng = 1)
  expect_refused(as_svydesign(copies, copies[c("y", ".row")]), "lacks the column \".draw\"")
})

test_that("non-response is a domain, and changed weights are not taken in silence", {
  drawn <- sample_frame(roll, 10, rng = 1)
  drawn$y[1:2] <- NA
  total <- survey::svytotal(~y, as_svydesign(drawn), na.rm = TRUE)
  expect_equal(c(vcov(total)), 72^2 * (1 - 10 / 72) * var(c(0, 0, drawn$y[-(1:2)])) / 10)
  drawn$.weight[3] <- 9
  expect_warning(design <- as_svydesign(drawn), "\".weight\" is not as it was drawn in row 3")
  expect_equal(unname(weights(design)), rep(7.2, 10))
})

test_that("a sample of a file has the design of its table, once it holds numbers", {
  draw <- function(frame) sample_frame(frame, 3, strata = "region", cluster = "school", rng = 1)
  drawn <- draw(saved_as_csv(roll))
  expect_warning(as_svydesign(drawn), "all text", class = "fairdraw_warning")
  expect_equal(ours(type.convert(drawn, as.is = TRUE)), ours(draw(roll)))
})

test_that("a later stage can be drawn from a listing", {
  skip_if_not_installed("dplyr")
  first <- sample_frame(data.frame(school = 1:12), 5, rng = 1)
  within <- function(frame) sample_frame(frame, 2, strata = "school", rng = 2)
  agrees <- function(samples, data) {
    hand <- survey::svydesign(~ school + pupil, fpc = cbind(12, data$.fpc), data = data)
    expect_equal(expect_silent(ours(samples, data)), total_variance(hand))
  }
  second <- within(dplyr::left_join(first, roll, by = "school"))
  agrees(second, second)
  agrees(list(first, second), second)
  listing <- merge(roll, first)
  for (frame in list(listing, saved_as_csv(listing, write.csv2))) {
    second <- if (is.character(frame)) {
      type.convert(sample_frame(frame, 2, strata = "school", dec = ",", rng = 2), as.is = TRUE)
    } else {
      within(frame)
    }
    expect_refused(as_svydesign(second), "list\\(first, second\\)")
    agrees(list(first, second), second)
  }

  refuses <- function(frame, pattern, earlier = first) {
    expect_refused(as_svydesign(list(earlier, within(frame))), pattern)
  }
  other <- sample_frame(data.frame(school = 1:12), 5, rng = 3)
  refuses(listing, "rows that stage 1 did not draw", other)
  refuses(roll, "no earlier stage")
  refuses(listing[listing$.draw != 4, ], "no row for 1 of the 5 units of stage 1, .* row 4 ")
  refuses(transform(listing, .prob = 0.25, .weight = 4), "not the one from stage 1")
  refuses(listing[names(listing) != ".row"], "cannot be linked")
})

test_that("samples in ticket order keep their strata and stages", {
  sizes <- c(south = 4, north = 2)
  first <- sample_frame(roll, sizes, strata = "region", cluster = "school", id = "school", rng = 1)
  second <- sample_frame(first, 3, strata = "school", id = "pupil", rng = 2)
  hand <- survey::svydesign(
    ~ school + pupil, strata = ~region, fpc = matrix(6, 18, 2), data = second
  )
  expect_equal(expect_silent(ours(second)), total_variance(hand))
})

test_that("a public draw has its design, as a later stage too", {
  public <- function(frame, seed, ...) {
    folder <- withr::local_tempfile()
    draw_plan(folder, frame, ...)
    draw_run(folder, seed)
  }
  first <- public(roll, dice, 4, cluster = "school")
  second <- public(first, paste0(dice, "2"), 2, strata = "school")
  hand <- survey::svydesign(~ school + pupil, fpc = cbind(12, second$.fpc), data = second)
  expect_equal(ours(list(first, second)), total_variance(hand))
})

test_that("rows without numbers are matched by ticket", {
  drawn <- sample_frame(roll, 4, cluster = "school", id = "school", rng = 1)
  expected <- total_variance(survey::svydesign(~school, fpc = ~.fpc, data = drawn))
  expect_equal(ours(drawn), expected)
  drawn$.row <- NA_integer_
  drawn <- with_design(drawn, list(design = frame_design(), units = 12, drawable = 12), NULL)
  expect_equal(ours(drawn, drawn[24:1, c(".ticket", "y")]), expected)
  expect_refused(as_svydesign(drawn[-2, ]), "lacks 1 of the 24")
  second <- sample_frame(drawn, 2, strata = "school", rng = 2)
  hand <- survey::svydesign(~ school + pupil, fpc = cbind(12, second$.fpc), data = second)
  expect_equal(expect_silent(ours(second)), total_variance(hand))
})

test_that("stored samples open, and a later format is refused", {
  stored <- readRDS(test_path("fixtures", "survey-1.rds"))
  expect_equal(lapply(stored, ours), lapply(make_survey_storables(), ours))
  later <- stored$strata
  attr(later, "fairdraw_design")$version <- 2L
  expect_refused(as_svydesign(later), "later version")
})
