#' A seed from the operating system
#'
#' Makes a seed of independent decimal digits, as if rolled on ten-sided dice. It neither uses nor
#' moves R's generator, so `set.seed()` has no effect on it. Record the seed to redo the draw.
#'
#' @section Seeds:
#' A seed is text, hashed as UTF-8 exactly as given. Nothing is trimmed or normalised, and `"007"`
#' is not `"7"`. The locale and the options `OutDec` and `scipen` make no difference.
#'
#' * A whole number below 2^53 in magnitude stands for its plain digits: `1e5` is `"100000"`. A
#'   larger number has already lost digits, so it is an error. Put long seeds in quotes.
#' * A `bit64::integer64` or a `gmp::bigz` stands for its digits, and a factor for its label.
#' * Text marked as latin1 is converted. Any other text must be valid UTF-8.
#' * White space at either end is kept, with a warning.
#' * Empty text, `NA`, fractions and more than 1 MiB of text are errors.
#'
#' @param bits The least entropy wanted, from 1 to 3,000,000.
#' @return A string of `ceiling(bits * log10(2))` digits. It may start with a zero.
#' @export
#' @examples
#' seed <- random_seed()
#' seed
#' sample_unbiased(100, 5, rng = seed)
random_seed <- function(bits = 256) {
  checked(rs_random_seed(as_whole(bits, "bits", 1, 3e6)))
}

max_seed_bytes <- 2^20

# The seed as a string marked UTF-8.
as_seed <- function(seed, arg = "seed") {
  text <- seed_text(seed, arg)
  if (is.na(text) || !nzchar(text)) {
    reject(arg, text, "a seed of at least one character")
  }
  if (Encoding(text) == "latin1") {
    text <- enc2utf8(text)
  }
  check_seed_size(text, arg, max_seed_bytes)
  if (!validUTF8(text)) {
    reject(arg, text, "valid UTF-8", "Declare its encoding, or convert it with iconv().")
  }
  Encoding(text) <- "UTF-8"
  characters <- utf8ToInt(text)
  if (any(characters[c(1L, length(characters))] %in% white_space)) {
    warn(
      "The seed ", quoted(text), " starts or ends with white space, which counts as part of it. ",
      "Remove it if that is not meant."
    )
  }
  text
}

# Unicode's white space, and the byte-order mark that a seed read from a file may carry.
white_space <- c(
  9:13, 32, 0x85, 0xa0, 0x1680, 0x2000:0x200a, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000, 0xfeff
)

check_seed_size <- function(text, arg, limit) {
  size <- nchar(text, "bytes")
  if (size > limit) {
    abort(
      "`", arg, "` gives a seed of ", digits(size), " bytes, but the limit here is ", digits(limit),
      ". Use a shorter seed."
    )
  }
}

seed_text <- function(seed, arg) {
  wanted <- "one string or one whole number"
  if (missing(seed)) {
    reject(arg, seed, wanted)
  }
  if (is_big_integer(seed) || is.factor(seed)) {
    # gmp writes a missing value as the text "NA".
    seed <- replace(as.character(seed), is.na(seed), NA)
  }
  if (length(seed) != 1L || !(is.character(seed) || is.numeric(seed))) {
    reject(arg, seed, wanted)
  }
  if (is.character(seed)) as.vector(seed) else seed_digits(as.double(seed), arg)
}

is_big_integer <- function(x) {
  inherits(load_methods(x), c("integer64", "bigz"))
}

seed_digits <- function(number, arg) {
  if (!is.finite(number) || number != trunc(number)) {
    reject(arg, number, "text or a whole number")
  }
  if (abs(number) >= 2^53) {
    abort(
      "`", arg, "` = ", digits(number), " is 2^53 or more in size, so R may already have lost ",
      "some of its digits. Put the number in quotes."
    )
  }
  whole_text(number)
}

# A replay starts afresh from a published seed. `given` is its `...`, which takes `allowed`.
check_no_rng <- function(given, allowed = NULL) {
  why <- "This draw starts afresh from a published seed, and moves no generator. Give `seed`."
  check_dots(given, allowed, why, "rng")
}
