#' How files are read
#'
#' [sample_frame()], [sample_manifest()] and [draw_plan()] take a delimited file wherever they take
#' a data frame, and draw the same rows from both. They read a file as people save it. Where it
#' could mean two populations, they stop with the line and the argument that settles it.
#'
#' The file is read twice: once to count its records and keep the columns of the design, and once
#' to get the rows that were drawn. So memory follows those columns, not the file. A file that
#' changes in between is an error. Fields come back as text, as typed, so `007` keeps its zeros.
#'
#' @section What is detected:
#' * The separator: comma, semicolon, tab or bar, or none in a single column. A first line such as
#'   `sep=;` is obeyed.
#' * A title above the header, if a blank row, its wording or the columns below set it apart.
#' * Blank rows, and rows of empty fields. They are not records, even in a single column.
#' * Line endings of any kind, and line breaks within double quotes.
#' * The decimal mark of a measure or count. Thousands may be set off by the other mark, a space or
#'   an apostrophe. Currency signs are refused.
#'
#' These are errors: a row of totals, a footnote, a second or repeated header, a first row that
#' looks like a record, a row with too many or too few fields, an unclosed quote, and measures such
#' as `1,234` that nothing else in the column explains.
#'
#' A header is expected. In a bare list of names or addresses, you get a warning if the first row is
#' written like the others and is no common name for a column. `header` settles it.
#'
#' Detection is a safeguard, not a proof. It cannot tell a second header from a record when every
#' column holds words, and it adds up columns only in files of up to 500,000 cells. Compare the
#' number of records with the one that you expect.
#'
#' @section Arguments for a file:
#' | Argument | Meaning |
#' | --- | --- |
#' | `sep` | The separator, one ASCII character, or `""` for a single column. |
#' | `dec` | The decimal mark, `"."` or `","`. |
#' | `skip` | The lines to pass over at the top, or `NA` to detect them. |
#' | | A second number is the rows to leave out at the end. If it is 0, all rows are records. |
#' | `header` | `TRUE`, `FALSE`, or the number of header rows, whose cells are joined as names. |
#' | `encoding` | The name of the encoding. |
#'
#' So `skip = c(NA, 1)` leaves out a row of totals. Space around a name is dropped, and a column
#' without a name is called `V1`, `V2` and so on, by its place.
#'
#' @section What was read:
#' The result has the attribute `"reading"`, a list of:
#' * `records`: how many were counted.
#' * `skip`: the lines passed over at the top, and the rows left out at the end.
#' * `title`: the start of each line at the top that was not blank.
#' * `blank_rows` and `blank_lines`: how many blank rows were passed over below that, and the lines
#'   of the first 100.
#' * `header`, `sep`, `dec` and `encoding`: as given or detected.
#'
#' @section Encodings:
#' The text must be UTF-8, or UTF-16 with a byte-order mark, unless `encoding` says otherwise. Names
#' such as `"windows-1252"`, `"latin1"`, `"CP932"` and `"UTF-16LE"` are known, and a byte-order mark
#' overrides them. The encoding is never guessed: a byte that does not fit is an error that names
#' the line. A connection to a file that is not in UTF-8 is read in the connection's own encoding.
#' For an unopened pipe or URL, pass `encoding`.
#'
#' @section Compression and connections:
#' A file may be compressed with gzip, bzip2 or xz, or be the one file in a zip archive. Its
#' checksum is verified, so damage is an error. The same goes for an unopened connection to such a
#' file, including one from [unz()].
#'
#' **A connection that you have opened cannot be checked.** R unpacks it, and gives what it can of a
#' damaged gzip, bzip2 or zip file without a word. Nor does a download always show that it was cut
#' short. An open connection is read from where it stands and left open. Any other is closed.
#'
#' @section Limits:
#' A record may have 16 MiB and 131,072 fields, and a file 2^31 - 1 records. Input that can be read
#' only once, such as a pipe, is first copied to [tempdir()], and so is an xz file.
#' @name table_files
#' @examples
#' path <- tempfile(fileext = ".csv")
#' writeLines(c("Claims in March", "", "id;amount", "007;12,50", "008;7,25", "Total;19,75"), path)
#' try(sample_frame(path, 1, rng = "claims"))
#'
#' drawn <- sample_frame(path, 1, proportional_to = "amount", skip = c(NA, 1), rng = "claims")
#' drawn
#' str(attr(drawn, "reading"))
#' unlink(path)
NULL

