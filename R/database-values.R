# An engine sends the text of ids and strata in hexadecimal, which no driver can round or recode.

text_to_hex <- function(text) {
  vapply(text, function(one) paste(charToRaw(one), collapse = ""), "", USE.NAMES = FALSE)
}

hex_to_text <- function(hex, what) {
  known <- which(!is.na(hex))
  # A zero byte ends each text.
  symbols <- charToRaw(paste0(hex[known], "00", collapse = "", recycle0 = TRUE))
  nibbles <- matrix(match(as.integer(symbols), utf8ToInt("0123456789abcdef")) - 1L, nrow = 2L)
  bytes <- as.raw(16L * nibbles[1L, ] + nibbles[2L, ])
  text <- readBin(bytes, "character", length(known))
  if (sum(bytes == 0L) != length(known) || !all(validUTF8(text))) {
    abort(what, " holds bytes that are not text: a NUL, or invalid UTF-8. Correct them.")
  }
  Encoding(text) <- "UTF-8"
  replace(rep(NA_character_, length(hex)), known, text)
}

as_bytes <- function(text) {
  latin1 <- Encoding(text) == "latin1"
  text[latin1] <- enc2utf8(text[latin1])
  if (length(text) > 0L) Encoding(text) <- "bytes"
  text
}

# A column as its driver gave it, unless that lost some of what the engine's `text` shows.
mend_values <- function(values, text) {
  if (is_rounded(values, text)) {
    return(text)
  }
  garbled <- which_garbled(values, text)
  if (length(garbled) > 0L) replace(values, garbled, text[garbled]) else values
}

# Drivers round what a double cannot hold, and lose or wrap what an integer cannot.
is_rounded <- function(values, text) {
  whole <- grepl("^-?[0-9]+$", text)
  if (inherits(values, "integer64")) {
    return(!identical(as.character(load_methods(values)[whole]), text[whole]))
  }
  is.numeric(values) && !is.object(values) &&
    any(abs(as.double(text[whole])) >= if (is.integer(values)) 2^31 else 2^53)
}

# Whether a driver may have made different numbers of a column equal, or changed their order.
may_be_rounded <- function(values) {
  sizes <- if (is.numeric(values)) abs(as_double(values)) else double()
  any(is.finite(sizes) & sizes >= 2^53)
}

# The ranks of whole numbers of any length, from their `text`, or NULL if it holds anything else.
rank_digits <- function(text) {
  if (all(grepl("^-?[0-9]+$", text) | is.na(text))) {
    sizes <- sub("-", "", text, fixed = TRUE)
    sorted <- sizes[order(nchar(sizes), sizes, method = "radix")]
    match(sizes, sorted) * ifelse(startsWith(text, "-"), -1, 1)
  }
}

# Where a connection has not used UTF-8. An engine's text lacks the padding of CHAR.
which_garbled <- function(values, text) {
  if (!is.character(values)) {
    return(integer())
  }
  places <- which(grepl("[^\\x01-\\x7f]", text, perl = TRUE, useBytes = TRUE))
  unpadded <- function(x) as_bytes(sub(" +$", "", as_bytes(x[places]), useBytes = TRUE))
  places[unpadded(values) != unpadded(text)]
}

# The `rows` with their id and then their strata mended by these `texts`, where they are known.
mend_columns <- function(rows, design, texts) {
  known <- !vapply(texts, is.null, NA)
  columns <- c(design$id, design$strata)[known]
  texts <- texts[known]
  garbled <- lengths(Map(which_garbled, rows[columns], texts)) > 0L
  if (any(garbled)) {
    warn(
      "The connection does not give text in UTF-8. The sample is right, and so are its ids and ",
      "strata, but text in other columns may be garbled. Set the connection's encoding to UTF-8."
    )
  }
  for (j in seq_along(columns)) {
    rows[[columns[j]]] <- mend_values(rows[[columns[j]]], texts[[j]])
  }
  rows[[design$id]] <- lower_uuids(rows[[design$id]], texts[[1L]])
  rows
}

# ODBC gives a UUID in capitals, which the engine's `text` does not.
lower_uuids <- function(ids, text) {
  if (!is.character(ids)) {
    return(ids)
  }
  uuids <- grep("^[0-9a-f]{8}(-[0-9a-f]{4}){4}[0-9a-f]{8}$", text, perl = TRUE, useBytes = TRUE)
  capitals <- uuids[which(ids[uuids] == toupper(text[uuids]))]
  replace(ids, capitals, text[capitals])
}
