# Prints the table of bench/README.md. Run it from the package's root, with fairdraw installed.
#
#   Rscript bench/run.R [pattern of the races to run] [seconds for each]

source("bench/races.R")
arguments <- commandArgs(TRUE)
chosen <- grep(c(arguments, "")[1L], vapply(races, `[[`, "", "name"))
budget <- as.numeric(c(arguments[-1L], 8)[1L])

in_new_process <- function(i, budget) {
  source("bench/races.R")
  source("bench/measure.R")
  measure(races[[i]], budget) # nolint: object_usage_linter.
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
row("race", "fairdraw", "against", "ratio", "quartiles", "least", "aim")
row(rep("---", 7L))
for (i in chosen) {
  race <- races[[i]]
  result <- callr::r(in_new_process, list(i, budget))
  spread <- paste(signif(result$ratio[-1L], 3L), collapse = " to ")
  row(
    race$name, duration(result$ours), race$against, times(result$ratio[[1L]]), spread,
    times(c(race$least, race$aim))
  )
}
