saved <- function(bytes, open = file, frame = parent.frame()) {
  path <- withr::local_tempfile(.local_envir = frame)
  connection <- open(path, "wb")
  on.exit(close(connection))
  writeBin(bytes, connection)
  path
}

encoded <- function(text, to = "UTF-8") iconv(text, "UTF-8", to, toRaw = TRUE)[[1]]

saved_lines <- function(..., frame = parent.frame()) {
  saved(encoded(paste0(c(...), "\n", collapse = "")), frame = frame)
}

file_bytes <- function(path) readBin(path, "raw", file.size(path))

# A public data set that is not ours to ship. tools/test.sh says where such data are, if anywhere.
public_data <- function(...) {
  path <- file.path(Sys.getenv("FAIRDRAW_PUBLIC_DATA"), ...)
  testthat::skip_if_not(file.exists(path), "the public data are not at hand")
  path
}
