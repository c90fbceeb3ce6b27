# The weighted draws, written from their specification in exact arithmetic. `below(m, k)` gives the
# generator's next k integers below m.

ceiling_of <- function(x) -as.numeric(gmp::numerator(-x) %/% gmp::denominator(x))

scale_weights <- function(weights, target) {
  two <- gmp::as.bigq(2)
  scaled <- gmp::as.bigq(weights) * two^(30 - floor(log2(max(weights))))
  while (max(scaled) < 2^31) scaled <- scaled * two
  scaled * two^ceiling(log2(target / sum(ceiling_of(scaled))))
}

accept_rounded <- function(scaled, next_digit) {
  fraction <- scaled - ceiling_of(scaled) + 1
  while (fraction > 0 && fraction < 1) {
    fraction <- fraction * 2^20 - next_digit()
  }
  fraction >= 1
}

reference_alias <- function(weights, size, below) {
  n <- length(weights)
  scaled <- scale_weights(weights, (n + 1) * 2^20)
  own <- ceiling_of(scaled)
  columns <- max(n + 1, ceiling(sum(own) / 2^20))
  own <- c(own, columns * 2^20 - sum(own), numeric(columns - n - 1))
  other <- numeric(columns)
  light <- rev(which(own <= 2^20))
  for (heavy in rev(which(own > 2^20))) {
    while (own[heavy] > 2^20) {
      other[light[1]] <- heavy
      own[heavy] <- own[heavy] - (2^20 - own[light[1]])
      light <- light[-1]
    }
    light <- c(heavy, light)
  }
  units <- below(columns * 2^20, 2 * size + 50)
  column <- units %/% 2^20 + 1
  height <- units %% 2^20
  items <- ifelse(height < own[column], column, other[column])
  doubtful <- which(height == 0 & items == column & items <= n)
  for (i in doubtful) {
    at <- i
    next_digit <- function() {
      at <<- at + 1
      items[at] <<- Inf
      height[at]
    }
    if (!accept_rounded(scaled[items[i]], next_digit)) items[i] <- Inf
  }
  kept <- which(items <= n)[seq_len(size)]
  structure(as.integer(items[kept]), accept_steps = sum(doubtful < max(kept)))
}

reference_tree <- function(weights, size, below) {
  units <- 0
  drawn <- integer()
  while (length(drawn) < size) {
    if (sum(units) < 2^10 * sum(weights > 0)) {
      scaled <- scale_weights(weights, 2^51)
      units <- ceiling_of(scaled)
    }
    unit <- below(sum(units), 1)
    item <- which(cumsum(units) > unit)[1]
    first <- unit == sum(units[seq_len(item - 1)])
    if (!first || accept_rounded(scaled[item], function() below(2^20, 1))) {
      drawn <- c(drawn, item)
      weights[item] <- units[item] <- 0
    }
  }
  drawn
}

integers_of <- function(rng) {
  force(rng)
  function(m, k) random_integers(k, 0, m - 1, rng)
}
