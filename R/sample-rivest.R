#' Replay an election audit's sample
#'
#' Gives the draws of Rivest's `sampler.py`, which election audits use. Draw `i`, counting from 1,
#' is 1 plus the SHA-256 of `seed,i` modulo `n`. Without replacement, repeats are skipped.
#'
#' Taking a remainder is not exactly unbiased, but the bias is below `n / 2^256`. For items numbered
#' from `a` to `b`, use `a - 1 + sample_rivest(b - a + 1, size, seed)`.
#'
#' @inheritParams sample_unbiased
#' @param size How many items to draw.
#' @param seed The published seed. Put it in quotes, so that no digit or leading zero is lost. See
#'   [random_seed()].
#' @param ... Must be empty. There is no `rng` here: give `seed`.
#' @return The items in the order drawn: integers, or doubles if `n` is above 2^31 - 1.
#' @export
#' @examples
#' sample_rivest(876, 5, "3546311556112163624615351222")
sample_rivest <- function(n, size, seed, replace = TRUE, ...) {
  check_no_rng(list(...))
  n <- as_count(n, "n")
  size <- as_count(size, "size")
  replace <- as_flag(replace, "replace")
  if (size > n) {
    check_oversample(n, size, replace)
  }
  checked(rs_sample_rivest(n, size, as_seed(seed), replace))
}
