# What a `tally` of hits and times says about the P-value of a full enumeration.

fixed_summary <- function(tally, options) {
  bound <- stats::qbeta(options$level, tally$hits + 1, tally$times - tally$hits)
  summarise_hits(tally, (tally$hits + 1) / (tally$times + 1), bound, options$level)
}

sequential_summary <- function(tally, options) {
  p_value <- min(1, sequence_limit(tally, options$risk) + options$risk)
  c(
    summarise_hits(tally, p_value, sequence_limit(tally, 1 - options$level), options$level),
    list(decision = sequential_decision(tally, options), alpha = options$alpha)
  )
}

summarise_hits <- function(tally, p_value, bound, level) {
  list(
    p.value = p_value,
    conf.int = structure(c(0, bound), conf.level = level),
    estimate = c("P-value of a full enumeration" = tally$hits / tally$times)
  )
}

# Robbins (1970): the chance that this ever falls to log(risk) at the true p is at most risk.
plausibility <- function(p, tally) {
  log(tally$times + 1) + stats::dbinom(tally$hits, tally$times, p, log = TRUE)
}

sequential_decision <- function(tally, options) {
  threshold <- options$alpha - options$risk
  if (plausibility(threshold, tally) > log(options$risk)) {
    "undecided"
  } else if (tally$hits < threshold * tally$times) {
    "reject"
  } else {
    "do not reject"
  }
}

# The largest p that is still plausible.
sequence_limit <- function(tally, risk) {
  if (tally$hits == tally$times) {
    return(1)
  }
  excess <- function(p) exp(plausibility(p, tally)) - risk
  stats::uniroot(excess, c(tally$hits / tally$times, 1), tol = 1e-14)$root
}
