# What a `tally` of hits and times says about the P-value of a full enumeration.

# A doubled test spends half of each risk on each tail.
summarise_tally <- function(tally, options) {
  tails <- if (options$side == "double") 2 else 1
  each <- per_tail(options)
  share <- tally$hits / tally$times
  if (options$exact) {
    return(list(p.value = min(1, tails * share)))
  }
  limits <- if (options$sequential) {
    c(sequence_limit(tally, each$risk) + each$risk, sequence_limit(tally, 1 - each$level))
  } else {
    bound <- stats::qbeta(each$level, tally$hits + 1, tally$times - tally$hits)
    c((tally$hits + 1) / (tally$times + 1), bound)
  }
  limits <- pmin(1, tails * limits)
  c(
    list(
      p.value = limits[1L], conf.int = structure(c(0, limits[2L]), conf.level = options$level),
      estimate = c("P-value of a full enumeration" = min(1, tails * share))
    ),
    if (options$sequential) list(decision = sequential_decision(tally, each), alpha = options$alpha)
  )
}

per_tail <- function(options) {
  if (options$side != "double") {
    return(options)
  }
  list(alpha = options$alpha / 2, risk = options$risk / 2, level = (1 + options$level) / 2)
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
