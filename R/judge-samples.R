#' Test that a sampler gives every subset equally often
#'
#' Counts how often each of the `choose(n, k)` subsets was drawn, and tests that they are equally
#' likely. The samples can come from any software. Order within a sample is ignored.
#'
#' `"chisq"` is Pearson's test. `"range"` compares the largest count less the smallest with the
#' range of normals (Young, 1962), and is better at finding a few subsets that are far off.
#'
#' `"sprt"` is Wald's sequential probability ratio test. The first `training` samples pick out the
#' half of the subsets that were drawn most. The later ones are then read in order. Under the null
#' hypothesis they fall in that half as often as its size says, and under the alternative `ratio`
#' times as often. The test stops when the likelihood ratio reaches `1 / alpha` or falls to `beta`.
#' So the chance of rejecting a fair sampler is at most `alpha`, and that of accepting one with the
#' stated bias is at most `beta`.
#'
#' More than 10^7 subsets are refused. The first two methods warn if a subset is expected fewer than
#' 5 and 10 times respectively, and refuse if it is expected less than once. `"sprt"` warns if the
#' samples run out before it decides.
#'
#' @param samples A matrix with one sample, of `k` distinct items, in each column. A vector holds
#'   samples of one.
#' @param n The size of the population. Items are numbered from 1.
#' @param method The test.
#' @param ... Options for `"sprt"`: `ratio = 1.1`, `alpha = 0.05`, `beta = 0.05`, and `training`,
#'   by default 100 samples for each subset but at most half of them all.
#' @return An object of class `htest`. For `"sprt"` it has a `decision`, which is `"reject"`,
#'   `"accept"` or `"undecided"`, and its P-value is 1 over the largest likelihood ratio reached.
#' @references Young, D. H. (1962). Two alternatives to the standard chi-squared test of the
#'   hypothesis of equal cell frequencies. *Biometrika* 49, 107-116.
#' @family tests of samplers
#' @export
#' @examples
#' set.seed(1)
#' test_sample_frequencies(replicate(5000, sample(8, 3)), 8)
#'
#' # The floor method on a generator with eight bits
#' poor <- sample_by(8, 3, "indices", 5000, "floor", rng_lcg(137, 187, 256, 0))
#' test_sample_frequencies(poor, 8, "sprt")
test_sample_frequencies <- function(samples, n, method = c("chisq", "range", "sprt"), ...) {
  name <- label(substitute(samples))
  samples <- as_sample_matrix(samples)
  n <- as_whole(n, "n", 2)
  tests <- list(chisq = subsets_chisq, range = subsets_range, sprt = subsets_sprt)
  method <- as_choice(method, "method", names(tests))
  k <- nrow(samples)
  if (k >= n) {
    abort(
      "`samples` has ", digits(k), " rows, but must have fewer than `n` = ", digits(n), ". If the ",
      "samples are in rows, use t(). For permutations, use test_permutations()."
    )
  }
  check_cells(choose(n, k), "Use a smaller population or smaller samples.")
  # The combinatorial number system gives each subset its own number.
  ranks <- 1 + colSums(choose(sorted_columns(samples, n) - 1, seq_len(k)))
  run_test(tests[[method]], list(ranks = ranks, cells = choose(n, k)), list(...), name)
}

subsets_chisq <- function(ranks, cells) {
  pearson(tabulate(ranks, cells), 1 / cells, "samples", "Chi-squared test of subset frequencies")
}

subsets_range <- function(ranks, cells) {
  count_range(tabulate(ranks, cells), "samples", "Range test of subset frequencies")
}

subsets_sprt <- function(ranks, cells, ratio = 1.1, alpha = 0.05, beta = 0.05,
                         training = min(100 * cells, length(ranks) %/% 2)) {
  half <- cells %/% 2
  fair <- half / cells
  if (!is.numeric(ratio) || length(ratio) != 1L || !isTRUE(ratio > 1 && ratio < 2)) {
    reject("ratio", ratio, "a number strictly between 1 and 2")
  }
  limits <- log(c(reject = 1 / as_rate(alpha, "alpha"), accept = as_rate(beta, "beta")))
  learning <- seq_along(ranks) <= as_whole(training, "training", 0, length(ranks) - 1)
  if (training < cells) {
    abort(
      digits(training), " training samples are too few to rank ", digits(cells), " subsets. ",
      "Supply at least two samples for each subset."
    )
  }
  favoured <- order(tabulate(ranks[learning], cells), decreasing = TRUE)[seq_len(half)]
  steps <- c(log((1 - ratio * fair) / (1 - fair)), log(ratio))
  path <- cumsum(steps[1L + ranks[!learning] %in% favoured])
  used <- match(TRUE, path >= limits[1L] | path <= limits[2L], nomatch = length(path))
  decision <- c(names(limits)[c(path[used] >= limits[1L], path[used] <= limits[2L])], "undecided")
  if (decision[1L] == "undecided") {
    warn(digits(length(ranks)), " samples are too few: they ran out before the test decided.")
  }
  list(
    statistic = c("log likelihood ratio" = path[used]),
    parameter = c(training = training, tested = used),
    p.value = exp(-max(0, path[seq_len(used)])),
    alternative = paste(
      "the most frequent half of the subsets come", digits(ratio), "times as often as they should"
    ),
    method = paste0(
      "Sequential probability ratio test of subset frequencies (alpha = ", digits(alpha),
      ", beta = ", digits(beta), "): ", decision[1L]
    ),
    decision = decision[1L]
  )
}
