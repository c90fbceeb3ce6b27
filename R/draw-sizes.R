# The sizes of a public draw. A *stored* size is in the form of plan.json, and `sizes` has a number
# for each stratum.

# The `sizes` that the user's `size` gave, as they are stored.
stored_size <- function(size, sizes, population) {
  if (is.null(names(size)) || is.null(population$strata)) {
    return(unname(size))
  }
  Map(list, stratum = stratum_cells(population$strata), size = as.double(sizes))
}

# Undoes that. Any warning was given when the size was chosen.
planned_sizes <- function(stored, population) {
  if (!is.list(stored)) {
    return(without_warnings(public_sizes(stored, population)))
  }
  if (is.null(population$strata) ||
    !identical(lapply(stored, `[[`, "stratum"), stratum_cells(population$strata))) {
    abort("The sizes are not for the strata of frame.csv, in the order in which those appear.")
  }
  sizes <- vapply(stored, function(entry) as.integer(entry$size), 1L)
  check_enough(sizes, population)
  check_public_limits(sizes, population)
}

public_sizes <- function(size, population) {
  check_public_limits(settle_sizes(population, size), population)
}

check_public_limits <- function(sizes, population) {
  if (sum(sizes) > max_public_draws) {
    abort(
      "A public draw may have 10^6 draws or entrants, but this one has ", digits(sum(sizes)), "."
    )
  }
  if (!is.null(population$clusters) && population$design$replace &&
    sum(sizes) * max(0, tabulate(population$clusters$number)) > 1e7) {
    abort(
      "These clusters could give more than 10^7 rows, the limit for a public draw. Lower `size`."
    )
  }
  sizes
}

# A size that has been read, in the form in which it is written.
size_to_write <- function(size) {
  if (!is.list(size)) {
    return(size)
  }
  lapply(size, function(entry) list(stratum = I(entry$stratum), size = entry$size))
}
