#' Draw elements or rows
#'
#' Draws the elements of a vector or list, or the rows of a data frame, tibble or matrix. Unlike
#' `sample()`, it never reads a single number such as 7 as `1:7`, so it is safe when the population
#' may happen to have one member.
#'
#' A class that keeps its own order, such as a `zoo` or `xts` series, gives the right items but not
#' in the order drawn, and so with a warning.
#'
#' @inheritParams sample_unbiased
#' @param x A vector, list, data frame or matrix. An array is sliced along its first dimension.
#' @return An object of the same class as `x`, with `size` elements or rows. Their places in `x` are
#'   those that [sample_int_unbiased()] gives.
#' @seealso [sample_frame()] for strata, clusters and design weights.
#' @export
#' @examples
#' sample_items(mtcars, 3, rng = "three cars")
#' sample_items(mtcars, 3, prob = mtcars$hp, rng = "three strong cars")
#' sample_items(7, 1)
sample_items <- function(x, size, replace = FALSE, prob = NULL, rng = NULL) {
  if (!missing(x) && !is.object(x) && is.null(dim(x)) && length(x) > 1L) {
    return(sample_unbiased(x, size, replace, prob, rng))
  }
  n <- count_items(as_subsettable(x, rows = TRUE))
  size <- if (missing(size)) n else size
  force(replace)
  force(prob)
  rng <- as_rng(rng)
  draw <- function() take_items(x, sample_int_unbiased(n, size, replace, prob, rng))
  if (!is.data.frame(x)) {
    return(atomically(rng, draw()))
  }
  table <- list(rows = nrow(x), names = names(x), frame = x, take = function(i) take_items(x, i))
  # The chance is not needed until the size has been checked.
  atomically(rng, watch_bytes(rng, table, draw(), kept = TRUE, chance = as_count(size, "size") / n))
}
