#' Draw an unbiased sample
#'
#' `sample_unbiased()` and `sample_int_unbiased()` stand in for [sample()] and [sample.int()]. They
#' take the same arguments and return the same kind of object. Given fair bits and no weights,
#' every ordered sample is exactly as likely as any other.
#'
#' Time and memory follow the size of the sample, not of the population. A sample is the start of
#' every larger sample from the same generator state, so it can be extended later.
#'
#' A factor as `size` or `prob` stands for its codes, as in base R, but with a warning.
#'
#' Bad input is an error of class `fairdraw_error`. Neither an error nor an interrupt moves the
#' generator.
#'
#' @section Weights:
#' `prob` means what it does in `sample()`. Each draw takes item `i` with probability `prob[i]` over
#' the sum of the weights that remain. That is exact for the doubles given, however large or small:
#' nothing is lost to rounding, and a zero weight is never drawn. For `n` weights and `k` draws, the
#' cost is O(n + k) with replacement and O(n + k log n) without.
#'
#' Without replacement, the weights are **not inclusion probabilities**. An item with twice the
#' weight is twice as likely to be drawn next, but less than twice as likely to be in the sample.
#' Do not use them as design weights in a Horvitz-Thompson estimate. For that, use [sample_pps()].
#'
#' `vignette("specification", package = "fairdraw")` specifies every draw.
#'
#' @section Two ways to repeat draws by mistake:
#' * A seed as `rng` starts afresh in every call. Inside a loop, [replicate()], [lapply()], or a
#'   grouped call in dplyr or data.table, each turn gets the same draws. Make one generator outside
#'   with [rng_new()] and pass that. To draw by group, use [sample_frame()].
#' * knitr's cache does not see a generator move. When a cached chunk is skipped, a generator from
#'   an earlier chunk stays where it was, and the next chunk reuses the same random bytes. Give each
#'   cached chunk a generator of its own, such as `rng_stream(rng, 3)`.
#'
#' @section With no `rng`:
#' 1. If [the hook][use_unbiased_rng()] is on, the call draws from its generator and moves it on.
#' 1. Otherwise, if `.Random.seed` exists, the call takes 16 uniforms from R's generator and makes
#'    an AES key of them. So `set.seed()` governs it as it governs `sample()`, and limits it as
#'    well, to about 2^32 possible results.
#' 1. Otherwise the key comes from the operating system, and the draw cannot be repeated.
#'    `.Random.seed` stays absent.
#'
#' Pass a seed or a generator for any draw that others must be able to check.
#'
#' @param x A vector to draw from. As in `sample()`, a single number of at least 1 stands for `1:x`.
#' @param n The number of items to draw from, up to 2^53.
#' @param size How many items to draw. The default is all of them.
#' @param replace Whether an item can be drawn more than once.
#' @param prob `NULL`, or one weight for each item: finite, at least zero, and on any scale.
#' @param rng A generator from [rng_new()], which the call moves on; or a seed, as short for
#'   `rng_new(seed)`; or `NULL`.
#' @param useHash Accepted as in [sample.int()], and ignored. It makes no difference to the draws.
#' @return `sample_unbiased()` gives elements of `x`, with their names, class and levels.
#'   `sample_int_unbiased()` gives integers, or doubles if `n` is above 2^31 - 1.
#' @export
#' @examples
#' sample_unbiased(letters, 5, rng = "seed for the letters")
#' sample_int_unbiased(1e15, 3, rng = "20561843907712453098")
#'
#' sample_unbiased(c("red", "green", "blue"), 6, TRUE, prob = c(3, 2, 1), rng = 7)
#'
#' # A bootstrap, repeatable through set.seed()
#' set.seed(1)
#' sd(replicate(1000, median(sample_unbiased(precip, replace = TRUE))))
sample_unbiased <- function(x, size, replace = FALSE, prob = NULL, rng = NULL) {
  # Each R function call costs as much as a small sample, so the usual case goes straight to Rust.
  drawn <- if (missing(x)) {
    NULL
  } else if (missing(size)) {
    .Call(quick_elements, x, TRUE, NULL, replace, prob, rng)
  } else {
    .Call(quick_elements, x, FALSE, size, replace, prob, rng)
  }
  if (!is.null(drawn)) {
    return(drawn)
  }
  as_subsettable(x)
  counting <- length(x) == 1L && is.numeric(x) && is.finite(x) && x >= 1
  n <- if (counting) as_count(x, "x") else length(x)
  size <- if (missing(size)) n else size
  rng <- as_rng(rng)
  atomically(rng, {
    drawn <- draw_indices(n, size, 1, replace, prob, rng)
    if (counting) drawn else take_elements(x, drawn)
  })
}

#' @rdname sample_unbiased
#' @export
sample_int_unbiased <- function(n, size = n, replace = FALSE, prob = NULL, rng = NULL,
                                useHash = NULL) { # nolint: object_name_linter.
  # `useHash` is ignored, so it can hold the sample. A new variable adds 5% to a small call.
  useHash <- if (!missing(n)) { # nolint: object_name_linter.
    .Call(quick_indices, n, size, replace, prob, rng)
  }
  if (!is.null(useHash)) {
    return(useHash)
  }
  # sample.int() has `useHash` in the fifth place.
  if (is_flag(rng) && !"rng" %in% names(sys.call())) {
    rng <- NULL
  }
  draw_indices(as_count(n, "n"), size, 1, replace, prob, rng)
}

# `times` samples from 1..n, end to end.
draw_indices <- function(n, size, times, replace, prob, rng) {
  size <- as_count(if (is.logical(size)) size + 0 else without_factor(size, "size"), "size")
  replace <- as_flag(replace, "replace")
  if (size > n) {
    check_oversample(n, size, replace)
  }
  if (is.null(prob)) {
    checked(rs_sample(n, size, times, replace, as_rng(rng)))
  } else {
    checked(rs_sample_weighted(as_weights(prob, n), size, times, replace, as_rng(rng)))
  }
}

without_factor <- function(x, arg) {
  if (!is.factor(x)) {
    return(x)
  }
  warn("`", arg, "` is a factor, so it stands for its codes, not its labels. Convert it.")
  as.integer(x)
}

# The Rust code checks the values.
as_weights <- function(prob, n) {
  # As in base R, a row of a data frame will do, and so will text or dates.
  if (!is_numbers(prob)) {
    refuse <- function(condition) reject("prob", prob, "NULL or a vector of numbers")
    prob <- without_factor(prob, "prob")
    prob <- tryCatch(as.double(prob), error = refuse, warning = refuse)
  }
  if (length(prob) != n) {
    abort("`prob` has ", digits(length(prob)), " weights, but needs ", digits(n), ", one an item.")
  }
  if (n > .Machine$integer.max) {
    abort("`prob` has ", digits(n), " weights, but the limit is 2^31 - 1.")
  }
  as_double(prob)
}
