#' Ordinary generators, for comparison
#'
#' The generators that Ottoboni and Stark discuss. They work with [random_uniform()], [sample_by()]
#' and [attainable()], and can be cloned, printed and saved. The unbiased samplers and the hook
#' refuse them, and they cannot jump or split into streams.
#'
#' | `name` | definition | `seed` |
#' | --- | --- | --- |
#' | `"randu"` | 65539 x mod 2^31 | the first x, from 1; odd for the longest period |
#' | `"minstd"` | 16807 x mod (2^31 - 1) | the first x, from 1 |
#' | `"super-duper"` | 69069 x mod 2^32 | the first x, from 1; odd for the longest period |
#' | `"wichmann-hill"` | the sum of three small LCGs | its three states, or one number |
#' | `"kiss"` | Marsaglia's KISS of 1999 | `c(z, w, jsr, jcong)`, or one number |
#' | `"mt19937"` | the Mersenne Twister | one number or an array, seeded as in the 2002 code |
#' | `"pcg32"` | O'Neill's PCG XSH RR 64/32 | `c(state, stream)`, or the state alone |
#' | `"xorshift"` | Marsaglia's xor128 of 2003 | `c(x, y, z, w)`, or one number |
#' | `"lagged-fibonacci"` | x\[n - 100\] - x\[n - 37\] mod 2^30 | the first 100 x, or one number |
#'
#' One number, below 2^32, is spread over several states as `set.seed()` spreads it, so
#' `"wichmann-hill"` gives R's own stream. `"super-duper"` is the plain LCG of the authors' slides,
#' which is half of R's generator of that name. R seeds its Twister in a way of its own.
#'
#' This KISS has 128 bits of state, so its period is below the 2^210 that the papers quote for KISS.
#' The lagged Fibonacci recurrence is Knuth's. It gives every value, where R's `"Knuth-TAOCP"`
#' discards most of them, and one number gives it the top 30 bits of each spread state. PCG is
#' seeded as its reference code is, and a state alone takes the increment 1442695040888963407.
#'
#' A uniform is an output divided by the number of possible outputs, and can be 0. The position
#' counts outputs. If a generator cycles through values that must all be rejected, `sample_by()`
#' stops with an error.
#'
#' @param name The generator.
#' @param seed One or more whole numbers. For `rng_lcg()`, the first x, below `m`.
#' @param a,c,m The constants of the linear congruential generator (LCG) `x <- (a * x + c) %% m`,
#'   with `m` up to 2^64. Put a number above 2^53 in quotes, unless it is a power of two.
#' @return A generator, of class `fairdraw_rng`.
#' @seealso [has_full_period()] and [spectral_test()].
#' @export
#' @examples
#' random_uniform(3, rng_classic("randu", 1)) * 2^31
#' random_uniform(5, rng_lcg(137, 187, 256, seed = 0)) * 256
#'
#' # The floor method on 32 bits favours some numbers.
#' m <- 3 * 2^30
#' drawn <- sample_by(m, 1, "indices", 1e4, "floor", rng_classic("mt19937", 1))
#' table(drawn %% 3)
rng_classic <- function(name, seed) {
  name <- as_choice(name, "name", classic_names)
  if (missing(seed) || !length(seed) %in% 1:624) {
    reject("seed", seed, "from 1 to 624 whole numbers")
  }
  new_rng(name, paste(as_naturals(seed, "seed"), collapse = ","))
}

#' @rdname rng_classic
#' @export
rng_lcg <- function(a, c, m, seed) {
  constants <- paste(as_natural(a, "a"), as_natural(c, "c"), as_natural(m, "m"), sep = ",")
  new_rng("lcg", paste(constants, as_natural(seed, "seed"), sep = ","))
}

classic_names <- c(
  "randu", "minstd", "super-duper", "wichmann-hill", "kiss", "mt19937", "pcg32", "xorshift",
  "lagged-fibonacci"
)

is_classic <- function(kind) {
  kind %in% c(classic_names, "lcg")
}

# Whole numbers that may be too large for a double, as digits.
as_naturals <- function(x, arg) {
  wanted <- "whole and from 0 to 2^64"
  if (missing(x)) {
    reject(arg, x, wanted)
  }
  textual <- is_big_integer(x) || is.character(x)
  text <- if (textual) as.character(x) else if (all_whole(x, 0, 2^64)) whole_text(x)
  if (length(text) == 0L || !all(grepl("^[0-9]{1,20}$", text, useBytes = TRUE))) {
    reject(arg, x, wanted)
  }
  if (is.double(x) && !is.object(x) && any(x > 2^53 & x != 2^round(log2(x)))) {
    abort("`", arg, "` is above 2^53, so R may already have lost digits of it. Put it in quotes.")
  }
  text
}

as_natural <- function(x, arg) {
  if (!missing(x) && length(x) != 1L) {
    reject(arg, x, "one whole number")
  }
  as_naturals(x, arg)
}
