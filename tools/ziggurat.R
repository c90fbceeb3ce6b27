# Prints src/rust/core/src/variates/tables.rs. It needs Rmpfr. The tables fix released draws, so
# this is only a record of how they were made.

layers <- 1024L

# The edges from `r` upwards, and the height by which the last layer overshoots the top.
edges_from <- function(r, shape) {
  height <- shape$density(r)
  area <- r * height + shape$tail(r)
  edges <- list(area / height, r)
  for (i in seq_len(layers - 2L)) {
    height <- height + area / edges[[i + 1L]]
    edges[[i + 2L]] <- shape$inverse(height)
  }
  list(edges = edges, excess = height + area / edges[[layers]] - 1)
}

# By the secant method, from two starts just above the root.
solve_edges <- function(shape) {
  r <- Rmpfr::mpfr(shape$start + c(1e-6, 0), 200L)
  excess <- edges_from(r[1L], shape)$excess
  repeat {
    found <- edges_from(r[2L], shape)
    if (abs(found$excess) < 1e-40) {
      return(c(vapply(found$edges, Rmpfr::asNumeric, 1), 0))
    }
    r <- c(r[2L], r[2L] - found$excess * (r[2L] - r[1L]) / (found$excess - excess))
    excess <- found$excess
  }
}

shapes <- list(
  NORMAL = list(
    start = 4.03885, density = function(x) exp(-x^2 / 2), inverse = function(y) sqrt(-2 * log(y)),
    tail = function(x) sqrt(2 * Rmpfr::Const("pi", 200L)) * Rmpfr::pnorm(-x)
  ),
  EXPONENTIAL = list(
    start = 9.256165, density = function(x) exp(-x), inverse = function(y) -log(y),
    tail = function(x) exp(-x)
  )
)

writeLines(
  "//! The bits of the doubles nearest to the ziggurats' edges. `tools/ziggurat.R` wrote them."
)
for (name in names(shapes)) {
  bytes <- matrix(writeBin(solve_edges(shapes[[name]]), raw(), endian = "big"), 8L)
  words <- paste0("0x", apply(bytes, 2L, paste, collapse = ""), ",")
  writeLines(c(
    "", "#[rustfmt::skip]", paste0("pub static ", name, ": [u64; 1025] = ["),
    paste("   ", tapply(words, (seq_along(words) - 1L) %/% 4L, paste, collapse = " ")), "];"
  ))
}
