abort <- function(...) {
  stop(errorCondition(paste0(...), class = "fairdraw_error"))
}

warn <- function(...) {
  warning(warningCondition(paste0(...), class = "fairdraw_warning"))
}

# Refuses the value `x` of the argument `arg`. What follows `wanted` is the remedy.
reject <- function(arg, x, wanted, ...) {
  if (missing(x)) {
    abort("`", arg, "` is missing. It must be ", wanted, ".")
  }
  abort("`", arg, "` must be ", wanted, ", not ", describe(x), ".", if (...length() > 0L) " ", ...)
}

# Every Rust routine that can fail is called through this.
checked <- function(result) {
  if (inherits(result, "fairdraw_failure")) {
    if (length(result) == 0L) rs_resume() else abort(result[[1L]])
  }
  result
}

describe <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.object(x) || !is.atomic(x)) {
    paste0("an object of class <", class(x)[1L], ">")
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

quoted <- function(text) {
  text <- encodeString(text, quote = "\"", na.encode = TRUE)
  if (nchar(text) > 100L) paste0(substr(text, 1L, 96L), "...\"") else text
}

# Numbers as text, whatever `scipen` and `OutDec` say. Adding 0 turns -0 into 0.
digits <- function(x) {
  x <- as.double(x) + 0
  whole <- is.finite(x) & x == trunc(x) & abs(x) <= 2^64
  sprintf(c("%.15g", "%.0f")[whole + 1L], x)
}
