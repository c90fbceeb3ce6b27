# Builds fixtures/odd-system.c, and gives the variable that has a new process load it.
local_odd_system <- function(frame = parent.frame()) {
  testthat::skip_on_cran()
  testthat::skip_if_not(R.version$os == "linux-gnu", "this is not Linux with glibc")
  testthat::skip_if_not_installed("callr")
  folder <- withr::local_tempdir(.local_envir = frame)
  file.copy(testthat::test_path("fixtures", "odd-system.c"), folder)
  # R's own library is left out, since the shell that starts R loads this one too.
  env <- c(callr::rcmd_safe_env(), MAKEFLAGS = "LIBR=")
  callr::rcmd("SHLIB", "odd-system.c", wd = folder, env = env, fail_on_status = TRUE)
  c(LD_PRELOAD = trimws(paste(Sys.getenv("LD_PRELOAD"), file.path(folder, "odd-system.so"))))
}
