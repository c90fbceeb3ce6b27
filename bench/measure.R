# Times one race. bench/run.R runs each in a fresh process.

library(fairdraw)
library(dqrng)

# A function that runs `call` so many times, and gives the seconds that each took.
timer <- function(call, state = NULL) {
  loop <- compiler::cmpfun(eval(bquote(function(times) {
    start <- as.numeric(Sys.time())
    for (i in seq_len(times)) result <- .(call)
    if (inherits(result, "seconds")) unclass(result) else (as.numeric(Sys.time()) - start) / times
  }), globalenv()))
  function(times) {
    if (!is.null(state)) assign(".Random.seed", state, globalenv())
    loop(times)
  }
}

# The two sides run back to back, each going first in turn, for about `batch` seconds. That should
# be long enough to include the garbage collection that each causes. Each pair is a column.
pairs_of <- function(timers, budget, batch) {
  times <- vapply(timers, function(timer) {
    rough <- max(timer(1), 1e-6)
    if (rough > 1) 1 else ceiling(batch / timer(ceiling(0.03 / rough)))
  }, 1)
  seconds <- NULL
  start <- Sys.time()
  while (NCOL(seconds) < 2L || difftime(Sys.time(), start, units = "secs") < budget) {
    turn <- if (length(seconds) %% 4L == 0L) 1:2 else 2:1
    seconds <- cbind(seconds, vapply(turn, function(i) timers[[i]](times[i]), 1)[turn])
  }
  seconds
}

measure <- function(race, budget, batch) {
  set.seed(1)
  eval(race$setup, globalenv())
  states <- list(NULL, NULL)
  if (isTRUE(race$hook)) {
    twister <- get(".Random.seed", globalenv())
    use_unbiased_rng(1)
    states <- list(get(".Random.seed", globalenv()), twister)
  }
  pairs_of(Map(timer, list(race$ours, race$theirs), states), budget, batch)
}
