# The effect and its interval for a statistic that the user wrote, found by bisection.
#
# A `probe(mu, wanted)` gives *marks*: a logical matrix with a row for each wanted rearrangement and
# a column for each tail, which says whether it is a hit under the shift `mu`.

search_interval <- function(units, layout, statistic, side, replay, needed, mu_stands) {
  progress <- new_progress()
  on.exit(progress$clear())
  design_at <- function(mu, of = units) {
    progress$show("Seeking the interval: mu = ", format(mu))
    custom_design(shifted(of, mu), layout, statistic, FALSE)
  }
  scale <- search_scale(units)
  effect <- find_effect(units, design_at, replay, scale)
  probe <- prober(design_at, replay, side)
  stands <- function(marks) min(colSums(marks)) >= needed
  for (mu in c(effect, scale$far)) {
    inside <- at_shift(probe, mu)
    if (stands(inside$marks)) break
  }
  if (!stands(inside$marks)) {
    abort("The test rejects even the estimated shift, so there is no interval. Raise `conf.level`.")
  }
  ends <- vapply(c(-1, 1), function(way) find_end(probe, stands, inside, way, scale), 1)
  check_unbroken(as_shift(units$mu, units$x)[1L], mu_stands, ends, scale)
  list(effect = effect, ends = ends)
}

# The `steps` to take outwards, two shifts that are `far` beyond the data, and how `fine` to go.
search_scale <- function(units) {
  values <- sort(as.double(unlist(shifted(units, 0)$data)))
  centre <- if (units$design == "signs") stats::median(values) else 0
  gaps <- diff(unique(values))
  if (length(gaps) == 0L) {
    gaps <- max(1, abs(centre))
  }
  span <- sum(gaps)
  near <- c(6, 24) * stats::sd(values) / sqrt(length(values))
  list(
    steps = c(near[which(near > 0 & near < 16 * span)], 16 * span),
    far = centre + c(-8, 8) * span, fine = 1e-8 * stats::median(gaps)
  )
}

prober <- function(design_at, replay, side) {
  function(mu, wanted = rep(TRUE, replay$times)) {
    design <- design_at(mu)
    measure <- design$measure
    done <- 0
    design$measure <- function(batch) {
      dim(batch) <- c(design$scheme$units, length(batch) / design$scheme$units)
      done <<- done + ncol(batch)
      measure(batch[, wanted[done - ncol(batch) + seq_len(ncol(batch))], drop = FALSE])
    }
    marks <- list()
    replay$each(list(design), function(values) {
      tails <- mark_hits(values[[1L]], design$observed, design$tolerance(values[[1L]]), side)
      marks[[length(marks) + 1L]] <<- do.call(cbind, tails)
    })
    do.call(rbind, marks)
  }
}

at_shift <- function(probe, mu) {
  list(mu = mu, marks = probe(mu))
}

# The shift at which the statistic is zero, if zero stands for no effect, or at which a sum of ranks
# is its mean. Otherwise it is the one at which the statistic is the median of its rearrangements.
find_effect <- function(units, design_at, replay, scale) {
  tails <- prober(design_at, replay, "double")
  shift_for <- function(centre) {
    find_balance(scale = scale, function(mu, wanted) {
      observed <- design_at(mu)$observed
      cbind(observed > centre, observed < centre)
    })
  }
  root <- shift_for(0)
  if (!is.null(root) && ignores_origin(units, design_at, scale) &&
    min(colMeans(tails(root))) >= 0.05) {
    return(root)
  }
  centre <- rank_centre(design_at, scale)
  root <- if (!is.null(centre)) shift_for(centre)
  if (!is.null(root) && has_mean(design_at(root), replay, centre)) {
    return(root)
  }
  find_balance(tails, scale) %||% abort(
    "`interval` needs a `statistic` that rises or falls with the shift, such as a difference of ",
    "medians. A distance or a ratio of spreads does not."
  )
}

