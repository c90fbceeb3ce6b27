# Counts the hits of a permutation test, in memory that does not grow with their number.

# The most values that are kept, for the histogram and for judging the centre.
kept_values <- 1e4

count_hits <- function(design, times, options, rng) {
  batches <- batch_sizes(design, options$sequential)
  rearrange <- rearranger(design, rng)
  keep <- keeper(times, options$exact)
  progress <- new_progress()
  on.exit(progress$clear())
  tally <- list(hits = 0, times = 0)
  hits <- 0
  while (tally$times < times) {
    values <- rearrange(min(batches[1L + (tally$times > 0)], times - tally$times))
    hits <- hits + tail_hits(values, design$observed, design$tolerance(values), options$side)
    kept <- keep(values, tally$times)
    tally <- list(hits = min(hits), times = tally$times + length(values))
    progress$show("Rearranging: ", digits(tally$times), " of ", digits(times))
    if (options$sequential && sequential_decision(tally, per_tail(options)) != "undecided") {
      break
    }
  }
  c(tally, list(kept = kept))
}

# Points out a statistic that cannot give the P-value that the user wants.
check_values <- function(tally, design, options, units) {
  kept <- tally$kept
  if (tally$hits == tally$times && (options$exact || tally$times >= 20) &&
    all(tail_hits(kept, design$observed, design$tolerance(kept), "double") == length(kept))) {
    warn(
      "The statistic never changed as the data were rearranged, so the P-value of 1 says nothing. ",
      "Check that the data vary ", if (units$design == "signs") "from `mu`" else "where they move",
      if (!isTRUE(design$centred)) c(", and that `statistic` is meant for ", what_it_gets(units)),
      "."
    )
  } else if (options$side == "absolute" && !isTRUE(design$centred)) {
    check_centre(kept, options$exact)
  }
}

# The first batch, and the rest. The core needs no memory for the rearrangements that it sums.
batch_sizes <- function(design, sequential) {
  usual <- min(if (sequential) 50 else 1000, 1e6 %/% design$scheme$units)
  summed <- !is.null(design$scheme$values) && !sequential
  pmax(1, c(usual, if (summed) min(1e4, 1e7 %/% design$scheme$units) else usual))
}

# A function of the next `values`, which follow `done` others, that gives all those kept so far.
keeper <- function(times, listed) {
  # A list has an order, so its first values are no fair sample.
  picks <- if (listed && times > kept_values) sample_int_unbiased(times, kept_values, rng = "plot")
  kept <- NULL
  function(values, done) {
    if (!is.null(picks)) {
      kept <<- c(kept, values[picks[picks > done & picks <= done + length(values)] - done])
    } else if (done < kept_values) {
      kept <<- c(kept, utils::head(values, kept_values - done))
    }
    kept
  }
}

tail_hits <- function(values, observed, tolerance, side) {
  vapply(mark_hits(values, observed, tolerance, side), sum, 1L)
}

# For each tail, which of the `values` are hits.
mark_hits <- function(values, observed, tolerance, side) {
  switch(side,
    absolute = list(abs(values) >= abs(observed) - tolerance),
    less = list(values <= observed + tolerance),
    greater = list(values >= observed - tolerance),
    double = list(values <= observed + tolerance, values >= observed - tolerance)
  )
}

check_centre <- function(values, complete) {
  finite <- values[is.finite(values)]
  one_signed <- (all(values >= 0) || all(values <= 0)) && (complete || sum(values != 0) >= 20L)
  margin <- 0.5 + if (complete) 0 else 4 / sqrt(length(finite))
  shifted <- length(finite) >= 10L && isTRUE(abs(mean(finite)) > margin * stats::sd(finite))
  if (any(values != values[1L]) && (one_signed || shifted)) {
    warn(
      "The statistic is not centred on zero: its median is ",
      format(stats::median(values), digits = 3L),
      ". So comparing absolute values does not test both sides. Use `two_sided = \"double\"`, or ",
      "`alternative = \"greater\"` if only large values are extreme."
    )
  }
}

# The `breaks`, and the `shares` between them. A heavy tail is left out, or it would hide the rest.
histogram <- function(values) {
  if (length(values) == 0L) {
    return(NULL)
  }
  # The quartiles of the first values are near enough.
  first <- sort.int(values[seq_len(min(length(values), 200L))], method = "quick")
  middle <- first[ceiling(c(0.25, 0.75) * length(first))]
  reach <- if (middle[2L] > middle[1L]) {
    middle + c(-8, 8) * (middle[2L] - middle[1L])
  } else {
    c(-Inf, Inf)
  }
  ends <- c(min(values), max(values))
  shown <- if (ends[1L] < reach[1L] || ends[2L] > reach[2L]) {
    values[values >= reach[1L] & values <= reach[2L]]
  }
  if (!is.null(shown)) {
    ends <- range(shown)
  }
  width <- ends[2L] / 40 - ends[1L] / 40
  if (width < 1e-300) {
    width <- max(1, abs(ends)) / 40
  }
  counts <- tabulate((shown %||% values) / width - ends[1L] / width + 1.5, 41L)
  list(breaks = ends[1L] + width * (0:41 - 0.5), shares = counts / length(values))
}
