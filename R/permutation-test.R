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
#' and Z is also the default for two samples in strata. As in [t.test()], `y ~ 1` is one sample and
#' `Pair(x, y) ~ 1` is pairs.
#'
#' **Read the printed result.** It states both hypotheses, the rows, strata and clusters that were
#' used, and what the statistic was given. There is a warning if nothing can move, or if the
#' statistic never changes.
#'
#' The rows of a matrix or data frame can be the units, if you give a `statistic`. Dates, times and
#' durations count as their numbers, and `integer64` as doubles.
#'
#' A *hit* is a rearrangement whose statistic is at least as extreme as the observed one. The
#' P-value is `(hits + 1) / (times + 1)`, which is valid however small `times` is. Memory does not
#' grow with `times`, except for an `interval`. A long run shows its progress in interactive use
#' (see [fairdraw-package]).
#'
#' @section Groups and strata:
#' | On the right of `~` | It stands for | The first group is |
#' | --- | --- | --- |
#' | a factor | the levels that occur | the first of them |
#' | `TRUE` and `FALSE` | two groups | `FALSE` |
#' | text | groups | first in the alphabet, in any locale |
#' | codes that all have labels, as from haven | groups | the lowest code |
#' | an ordered factor, with three or more levels that occur | the numbers 1, 2 and so on | |
#' | numbers | a trend; for groups, use `factor()` | |
#'
#' For two groups, `"greater"` means that the first is higher, as in [t.test()]. For a trend it
#' means that `y` rises with the number, which for codes such as 0 and 1 is the other way round. So
#' a one-sided test of such codes gets a warning, as does one of text that locales sort differently.
#' A factor settles both. With `interval`, or a `mu` other than 0, two codes are groups, the lower
#' one first. The shift is then 0 less 1, which has the other sign than the slope, so that gets a
#' warning too.
#'
#' With two groups, however they are coded, your `statistic` may take the two samples, or the
#' response and the groups. It is tried on a few rearrangements to see which it is written for: the
#' one under which it changes with the groups, but not with the order within them. If that does not
#' decide, the first table holds. The printed result says what it got. In
#' `y ~ group | pair`, a statistic that matches the samples off by position gets them pair by pair.
#'
#' Strata may be crossed or nested, with or without brackets: `site + wave`, `site:wave`,
#' `site / wave` and `wave %in% site` all keep each unit in its site and wave. For arithmetic, use
#' `I()`.
#'
#' @section Arguments that your statistic has too:
#' Your `statistic` may have an argument with the same name as one of the test's. If you then give
#' that argument:
#'
#' * `alternative`, `conf.level`, `sequential`, `alpha` and `risk` go to both.
#' * `times` and `rng` go to the test alone, with a warning. So does `data` after a formula, with
#'   none.
#' * Any other, such as `paired` or `mu`, goes to the statistic alone, with a warning.
#'
#' A function of your own settles it. With `function(x, y) f(x, y)`, the argument `paired` is the
#' test's. With `function(x, y) f(x, y, paired = TRUE)`, it is set for `f` alone.
#'
#' @section Clusters:
#' If schools or villages were assigned whole, name them as `cluster`. A test that moved their
#' members one by one would give far too small a P-value. Each cluster lies in one group and one
#' stratum, and moves, or changes sign, as a whole. Your `statistic` still gets every row, so the
#' two samples may change in size.
#'
#' For two groups the default is then the difference of the means over rows. Within strata it is
#' their average difference, with the weights `m * n / (m + n)` for groups of `m` and `n` rows. For
#' more groups or a trend, it is chi-squared or Z of the clusters' totals, after each row's
#' stratum mean is taken off.
#'
#' @section Confidence intervals:
#' `interval = TRUE` gives the values of `mu` that the test does not reject at `conf.level`, all
#' judged on the test's own rearrangements. It is for one sample, pairs and two groups, in strata
#' and clusters too. Its coverage is at least `conf.level` if the shift is the same for every unit,
#' or for one sample and pairs if they are symmetric about it. It is no exact interval for a
#' difference of means between groups of unlike spread, or for proportions. A one-sided test gives
#' one bound. With too few rearrangements to reject anything, as for five pairs at 95%, the ends are
#' infinite.
#'
#' For the default statistics the ends are solved for, and the effect is the mean or the difference
#' of the means, averaged over strata as above. Your own `statistic` must rise or fall with the
#' shift. The ends are then sought by bisection, which takes as long as some tens of tests. The
#' effect is the shift that makes it zero, or if it is not centred on zero, the median of its
#' rearrangements. A rank sum or a signed rank sum is set to its mean, which gives the estimate of
#' Hodges and Lehmann, with ties too, unless it drops zeros as [wilcox.test()] does. If the shifts
#' that are not rejected have gaps, the search may stop at one. With `two_sided = "double"` there
#' are none for means, medians or ranks.
#'
#' Dates give days, times give seconds, and durations give the units of `x`.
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
#'   in full. See "Arguments that your statistic has too".
#' @param alternative Which values are extreme: those on both sides, or the smaller or greater ones.
#' @param conf.level The level of the effect's interval, and of the upper bound for the P-value.
#' @param sequential,alpha,risk Whether to stop early, and at what level and risk. See below.
#' @param paired Whether `x` and `y` are pairs. A statistic that needs two arguments gets both, with
#'   some pairs swapped.
#' @param mu The centre or shift under the null hypothesis, which is taken from `x` or from the
#'   first group.
#' @param strata,cluster `NULL`, or each unit's stratum or cluster: those of `x` and then those of
#'   `y`, or one for each pair. Several columns can be a data frame. With `data`, they can also be
#'   named, as `"school"` or `~ district + school`. Without quotes or `~`, `strata` prefers a
#'   variable of yours to a column, and warns if they differ.
#' @param exact Whether to list every distinct rearrangement, so that the P-value is `hits / times`.
#'   The limits are 10^7 rearrangements, and 2 * 10^9 for their number times that of the units.
#'   `statistic` must not depend on the order within a group.
#' @param two_sided See below.
#' @param data A data frame in which to find the formula's variables.
#' @param rng A generator, which the call moves on, or a seed. With `NULL`, the default generator
#'   (see [sample_unbiased()]) supplies a seed, which the result reports.
#' @param interval Whether to give the effect with its confidence interval. See below.
#' @param subset With a formula, the rows to use: a condition on `data`, or their numbers or names.
#'   Rows for which the condition is `NA` are left out.
#' @param na.action `NULL`, or a function such as [na.omit()], which leaves out each unit or pair
#'   that lacks any variable. With `NULL` nothing is left out, whatever `options()` say. A missing
#'   value is then an error, unless it is in the response and your `statistic` can take it.
#' @return An object of class `htest`, with these among its fields:
#' * `statistic`, `p.value`, `hits` and `times`. Under `"double"`, the hits are the smaller tail's.
#' * `distribution`: a histogram of up to 10,000 of the rearrangements, which `plot()` shows.
#' * `hypotheses`, in words, and `omitted`, the number of rows that `na.action` left out.
#' * `settings`: the printed sentences on how the call was read.
#' * `contrast`: for a default statistic, the mean, the difference of two means, or the slope.
#' * `effect` and `effect.int`, with `interval`: the estimated shift and its confidence interval.
#'
#' Unless `exact`, it also has these, which are about the P-value and not the effect:
#' * `estimate`: `hits / times`, doubled if need be, for the P-value of a full enumeration.
#' * `conf.int`: 0 and an exact (Clopper-Pearson) upper bound for that P-value.
#' * `kind`, `seed` and `position`: the generator as it stood at the start.
#' * `decision`, if `sequential`: `"reject"`, `"do not reject"` or `"undecided"`.
#'
#' `broom::tidy()` gives one row. Its `estimate` is the `effect`, or else the `contrast`, or else
#' `NA`, and `term` says what that is. With `interval`, `conf.low` and `conf.high` are `effect.int`.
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
#' # The effect of a supplement within doses, with its interval
#' permutation_test(len ~ supp | dose, ToothGrowth, subset = dose < 2, interval = TRUE, rng = 1)
#'
#' # Whole plants were chilled, and each was measured seven times
#' permutation_test(uptake ~ Treatment | Type, CO2, cluster = "Plant", exact = TRUE)
#'
#' extra <- split(sleep$extra, sleep$group)
#' permutation_test(extra[[2]], extra[[1]], median, paired = TRUE, exact = TRUE)
permutation_test <- function(x, y = NULL, statistic, times = 9999, ...,
                             alternative = c("two.sided", "less", "greater"),
                             conf.level = 0.95, # nolint: object_name_linter.
                             sequential = FALSE, alpha = 0.05, risk = alpha / 50, paired = FALSE,
                             mu = 0, strata = NULL, exact = FALSE,
                             two_sided = c("absolute", "double"), data = NULL, rng = NULL,
                             cluster = NULL, interval = FALSE, subset = NULL,
                             na.action = NULL) { # nolint: object_name_linter.
  written <- list(x = label(substitute(x)), y = if (!is.null(y)) label(substitute(y)))
  if (missing(x)) {
    reject("x", x, "data or a formula")
  }
  if (missing(statistic)) {
    statistic <- NULL
  } else if (!is.function(statistic)) {
    reject("statistic", statistic, "a function")
  }
  given <- given_options(environment(), statistic, sys.call(), parent.frame())
  arguments <- route_arguments(given, list(...), statistic, inherits(x, "formula"))
  if (!is.null(statistic)) {
    warn_of_kept(names(match.call(function(...) NULL, sys.call(), TRUE, parent.frame())), statistic)
  }
  given <- arguments$test
  statistic <- if (!is.null(statistic)) as_statistic(statistic, arguments$statistic)
  options <- as_test_options(given)
  variables <- test_variables(x, y, given, written)
  mu <- integer64_as_double(given[["mu"]] %||% 0)
  units <- as_units_to_rearrange(variables, mu, options, statistic)
  options <- with_side(options, units, is.null(statistic))
  units$settings <- describe_variables(variables, arguments$passed)
  run_permutation_test(units, statistic, times, options, rng)
}

