#' Draw many samples at once
#'
#' Gives what `times` calls of [sample_int_unbiased()] on one generator would give, without the cost
#' of each call. A table of weights is built only once.
#'
#' With no `rng` and the hook off, the whole matrix comes from one key, whereas repeated calls would
#' each take a new one.
#'
#' @inheritParams sample_unbiased
#' @param times How many samples to draw.
#' @return A matrix with `size` rows and `times` columns: one sample a column.
#' @export
#' @examples
#' sample_many(10, 3, times = 5, rng = "five samples")
#'
#' # A bootstrap of the mean
#' rows <- sample_many(length(precip), times = 2000, replace = TRUE, rng = 1)
#' quantile(colMeans(matrix(precip[rows], nrow(rows))), c(0.025, 0.975))
sample_many <- function(n, size = n, times, replace = FALSE, prob = NULL, rng = NULL) {
  n <- as_count(n, "n")
  shape <- matrix_shape(size, times)
  samples <- draw_indices(n, shape[1L], shape[2L], replace, prob, rng)
  dim(samples) <- shape
  samples
}

matrix_shape <- function(size, times) {
  shape <- c(as_count(size, "size"), as_count(times, "times"))
  if (any(shape > .Machine$integer.max)) {
    abort(
      "`size` = ", digits(shape[1L]), " by `times` = ", digits(shape[2L]), " is too large. ",
      "A matrix has at most 2^31 - 1 rows and as many columns."
    )
  }
  shape
}
