#' Generators
#'
#' A generator is a kind, a seed and a position in the stream of bytes that they fix. Drawing from
#' it moves it on in place, so two calls give what one longer call gives.
#'
#' @section Kinds:
#' Each stream is a run of blocks, with `i` counting from 0.
#'
#' | `kind` | block `i` | use it for |
#' | --- | --- | --- |
#' | `"aes"` | AES-256 of `i` under the key SHA-256(seed) | most work; it is the fastest |
#' | `"sha256"` | SHA-256 of `seed,i` | draws that others check with a hash tool |
#' | `"sha256-wide"` | SHA-256 of `i,seed` | seeds with more than 256 bits of entropy |
#' | `"cryptorandom"` | SHA-256 of `seed,` and `i` zero bytes | replaying draws from Python |
#'
#' `"sha256-wide"` hashes the whole seed for every block, so a long seed makes it slower.
#'
#' `"cryptorandom"` matches version 0.4 of the Python package of that name: its `random()`,
#' `randint()`, `sample_by_index()`, `recursive_sample()`, `waterman_r()` and `pikk()`. That
#' package's Fisher-Yates multiplies and floors, and is not reproduced. This kind is slow, gives
#' bytes in whole blocks of 32 and drops the rest, and jumps in linear time, up to 2^31 bytes.
#'
#' @section Copying and saving:
#' Assignment does not copy a generator: after `b <- a`, drawing from either moves both. Use
#' `rng_clone()` for a copy. `saveRDS()` and sending a generator to a worker also make copies, which
#' carry on from the same position. Every later release will open a saved generator. A damaged one,
#' or one from a newer release, is an error.
#'
#' @inheritSection random_seed Seeds
#' @param seed A seed, or `NULL` to take one of 256 bits from [random_seed()].
#' @param kind The kind of generator.
#' @param rng A generator, or a seed as short for `rng_new(seed)`.
#' @param bytes How many bytes to skip. The position may reach 2^53.
#' @param index A whole number, from 0 up, that names the stream.
#' @return
#' * `rng_new()` and `rng_clone()` give a generator, of class `fairdraw_rng`.
#' * `rng_seed()` gives the seed as text, and `rng_position()` the number of bytes consumed.
#' * `rng_jump()` moves `rng` in constant time and returns it invisibly.
#' * `rng_stream()` gives a new generator of the same kind with the seed `seed/index`. It neither
#'   depends on the position of `rng` nor moves it.
#' @export
#' @examples
#' rng <- rng_new("48213 lottery of 2026")
#' sample_unbiased(49, 6, rng = rng)
#' rng
#'
#' # A clone repeats what the original draws next.
#' copy <- rng_clone(rng)
#' identical(random_bytes(8, rng), random_bytes(8, copy))
#'
#' # The seed and position are all that is needed to remake a generator.
#' again <- rng_jump(rng_new(rng_seed(rng)), rng_position(rng))
#' identical(random_bytes(8, rng), random_bytes(8, again))
#'
#' rng_stream(rng, 7)
rng_new <- function(seed = NULL, kind = c("aes", "sha256", "sha256-wide", "cryptorandom")) {
  kind <- as_choice(kind, "kind", c(stream_kinds, "cryptorandom"))
  new_rng(kind, if (is.null(seed)) random_seed() else as_seed(seed))
}

#' @rdname rng_new
#' @export
rng_seed <- function(rng) {
  rng_info(rng)$seed
}

#' @rdname rng_new
#' @export
rng_position <- function(rng) {
  rng_info(rng)$position
}

#' @rdname rng_new
#' @export
rng_clone <- function(rng) {
  rng <- as_generator(rng)
  rng_info(rng)
  copy <- wrap_state(rng$state)
  if (!is.null(rng$parent_bytes)) copy$parent_bytes <- rng$parent_bytes
  copy
}

#' @rdname rng_new
#' @export
rng_jump <- function(rng, bytes) {
  invisible(checked(rs_jump(as_generator(rng), as_whole(bytes, "bytes"))))
}

#' @rdname rng_new
#' @export
rng_stream <- function(rng, index) {
  rng <- as_cryptographic(rng)
  info <- rng_info(rng)
  seed <- paste0(info$seed, "/", whole_text(as_whole(index, "index")))
  check_seed_size(seed, "rng", max_seed_bytes)
  stream <- new_rng(info$kind, seed)
  # Only so much of the seed can be random. See seed_values().
  stream$parent_bytes <- rng$parent_bytes %||% nchar(info$seed, "bytes")
  stream
}

#' @export
format.fairdraw_rng <- function(x, ...) {
  c("<fairdraw generator>", format_generator(rng_info(x)))
}

#' @export
print.fairdraw_rng <- function(x, ...) {
  writeLines(format(x))
  invisible(x)
}

format_generator <- function(info) {
  seed <- encodeString(substr(info$seed, 1L, 200L), quote = "\"")
  if (nchar(info$seed) > 200L) {
    seed <- paste0(seed, " (the first 200 of ", nchar(info$seed), " characters)")
  }
  constants <- if (!is.null(info$constants)) toString(paste(c("a", "c", "m"), "=", info$constants))
  kind <- paste(c(info$kind, constants), collapse = " with ")
  paste(c("kind:    ", "seed:    ", "position:"), c(kind, seed, digits(info$position)))
}

stream_kinds <- c("aes", "sha256", "sha256-wide")

new_rng <- function(kind, seed) {
  wrap_state(checked(rs_generator_state(kind, seed)))
}

# The whole generator is the raw vector `state`, whose format is in the core crate's stored.rs.
wrap_state <- function(state) {
  rng <- new.env(hash = FALSE, parent = emptyenv())
  rng$state <- state
  class(rng) <- "fairdraw_rng"
  rng
}

rng_info <- function(rng) {
  info <- checked(rs_generator_info(as_generator(rng)))
  if (info$kind == "lcg") {
    numbers <- strsplit(info$seed, ",", fixed = TRUE)[[1L]]
    info[c("constants", "seed")] <- list(numbers[1:3], numbers[4L])
  }
  info
}

is_rng <- function(x) {
  inherits(x, "fairdraw_rng")
}

as_generator <- function(rng) {
  if (missing(rng) || is.null(rng) || !is.atomic(rng) && !is_rng(rng)) {
    reject("rng", rng, "a generator from rng_new() or a seed")
  }
  if (is_rng(rng)) rng else new_rng("aes", as_seed(rng, "rng"))
}

# For work that spans several calls. With no `rng`, the default generator supplies a seed.
as_lasting_rng <- function(rng) {
  if (is.null(rng)) {
    return(new_rng("aes", paste(checked(rs_integers(78, 0, 9, NULL)), collapse = "")))
  }
  as_cryptographic(rng)
}

as_cryptographic <- function(rng) {
  rng <- as_generator(rng)
  checked(rs_bytes(0, rng)) # Refuses a classic generator.
  rng
}

# NULL stays as it is, and the Rust code picks the default generator.
as_rng <- function(rng) {
  if (is.null(rng)) NULL else as_generator(rng)
}
