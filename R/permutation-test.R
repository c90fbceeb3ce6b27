#' A permutation test for any statistic
#'
#' With `y`, tests that `x` and `y` come from one distribution, by dealing the pooled values at
#' random into groups of the same sizes. Without `y`, tests that `x` is symmetric about zero, by
#' flipping signs at random. For pairs, pass the differences.
#'
#' A *hit* is a rearrangement whose statistic is at least as extreme as the observed one. Values
#' that differ only by rounding count as equal. The P-value is `(hits + 1) / (times + 1)`, which is
#' valid however small `times` is. Memory does not grow with `times`, and a long run shows its
#' progress in interactive use (see [fairdraw-package]).
#'
#' @section Options:
#' These go in `...` by name. Anything else there is passed to `statistic`.
#'
#' * `alternative`: `"two.sided"` (the default), `"less"` or `"greater"`, as in [t.test()].
#'   `"two.sided"` compares absolute values, so the statistic should be near zero when there is no
#'   effect. Use the logarithm of a ratio, not the ratio.
#' * `conf.level = 0.95`: the level of the upper confidence bound.
#' * `sequential = FALSE`, `alpha = 0.05` and `risk = alpha / 50`: see below.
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
#' @param x,y Vectors of data. `y` may be `NULL`.
#' @param statistic A function that gives one number: of two vectors if there is a `y`, and else of
#'   one. If it is left out, the difference of the means, or the mean.
#' @param times How many rearrangements to draw, or the most to draw if `sequential`.
#' @param ... Options, and further arguments for `statistic`.
#' @param rng A generator, which the call moves on, or a seed. With `NULL`, the default generator
#'   (see [sample_unbiased()]) supplies a seed, which the result reports.
#' @return An object of class `htest`, with these among its fields:
#' * `statistic`, `p.value`, `hits` and `times`.
#' * `estimate`: `hits / times`, the unbiased estimate of the P-value of a full enumeration.
#' * `conf.int`: 0 and an exact (Clopper-Pearson) upper bound for that P-value.
#' * `kind`, `seed` and `position`: the generator as it stood at the start.
#' * `decision`, if `sequential`: `"reject"`, `"do not reject"` or `"undecided"`.
#' @references Robbins, H. (1970). Statistical methods related to the law of the iterated
#'   logarithm. *Annals of Mathematical Statistics* 41, 1397-1409.
#' @export
#' @examples
#' weight <- split(PlantGrowth$weight, PlantGrowth$group)
#' permutation_test(weight$trt2, weight$ctrl, alternative = "greater", rng = "plants")
#'
#' gain <- with(sleep, extra[group == 2] - extra[group == 1])
#' permutation_test(gain, statistic = median, sequential = TRUE, rng = "sleep")
permutation_test <- function(x, y = NULL, statistic, times = 9999, ..., rng = NULL) {
  name <- paste(c(label(substitute(x)), if (!is.null(y)) label(substitute(y))), collapse = " and ")
  options <- permutation_options(...)
  design <- permutation_design(x, y, if (!missing(statistic)) list(statistic), options$extra)
  times <- as_whole(times, "times", 1)

  # A failure must leave both R's generator and `rng` where they were.
  saved <- if (is.null(rng)) get_random_seed()
  on.exit(if (!is.null(saved)) set_random_seed(saved))
  rng <- as_lasting_rng(rng)
  start <- rng_info(rng)
  working <- rng_clone(rng)
  tally <- count_hits(design, times, options, working)
  rng$state <- working$state
  on.exit()

  result <- c(
    list(statistic = c(T = design$observed), parameter = c(times = tally$times)),
    if (options$sequential) sequential_summary(tally, options) else fixed_summary(tally, options),
    list(alternative = options$alternative, method = design$title, data.name = name), tally, start
  )
  structure(result, class = c("fairdraw_permutation_test", "htest"))
}

#' @export
print.fairdraw_permutation_test <- function(x, ...) {
  NextMethod()
  decision <- sprintf("decision: %s at the level %s", x$decision, x$alpha)
  writeLines(c(decision, paste("hits:    ", digits(x$hits)), format_generator(x), ""))
  invisible(x)
}

permutation_options <- function(..., alternative = c("two.sided", "less", "greater"),
                                conf.level = 0.95, # nolint: object_name_linter.
                                sequential = FALSE, alpha = 0.05, risk = alpha / 50) {
  list(
    alternative = as_choice(alternative, "alternative", c("two.sided", "less", "greater")),
    level = as_rate(conf.level, "conf.level"),
    sequential = as_flag(sequential, "sequential"),
    alpha = as_rate(alpha, "alpha"),
    risk = as_rate(risk, "risk", alpha),
    extra = list(...)
  )
}

count_hits <- function(design, times, options, rng) {
  extremity <- switch(options$alternative, two.sided = abs, less = `-`, greater = identity)
  batch <- if (options$sequential) 50 else 1000
  batch <- max(1, min(batch, 1e6 %/% design$size))
  progress <- new_progress()
  on.exit(progress$clear())
  tally <- list(hits = 0, times = 0)
  threshold <- NULL
  while (tally$times < times) {
    values <- design$draw(min(batch, times - tally$times), rng)
    if (is.null(threshold)) {
      threshold <- extremity(design$observed) - tie_tolerance(design, values)
    }
    tally$hits <- tally$hits + sum(extremity(values) >= threshold)
    tally$times <- tally$times + length(values)
    progress$show("Rearranging: ", digits(tally$times), " of ", digits(times))
    if (options$sequential && sequential_decision(tally, options) != "undecided") {
      break
    }
  }
  tally
}

# How far rounding can move the statistic: its typical size, times the precision of the data
# relative to their spread. The observed value alone would not do, as it may be a rounded zero.
tie_tolerance <- function(design, values) {
  sizes <- abs(c(design$observed, values))
  sizes[is.infinite(sizes)] <- 0
  typical <- max(sizes[1L], stats::quantile(sizes, 0.9, names = FALSE, type = 1L))
  typical * min(1e-3, 64 * .Machine$double.eps * sqrt(design$size) * design$condition)
}
