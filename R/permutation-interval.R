# The shifts that a permutation test does not reject, all judged on the test's own rearrangements.

check_shiftable <- function(units) {
  if (!units$design %in% c("signs", "two")) {
    abort(
      "`interval` is for the shift in one sample, in pairs or between two groups. To compare two ",
      "of several groups, pick them with `subset`."
    )
  }
  values <- c(unlist(bare_numbers(units$x)), unlist(units$y))
  if (NCOL(units$x) > 1L || any(is.infinite(values))) {
    abort("`interval` needs one finite number for each unit.")
  }
  if (all(values %in% c(0, 1, NA))) {
    warn(
      "The interval is for a shift that is the same in every unit, which data of 0 and 1 cannot ",
      "have. It is no exact interval for a proportion or a difference of proportions."
    )
  }
}

# The `times` rearrangements that are about to come from `rng`. `each(designs, use)` goes through
# them again in batches, and calls `use()` on a list of each design's statistics.
replayer <- function(rng, times) {
  start <- if (!is.null(rng)) rng_clone(rng)
  each <- function(designs, use) {
    sources <- lapply(designs, rearranger_from, start)
    batch <- batch_sizes(designs[[1L]], FALSE)[2L]
    done <- 0
    while (done < times) {
      use(lapply(sources, function(rearrange) rearrange(min(batch, times - done))))
      done <- done + batch
    }
  }
  list(times = times, each = each, listed = is.null(rng))
}

rearranger_from <- function(design, start) {
  rearranger(design, if (!is.null(start)) rng_clone(start))
}

invert_test <- function(units, layout, statistic, options, replay, tally) {
  needed <- hits_needed(replay$times, options)
  found <- if (layout$stuck) {
    list(effect = NA_real_, ends = c(-Inf, Inf))
  } else if (is.null(statistic)) {
    solve_interval(units, layout, options$side, replay, needed)
  } else {
    search_interval(units, layout, statistic, options$side, replay, needed, tally$hits >= needed)
  }
  list(
    effect = stats::setNames(found$effect, effect_name(units)),
    effect.int = structure(found$ends, conf.level = options$level)
  )
}

# The fewest hits, in each tail, with which the P-value is above 1 less the level.
hits_needed <- function(times, options) {
  alpha <- (1 - options$level) / if (options$side == "double") 2 else 1
  # 1 - 0.9 is a little below 0.1.
  most <- function(count) floor((alpha + 1e-15) * count)
  min(times, if (options$exact) most(times) + 1 else most(times + 1))
}

# With a default statistic, each rearrangement is a hit on one interval of shifts, which the core's
# inversion.rs works out. The answer is where enough of those overlap.
solve_interval <- function(units, layout, side, replay, needed) {
  units$by_means <- TRUE
  units <- shifted(units, 0)
  of_data <- default_design(units, layout)
  units$data <- if (units$design == "signs") rep(1, NROW(units$x)) else 2 - as.integer(units$other)
  units$sources <- NULL
  of_shift <- default_design(units, layout)
  test <- list(
    effect = of_data$observed, absolute = side == "absolute",
    tolerance = of_shift$tolerance() + 2^-48
  )
  lower <- new_lowest(if (side == "less") 0 else needed)
  upper <- new_lowest(if (side == "greater") 0 else needed)
  replay$each(list(of_data, of_shift), function(values) {
    ends <- checked(rs_ends_beyond(test, values[[1L]], values[[2L]], lower$bar(), -upper$bar()))
    lower$add(ends$lower)
    upper$add(-ends$upper)
  })
  list(effect = test$effect, ends = c(lower$last(), -upper$last()))
}

# Keeps the lowest `count` of the numbers added, and gives the `last` of them. Only those below the
# `bar` need be added.
new_lowest <- function(count) {
  pieces <- list()
  bar <- if (count > 0) Inf else -Inf
  last <- function() {
    if (count > 0) {
      pieces <<- list(checked(rs_keep_lowest(pieces, count)))
      bar <<- pieces[[1L]][count]
    }
    bar
  }
  held <- 0
  add <- function(values) {
    pieces[[length(pieces) + 1L]] <<- values
    held <<- held + length(values)
    if (held > 2 * count) {
      last()
      held <<- count
    }
  }
  list(add = add, bar = function() bar, last = last)
}
