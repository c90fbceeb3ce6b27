# Lints all the R code. Run it from the package's root, with the package installed.

# The tests' helpers call each other.
helpers <- list.files("tests/testthat", "^helper.*\\.R$", full.names = TRUE)
invisible(lapply(helpers, sys.source, attach(NULL, name = "helpers")))

scripts <- list.files(c("tools", "bench"), "\\.R$", full.names = TRUE)
lints <- c(list(lintr::lint_package()), lapply(scripts, lintr::lint))
for (found in lints[lengths(lints) > 0L]) {
  print(found)
}
cat(sum(lengths(lints)), "lints\n")
quit(status = as.integer(sum(lengths(lints)) > 0L))
