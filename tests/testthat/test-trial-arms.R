arms_by_spec <- function(count, ratio, block_sizes, rng, odd = NULL) {
  arms <- integer()
  while (length(arms) < count) {
    left <- count - length(arms)
    size <- if (is.null(block_sizes)) {
      count
    } else {
      block_sizes[1 + integer_below(length(block_sizes), rng)]
    }
    if (!is.null(odd) && size >= left) {
      counts <- (left * ratio) %/% sum(ratio) + odd
    } else {
      shift <- if (size %% sum(ratio) == 0) 0 else integer_below(sum(ratio), rng)
      counts <- diff(c(0, (size * cumsum(ratio) + shift) %/% sum(ratio)))
    }
    arms <- c(arms, sample_items(rep(seq_along(ratio), counts), min(size, left), rng = rng))
  }
  arms
}

# The cells of a cycle, as the rows of a matrix of their places.
cycle_by_spec <- function(open) {
  cell <- c(which(rowSums(open) > 0)[1], 0)
  path <- NULL
  repeat {
    along <- 1 + NROW(path) %% 2
    choices <- which(if (along == 1) open[cell[1], ] else open[, cell[2]])
    cell[3 - along] <- setdiff(choices, cell[3 - along])[1]
    path <- rbind(path, cell)
    steps <- seq_len(nrow(path))
    before <- which(path[, 3 - along] == cell[3 - along] & steps %% 2 != along %% 2)
    if (length(before) > 0) {
      return(path[steps >= before[1], ])
    }
  }
}

odd_units_by_spec <- function(sizes, ratio, rng) {
  whole <- sum(ratio)
  parts <- outer(c(sizes, -sum(sizes)), ratio) %% whole
  while (any(open <- parts > 0 & parts < whole)) {
    cycle <- cycle_by_spec(open)
    signs <- rep_len(c(1, -1), nrow(cycle))
    u <- min(ifelse(signs > 0, whole - parts[cycle], parts[cycle]))
    d <- min(ifelse(signs > 0, parts[cycle], whole - parts[cycle]))
    parts[cycle] <- parts[cycle] + signs * if (integer_below(u + d, rng) < d) u else -d
  }
  parts[seq_along(sizes), , drop = FALSE] == whole
}

balanced_by_spec <- function(labels, ratio, block_sizes, rng) {
  odd <- odd_units_by_spec(tabulate(match(labels, unique(labels))), ratio, rng)
  strata <- strata_by_spec(labels, rng)
  arms <- integer(length(labels))
  for (j in seq_along(strata)) {
    units <- strata[[j]]$units
    arms[units] <- arms_by_spec(length(units), ratio, block_sizes, strata[[j]]$rng, odd[j, ])
  }
  arms
}

test_that("the lists are those of the specification", {
  units <- data.frame(site = rep(c("y", "x", "y", NA), 11))
  for (block_sizes in list(NULL, 6, c(6, 12))) {
    ours <- function(...) {
      as.integer(assign_arms(arms = 3, ratio = 3:1, block_sizes = block_sizes, rng = 1, ...)$.arm)
    }
    expect_identical(ours(units = 44), arms_by_spec(44, 3:1, block_sizes, rng_new(1)))
    listed <- ours(units = units, strata = "site", ignore = c("empty_rows", "blank_groups"))
    for (site in strata_by_spec(units$site, rng_new(1))) {
      expect_identical(
        listed[site$units], arms_by_spec(length(site$units), 3:1, block_sizes, site$rng)
      )
    }
  }
})

test_that("by name, a stratum's stream is the one that its values spell", {
  units <- data.frame(
    site = factor(rep(c("Leeds", "K\u00f6ln", "a/1:F"), each = 12)), sex = c("F", "M"), wave = 1e5,
    old = TRUE
  )
  listed <- assign_arms(units, 2, NULL, names(units), c(2, 4), rng = "named", by_name = TRUE)
  key <- hex(random_bytes(32, "named"))
  for (site in levels(units$site)) {
    for (sex in c("F", "M")) {
      rng <- rng_new(paste0(key, "/5:", site, "/1:", sex, "/6:100000/4:TRUE"), "sha256")
      own <- listed$.arm[units$site == site & units$sex == sex]
      expect_identical(as.integer(own), arms_by_spec(6, c(1, 1), c(2, 4), rng))
    }
  }
})

