# Users' text as a plan or a verdict shows it, with nothing hidden.

# Code points that a reader cannot see, or cannot tell from a space, as pairs of first and last. The
# list is fixed, so that verifiers agree whichever version of Unicode they know.
unseen_ranges <- matrix(nrow = 2L, c(
  0x0, 0x1f, 0x7f, 0xa0, 0xad, 0xad, 0x34f, 0x34f, 0x61c, 0x61c, 0x115f, 0x1160, 0x1680, 0x1680,
  0x17b4, 0x17b5, 0x180b, 0x180f, 0x2000, 0x200f, 0x2028, 0x202f, 0x205f, 0x206f, 0x2800, 0x2800,
  0x3000, 0x3000, 0x3164, 0x3164, 0xe000, 0xf8ff, 0xfe00, 0xfe0f, 0xfeff, 0xfeff, 0xffa0, 0xffa0,
  0xfff0, 0xffff, 0x13430, 0x1343f, 0x1bca0, 0x1bca3, 0x1d159, 0x1d159, 0x1d173, 0x1d17a,
  0xe0000, 0x10ffff
))

is_unseen <- function(codes) {
  findInterval(codes, unseen_ranges + 0:1) %% 2L == 1L
}

is_not_plain <- function(codes) {
  codes < 32L | codes > 126L
}

# Text in quotes, with the code points that `escaped` picks spelt out.
shown_text <- function(text, escaped = is_unseen, most = 200L) {
  vapply(text, USE.NAMES = FALSE, FUN.VALUE = "", function(one) {
    codes <- utf8ToInt(iconv(enc2utf8(one), "UTF-8", "UTF-8", sub = "?"))
    kept <- utils::head(codes, most)
    characters <- paste0(ifelse(kept %in% c(34L, 92L), "\\", ""), intToUtf8(kept, TRUE))
    characters[escaped(kept)] <- sprintf("\\u{%04X}", kept[escaped(kept)])
    paste0("\"", paste(characters, collapse = ""), "\"", if (length(codes) > most) "...")
  })
}

shown_list <- function(texts, shown = 20L, count = length(texts)) {
  some(shown_text(utils::head(texts, shown)), shown, count)
}

shown_columns <- function(names) {
  paste(shown_text(names), collapse = " and ")
}
