# Compares the hook with the Mersenne Twister more closely than bench/run.R can: the two differ by
# less than the machine's speed drifts. Each pair of timings is taken back to back, and the result
# is the median and quartiles of the pairs' ratios. Run it from the package's root.

source("bench/measure.R")

set.seed(1)
states <- list(twister = .Random.seed)
use_unbiased_rng(1)
states$hook <- .Random.seed

compare <- function(run, times, pairs) {
  on_generator <- function(name) {
    assign(".Random.seed", states[[name]], globalenv())
    run(times)
  }
  ratios <- vapply(seq_len(pairs), function(pair) {
    seconds <- sapply(if (pair %% 2 == 0) names(states) else rev(names(states)), on_generator)
    seconds[["twister"]] / seconds[["hook"]]
  }, 1)
  q <- quantile(ratios, c(0.5, 0.25, 0.75))
  sprintf("%.2fx (%.2f to %.2f)", q[1], q[2], q[3])
}

calls <- expression(runif(1e6), rnorm(1e6), runif(1), rnorm(1))
timers <- lapply(calls, timer, globalenv())
ratios <- mapply(compare, timers, times = c(1, 1, 1000, 1000), pairs = c(300, 150, 500, 500))
writeLines(paste(format(as.character(calls)), ratios))
