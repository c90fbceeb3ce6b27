test_that("a formula names columns wherever text does", {
  frame <- transform(applicants, home = rep(1:15, 2))
  frame[["a b"]] <- rep(1:3, each = 10)
  both <- function(call, ...) {
    run <- function(columns) without_warnings(do.call(call, c(list(frame), columns)))
    formulas <- list(...)
    expect_identical(run(formulas), run(lapply(formulas, all.vars)))
  }
  seeded <- function(f) function(frame, ...) do.call(f, c(list(frame), fixed, list(...)))
  fixed <- list(1, rng = 1)
  both(seeded(sample_frame), strata = ~ local + (`a b`), proportional_to = ~entries)
  both(seeded(sample_frame), cluster = ~home, id = ~home)
  both(seeded(sample_lottery), id = ~number, entries = ~entries, priority = ~band)
  fixed <- list(2, rng = 1)
  both(seeded(assign_arms), strata = ~`a b`, cluster = ~ `a b` + home)
  fixed <- list(size = 9)
  both(seeded(allocate_sample), strata = ~local, spread = ~tier, cluster = ~ local + home)
  fixed <- list(3, seed = dice, method = "arlo")
  both(seeded(sample_manifest), count = ~entries, id = ~ band + number)
  query <- function(frame, ...) sample_query("claims", 2, ..., dialect = "postgres", rng = 1)
  both(query, id = ~number, strata = ~ local + band)
  plan <- function(frame, ...) draw_plan(withr::local_tempfile(), frame, 1, ...)$fingerprint
  both(plan, strata = ~local, id = ~number, publish = ~ tier + band)
})

test_that("a formula that does more than name columns is refused", {
  for (formula in c(~ am * vs, ~ am:vs, ~ factor(am), ~., ~1, ~ am - vs)) {
    expect_refused(sample_frame(mtcars, 1, strata = formula), "may only join the names")
  }
  expect_refused(sample_frame(mtcars, 1, strata = mpg ~ am), "nothing before its `~`")
  expect_refused(sample_frame(mtcars, 1, proportional_to = ~ hp + wt), "one column")
  # A variable of that name does not stand in for the column.
  site <- "am"
  expect_refused(sample_frame(mtcars, 1, strata = ~site), "\"site\", which is not there")
})