test_that("by name, a list depends on no other stratum, and not on the column's type", {
  listed <- function(site, places = 30) {
    units <- data.frame(site = rep(site, each = places))
    made <- assign_arms(units, 2, NULL, "site", c(4, 6), rng = "secret", by_name = TRUE)
    split(made$.arm, as.character(units$site))
  }
  all <- listed(1:4)
  expect_length(unique(all), 4)
  expect_identical(listed(4L), all["4"])
  expect_identical(listed(c(4, 1, 3)), all[-2])
  expect_identical(listed(c("2", "1")), all[1:2])
  expect_identical(lapply(listed(factor(4:1), 50), head, 30), all)
  expect_identical(listed(iconv("K\u00f6ln", "UTF-8", "latin1"))[[1]], listed("K\u00f6ln")[[1]])
})

test_that("by name, values with no sure text are refused", {
  refuses <- function(pattern, site, ...) {
    units <- data.frame(id = 1:2, site)
    expect_refused(without_warnings(assign_arms(units, 2, by_name = TRUE, ...)), pattern)
  }
  refuses("missing in row 2", c("a", NA), strata = "site")
  refuses("missing in row 1", c("", "a"), strata = "site")
  refuses("not a whole number", c(1, 1.5), strata = "site")
  refuses("text or whole numbers", as.Date("2026-01-01") + 0:1, strata = "site")
  refuses("ties the strata together", 1:2, strata = "site", balance = TRUE)
  refuses("needs `strata`", 1:2)
})

test_that("balanced lists are those of the specification", {
  rng <- rng_new("sites")
  for (ratio in list(c(1, 1), c(2, 1), c(3, 1, 2), c(1, 4, 2, 1, 3), c(414213, 585787))) {
    for (block_sizes in list(NULL, if (sum(ratio) < 20) sum(ratio) * 1:2)) {
      site <- random_integers(70, 1, 13, rng)
      ours <- assign_arms(
        data.frame(site), length(ratio), ratio, "site", block_sizes, "even", balance = TRUE
      )
      expected <- balanced_by_spec(site, ratio, block_sizes, rng_new("even"))
      expect_identical(as.integer(ours$.arm), expected)
    }
  }
  golden <- c(3, 1, 3, 1, 2, 1, 1, 1, 2, 1, 3, 3, 2, 1)
  site <- rep(c("c", "a", "d", "b"), c(4, 2, 5, 3))
  ours <- assign_arms(data.frame(site), 3, c(3, 1, 2), "site", rng = "golden", balance = TRUE)
  expect_identical(balanced_by_spec(site, c(3, 1, 2), NULL, rng_new("golden")), as.integer(golden))
  expect_identical(as.integer(ours$.arm), as.integer(golden))
})

test_that("balance keeps the totals and each stratum next to the ratio", {
  units <- data.frame(site = rep(1:40, each = 3))
  for (seed in 1:10) {
    counts <- table(assign_arms(units, 2, strata = "site", rng = seed, balance = TRUE))
    expect_equal(unname(colSums(counts)), c(60, 60))
    expect_setequal(counts, 1:2)
    counts <- table(assign_arms(units, 4, c(4, 1, 1, 1), "site", c(7, 14), seed, balance = TRUE))
    expect_true(all(abs(colSums(counts) - 120 * c(4, 1, 1, 1) / 7) < 1))
  }
  expect_identical(assign_arms(11, 3, rng = 1, balance = TRUE), assign_arms(11, 3, rng = 1))
  expect_equal(nrow(assign_arms(units[0, , drop = FALSE], 2, strata = "site", balance = TRUE)), 0)
})

test_that("clusters get the list that so many units would", {
  pupils <- data.frame(school = c(5, 2, 5, 9, 1, 2, 7, 7, 3, 9, 4, 5))
  pupils$district <- ifelse(pupils$school > 4, "north", "south")
  number <- match(pupils$school, unique(pupils$school))
  listed <- assign_arms(pupils, 2, c(2, 1), cluster = "school", rng = "golden")
  expect_identical(as.integer(listed$.arm), arms_by_spec(7, 2:1, NULL, rng_new("golden"))[number])
  expect_equal(as.integer(listed$.arm), c(1, 1, 1, 1, 1, 1, 1, 1, 2, 1, 2, 1))
  listed <- assign_arms(pupils, 2, NULL, "district", c(2, 4), 1, "school", balance = TRUE)
  districts <- pupils$district[!duplicated(number)]
  expect_identical(
    as.integer(listed$.arm), balanced_by_spec(districts, c(1, 1), c(2, 4), rng_new(1))[number]
  )
  expect_equal(nrow(unique(listed[c("school", ".block")])), 7)
})

test_that("a cluster may not be missing or span strata", {
  pupils <- data.frame(district = rep(1:2, each = 4), school = rep(1:2, 4))
  expect_refused(assign_arms(pupils, 2, strata = "district", cluster = "school"), "spans")
  both <- assign_arms(pupils, 2, strata = "district", cluster = c("district", "school"), rng = 1)
  expect_true(all(table(both$district, both$.arm) == 2))
  pupils$school[3] <- NA
  expect_refused(assign_arms(pupils, 2, cluster = "school"), "missing in row 3")
})

