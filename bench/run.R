# Prints the figures of bench/README.md. Run it from the package's root, with fairdraw installed.
#
#   Rscript bench/run.R [pattern of the races to run] [seconds for each]

source("bench/races.R")
arguments <- commandArgs(TRUE)
chosen <- grep(c(arguments, "")[1L], vapply(races, `[[`, "", "name"))
budget <- as.numeric(c(arguments[-1L], 12)[1L])

# A race runs once for each length of batch, in a fresh process and minutes apart. So neither a busy
# spell nor a garbage collection that keeps step with the batches decides its ratio.
batches <- c(0.04, 0.05, 0.065, 0.08)

in_new_process <- function(i, budget, batch) {
  source("bench/races.R")
  source("bench/measure.R")
  measure(races[[i]], budget, batch) # nolint: object_usage_linter.
}

row <- function(...) writeLines(paste("|", paste(c(...), collapse = " | "), "|"))
times <- function(x) ifelse(is.na(x), "", paste0(signif(x, 3L), "x"))
duration <- function(seconds) {
  unit <- findInterval(seconds, c(1e-3, 1)) + 1L
  paste(signif(seconds * c(1e6, 1e3, 1)[unit], 2L), c("\u00b5s", "ms", "s")[unit])
}

for (package in c("dqrng", "data.table", "sampling", "coin")) {
  cat(package, " ", format(packageVersion(package)), ", ", sep = "")
}
cat(R.version.string, ", kernel ", fairdraw:::rs_kernel(), "\n\n", sep = "")
pairs <- vector("list", length(races))
for (batch in batches) {
  for (i in chosen) {
    seconds <- callr::r(in_new_process, list(i, budget / length(batches), batch))
    pairs[[i]] <- cbind(pairs[[i]], seconds)
  }
}

row("race", "fairdraw", "against", "ratio", "quartiles", "least", "aim")
row(rep("---", 7L))
for (i in chosen) {
  race <- races[[i]]
  ours <- pairs[[i]][1L, ]
  ratios <- quantile(pairs[[i]][2L, ] / ours, c(0.5, 0.25, 0.75))
  row(
    race$name, duration(median(ours)), race$against, times(ratios[[1L]]),
    paste(signif(ratios[-1L], 2L), collapse = " to "), times(c(race$least, race$aim))
  )
}
