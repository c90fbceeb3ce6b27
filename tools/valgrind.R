# Runs both client packages of the C interface under valgrind, and fails on any bad access or on
# memory that a stream leaks. Run it from the package's root, with fairdraw installed.
#
#   Rscript tools/valgrind.R

library <- tempfile()
dir.create(library)
for (name in c("clientc", "clientcpp")) {
  file.copy(file.path("tests", "testthat", "fixtures", name), tempdir(), recursive = TRUE)
  flags <- c(paste0("--library=", library), file.path(tempdir(), name))
  callr::rcmd("INSTALL", flags, fail_on_status = TRUE)
}

exercise <- function(library) {
  for (name in c("clientc", "clientcpp")) loadNamespace(name, lib.loc = c(library, .libPaths()))
  stopifnot(.Call("c_init") == 0L)
  draws <- c(
    "below", "uniform", "normal", "exponential", "fill_bytes", "fill_below", "fill_uniform",
    "fill_nowhere", "fill_normal", "fill_exponential", "sample", "sample_large", "sample_weighted"
  )
  for (rng in list(NULL, "a seed", fairdraw::rng_new(1, "cryptorandom"), fairdraw::rng_new(1))) {
    stream <- .Call("c_borrow", rng)
    for (what in draws) {
      for (bound in c(0, 7, 1e12)) .Call("c_draw", stream, what, 1100, bound, 1)
    }
    stopifnot(.Call("c_give_back", stream, rng) == 0L)
    .Call("cpp_methods", rng, 10)
    try(.Call("cpp_methods", rng, 0), silent = TRUE)
  }
  fairdraw::with_unbiased_rng(1, .Call("cpp_methods", NULL, 10))
  .Call("c_borrow", NA)
  for (kind in c("aes", "sha256", "sha256-wide", "no such kind")) {
    tasks <- function(threads) .Call("c_tasks", kind, "a seed", 8, threads)[[1L]]
    stopifnot(identical(tasks(1), tasks(4)))
    .Call("cpp_standard", kind)
  }
  stopifnot(identical(.Call("cpp_tasks", "a seed", 8, 1), .Call("cpp_tasks", "a seed", 8, 4)))
}

script <- tempfile(fileext = ".R")
writeLines(deparse(as.call(list(call("(", exercise), library))), script)
valgrind <- "valgrind --error-exitcode=1 --leak-check=full --show-leak-kinds=definite,indirect"
valgrind <- paste(valgrind, "--errors-for-leak-kinds=definite,indirect")
flags <- c("-d", shQuote(valgrind), "--vanilla", "--no-echo", "-f", script)
quit(status = system2(file.path(R.home("bin"), "R"), flags, env = "R_DEFAULT_PACKAGES=NULL"))