test_that("an earlier list stays only if a new stratum comes last", {
  arms <- function(sites) {
    listed <- assign_arms(data.frame(site = rep(sites, each = 20)), 2, NULL, "site", 4, "trial")
    listed$.arm[listed$site == "York"]
  }
  expect_identical(arms(c("York", "Hull")), arms("York"))
  expect_false(identical(arms(c("Hull", "York")), arms("York")))
})

test_that("a grouped tibble's groups are not ignored in silence", {
  skip_if_not_installed("dplyr")
  units <- dplyr::group_by(data.frame(site = rep(1:2, 4)), site)
  expect_warning(assign_arms(units, 2), "`strata`", class = "fairdraw_warning")
  expect_silent(assign_arms(units, 2, strata = "site"))
})

test_that("a ratio is read to six decimal places", {
  read <- function(...) as_ratio(c(...), seq_len(...length()))
  expect_identical(read(0.4142, 0.5858), c(2071L, 2929L))
  expect_identical(read(0.333333, 0.666667), c(333333L, 666667L))
  expect_identical(read(1 - 0.999999, 0.999999), c(1L, 999999L))
  expect_identical(read(1, 1.414214, 1), c(500000L, 707107L, 500000L))
  expect_identical(read(41.421356, 58.578644), c(10355339L, 14644661L))
  expect_identical(read(1 / 7, 6 / 7), c(1L, 6L))
  expect_refused(read(0.4142136, 0.5857864), "six decimal places")
  for (millionths in random_integers(200, 1, 999999, "ratios")) {
    whole <- read(millionths / 1e6, 1 - millionths / 1e6)
    expect_identical(whole[1] * 1e6, as.double(millionths) * sum(whole))
  }
})

test_that("whole blocks are balanced, and a longer list begins with a shorter", {
  units <- data.frame(site = rep(c("a", "b", "b"), 100))
  list_for <- function(n) {
    assign_arms(units[1:n, , drop = FALSE], c("drug", "placebo"), c(2, 1), "site", c(3, 6), 5)
  }
  long <- list_for(300)
  expect_identical(list_for(47), long[1:47, ])
  expect_identical(levels(long$.arm), c("drug", "placebo"))
  site <- long[long$site == "a", ]
  counts <- table(site$.block, site$.arm)[-max(site$.block), ]
  expect_identical(counts[, "drug"], 2L * counts[, "placebo"])
  expect_setequal(rowSums(counts), c(3, 6))
})

test_that("a ratio may have names or fractions", {
  draw <- function(ratio) assign_arms(30, c("a", "b"), ratio, block_sizes = 3, rng = 1)
  for (ratio in list(c(b = 1, a = 2), c(2 / 3, 1 / 3), c(4, 2), c(1, 0.5))) {
    expect_identical(draw(ratio), draw(c(2, 1)))
  }
  expect_named(assign_arms(0, 2), ".arm")
})

test_that("a data.table of units is left as it was", {
  skip_if_not_installed("data.table")
  units <- data.table::data.table(id = 1:4)
  listed <- assign_arms(units, 2)
  data.table::set(listed, 1L, "id", 0L)
  data.table::set(listed, j = "new", value = 1)
  expect_named(listed, c("id", ".arm", "new"))
  expect_identical(as.list(units), list(id = 1:4))
})

test_that("bad input names the cause and moves no generator", {
  rng <- rng_new(1)
  refuses <- function(pattern, ...) expect_refused(assign_arms(..., rng = rng), pattern)
  refuses("has 4, which the ratio 2:1 does not divide", 9, 2, c(2, 1), block_sizes = c(3, 4))
  refuses("\"a\" twice", 9, c("a", "a"))
  refuses("two or more arms", 9, "a")
  refuses("any ratio as `ratio`", 9, c(drug = 2, placebo = 1))
  refuses("each of the 2 arms", 9, 2, c(1, 0))
  refuses("the arms are a, b", 9, c("a", "b"), c(a = 1, c = 2))
  refuses("no ratio", 9, 2, c(1, pi))
  refuses("\"site\", which is not there", data.frame(id = 1), 2, strata = "site")
  refuses("already has a column \".arm\"", data.frame(.arm = 1), 2)
  refuses("`units`", 1:3, 2)
  refuses("`balance`", 9, 2, balance = "yes")
  refuses("10\\^7 strata times arms", data.frame(s = 1:20), 1e6, strata = "s", balance = TRUE)
  expect_identical(rng_position(rng), 0)
})
