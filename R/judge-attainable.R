#' How many samples can a generator reach?
#'
#' A generator with 2^b states can give at most 2^b outcomes. `attainable()` compares that with the
#' number of possible samples, bootstrap samples or permutations. It works in logarithms, so nothing
#' overflows. Having enough states is necessary for reaching every outcome, but does not prove it.
#'
#' @section A generator as `state_bits`:
#' The bits are then the fewer of those in its state and those that a seed like its own can hold.
#' A seed is taken to be random characters from the first of these alphabets that fits:
#'
#' * 0 and 1, if it has both and at least 32 digits; 1 to 6, if it has a 6, four other faces and at
#'   least 20 digits; or else the ten digits.
#' * Hexadecimal digits, letters, or letters and digits, in one case or in both.
#' * The 95 printable ASCII characters, or any bytes.
#'
#' Spaces and the marks `-_.,:;/` count for nothing between digits or letters of one case. Neither
#' does the index of a stream from [rng_stream()]. The count is an upper limit: a seed that someone
#' made up holds far less.
#'
#' `"aes"` has 256 bits. `"sha256"` and `"cryptorandom"` see a long seed only through a 256-bit
#' chaining value and its last partial block of 64 bytes, so their state is not unbounded as the
#' papers say. Only `"sha256-wide"` grows with its seed, if SHA-256's compression function behaves
#' like a random one.
#'
#' @section Bounds for hand calculation:
#' Stirling's bounds are
#' \deqn{\sqrt{2\pi}\, n^{n + 1/2} e^{-n} \le n! \le e\, n^{n + 1/2} e^{-n}.}{sqrt(2 pi) n^(n +
#' 1/2) exp(-n) <= n! <= e n^(n + 1/2) exp(-n).}
#' With \eqn{H(q) = -q \log_2 q - (1 - q) \log_2 (1 - q)}{H(q) = -q log2(q) - (1 - q) log2(1 - q)},
#' the entropy bounds are
#' \deqn{2^{n H(k/n)} / (n + 1) \le {n \choose k} \le 2^{n H(k/n)}.}{2^(n H(k/n)) / (n + 1) <=
#' choose(n, k) <= 2^(n H(k/n)).}
#'
#' @param n Population sizes, up to 2^53.
#' @param size Sample sizes. `n`, `size` and `state_bits` are recycled.
#' @param state_bits Bits in the generator's state or seed, whichever are fewer; or a generator.
#' @param replace Whether the sample is with replacement.
#' @param ordered Whether different orders count as different outcomes.
#' @param x A result of `attainable()`.
#' @param ... Passed to [print.data.frame()].
#' @return A data frame of class `fairdraw_attainable`:
#' * `log2_outcomes`: the bits needed to number the outcomes.
#' * `fraction`: the largest share of them that can be reached. It may underflow to 0.
#' * `log10_fraction`: its logarithm, which does not.
#' * `l1_bound`: the least L1 distance, at most 2, between the intended distribution and the real
#'   one. It is `2 * (1 - fraction)`, except for unordered samples with replacement. Those are not
#'   equally likely, so it allows for every state reaching an outcome as likely as the likeliest.
#'
#' Printing also says whether the seed can be long enough, and how many dice rolls it takes. Counts
#' too close for logarithms are compared exactly, up to 100,000 bits.
#' @export
#' @examples
#' attainable(50, 10, state_bits = 32)
#' attainable(c(13, 21, 35, 2084), state_bits = c(32, 64, 128, 19968))
#' attainable(1000, 50, rng_new("20561843907712453098"))
attainable <- function(n, size = n, state_bits, replace = FALSE, ordered = replace || size == n) {
  n <- as_wholes(n, "n", 1)
  size <- as_wholes(size, "size")
  replace <- as_flag(replace, "replace")
  limits <- as_bit_limits(state_bits)
  given <- recycle(n = n, size = size, state_bits = limits$bits)
  if (!replace && any(given$size > given$n)) {
    first <- which.max(given$size > given$n)
    check_oversample(given$n[first], given$size[first], replace)
  }
  ordered <- if (missing(ordered)) replace | given$size == given$n else as_flag(ordered, "ordered")
  designs <- Map(list, n = given$n, size = given$size, replace = replace, ordered = ordered)
  outcomes <- mapply(log2_outcomes, given$n, given$size, replace, ordered)
  states <- if (is.null(limits$states)) {
    lapply(given$state_bits, count_of, bases = 2)
  } else {
    list(limits$states)
  }
  shortfall <- pmin(0, mapply(log2_surplus, states, designs))
  reached <- shortfall
  if (replace && !all(ordered)) {
    reached <- pmin(0, given$state_bits + mapply(log2_likeliest, given$n, given$size))
  }
  result <- data.frame(
    log2_outcomes = outcomes,
    fraction = 2^shortfall,
    log10_fraction = shortfall * log10(2),
    l1_bound = 0 - 2 * expm1(reached * log(2))
  )
  structure(
    result,
    class = c("fairdraw_attainable", class(result)), capacity = limits$capacity, designs = designs
  )
}

