# Tables whose rows are not in a data frame yet: those of dbplyr, Arrow and dtplyr. Some are lists,
# so code that took one for data would read its inner parts.

# What to do with `x` instead, or NULL if it is no such table.
uncollected_remedy <- function(x) {
  arrow <- c("ArrowTabular", "Dataset", "RecordBatchReader", "arrow_dplyr_query")
  collect <- "Bring its rows into R first, with dplyr::collect()."
  if (inherits(x, "tbl_lazy")) {
    c(collect, " To sample a table inside its database, use sample_frame() with `id`.")
  } else if (inherits(x, arrow)) {
    c(
      collect, " If there are too many, pass it through arrow::to_duckdb(), and use ",
      "sample_frame() with `id`."
    )
  } else if (inherits(x, "dtplyr_step")) {
    collect
  }
}

check_collected <- function(x, arg) {
  if (is.object(x) && !is.null(uncollected_remedy(x))) {
    reject(arg, x, "data that are in R")
  }
}
