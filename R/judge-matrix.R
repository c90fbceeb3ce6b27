# Checks the matrices that the statistical tests take.

# A matrix of whole numbers from 1 to `n` with no repeat in any column, each column sorted.
sorted_columns <- function(samples, n) {
  if (!all_whole(samples, 1, n)) {
    abort(
      "`samples` must hold only whole numbers ", between(1, n), ", one sample a column. ",
      "If the samples are in rows, use t()."
    )
  }
  sorted <- matrix(samples[order(col(samples), samples)], nrow(samples))
  repeats <- sorted[-1L, , drop = FALSE] == sorted[-nrow(sorted), , drop = FALSE]
  if (any(repeats)) {
    abort(
      "Column ", digits(which.max(colSums(repeats) > 0)), " of `samples` repeats an item. Each ",
      "column must be one sample without replacement. If the samples are in rows, use t()."
    )
  }
  sorted
}

as_sample_matrix <- function(samples) {
  if (missing(samples) || !is.numeric(samples) || length(dim(samples)) > 2L ||
        length(samples) == 0L) {
    reject("samples", samples, "a numeric matrix with one sample a column")
  }
  samples <- integer64_as_double(samples)
  if (is.matrix(samples)) samples else matrix(samples, 1L)
}
