# Columns of measures and counts.

as_numbers <- function(column, name, sense = "amounts") {
  if (is.character(column) && is.null(dim(column))) {
    return(checked(rs_read_numbers(enc2utf8(column), quoted(name), sense)))
  }
  column <- without_missing_codes(column)
  if (!is_numbers(column) || NCOL(column) != 1L) {
    abort("Column ", quoted(name), " must hold numbers, not ", describe(column), ". Convert it.")
  }
  # bit64 warns of rounding, to the same nearest double as a file's digits get.
  suppressWarnings(as.double(column))
}

# SPSS declares codes such as 9999 to mean missing, and haven keeps them as numbers.
without_missing_codes <- function(column) {
  if (!inherits(column, "haven_labelled_spss")) {
    return(column)
  }
  values <- as.vector(unclass(column))
  range <- attr(column, "na_range")
  in_range <- if (length(range) == 2L) values >= range[1L] & values <= range[2L] else FALSE
  replace(values, which(values %in% attr(column, "na_values") | in_range), NA)
}

# Refuses measures that are missing, negative or infinite. `what` names them, and `each` a place.
# Amounts of money may be `credits`.
check_measures <- function(values, what, each = "row", credits = FALSE) {
  if (length(values) > 0L && !isTRUE(min(values) >= 0 && max(values) < Inf)) {
    faults <- list(missing = is.na(values), negative = values < 0, infinite = values == Inf)
    faults <- Filter(length, lapply(faults, which))
    places <- vapply(faults, in_places, "", each)
    abort(
      what, " is ", paste(names(faults), places, collapse = ", and "),
      ". Every value must be finite and at least zero.",
      if (credits && "negative" %in% names(faults)) {
        " If these are credits, sample them separately, or by their absolute values."
      }
    )
  }
  values
}
