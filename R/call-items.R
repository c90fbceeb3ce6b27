# The items of an object: its elements, or its rows if it has dimensions.

# Has `[` treat a data.table as one, so that no stale key or index is left on the result.
.datatable.aware <- TRUE # nolint: object_name_linter.

count_items <- function(x) {
  as.double(NROW(x))
}

# The items `i`, in that order. A class that puts them in another gets a warning.
take_items <- function(x, i) {
  items <- subset_items(x, i)
  if (is.object(x)) {
    check_taken(x, i, count_items(items), subset_items)
  }
  items
}

# The same for `x[i]`, as sample() takes it.
take_elements <- function(x, i) {
  if (is_data_table(x)) {
    return(x[, i, with = FALSE])
  }
  elements <- x[i]
  if (is.object(x) && !is.data.frame(x)) {
    check_taken(x, i, length(elements), `[`)
  }
  elements
}

subset_items <- function(x, i) {
  others <- length(dim(x)) - 1L
  if (others < 1L) {
    x[i]
  } else if (others == 1L) {
    x[i, , drop = FALSE]
  } else {
    do.call(`[`, c(list(x, i), lapply(dim(x)[-1L], seq_len), drop = FALSE))
  }
}

# `take(x, i)` has given `count` items.
check_taken <- function(x, i, count, take) {
  if (count != length(i)) {
    abort(
      "Cannot sample ", describe(x), ": asked for ", digits(length(i)), " items, its `[` gave ",
      digits(count), ". Convert it to a vector or a data frame."
    )
  }
  if (reorders(x, i, take)) {
    warn(
      "An object of class <", class(x)[1L], "> keeps its items in its own order, so the result is ",
      "not in the order drawn, and a shuffle changes nothing. Convert it to a vector or data frame."
    )
  }
  if (is.data.frame(x)) {
    for (j in which(vapply(x, is.object, NA))) {
      if (reorders(.subset2(x, j), i, subset_items)) {
        abort(
          "Column ", quoted(names(x)[j]), " is ", describe(.subset2(x, j)), ", which sorts itself ",
          "and so would part from its rows. Convert it to a plain vector."
        )
      }
    }
  }
}

# Classes whose `[` and c() are known to treat items as a plain vector does.
plain_classes <- c(
  "AsIs", "Date", "POSIXct", "POSIXlt", "data.frame", "data.table", "difftime", "factor",
  "grouped_df", "hms", "IDate", "integer64", "ordered", "sf", "tbl_df", "units"
)

is_plain <- function(x) {
  !is.object(x) || class(x)[1L] %in% plain_classes || inherits(x, "sfc")
}

# Whether two different items among the first of `i` come out the same in either order.
reorders <- function(x, i, take) {
  if (is_plain(x) || length(i) < 2L) {
    return(FALSE)
  }
  first <- take(x, i[1L])
  other <- Find(function(j) !identical(take(x, j), first), utils::head(i, 20L))
  !is.null(other) && identical(take(x, c(i[1L], other)), take(x, c(other, i[1L])))
}

method_packages <- c(
  bigq = "gmp", bigz = "gmp", data.table = "data.table", grouped_df = "dplyr", hms = "hms",
  integer64 = "bit64", sf = "sf", sfc = "sf", Surv = "survival", tbl_df = "tibble",
  units = "units", vctrs_vctr = "vctrs", xts = "xts", zoo = "zoo"
)

# Arrow's `[` takes the `rows` of any table whose length it knows, and the columns of some.
as_subsettable <- function(x, rows = FALSE) {
  wanted <- "a vector, or something else that `[` can index"
  if (missing(x)) {
    reject("x", x, wanted)
  }
  by_rows <- rows && inherits(x, c("Dataset", "arrow_dplyr_query")) && !is.na(NROW(x))
  if (!by_rows && !inherits(x, "ArrowTabular")) {
    check_collected(x, "x")
  }
  if (!is.null(x) && !is.atomic(x) && !is.list(x)) {
    tryCatch(x[seq_len(min(1L, length(x)))], error = function(e) reject("x", x, wanted))
  }
  load_methods(x)
}

# An object read from a file may arrive without its package. The default `[` would then garble it,
# or leave it with attributes that no longer hold.
load_methods <- function(x) {
  if (!is.object(x)) {
    return(x)
  }
  classes <- c(oldClass(x), if (is.data.frame(x)) unlist(lapply(unclass(x), oldClass)))
  for (package in method_packages[names(method_packages) %in% classes]) {
    if (!requireNamespace(package, quietly = TRUE) && !package %in% c("dplyr", "tibble")) {
      abort("Handling ", describe(x), " needs the package ", package, ". Install it.")
    }
  }
  x
}

column_names <- function(x) {
  colnames(x, do.NULL = FALSE)
}

record_kind <- function(x) {
  if (is.data.frame(x)) {
    return("data frame")
  }
  # The first class of a geometry column depends on which shapes it happens to hold.
  if (inherits(x, "sfc")) {
    return("geometry")
  }
  kind <- if (is.object(x)) class(x)[1L] else if (is.numeric(x)) "number" else typeof(x)
  if (is.matrix(x)) paste(kind, "matrix") else kind
}
