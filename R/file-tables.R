#' How a frame is read and inspected
#'
#' [sample_frame()], [sample_manifest()], [draw_plan()] and the other functions that take a data
#' frame also take a delimited file or a workbook, and draw the same rows from each. A file is first
#' read into cells. Then the same rules inspect the rows, whatever they came from, for what is not a
#' record. No rule changes what is drawn. [file_formats] describes workbooks, encodings and money.
#'
#' A file is read twice: once to count its records and keep the columns of the design, and once
#' to get the rows that were drawn. So memory follows those columns, not the file. A file that
#' changes in between is an error. Fields come back as text, as typed, so `007` keeps its zeros.
#'
#' A column's name may be given in any case, if only one column fits. Values that SPSS declares
#' missing, as kept by `haven::read_sav(user_na = TRUE)`, are missing in a measure or count.
#'
#' @section What is detected in a file:
#' * The separator: comma, semicolon, tab or bar, or none in a single column. A first line such as
#'   `sep=;` is obeyed.
#' * A title above the header, if a blank row, its wording or the columns below set it apart.
#' * Blank rows, and rows of empty fields. They are not records, even in a single column.
#' * Line endings of any kind, line breaks within double quotes, and spaces before those quotes.
#' * The decimal mark of a measure or count. Thousands may be set off by the other mark, a space or
#'   an apostrophe.
#'
#' These are errors that name the line: a row with too many or too few fields, an unclosed quote, a
#' separator or title that could be taken two ways, and measures such as `1,234` that nothing else
#' in the column explains.
#'
#' @section Rules:
#' In a file, what is nearly certain is an error, and what is only likely is a warning. In a data
#' frame, which you have been able to look at, all are warnings. `ignore` turns rules off, as in
#' `ignore = c("totals", "notes")` or `ignore = "all"`.
#'
#' A script can act on the condition. Its `rule` is the rule's name, and its `rows` are the rows in
#' question. They are numbered as `.row` is, so a file's title, header and blank rows do not count.
#' For `repeated_rows` they are the later copies, and for `lookalikes` all rows with either value.
#' There are none if the fault is in no record, or the table is in a database. There may be
#' more than it lists, as a rule can stop at its first find and sees only part of a large table. So
#' leave the rule on once you have mended them.
#'
#' | Rule | What it finds |
#' | --- | --- |
#' | `title` | More than a few sparse lines above a file's header, which may be the real list. |
#' | `header` | A file's first row could be a record. The argument `header` settles it. |
#' | `second_header` | One of the first rows has words above numbers, or only dashes. |
#' | `repeated_header` | The columns' names come up again as a row. |
#' | `totals` | A row sums a run of rows above or below it, and is unlike them. |
#' | `second_table` | A new header follows a blank row, or the names repeat side by side. |
#' | `notes` | Text stands alone at the end or among ids, or the last row counts the rest. |
#' | `quotes` | Ditto marks or stray quotes have made one cell of several records. |
#' | `empty_rows` | All of a row is missing, in a table that is more than measurements. |
#' | | Or a line of a form has its number, and nobody's name. |
#' | `repeated_rows` | A row is there twice, in a manifest or in a plan's list of names or ids. |
#' | `lookalikes` | Strata, clusters or ids differ only in case, spacing, zeros, dashes or script. |
#' | `blank_groups` | A stratum or cluster is blank or `NA`, as merged cells leave it. |
#' | `damaged_ids` | An id has space around it, or reads like `1.23457E+11` or `#REF!`. |
#' | `hidden_rows`, `error_cells`, `stale_formulas` | Faults of a workbook. See [file_formats]. |
#'
#' A file's first row is taken to be its header. For a bare list of names or addresses, pass
#' `header = FALSE`, or its first entrant cannot be drawn. The rule `header` asks about any single
#' column whose first cell is not plainly a column's name.
#'
#' A total is found by arithmetic, so its language does not matter. It is unlike the records if it
#' has a label such as "Total", blanks where they have values, or words where they have numbers or
#' codes. A sum with none of these gets at most a warning, and so does a label with no sum, unless
#' it stands in a column of numbers and its row has blanks too. A workbook's formulas and tables
#' show its totals as well: see [file_formats].
#'
#' The rules are a safeguard, not a proof. They cannot tell a second header from a record when every
#' column holds words, or an unlabelled total of a few small numbers from chance. In a table of over
#' 500,000 cells or 8 MiB of text, the rules for single rows see up to 1,000 rows at each end, and
#' as many between that start with a blank, "Total" or the header. A row there that outweighs its
#' neighbours is checked against its whole column. Compare the number of records with the one that
#' you expect.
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
#' | `sheet` | The name or number of a workbook's sheet. |
#'
#' So `skip = c(NA, 1)` leaves out a row of totals. Once you have said where the table ends, the
#' rules for its rows only warn. Space around a name is dropped, and a column without a name is
#' called `V1`, `V2` and so on, by its place.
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
#'
#' sales <- data.frame(shop = c("Leeds", "York", "Hull", NA), sold = c(1204, 2311, 1587, 5102))
#' found <- tryCatch(sample_frame(sales, 1, rng = "shops"), warning = identity)
#' found$rule
#' sample_frame(sales[setdiff(1:4, found$rows), ], 1, rng = "shops")
NULL

separator_pattern <- "^[^\"\\r\\n\\x80-\\xff]?\\z"

file_arguments <- c("sep", "dec", "skip", "header", "encoding", "sheet")

frame_arguments <- c(file_arguments, "ignore")

# The arguments for a file, as src/rust/src/tables/file.rs takes them.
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
  skip <- integer64_as_double(skip)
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
  read <- function(groups, numbers, sense = "amounts") {
    scan <- checked(rs_table_scan(input, reading, groups, numbers, sense))
    report_findings(scan$findings)
    reading$ignore <<- rule_names()
    if (!identical(scan$names, top$names)) {
      abort(input$name, " changed while it was being read. Wait until it is complete.")
    }
    scan$columns <- max(scan$columns, groups, numbers)
    names <- names[seq_len(scan$columns)]
    about <- c(
      list(records = scan$records, skip = c(scan$skip, reading$skip_end %||% 0)),
      scan[c("title", "blank_rows", "blank_lines", "header", "sep", "dec", "encoding")],
      sheet = input$sheet$name
    )
    take <- function(rows) {
      wanted <- sort(unique(rows))
      columns <- checked(rs_table_fetch(input, scan, wanted))
      frame <- structure(columns, names = names, row.names = wanted, class = "data.frame")
      structure(frame[match(rows, wanted), , drop = FALSE], reading = about)
    }
    list(
      rows = scan$records, numbers = scan$numbers, take = take,
      groups = Map(c, scan$groups, name = names[groups], untyped = rep(TRUE, length(groups))),
      names = names, reading = c(about, scan[c("spaced", "left_out", "verbatim")]),
      ignore = ignore
    )
  }
  list(names = names, read = read)
}
