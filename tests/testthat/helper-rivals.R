# Builds fixtures/rival.c as a library called `name`, and gives its path.
compile_rival <- function(flags, frame, name = "rival") {
  testthat::skip_if_not_installed("callr")
  folder <- withr::local_tempdir(.local_envir = frame)
  source <- paste0(name, ".c")
  file.copy(testthat::test_path("fixtures", "rival.c"), file.path(folder, source))
  env <- c(callr::rcmd_safe_env(), PKG_CPPFLAGS = flags)
  callr::rcmd("SHLIB", source, wd = folder, env = env, fail_on_status = TRUE)
  file.path(folder, paste0(name, .Platform$dynlib.ext))
}
