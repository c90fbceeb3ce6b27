#' A permutation test for any statistic
#'
#' Compares a statistic with its values when the data are rearranged in the ways that the null
#' hypothesis allows.
#'
#' | Call | Tests that | Default statistic | Your `statistic` gets |
#' | --- | --- | --- | --- |
#' | `x` | `x` is symmetric about `mu` | the mean | `x - mu`, with signs changed |
#' | `x, y, paired = TRUE` | so is `x - y` | the mean | the differences, or `x - mu` and `y` |
#' | `x, y` | `x - mu` and `y` are alike | the difference of the means | the two samples |
#' | `y ~ group`, two groups | the same | Z | the two samples |
#' | `y ~ group`, more groups | all are alike | chi-squared | `y` and `group` |
#' | `y ~ number` | they are independent | Z | `y` and `number` |
#'
#' With `y ~ group | stratum`, or with `strata`, units move only within their stratum. Z and
#' chi-squared are the standardised statistics of coin's `oneway_test()` and `independence_test()`,
#' and Z is also the default for two samples in strata. As in coin, an ordered factor of three or
#' more levels stands for the numbers 1, 2 and so on.
#'
#' The rows of a matrix or data frame can be the units, if you give a `statistic`. Dates, times and
#' durations count as their numbers, and `integer64` as doubles.
#'
#' A *hit* is a rearrangement whose statistic is at least as extreme as the observed one. The
#' P-value is `(hits + 1) / (times + 1)`, which is valid however small `times` is. Memory does not
#' grow with `times`, and a long run shows its progress in interactive use (see [fairdraw-package]).
#'
#' @section Ties:
#' Two values of the statistic are equal if rounding the data could explain their difference. Each
#' datum is uncertain by one part in 2^52. If all lie within 10^-9 steps of a decimal grid, each is
#' also uncertain by its distance from the grid. The tolerance is four times the sum of what those
#' amounts, one by one, do to the observed statistic, and at least 16 parts in 2^52 of it. So it
#' does not depend on how large the statistic is elsewhere, and an offset costs only the digits that
#' it takes.
#'
#' For the default statistics that sum is known. Your own is called up to 64 more times on slightly
#' changed data, but only if some value comes so close that it matters. If it does not respond, as
#' ranks and counts do not, the tolerance is 16 parts in 2^52 of its usual size for each unit.
#'
#' @section Two sides:
#' `two_sided = "absolute"` compares absolute values, which suits a statistic that is centred on
#' zero. A rank sum or a ratio is not, and gets a warning. For those, `"double"` takes twice the
#' smaller of the one-sided P-values. If only large values are extreme, as for a distance, use
#' `alternative = "greater"`. That is the default for three or more groups.
#'
#' @section Stopping early:
#' With `sequential = TRUE`, the test looks at the hits every 50 rearrangements or fewer, and stops
#' once it is clear on which side of `alpha - risk` the P-value of a full enumeration lies. It uses
#' Robbins's (1970) confidence sequence, which holds however often one looks. The chance of picking
#' the wrong side is at most `risk`, and that of rejecting a true null hypothesis at most `alpha`.
#'
#' Stopping on the data biases `hits / times` and would spoil `(hits + 1) / (times + 1)`. So the
#' P-value is then the sequence's upper limit plus `risk`. It is valid, but only as small as the
#' decision needed; for a precise one, do not stop early. The confidence bound allows for the
#' stopping too.
#'
#' @param x A vector, matrix or data frame of data, or a formula. For `plot()`, a result.
#' @param y `NULL`, or a second sample like `x`. After a formula, it may be `data`.
#' @param statistic A function that gives one number. See the table.
#' @param times How many rearrangements to draw, or the most to draw if `sequential`.
#' @param ... Further arguments for `statistic`, or for `plot()`. The arguments below must be named
#'   in full. If `statistic` has one of its own by the same name, it gets the value. For those from
#'   `paired` to `data`, the test then does not use it.
#' @param alternative Which values are extreme: those on both sides, or the smaller or greater ones.
#' @param conf.level The level of the upper confidence bound.
#' @param sequential,alpha,risk Whether to stop early, and at what level and risk. See below.
#' @param paired Whether `x` and `y` are pairs. A statistic that needs two arguments gets both, with
#'   some pairs swapped.
#' @param mu The centre or shift under the null hypothesis, which is taken from `x` or from the
#'   first group.
#' @param strata `NULL`, or each unit's stratum: those of `x` and then those of `y`.
#' @param exact Whether to list every distinct rearrangement, so that the P-value is `hits / times`.
#'   The limits are 10^7 rearrangements, and 2 * 10^9 for their number times that of the units.
#'   `statistic` must not depend on the order within a group.
#' @param two_sided See below.
#' @param data A data frame in which to find the formula's variables.
#' @param rng A generator, which the call moves on, or a seed. With `NULL`, the default generator
#'   (see [sample_unbiased()]) supplies a seed, which the result reports.
#' @return An object of class `htest`, with these among its fields:
#' * `statistic`, `p.value`, `hits` and `times`. Under `"double"`, the hits are the smaller tail's.
#' * `distribution`: a histogram of up to 10,000 of the rearrangements, which `plot()` shows.
#'
#' Unless `exact`, it also has:
#' * `estimate`: `hits / times`, doubled if need be, for the P-value of a full enumeration.
#' * `conf.int`: 0 and an exact (Clopper-Pearson) upper bound for that P-value.
#' * `kind`, `seed` and `position`: the generator as it stood at the start.
#' * `decision`, if `sequential`: `"reject"`, `"do not reject"` or `"undecided"`.
#' @references Robbins, H. (1970). Statistical methods related to the law of the iterated
#'   logarithm. *Annals of Mathematical Statistics* 41, 1397-1409.
#' @export
#' @examples
#' weight <- split(PlantGrowth$weight, PlantGrowth$group)
#' result <- permutation_test(weight$trt2, weight$ctrl, alternative = "greater", rng = "plants")
#' result
#' plot(result)
#'
#' permutation_test(breaks ~ tension | wool, data = warpbreaks, rng = "looms")
#'
#' extra <- split(sleep$extra, sleep$group)
#' permutation_test(extra[[2]], extra[[1]], median, paired = TRUE, exact = TRUE)
permutation_test <- function(x, y = NULL, statistic, times = 9999, ...,
                             alternative = c("two.sided", "less", "greater"),
                             conf.level = 0.95, # nolint: object_name_linter.
                             sequential = FALSE, alpha = 0.05, risk = alpha / 50, paired = FALSE,
                             mu = 0, strata = NULL, exact = FALSE,
                             two_sided = c("absolute", "double"), data = NULL, rng = NULL) {
  name <- paste(c(label(substitute(x)), if (!is.null(y)) label(substitute(y))), collapse = " and ")
  if (missing(x)) {
    reject("x", x, "data or a formula")
  }
  if (missing(statistic)) {
    statistic <- NULL
  } else if (!is.function(statistic)) {
    reject("statistic", statistic, "a function")
  }
  frame <- environment()
  given <- Filter(function(name) !eval(call("missing", as.name(name)), frame), test_options)
  arguments <- route_arguments(mget(given, frame), list(...), statistic, inherits(x, "formula"))
  units <- as_units_to_rearrange(x, y, arguments$test, name)
  options <- as_test_options(arguments$test, units, is.null(statistic))
  design <- permutation_design(units, statistic, arguments$statistic, options$exact)
  times <- if (options$exact) count_rearrangements(units) else as_whole(times, "times", 1)
  rng <- as_rng(rng)
  atomically(rng, {
    source <- if (!options$exact) as_lasting_rng(rng)
    start <- if (!options$exact) rng_info(source)
    tally <- count_hits(design, times, options, source)
    result <- c(
      list(statistic = design$reported, parameter = c(times = tally$times)),
      summarise_tally(tally, options),
      list(
        alternative = options$alternative, data.name = units$name,
        method = paste0(units$title, if (options$exact) ", by full enumeration")
      ),
      tally, start
    )
    structure(result, class = c("fairdraw_permutation_test", "htest"))
  })
}

