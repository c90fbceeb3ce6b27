#' Test that a sampler's permutations look random
#'
#' `"derangements"` counts the permutations with 0, 1, 2 and more fixed points, and compares the
#' counts with their exact probabilities by Pearson's test. Those with none are the derangements.
#' Rare classes are merged, so that each is expected at least 5 times if that is possible.
#'
#' `"spearman"` averages Spearman's correlation between each permutation and the next. For random
#' permutations of `n`, those correlations are independent with mean 0 and variance `1 / (n - 1)`.
#'
#' Both warn when there are few permutations, and refuse when there are very few.
#'
#' @param samples A matrix with one permutation of `1:n` in each column, from any software.
#' @param method The test.
#' @return An object of class `htest`.
#' @family tests of samplers
#' @export
#' @examples
#' set.seed(1)
#' shuffles <- replicate(2000, sample(10))
#' test_permutations(shuffles)
#' test_permutations(shuffles, "spearman")
test_permutations <- function(samples, method = c("derangements", "spearman")) {
  name <- label(substitute(samples))
  samples <- as_sample_matrix(samples)
  tests <- list(derangements = fixed_points_test, spearman = spearman_test)
  method <- as_choice(method, "method", names(tests))
  if (nrow(samples) < 2L) {
    abort("`samples` must be a matrix with one permutation, of two or more items, in each column.")
  }
  sorted_columns(samples, nrow(samples))
  run_test(tests[[method]], list(samples = samples), list(), name)
}

# The chance that a permutation of n has just j fixed points. The series is spent after 30 terms.
fixed_point_chance <- function(j, n) {
  terms <- 0:min(n - j, 30)
  sum((-1)^terms / factorial(terms)) / factorial(j)
}

fixed_points_test <- function(samples) {
  n <- nrow(samples)
  fixed <- colSums(samples == row(samples))
  # Just n - 1 fixed points cannot happen, so that class is never on its own.
  chances <- vapply(0:min(n - 2, 12), fixed_point_chance, 1, n = n)
  beyond <- 1 - cumsum(chances)
  last <- max(1L, sum(pmin(beyond, chances) * length(fixed) >= 5 & beyond > 0))
  counts <- tabulate(pmin(fixed, last) + 1, last + 1)
  names(counts) <- paste0(0:last, c(rep("", last), "+"))
  title <- "Chi-squared test of derangements and fixed points"
  result <- pearson(counts, c(chances[seq_len(last)], beyond[last]), "permutations", title)
  result$estimate <- c("derangement rate" = mean(fixed == 0), "mean fixed points" = mean(fixed))
  result
}

spearman_test <- function(samples) {
  n <- as.double(nrow(samples))
  pairs <- ncol(samples) - 1
  check_normal(pairs, "pairs of permutations")
  squares <- colSums((samples[, -1L] - samples[, -ncol(samples)])^2)
  rho <- mean(1 - 6 * squares / (n^3 - n))
  title <- "Spearman correlation between successive permutations"
  normal_test(rho * sqrt(pairs * (n - 1)), rho, title)
}
