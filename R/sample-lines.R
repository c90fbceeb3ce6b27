#' Sample the lines of a file
#'
#' Reads a file once and keeps a simple random sample of its lines, in random order. Memory follows
#' the sample, not the file. The result is the one that a [reservoir][reservoir_new()] would give
#' for the same lines and generator.
#'
#' LF, CRLF and CR all end a line, and the last line needs no ending. Empty lines count. A record
#' that spans lines, such as a quoted CSV field with a line break, is not kept together.
#'
#' The text must be UTF-8, or UTF-16 with a byte-order mark, unless `encoding` says otherwise. The
#' encoding is never guessed: a byte that does not fit is an error that names the line.
#'
#' A long run shows its progress in interactive use. See the option in [fairdraw-package].
#'
#' @inheritParams sample_unbiased
#' @param file The path of a file, which may be compressed with gzip, bzip2 or xz, or a connection.
#'   An open connection is read from where it stands and left open. Any other is closed. An archive
#'   that is cut short is an error, except through a connection that you have already opened.
#' @param size How many lines to draw, or `Inf` to shuffle them all. If the file has fewer, you get
#'   them all, with a warning.
#' @param header Whether the first line is a header. It is then never drawn, and comes first in the
#'   result, ready for `read.csv(text = )`.
#' @param encoding `NULL`, or the name of the file's encoding, such as `"windows-1252"`, `"latin1"`
#'   or `"UTF-16LE"`. A byte-order mark overrides it.
#' @return A character vector in UTF-8.
#' @export
#' @examples
#' path <- tempfile(fileext = ".csv.gz")
#' write.csv(quakes, gzfile(path), row.names = FALSE)
#' read.csv(text = sample_lines(path, 3, header = TRUE, rng = "quakes"))
#' unlink(path)
sample_lines <- function(file, size, header = FALSE, encoding = NULL, rng = NULL) {
  size <- as_limit(size, "size")
  header <- as_flag(header, "header")
  encoding <- as_encoding(encoding)
  rng <- as_rng(rng)
  finished <- FALSE
  connection <- as_connection(file)
  if (!reading(isOpen(connection))) {
    connection <- without_unpacking(connection)
    on.exit(close_source(connection, finished))
    reading(open(connection, "rb"))
  }
  progress <- new_progress()
  on.exit(progress$clear(), add = TRUE)
  read <- chunk_reader(connection, progress)
  result <- checked(rs_sample_lines(read, size, header, encoding, rng))
  finished <- TRUE
  found <- length(result$lines)
  if (is.finite(size) && found < size) {
    warn(
      "`file` has ", digits(found), " lines", if (header) " after the header", ", fewer than ",
      "`size` = ", digits(size), ". All are returned."
    )
  }
  c(result$header, result$lines)
}

as_encoding <- function(encoding) {
  if (is.null(encoding)) {
    return(NULL)
  }
  if (!is_string(encoding) || !grepl("^[ -~]+$", encoding)) {
    reject("encoding", encoding, "NULL or the name of an encoding")
  }
  # Names that R's connections take but the web's standard does not.
  sub("^UCS-2", "UTF-16", sub("-BOM$", "", toupper(encoding)))
}

as_connection <- function(file) {
  if (!missing(file) && inherits(file, "connection")) {
    return(file)
  }
  if (missing(file) || !is_string(file)) {
    reject("file", file, "one path or a connection")
  }
  if (!file.exists(file) || dir.exists(file)) {
    reject("file", file, "the path of a file that exists")
  }
  # file() detects compression by content. With a folder in front, "stdin" is an ordinary name.
  path <- file.path(dirname(file), basename(file))
  # A pipe, which has no size, cannot be looked at beforehand.
  reading(file(path, raw = isTRUE(file.size(path) == 0)))
}

# R unpacks a gzip or bzip2 file that is cut short without a word, so the Rust code unpacks those.
without_unpacking <- function(connection) {
  about <- summary(connection)
  if (!about$class %in% c("gzfile", "bzfile")) {
    return(connection)
  }
  close(connection)
  file(about$description, raw = TRUE)
}

close_source <- function(connection, finished) {
  piped <- finished && inherits(connection, "pipe")
  if (isTRUE(close(connection) != 0L) && piped) {
    warn("The command behind `file` failed, so the lines that were sampled may be incomplete.")
  }
}

# R reports a broken xz file or undecodable text with a warning, and carries on without the rest.
reading <- function(code) {
  result <- tryCatch(code, error = identity, warning = identity)
  if (inherits(result, "condition")) {
    abort("Cannot read `file`: ", conditionMessage(result), ". Check that it is whole.")
  }
  result
}

# A function that gives the connection's next bytes, and none at the end.
chunk_reader <- function(connection, progress) {
  read <- if (summary(connection)$text == "binary") read_bytes else read_text
  total <- 0
  garbage <- 0
  function() {
    # Left alone, R would let spent chunks pile up to 64 MB or more.
    if (garbage > 2^23) {
      gc(FALSE, full = FALSE)
      garbage <<- 0
    }
    bytes <- reading(read(connection))
    total <<- total + length(bytes)
    garbage <<- garbage + length(bytes)
    progress$show("Sampling lines: ", digits(floor(total / 1e6)), " MB read")
    bytes
  }
}

read_bytes <- function(connection) {
  readBin(connection, "raw", 2^18)
}

# R gives only lines from a connection that is open for text.
read_text <- function(connection) {
  harmless <- gettextf(
    "incomplete final line found on '%s'", summary(connection)$description,
    domain = "R"
  )
  lines <- withCallingHandlers(
    readLines(connection, 2^12),
    warning = function(w) if (conditionMessage(w) == harmless) invokeRestart("muffleWarning")
  )
  buffer <- rawConnection(raw(), "wb")
  on.exit(close(buffer))
  writeLines(lines, buffer, useBytes = TRUE)
  rawConnectionValue(buffer)
}
