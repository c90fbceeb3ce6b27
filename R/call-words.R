# Values, counts and places as messages give them.

describe <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.object(x) || !is.atomic(x)) {
    describe_object(x)
  } else if (is.numeric(x) && length(x) %in% 2:8) {
    paste0("c(", toString(vapply(x, describe, "")), ")")
  } else if (length(x) != 1L) {
    paste0("a vector of ", digits(length(x)), " ", typeof(x), " values")
  } else if (is.character(x)) {
    quoted(x)
  } else if (is.numeric(x)) {
    digits(x)
  } else {
    as.character(x)
  }
}

describe_object <- function(x) {
  if (inherits(x, "integer64") && length(x) == 1L && isNamespaceLoaded("bit64")) {
    return(paste(as.character(x)))
  }
  paste0("an object of class <", class(x)[1L], ">")
}

# The expression for the data, which do.call() can make enormous.
label <- function(expression) {
  if (is.name(expression)) {
    return(as.character(expression))
  }
  deparse(expression, width.cutoff = 60L, nlines = 1L)
}

quoted <- function(text) {
  text <- encodeString(text, quote = "\"", na.encode = TRUE)
  if (nchar(text) > 100L) paste0(substr(text, 1L, 96L), "...\"") else text
}

# Numbers for a reader, whatever `scipen` and `OutDec` say. Nothing that is hashed comes from here.
digits <- function(x) {
  x <- as.double(x)
  whole <- which(x == trunc(x) & abs(x) <= 2^64)
  replace(paste(number_text(x)), whole, whole_text(x[whole]))
}

with_commas <- function(count) {
  gsub("(?<=\\d)(?=(\\d{3})+$)", ",", digits(count), perl = TRUE)
}

counted <- function(count, one, many = paste0(one, "s")) {
  paste(with_commas(count), ifelse(count == 1, one, many))
}

# The first few of some texts, of which there are `count` in all.
some <- function(texts, shown = 8L, count = length(texts)) {
  rest <- if (count > shown) paste(" and", digits(count - shown), "more")
  paste0(toString(utils::head(texts, shown)), rest)
}

in_places <- function(places, each = "row") {
  listed <- some(digits(utils::head(places, 8L)), count = length(places))
  paste0("in ", each, if (length(places) > 1L) "s", " ", listed)
}

in_some_rows <- function(count) {
  paste("in", digits(count), if (count == 1) "row" else "rows")
}
