# An integer64 keeps its bits in a double. Subscripts, match(), unlist(), as.vector(), matrix() and
# model frames see only those bits, and its arithmetic drops fractions. So one that is not simply
# handed back to the user is converted on the way in, by one of these. Anything else passes through.

# For numbers. One beyond 2^53 in size is rounded, but stays beyond, so that limits still refuse it.
integer64_as_double <- function(x) {
  if (!is.object(x) || !inherits(x, "integer64")) {
    return(x)
  }
  numbers <- as.vector(suppressWarnings(as.double(load_methods(x))))
  edge <- which(abs(numbers) == 2^53)
  edge <- edge[abs(x[edge]) > 2^53]
  numbers[edge] <- sign(numbers[edge]) * (2^53 + 2)
  in_shape_of(x, numbers)
}

# For values that must stay distinct: doubles if they can hold them all, and otherwise text.
integer64_as_exact <- function(x) {
  numbers <- integer64_as_double(x)
  if (loses_digits(x, numbers)) in_shape_of(x, as.vector(as.character(x))) else numbers
}

loses_digits <- function(x, numbers) {
  inherits(x, "integer64") && any(abs(numbers) > 2^53, na.rm = TRUE)
}

in_shape_of <- function(x, values) {
  attributes(values) <- attributes(x)[names(attributes(x)) %in% shape_attributes]
  values
}

shape_attributes <- c("names", "dim", "dimnames")
