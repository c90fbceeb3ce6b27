#' The bias of the floor method
#'
#' `1 + floor(m * u)` spreads the 2^`bits` values of a uniform `u` over `m` integers. Unless `m` is
#' a power of two, some integers get one more value than others. `floor_bias()` says exactly how
#' uneven that is, for a product that is not itself rounded.
#'
#' R's default `sample()` has not used this method since R 3.6.0. It lives on under
#' `sample.kind = "Rounding"` and in code such as `ceiling(runif(k) * m)`.
#'
#' The papers' table gives first-order bounds, not ratios: 1.466 for `m = 1e9`, where the ratio is
#' 1.25. Its rows for 53 bits use `1 + m * 2^-bits`.
#'
#' @param m Numbers of integers, from 1 to 2^53.
#' @param bits Bits in the uniform, from 1 to 127. `m` and `bits` are recycled.
#' @param x A result of `floor_bias()`.
#' @param ... Passed to [plot()].
#' @return A data frame of class `fairdraw_floor_bias`, with `m`, `bits` and:
#' * `ratio`: the largest selection probability over the smallest. It is `Inf` if some are zero.
#' * `bound`: Knuth's first-order bound on the ratio, `1 + m * 2^(1 - bits)`, which holds for `m` up
#'   to 2^`bits`.
#' * `total_variation`: the distance from the uniform distribution.
#' * `unreachable`: how many integers are never drawn.
#'
#' The plot shows by how much the ratio and its bound exceed 1, on logarithmic axes. Values of `m`
#' with no bias or an infinite ratio are left out.
#' @export
#' @examples
#' floor_bias(c(1e6, 1e9, 2^31 - 1, 5e9))
#' plot(floor_bias(round(10^seq(3, 9.6, by = 0.02))))
floor_bias <- function(m, bits = 32) {
  given <- recycle(m = as_wholes(m, "m", 1), bits = as_wholes(bits, "bits", 1, 127))
  m <- given$m
  bits <- given$bits
  shares <- matrix(checked(rs_floor_shares(m, bits)), 2L)
  each <- shares[1L, ]
  extra <- shares[2L, ]
  result <- data.frame(
    m = m,
    bits = bits,
    ratio = (each + (extra > 0)) / each,
    bound = 1 + m * 2^(1 - bits),
    total_variation = extra / 2^bits * (m - extra) / m,
    unreachable = pmax(0, m - 2^bits)
  )
  class(result) <- c("fairdraw_floor_bias", class(result))
  result
}

#' @rdname floor_bias
#' @export
plot.fairdraw_floor_bias <- function(x, ...) {
  if (!all(c("m", "bits", "total_variation", "unreachable") %in% names(x))) {
    return(NextMethod())
  }
  shown <- x[x$total_variation > 0 & x$unreachable == 0, ]
  shown <- shown[order(shown$m), ]
  # `ratio - 1` would round to 0 for a tiny bias.
  excess <- 1 / floor(2^shown$bits / shown$m)
  bound <- shown$m * 2^(1 - shown$bits)
  sizes <- sort(unique(shown$bits))
  frame <- list(
    x = if (nrow(shown) > 0L) range(shown$m) else range(1, x$m),
    y = if (nrow(shown) > 0L) range(excess, bound) else c(1e-9, 1),
    type = "n", log = "xy", xlab = "number of integers, m", ylab = "ratio of probabilities - 1"
  )
  do.call(plot, utils::modifyList(frame, list(...)))
  colours <- rep_len(grDevices::palette.colors()[c(6L, 7L, 4L, 8L, 2L, 3L)], length(sizes))
  graphics::points(shown$m, excess, pch = 20, cex = 0.7, col = colours[match(shown$bits, sizes)])
  for (size in sizes) {
    graphics::lines(shown$m[shown$bits == size], bound[shown$bits == size], lty = 2)
  }
  graphics::legend(
    "topleft", c(sprintf("exact, %s bits", digits(sizes)), "Knuth's bound"),
    col = c(colours, "black"), pch = c(rep(20, length(sizes)), NA),
    lty = c(rep(0, length(sizes)), 2), bty = "n"
  )
  invisible(x)
}