# A sum of ranks stops changing once the shift is beyond the data, and its mean is halfway between
# those two ends, whatever the ties. It is NULL for a statistic that goes on changing.
rank_centre <- function(design_at, scale) {
  ends <- function(shifts) vapply(shifts, function(mu) design_at(mu)$observed, 1)
  far <- ends(scale$far)
  further <- ends(scale$far + c(-1, 1) * diff(scale$far))
  if (all(is.finite(far)) && identical(far, further)) far[1L] / 2 + far[2L] / 2
}

# Whether the rearrangements' mean is `centre`, to within what drawing them at random explains.
has_mean <- function(design, replay, centre) {
  sums <- c(0, 0)
  replay$each(list(design), function(values) {
    sums <<- sums + c(sum(values[[1L]] - centre), sum((values[[1L]] - centre)^2))
  })
  isTRUE(abs(sums[1L]) <= (if (replay$listed) 1e-6 else 5) * sqrt(sums[2L]))
}

# Whether adding a constant to both groups leaves the statistic as it is.
ignores_origin <- function(units, design_at, scale) {
  if (units$design == "signs") {
    return(TRUE)
  }
  raised <- units
  raised$x <- map_numbers(units$x, function(x) x + scale$far[2L])
  shift <- scale$far[2L] / 16
  isTRUE(all.equal(design_at(shift)$observed, design_at(shift, raised)$observed))
}

# The middle of the shifts at which neither tail has more marks, or NULL if one always has.
find_balance <- function(probe, scale) {
  leaning <- function(marks) sign(diff(colSums(marks)))
  ends <- lapply(scale$far, at_shift, probe = probe)
  leanings <- vapply(ends, function(end) leaning(end$marks), 1)
  if (prod(leanings) < 0) {
    mean(vapply(1:2, function(i) {
      bisect(probe, function(marks) leaning(marks) == leanings[i], ends[[i]], ends[[3L - i]], scale)
    }, 1))
  }
}

find_end <- function(probe, holds, inside, way, scale) {
  for (mu in inside$mu + way * scale$steps) {
    outside <- at_shift(probe, mu)
    if (!holds(outside$marks)) {
      return(bisect(probe, holds, inside, outside, scale))
    }
    inside <- outside
  }
  way * Inf
}

# Where `holds()` stops being so. To save time, a rearrangement with the same marks on both sides is
# taken to have them in between. The whole test then checks the answer, and if that was too `hasty`
# the search is made again in full.
bisect <- function(probe, holds, inside, outside, scale, hasty = TRUE) {
  near <- inside
  far <- outside
  while (abs(far$mu - near$mu) > max(scale$fine, 2^-50 * abs(near$mu))) {
    middle <- list(mu = near$mu / 2 + far$mu / 2, marks = near$marks)
    open <- !hasty | rowSums(near$marks != far$marks) > 0
    middle$marks[open, ] <- probe(middle$mu, open)
    if (holds(middle$marks)) near <- middle else far <- middle
  }
  if (hasty && (!holds(probe(near$mu)) || holds(probe(far$mu)))) {
    return(bisect(probe, holds, inside, outside, scale, hasty = FALSE))
  }
  shortest_near(near$mu, 2 * abs(far$mu - near$mu))
}

shortest_near <- function(x, distance) {
  rounded <- c(0, signif(x, 1:15), x)
  rounded[abs(rounded - x) <= distance][1L]
}

check_unbroken <- function(mu, stands, ends, scale) {
  within <- mu >= ends[1L] && mu <= ends[2L]
  if (stands != within && all(abs(mu - ends) > 4 * scale$fine)) {
    warn(
      "With this `statistic`, the shifts that are not rejected do not form one interval: `mu` is ",
      if (stands) "outside the interval but is not rejected." else "inside it but is rejected.",
      " `two_sided = \"double\"` may give one."
    )
  }
}
