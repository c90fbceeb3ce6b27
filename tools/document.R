# Regenerates R/extendr-wrappers.R, NAMESPACE and man/. Run it from the package's root.
# With --check, it also fails if any of them was out of date.

generated <- function() {
  files <- c("R/extendr-wrappers.R", "NAMESPACE", Sys.glob("man/*.Rd"))
  tools::md5sum(files)
}

install <- function(library) {
  flags <- c("--no-docs", "--no-test-load", "--no-byte-compile", paste0("--library=", library))
  if (tools::Rcmd(c("INSTALL", flags, ".")) != 0L) {
    stop("The package does not build.", call. = FALSE)
  }
}

library <- tempfile("library")
dir.create(library)
before <- generated()
# Building writes the wrappers.
install(library)
# roxygen2 notes its own version in DESCRIPTION, which would differ from one machine to the next.
description <- readLines("DESCRIPTION")
roxygen2::roxygenise(load_code = "source")
writeLines(description, "DESCRIPTION")
after <- generated()

files <- union(names(before), names(after))
stale <- files[!mapply(identical, before[files], after[files])]
if ("--check" %in% commandArgs(TRUE) && length(stale) > 0L) {
  stop("These files were out of date: ", toString(stale), ". Commit them anew.", call. = FALSE)
}