separator_pattern <- "^[^\"\\r\\n\\x80-\\xff]?\\z"

file_arguments <- c("sep", "dec", "skip", "header", "encoding", "sheet")

frame_arguments <- c(file_arguments, "ignore")

# The arguments for a file, as src/rust/src/files.rs takes them.
as_reading <- function(given) {
  c(
    list(
      sep = as_mark(given[["sep"]], "sep", separator_pattern, "one ASCII character, or \"\""),
      dec = as_mark(given[["dec"]], "dec", "^[.,]$", "\".\" or \",\""),
      header = as_header(given[["header"]]), encoding = as_encoding(given[["encoding"]]),
      sheet = as_sheet(given[["sheet"]])
    ),
    as_skip(given[["skip"]])
  )
}

as_mark <- function(x, arg, pattern, wanted) {
  if (!is.null(x) && (!is_string(x) || !grepl(pattern, x, perl = TRUE, useBytes = TRUE))) {
    reject(arg, x, wanted)
  }
  x
}

as_header <- function(header) {
  if (is.numeric(header)) {
    as_whole(header, "header", 0, 100)
  } else if (!is.null(header)) {
    if (as_flag(header, "header")) TRUE else 0
  }
}

as_skip <- function(skip) {
  known <- as.list(skip)[!is.na(as.list(skip))]
  if (length(skip) > 2L || !is.null(skip) && !is.atomic(skip) || length(known) > 0L &&
    !all_whole(unlist(known), 0, 2^31 - 1)) {
    reject("skip", skip, "the lines to skip at the top, and perhaps the rows to skip at the end")
  }
  counts <- as.double(skip)[1:2]
  list(skip = if (!is.na(counts[1L])) counts[1L], skip_end = if (!is.na(counts[2L])) counts[2L])
}

# See with_frame(). A `reading` that has the number of `columns` is settled, and runs no rules.
file_source <- function(input, reading) {
  ignore <- if (is.null(reading[["columns"]])) as_ignored(reading[["ignore"]]) else rule_names()
  reading$ignore <- ignore
  top <- checked(rs_table_top(input, reading))
  report_findings(top$findings)
  names <- ifelse(nzchar(top$names), top$names, paste0("V", seq_along(top$names)))
  read <- function(groups, numbers, counts = FALSE) {
    scan <- checked(rs_table_scan(input, reading, groups, numbers, counts))
    report_findings(scan$findings)
    reading$ignore <<- rule_names()
    if (!identical(scan$names, top$names)) {
      abort("`file` changed while it was being read. Wait until it is complete.")
    }
    scan$columns <- max(scan$columns, groups, numbers)
    names <- names[seq_len(scan$columns)]
    about <- c(
      list(records = scan$records, skip = c(scan$skip, reading$skip_end %||% 0)),
      scan[c("title", "blank_rows", "blank_lines", "header", "sep", "dec", "encoding")]
    )
    take <- function(rows) {
      wanted <- sort(unique(rows))
      columns <- checked(rs_table_fetch(input, scan, wanted))
      frame <- structure(columns, names = names, row.names = wanted, class = "data.frame")
      structure(frame[match(rows, wanted), , drop = FALSE], reading = about)
    }
    list(
      rows = scan$records, groups = scan$groups, numbers = scan$numbers, take = take,
      names = names, reading = c(about, scan[c("spaced", "left_out")]), ignore = ignore
    )
  }
  list(names = names, read = read, empty_is_missing = TRUE)
}