#' @rdname attainable
#' @export
print.fairdraw_attainable <- function(x, ...) {
  NextMethod()
  designs <- attr(x, "designs")[match(row.names(x), seq_along(attr(x, "designs")))]
  needed <- vapply(
    designs, function(design) if (is.null(design)) NA_real_ else design_bits(design), 1
  )
  if (nrow(x) %in% 1:10 && identical(needed, x$log2_outcomes) && "log10_fraction" %in% names(x)) {
    verdicts <- mapply(verdict, designs, x$log10_fraction, MoreArgs = list(attr(x, "capacity")))
    labels <- if (nrow(x) > 1L) paste0(row.names(x), ": ")
    writeLines(c("", strwrap(paste0(labels, verdicts), exdent = 2L)))
  }
  invisible(x)
}

verdict <- function(design, log10_fraction, capacity) {
  rolls <- function(sides) {
    near <- max(0, round(design_bits(design) / log2(sides)))
    digits(near + (log2_surplus(count_of(sides, near), design) < 0))
  }
  dice <- paste0(rolls(10), " rolls of a ten-sided die (", rolls(6), " of a six-sided one)")
  if (log10_fraction == 0) {
    paste0(
      "The seed is long enough to number every outcome, if all of it is random. That takes ", dice,
      ". This is an upper bound: it does not show that every outcome can be reached."
    )
  } else if (is.null(capacity) || log2_surplus(capacity, design) >= 0) {
    paste0("The seed is not long enough to reach every outcome: that takes at least ", dice, ".")
  } else {
    paste0(
      "No seed is long enough for this kind of generator to reach every outcome: that takes ",
      "kind = \"sha256-wide\" and at least ", dice, "."
    )
  }
}

design_bits <- function(design) {
  log2_outcomes(design$n, design$size, design$replace, design$ordered)
}

# log2 of a count over a design's number of outcomes.
log2_surplus <- function(count, design) {
  needed <- design_bits(design)
  surplus <- count_bits(count) - needed
  if (abs(surplus) > 1e-9 * (1 + needed) || needed > 1e5) {
    surplus
  } else if (all_whole(unlist(count), 0, 2^53)) {
    rs_log2_surplus(
      count$bases, count$powers, design$n, design$size, design$replace, design$ordered
    )
  } else {
    # A logarithm that was given has been rounded.
    if (abs(surplus) < 1e-14 * needed) 0 else surplus
  }
}

# The likeliest unordered sample with replacement has counts as even as can be. Its multinomial
# probability is a ratio of Poisson ones, which R computes without cancellation.
log2_likeliest <- function(n, k) {
  low <- floor(k / n)
  cells <- c(n - (k - low * n), k - low * n)
  each <- stats::dpois(low + 0:1, k / n, log = TRUE)
  (sum((cells * each)[cells > 0]) - stats::dpois(k, k, log = TRUE)) / log(2)
}

# The `bits`, and for a generator its count of `states` and its `capacity` for any seed.
as_bit_limits <- function(state_bits) {
  if (!missing(state_bits) && is_rng(state_bits)) {
    limits <- generator_states(rng_info(state_bits), state_bits$parent_bytes)
    return(c(limits, bits = count_bits(limits$states)))
  }
  if (missing(state_bits) || !is.numeric(state_bits) ||
        !isTRUE(min(as_double(state_bits), Inf) >= 0)) {
    reject("state_bits", state_bits, "numbers of bits or a generator")
  }
  list(bits = as_double(state_bits))
}
