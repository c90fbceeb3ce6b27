#' Sample the lines of a file
#'
#' Reads a file once and keeps a simple random sample of its lines, in random order. Memory follows
#' the sample, not the file. The result is the one that a [reservoir][reservoir_new()] would give
#' for the same lines and generator.
#'
#' LF, CRLF and CR all end a line, and the last line needs no ending. Empty lines count.
#'
#' **For a CSV file or another table, use [sample_frame()].** Its lines need not be its records: it
#' may have a title, blank rows, a row of totals, or a line break in a quoted field. You get a
#' warning if the file looks like that, but the draw is still among its lines.
#'
#' A long run shows its progress in interactive use. See the option in [fairdraw-package].
#'
#' @inheritSection table_files Compression and connections
#' @inheritSection file_formats Encodings
#' @inheritParams sample_unbiased
#' @param file The path of a file, or a connection.
#' @param size How many lines to draw, or `Inf` to shuffle them all. If the file has fewer, you get
#'   them all, with a warning.
#' @param header Whether the first line is a header. It is then never drawn, and comes first in the
#'   result.
#' @param encoding `NULL`, or the name of the file's encoding.
#' @return A character vector in UTF-8.
#' @export
#' @examples
#' path <- tempfile(fileext = ".txt.gz")
#' connection <- gzfile(path)
#' writeLines(state.name, connection)
#' close(connection)
#' sample_lines(path, 3, rng = "states")
#' unlink(path)
sample_lines <- function(file, size, header = FALSE, encoding = NULL, rng = NULL) {
  size <- as_limit(size, "size")
  header <- if (!missing(header)) as_flag(header, "header")
  encoding <- as_encoding(encoding)
  rng <- as_rng(rng)
  if (!missing(file)) force(file)
  atomically(rng, {
    result <- with_input(file, "file", encoding, "Sampling lines", function(input) {
      checked(rs_sample_lines(input, size, header, rng))
    })
    warn_about_lines(result, size, isTRUE(header))
    c(result$header, result$lines)
  })
}

warn_about_lines <- function(result, size, header) {
  if (length(result$sign) > 0L) {
    warn(
      "`file` looks like a table whose lines are not its records. ", result$sign,
      " Use sample_frame() to draw records."
    )
  }
  found <- length(result$lines)
  if (is.finite(size) && found < size) {
    warn(
      "`file` has ", digits(found), " lines", if (header) " after the header", ", fewer than ",
      "`size` = ", digits(size), ". All are returned."
    )
  }
}
