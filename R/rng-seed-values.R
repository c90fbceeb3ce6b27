# How many values a seed or a generator's state can have. A count is a product of powers.

count_of <- function(bases, powers = rep(1, length(bases))) {
  list(bases = as.double(bases), powers = as.double(powers))
}

count_bits <- function(count) {
  sum(count$powers * log2(count$bases))
}

smaller_count <- function(a, b) {
  if (count_bits(a) <= count_bits(b)) a else b
}

# The `states` that seeds like this one can reach, and the `capacity` for any seed.
generator_states <- function(info, parent_bytes = NULL) {
  if (is_classic(info$kind)) {
    return(classic_states(info))
  }
  bytes <- charToRaw(info$seed)
  seed <- seed_values(utils::head(bytes, parent_bytes %||% length(bytes)))
  state <- function(tail) {
    switch(info$kind,
      aes = count_of(2, 256),
      "sha256-wide" = count_of(2, Inf),
      count_of(c(2, seed$bases), c(256, tail))
    )
  }
  list(states = smaller_count(seed, state(length(bytes) %% 64)), capacity = state(63))
}

seed_values <- function(bytes) {
  codes <- as.integer(bytes)
  symbols <- codes[!codes %in% utf8ToInt(" \t\r\n-_.,:;/")]
  used <- unique(symbols)
  within <- function(...) length(used) > 0L && all(used %in% c(...))
  figures <- 48:57
  cases <- list(65:90, 97:122)
  in_one_case <- function(letters, ...) any(vapply(cases, function(x) within(x[letters], ...), NA))
  fits <- c(
    "2" = within(48:49) && length(used) == 2L && length(symbols) >= 32L,
    "6" = within(49:54) && 54L %in% used && length(used) >= 5L && length(symbols) >= 20L,
    "10" = within(figures), "16" = in_one_case(1:6, figures) && any(used %in% figures),
    "26" = in_one_case(1:26), "36" = in_one_case(1:26, figures)
  )
  if (any(fits)) {
    return(count_of(names(which(fits))[1L], length(symbols)))
  }
  alphabets <- list(unlist(cases), c(unlist(cases), figures), 32:126, 0:255)
  count_of(length(Find(function(alphabet) all(codes %in% alphabet), alphabets)), length(codes))
}

classic_states <- function(info) {
  state <- switch(info$kind,
    lcg = count_of(info$constants[3L]),
    randu = count_of(2, 31),
    minstd = count_of(2^31 - 2),
    "super-duper" = count_of(2, 32),
    "wichmann-hill" = count_of(c(30268, 30306, 30322)),
    kiss = ,
    xorshift = count_of(2, 128),
    mt19937 = count_of(2, 19937),
    pcg32 = count_of(2, 127),
    "lagged-fibonacci" = count_of(2, 3000)
  )
  numbers <- length(strsplit(info$seed, ",", fixed = TRUE)[[1L]])
  seed <- count_of(2, numbers * switch(info$kind, lcg = , pcg32 = 64, 32))
  list(states = smaller_count(seed, state), capacity = state)
}

log2_outcomes <- function(n, k, replace, ordered) {
  if (k <= 1 || n == 1) {
    return(min(k, 1) * log2(max(n, 1)))
  }
  if (replace && ordered) {
    k * log2(n)
  } else if (replace) {
    # choose(n + k - 1, k), without forming n + k - 1, which could be rounded.
    (-log(n + k) - lbeta(n, k + 1)) / log(2)
  } else if (ordered) {
    (log_choose(n, k) + lfactorial(k)) / log(2)
  } else if (k == n - 1) {
    log2(n)
  } else {
    log_choose(n, k) / log(2)
  }
}

log_choose <- function(n, k) {
  lchoose(n, min(k, n - k))
}
