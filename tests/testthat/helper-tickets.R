# Tickets as ?sample_lottery words them, with another library's SHA-256.

ticket_seed <- "07418552931086739442"

ticket_rng <- function(seed = ticket_seed) rng_new(seed, "sha256")

sha256_of <- function(texts) {
  testthat::skip_if_not_installed("openssl")
  as.vector(unclass(openssl::sha256(enc2utf8(texts))))
}

tickets_by_spec <- function(ids, entries = 1, key = sha256_of(paste0(ticket_seed, ",0"))) {
  lowest <- function(id, entries) {
    keys <- c(key, sprintf("%s/%d", key, seq_len(entries)[-1]))
    sort(sha256_of(paste0(keys, ",", id)), method = "radix")[1]
  }
  unname(mapply(lowest, ids, entries))
}

# `ranked` is in order of rank. One place is given at a time.
places_by_spec <- function(ranked, places) {
  won <- rep(NA_character_, nrow(ranked))
  spare <- 0
  for (kind in rep(names(places), places)) {
    best <- which(is.na(won) & if (kind == "open") TRUE else ranked[[kind]])[1]
    if (is.na(best)) spare <- spare + 1 else won[best] <- kind
  }
  replace(won, utils::head(which(is.na(won)), spare), "open")
}
