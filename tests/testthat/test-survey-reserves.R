skip_if_not_installed("survey")

homes <- data.frame(home = 1:400, area = rep(1:4, c(40, 80, 120, 160)), y = (1:400 * 37) %% 61)

total <- function(design) {
  estimate <- survey::svytotal(~y, design)
  c(coef(estimate), vcov(estimate))
}

with_reserves <- function(...) {
  expect_told(design <- as_svydesign(...), "taken as reserves")
  design
}

test_that("the first draws of each stratum are a sample of their own size", {
  drawn <- sample_frame(homes, 14, strata = "area", rng = "homes")
  for (sizes in list(rep(10, 4), c(14, 2, 11, 13))) {
    used <- drawn[drawn$.draw <= sizes[drawn$area], ]
    expected <- total(survey::svydesign(~1, strata = ~area, fpc = ~.fpc, data = used))
    expect_equal(total(with_reserves(drawn, used)), expected)
    expect_equal(total(with_reserves(drawn, used[order(used$y), ])), expected)
  }
})

test_that("so they are with replacement, by id, and for clusters", {
  designs <- list(
    list(replace = TRUE), list(replace = TRUE, proportional_to = "area"), list(id = "home"),
    list(cluster = "y")
  )
  for (design in designs) {
    draw <- function(size) do.call(sample_frame, c(list(homes, size, rng = "kinds"), design))
    drawn <- draw(14)
    used <- drawn[drawn$.draw <= 10, ]
    expect_equal(total(with_reserves(drawn, used)), total(as_svydesign(draw(10))))
  }
})

test_that("any stage can have reserves", {
  rng <- rng_new("stages")
  schools <- sample_frame(roll, 8, cluster = "school", rng = rng)
  schools$order <- schools$.draw
  by_hand <- function(used) {
    total(survey::svydesign(~ school + pupil, fpc = cbind(12, used$.fpc), data = used))
  }
  pupils <- sample_frame(schools, 4, strata = "school", rng = rng)
  for (used in list(subset(pupils, .draw <= 3), subset(pupils, order <= 6 & .draw <= 3))) {
    expect_equal(total(with_reserves(pupils, used)), by_hand(used))
  }
  pupils <- sample_frame(schools[schools$order <= 5, ], 3, strata = "school", rng = rng)
  expect_equal(total(with_reserves(list(schools, pupils), pupils)), by_hand(pupils))
})

test_that("other missing rows are refused, with what reserves would have to be", {
  drawn <- sample_frame(homes, 14, strata = "area", rng = "gaps")
  expect_refused(as_svydesign(drawn, drawn[drawn$.draw %in% c(1:4, 6:10), ]), "unused reserves")
  expect_refused(as_svydesign(drawn, drawn[drawn$area != 2, ]), "lacks 14")
  drawn <- sample_frame(homes, 14, proportional_to = "area", rng = "gaps")
  expect_refused(as_svydesign(drawn, drawn[drawn$.draw <= 10, ]), "can have no reserves")
})

test_that("reserves that were kept with NA are pointed out, and nonresponse is not", {
  drawn <- sample_frame(homes, 14, strata = "area", rng = "kept")
  without <- function(draws) transform(drawn, y = replace(y, .draw %in% draws, NA))
  expect_told(as_svydesign(drawn, without(11:14)), "\"y\" is NA in the last draws")
  expect_silent(as_svydesign(drawn, without(c(2, 5, 9, 14))))
  in_one <- transform(drawn, y = replace(y, .draw > 10 & area == 3, NA))
  expect_told(as_svydesign(drawn, in_one), "last draws")
  answers <- matrix(ifelse(random_uniform(5600, "questions") < 0.1, NA, 1), 56)
  expect_silent(as_svydesign(drawn, cbind(drawn, answers)))
})
