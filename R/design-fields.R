# Tests of the fields of plan.json and record.json. An array of numbers or texts is read as a vector
# of the class AsIs, so that it can be told from one value.

max_public_draws <- 1e6

# A form has a test, or another form, for each field. Gives the name of the first that fails.
first_misfit <- function(fields, form) {
  odd <- c(setdiff(names(form), names(fields)), setdiff(names(fields), names(form)))
  if (!is.list(fields) || length(odd) > 0L) {
    return(c(odd, names(form))[1L])
  }
  for (name in names(form)) {
    test <- form[[name]]
    wrong <- if (is.list(test)) {
      first_misfit(fields[[name]], test)
    } else {
      if (!test(fields[[name]])) name
    }
    if (!is.null(wrong)) {
      return(wrong)
    }
  }
}

is_array <- function(x) inherits(x, "AsIs") || identical(x, list())
is_text <- function(x) is_string(x) && !is_array(x)
is_texts <- function(x) is_array(x) && !is.numeric(x)
is_hash <- function(x) is_text(x) && grepl("^[0-9a-f]{64}\\z", x, perl = TRUE)
whole_to <- function(max, min = 0) {
  function(x) length(x) == 1L && !is_array(x) && all_whole(x, min, max)
}
one_of <- function(...) function(x) is_text(x) && x %in% c(...)
or_null <- function(test) function(x) is.null(x) || test(x)
fits <- function(...) function(x) is.null(first_misfit(x, list(...)))

each_fits <- function(..., most = Inf) {
  function(x) {
    is.list(x) && is.null(names(x)) && length(x) >= 1L && length(x) <= most &&
      all(vapply(x, fits(...), NA))
  }
}

is_stored_size <- function(x) {
  is_count <- whole_to(max_public_draws)
  is.null(x) || is_count(x) || each_fits(stratum = is_texts, size = is_count)(x)
}

# The tests of fields that came with format 2, if `fields` are in that or a later one.
since_2 <- function(fields, ...) {
  if (whole_to(2^53, 2)(fields[["version"]])) list(...)
}

# A field that names one column, or none.
one_name <- function(names) {
  if (length(names) > 0L) names
}
