# The designs as vignette("specification") words them, in gmp's rational arithmetic.

integer_below <- function(m, rng) random_integers(1, 0, m - 1, rng)

chance_by_spec <- function(p, rng) {
  while (p > 0 && p < 1) {
    p <- p * 2^20 - integer_below(2^20, rng)
  }
  p >= 1
}

shares_by_spec <- function(weights, size) {
  shares <- weights * 0
  open <- which(weights > 0)
  repeat {
    places <- size - sum(shares == 1)
    shares[open] <- weights[open] * places / sum(weights[open])
    full <- open[shares[open] >= 1]
    shares[full] <- 1
    open <- setdiff(open, full)
    if (length(full) == 0 || length(open) == 0) {
      return(shares)
    }
  }
}

pps_by_spec <- function(weights, size, rng, method = "pivotal") {
  shares <- shares_by_spec(gmp::as.bigq(weights), size)
  chosen <- which(shares == 1)
  open <- which(shares > 0 & shares < 1)
  if (method == "systematic") {
    # Sixty bits decide all but one start in 10^15.
    start <- Reduce(
      function(u, digit) (u + digit) / 2^20, rev(random_integers(3, 0, 2^20 - 1, rng)),
      gmp::as.bigq(0)
    )
    ends <- cumsum(shares[open])
    points <- seq_len(size - length(chosen)) - 1
    return(c(chosen, open[vapply(points, function(k) which(ends > start + k)[1], 1L)]))
  }
  a <- 0
  for (newcomer in open[sample_int_unbiased(length(open), rng = rng)]) {
    b <- shares[newcomer]
    if (a + b < 1) {
      if (chance_by_spec(b / (a + b), rng)) holder <- newcomer
      a <- a + b
    } else {
      kept <- chance_by_spec((1 - b) / (2 - a - b), rng)
      chosen <- c(chosen, if (kept) holder else newcomer)
      if (kept) holder <- newcomer
      a <- a + b - 1
    }
  }
  chosen
}

# For each stratum, its units and its generator.
strata_by_spec <- function(labels, rng) {
  key <- hex(random_bytes(32, rng))
  lapply(seq_along(unique(labels)), function(j) {
    list(units = which(labels %in% unique(labels)[j]), rng = rng_new(paste0(key, "/", j), "sha256"))
  })
}

# For comparing the rows of samples whose designs were recorded differently.
without_design <- function(sample) {
  attr(sample, "fairdraw_design") <- NULL
  sample
}
