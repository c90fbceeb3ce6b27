# Builds and installs a package that links to fairdraw, and gives its library. With `header`, the
# package is built against those lines and not against the installed header.
install_client <- function(name, header = NULL, frame = parent.frame()) {
  testthat::skip_if_not_installed("callr")
  folder <- withr::local_tempdir(.local_envir = frame)
  file.copy(testthat::test_path("fixtures", name), folder, recursive = TRUE)
  package <- file.path(folder, name)
  flags <- "-Wall -Wextra -pedantic"
  if (!is.null(header)) {
    writeLines(header, file.path(package, "src", "fairdraw.h"))
    description <- file.path(package, "DESCRIPTION")
    lines <- sub("^LinkingTo: fairdraw(, )?", "LinkingTo: ", readLines(description))
    writeLines(setdiff(lines, "LinkingTo: "), description)
    flags <- paste(flags, "-I.")
  }
  library <- file.path(folder, "library")
  dir.create(library)
  log <- callr::rcmd(
    "INSTALL", c("--no-test-load", paste0("--library=", library), package),
    env = c(callr::rcmd_safe_env(), PKG_CPPFLAGS = flags), fail_on_status = TRUE
  )
  lines <- strsplit(log$stderr, "\n")[[1]]
  structure(library, warnings = grep("fairdraw\\.h:.*warning", lines, value = TRUE))
}

# The header as each version was released. Never replace one.
released_header <- function(version) {
  readLines(testthat::test_path("fixtures", paste0("interface-", version), "fairdraw.h"))
}

# A library with the package built against each header, or just one while they are the same.
install_clients <- function(name, frame = parent.frame()) {
  libraries <- list("this header" = install_client(name, NULL, frame))
  installed <- readLines(system.file("include", "fairdraw.h", package = "fairdraw"))
  if (!identical(released_header(1), installed)) {
    libraries[["version 1 of the header"]] <- install_client(name, released_header(1), frame)
  }
  libraries
}

# Runs `code` in a new R process, where `client("name", ...)` calls a routine of the package.
in_client <- function(library, code, ...) {
  setup <- quote({
    name <- list.files(library)
    loadNamespace(name, lib.loc = c(library, .libPaths()))
    client <- function(routine, ...) .Call(routine, ..., PACKAGE = name)
    draw <- function(stream, what, count = 1, a = 0, b = 0) {
      client("c_draw", stream, what, count, a, b)
    }
  })
  code <- call("{", setup, substitute(code))
  do.call(in_new_r, list(code, library = c(library), ...))
}