run_permutation_test <- function(units, statistic, times, options, rng) {
  units$both_sides <- isTRUE(statistic$needs_two)
  layout <- lay_out(units)
  design <- permutation_design(units, layout, statistic, options$exact)
  times <- if (options$exact) count_rearrangements(units) else as_whole(times, "times", 1)
  if (options$interval) check_shiftable(units)
  if (layout$stuck) warn_of_stuck(units)
  rng <- as_rng(rng)
  atomically(rng, {
    source <- if (!options$exact) as_lasting_rng(rng)
    start <- if (!options$exact) rng_info(source)
    replay <- if (options$interval) replayer(source, times)
    tally <- count_hits(design, times, options, source)
    if (!layout$stuck) check_values(tally, design, options, units)
    result <- c(
      list(statistic = design$reported, parameter = c(times = tally$times)),
      summarise_tally(tally, options),
      list(
        alternative = options$alternative, data.name = units$name,
        method = paste0(units$title, if (options$exact) ", by full enumeration"),
        hits = tally$hits, times = tally$times,
        distribution = histogram(tally$kept[is.finite(tally$kept)])
      ),
      start, describe_test(units, options, is.null(statistic)),
      list(settings = describe_settings(units, design, options, tally, is.null(statistic))),
      if (options$interval) invert_test(units, layout, statistic, options, replay, tally)
    )
    structure(result, class = c("fairdraw_permutation_test", "htest"))
  })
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