#' @export
print.fairdraw_permutation_test <- function(x, ...) {
  NextMethod()
  decision <- sprintf("decision: %s at the level %s", x$decision, x$alpha)
  generator <- if (!is.null(x$seed)) format_generator(x)
  writeLines(c(decision, paste("hits:    ", digits(x$hits)), generator, ""))
  invisible(x)
}

#' @rdname permutation_test
#' @export
plot.fairdraw_permutation_test <- function(x, ...) {
  if (is.null(x$distribution)) {
    abort("This result has no finite values of the statistic to plot.")
  }
  breaks <- x$distribution$breaks
  shares <- x$distribution$shares
  outside <- 1 - sum(shares)
  defaults <- list(
    x = range(breaks, x$statistic, finite = TRUE), y = c(0, max(shares)), type = "n",
    main = paste("P =", format(x$p.value, digits = 3L)), ylab = "share of rearrangements",
    xlab = paste0(
      names(x$statistic), " (the line is the observed value",
      if (outside > 1e-9) sprintf("; %.2g%% lie beyond the bars", 100 * outside), ")"
    )
  )
  do.call(graphics::plot, utils::modifyList(defaults, list(...)), quote = TRUE)
  graphics::rect(breaks[-length(breaks)], 0, breaks[-1L], shares, col = "grey65", border = "white")
  graphics::abline(v = x$statistic, col = "firebrick", lwd = 2)
  invisible(x)
}
