# Each as_*() gives an argument in the one form that the rest of the package expects, or refuses it.

# A count as base R reads one: fractions are dropped, and text may stand for a number.
as_count <- function(x, arg) {
  if (!missing(x) && length(x) == 1L) {
    numeric <- is.numeric(load_methods(x)) || inherits(x, c("difftime", "Date", "POSIXct"))
    count <- if (numeric) as_double(x) else if (is.character(x)) parse_number(x) else NA
    if (!is.na(count) && count > -1 && count <= 2^53) {
      return(trunc(count) + 0)
    }
  }
  reject(arg, x, "a single number from 0 to 2^53")
}

# A count, or Inf for "all".
as_limit <- function(x, arg) {
  if (!missing(x) && is.numeric(x) && identical(as_double(x), Inf)) Inf else as_count(x, arg)
}

as_double <- function(x) {
  as.double(if (is.object(x)) integer64_as_double(x) else x)
}

parse_number <- function(text) {
  if (validEnc(text)) suppressWarnings(as.double(text)) else NA
}

as_whole <- function(x, arg, min = 0, max = 2^53) {
  if (missing(x) || length(x) != 1L || !all_whole(x, min, max)) {
    reject(arg, x, paste("a single whole number", between(min, max)))
  }
  as_double(x)
}

as_wholes <- function(x, arg, min = 0, max = 2^53) {
  if (missing(x) || length(x) == 0L || !all_whole(x, min, max)) {
    reject(arg, x, paste("whole numbers", between(min, max)))
  }
  as_double(x)
}

all_whole <- function(x, min, max) {
  x <- integer64_as_double(x)
  is.numeric(x) && !anyNA(x) && all(x >= min & x <= max) && all(x == trunc(x))
}

between <- function(min, max) {
  bounds <- sub("9007199254740992", "2^53", digits(c(min, max)), fixed = TRUE)
  paste("from", bounds[1L], "to", bounds[2L])
}

as_rate <- function(x, arg, max = 1) {
  x <- integer64_as_double(x)
  if (!is.numeric(x) || length(x) != 1L || !isTRUE(x > 0 && x < max)) {
    reject(arg, x, paste("a number strictly between 0 and", digits(max)))
  }
  as.double(x)
}

is_flag <- function(x) {
  isTRUE(x) || isFALSE(x)
}

as_flag <- function(x, arg) {
  flag <- if (length(x) == 1L && is.atomic(x)) as.logical(integer64_as_double(x)) else NA
  if (is.na(flag)) {
    reject(arg, x, "TRUE or FALSE")
  }
  flag
}

# Like match.arg(), the whole vector of choices means the first, and a unique prefix will do.
as_choice <- function(x, arg, choices) {
  if (!missing(x) && is.character(x)) {
    if (identical(x, choices)) {
      return(choices[1L])
    }
    found <- if (length(x) == 1L && validEnc(x)) pmatch(x, choices) else NA
    if (!is.na(found)) {
      return(choices[found])
    }
  }
  reject(arg, x, paste0("one of ", paste0("\"", choices, "\"", collapse = ", ")))
}

# Refuses anything in `...` but the `allowed` names, each once. `why` explains the `misplaced` ones.
check_dots <- function(given, allowed, why = NULL, misplaced = NULL) {
  names <- names(given) %||% character(length(given))
  wrong <- names[!names %in% allowed | duplicated(names)]
  if (length(wrong) > 0L) {
    abort(
      if (nzchar(wrong[1L])) c("`", wrong[1L], "`") else "An argument without a name",
      " cannot be used here", if (wrong[1L] %in% allowed) " twice", ". ",
      if (wrong[1L] %in% misplaced) {
        why
      } else if (length(allowed) > 0L) {
        c("`...` takes ", toString(paste0("`", allowed, "`")), ".")
      } else {
        "Check its name."
      }
    )
  }
}

# As for seeds, text is converted if it is marked as latin1, and must otherwise be valid UTF-8.
as_utf8 <- function(text, what, each = "row") {
  # enc2utf8() would spell out an invalid byte.
  unchecked <- which(!validUTF8(text))
  invalid <- unchecked[Encoding(text[unchecked]) != "latin1"]
  if (length(invalid) > 0L) {
    abort(what, " is not valid UTF-8 ", in_places(invalid, each), ". Convert it with iconv().")
  }
  enc2utf8(if (l10n_info()[["UTF-8"]]) text else marked_utf8(text))
}

# Outside a UTF-8 locale, R would not match text that is marked as UTF-8 with text that is not.
marked_utf8 <- function(text) {
  unmarked <- which(Encoding(text) == "unknown" & validUTF8(text))
  if (length(unmarked) > 0L) Encoding(text[unmarked]) <- "UTF-8"
  text
}

# Whether as.double() gives the numbers that `x` stands for.
is_numbers <- function(x) {
  is.numeric(load_methods(x)) || is.logical(x) || inherits(x, "difftime")
}

# The named vectors at one length. Each must have that length already, or length one.
recycle <- function(...) {
  vectors <- list(...)
  longest <- max(lengths(vectors))
  if (!all(lengths(vectors) %in% c(1L, longest))) {
    abort(
      toString(paste0("`", names(vectors), "`")), " have the lengths ",
      toString(digits(lengths(vectors))), ". Each must be 1 or the same as the others."
    )
  }
  lapply(vectors, rep_len, longest)
}

is_data_table <- function(x) {
  inherits(x, "data.table")
}

`%||%` <- function(x, otherwise) {
  if (is.null(x)) otherwise else x
}

is_string <- function(x) {
  is.character(x) && length(x) == 1L && !is.na(x)
}

check_oversample <- function(n, size, replace, remedy = " or set `replace = TRUE`") {
  if (n == 0) {
    abort("Cannot draw `size` = ", digits(size), " items from an empty population.")
  }
  if (!replace) {
    abort(
      "Cannot draw `size` = ", digits(size), " of ", digits(n), " items without replacement. ",
      "Lower `size`", remedy, "."
    )
  }
}

check_ticket_count <- function(n, size, replace) {
  if (size > n) {
    check_oversample(n, size, replace)
  }
  if (size > 1e4 * n) {
    abort(
      "`size` = ", digits(size), " is more than 10,000 draws for each of ", digits(n), " items, ",
      "the limit, since a ticket grows with each draw. Lower `size`."
    )
  }
}
