# Many tests start another R process. Under devtools::test(), that would find no fairdraw, or an
# older one, so the sources are installed where it looks first.
local({
  root <- getNamespaceInfo("fairdraw", "path")
  if (!file.exists(file.path(root, "Meta", "package.rds"))) {
    library <- withr::local_tempdir(.local_envir = teardown_env())
    flags <- c("--no-docs", "--no-test-load", paste0("--library=", library), root)
    callr::rcmd("INSTALL", flags, fail_on_status = TRUE)
    withr::local_libpaths(library, "prefix", .local_envir = teardown_env())
    paths <- paste(.libPaths(), collapse = .Platform$path.sep)
    withr::local_envvar(R_LIBS = paths, .local_envir = teardown_env())
  }
})
