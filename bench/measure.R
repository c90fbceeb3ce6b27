# Measurements. bench/run.R runs each in a fresh process.

library(fairdraw)
library(dqrng)

# A function that runs `call` so many times, and gives the seconds that each took.
timer <- function(call, data, hook = FALSE) {
  loop <- compiler::cmpfun(eval(bquote(function(times) {
    start <- as.numeric(Sys.time())
    for (i in seq_len(times)) .(call)
    (as.numeric(Sys.time()) - start) / times
  }), data))
  if (hook) function(times) with_unbiased_rng(1, loop(times)) else loop
}

# Median seconds for each timer. They take turns, in random order, for batches of about 60 ms. That
# is long enough to include some of the garbage collection that each causes.
race <- function(timers, rounds) {
  times <- vapply(timers, function(timer) {
    rough <- max(timer(1), 1e-6)
    ceiling(0.06 / timer(ceiling(0.03 / rough)))
  }, 1)
  seconds <- matrix(NA, length(timers), rounds, dimnames = list(names(timers)))
  for (round in seq_len(rounds)) {
    for (i in sample(length(timers))) {
      seconds[i, round] <- timers[[i]](times[i])
    }
  }
  apply(seconds, 1L, median)
}

timers_for <- function(case, data) {
  Map(timer, case$calls, list(data), case$hook & names(case$calls) == "fairdraw")
}

# Also times making a result of the same size with no draws, and counts the keystream bytes used.
measure_case <- function(case, data, rounds) {
  rng <- rng_new(1)
  before <- rng_position(data$sha256)
  result <- with_unbiased_rng(rng, eval(case$calls$fairdraw, data))
  bytes <- c(aes = rng_position(rng), sha256 = rng_position(data$sha256) - before)
  constant <- if (is.integer(result)) 1 else 2^40
  blank <- call("random_integers", length(result), constant, constant)
  if (case$hook) {
    blank <- call("double", length(result))
  }
  list(seconds = race(c(timers_for(case, data), blank = timer(blank, data)), rounds), bytes = bytes)
}

# The seconds that one call takes in this process, and the MB by which it raises peak memory.
measure_once <- function(case, who, data) {
  status <- function(field) {
    line <- grep(field, readLines("/proc/self/status"), value = TRUE)
    as.numeric(gsub("\\D", "", line)) * 1024 / 1e6
  }
  run <- timer(case$calls[[who]], data)
  if (case$hook && who == "fairdraw") {
    use_unbiased_rng(1)
  }
  # Loads the code, which would otherwise count.
  sample_int_unbiased(9) + sample_unbiased(9) + dqrng::dqsample.int(9) + status("VmHWM")
  gc()
  cat("5", file = "/proc/self/clear_refs")
  before <- status("VmRSS")
  first <- run(1)
  memory <- status("VmHWM") - before
  c(seconds = if (first > 2) first else race(list(run), 5L)[[1L]], memory = memory)
}
