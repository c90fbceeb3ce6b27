#' Workbooks, encodings and money
#'
#' Wherever a function takes the path of a table, it takes that of an .xlsx, .xlsm, .xls or .ods
#' workbook. One sheet is read and inspected as [table_files] says, and a list gives the same ids in
#' each of these formats. A file is known by its content, not its name.
#'
#' @section Which sheet:
#' If one sheet that shows holds data, it is read. If several do, you are asked for `sheet`: a
#' sheet's name, or its number among the tabs. A hidden sheet is read only by name. The result's
#' attribute `"reading"` has the `sheet` that was read.
#'
#' In messages, in `skip` and in that attribute, a *line* is a row as the sheet numbers it. Empty
#' columns to the left of the table are dropped. `sep` and `encoding` do not apply.
#'
#' @section Cells:
#' | A cell that holds | comes back as |
#' | --- | --- |
#' | text | that text |
#' | a number | its full value, however it is rounded or marked on screen: 25% is `0.25` |
#' | a whole number in a format such as `00000` or `"INV-"0000` | what shows: `00501`, `INV-0007` |
#' | a date or time | `2024-02-29`, `2024-02-29 13:45:00` or `13:45:00` |
#' | true or false | `TRUE` or `FALSE` |
#' | a formula | the value that was saved with it, to 15 digits |
#' | an error | text such as `#N/A`, with the warning `error_cells` |
#'
#' A format makes an id if it pads with zeros or puts letters, digits or `#` in front, and has no
#' decimals, thousands or currency. `R` and `RM` count as currencies. Merged cells have their value
#' in the first, and the rest are empty.
#'
#' In a measure or count, a cell that holds a number is always that number. If text such as `1.200`
#' could be either of two numbers, you are asked for `dec`, its decimal mark. Numbers come back with
#' that mark too, or else with a point.
#'
#' A spreadsheet keeps only 15 digits of a number. Ids that are longer numbers get the warning
#' `damaged_ids`, since their last digits may have been lost. Keep such ids as text.
#'
#' @section What the workbook says of its rows:
#' A row that adds up other rows by a formula, such as `=SUM(B2:B8)`, is not a record, whatever its
#' value or label. Nor is the header or the totals row of a range that Excel formats as a table.
#' Such a row is never left out in silence. The error names it, and gives any `skip` that leaves it
#' out. You get only a warning where that is less sure, as when the formula does more than add or
#' takes a range by its name. Tables are looked at only in .xlsx and .xlsm files, and formulas in
#' all.
#'
#' **Rows that are hidden, filtered out or of no height are read, and can be drawn.** You get the
#' warning `hidden_rows`. Hidden columns are read too, with no warning, and [draw_plan()] publishes
#' them unless `publish` leaves them out. Colour, strike-through and comments mean nothing.
#'
#' A program that writes workbooks may not calculate their formulas. A formula with no value is an
#' error, and a workbook that asks to be recalculated gets the warning `stale_formulas`. In an .xls
#' file, such a formula cannot be told from one that gives empty text. `ignore` turns off each
#' warning by its name.
#'
#' @section In a public draw:
#' `frame.csv` is the sheet as CSV in UTF-8, and the workbook's other sheets are not published. If
#' some of its text would run as a formula, or a number would be misread there, only the records are
#' written, as a data frame's are.
#'
#' @section Limits of workbooks:
#' A sheet is held in memory, and copied to [tempdir()]. A workbook may unpack to 2 GiB, and its
#' sheet to 1 GiB of text. The sheet of an .ods file may have 20 million cells that hold something,
#' of up to 1 MiB each. A workbook with a password is refused, as is .xlsb.
#'
#' The checksums of .xlsx and .ods files are verified. An .xls file has none, so damage within a
#' cell cannot be seen.
#'
#' @section Encodings:
#' Text is taken to be UTF-8, or UTF-16 if it has a byte-order mark. If it is neither, as when Excel
#' saves plain CSV, its encoding is guessed by Firefox's detector, chardetng. You get a warning with
#' the name and some words. **Check those words**, since a file with few accented letters can be
#' guessed wrongly. A plan records the encoding, so nothing is guessed when it is run or verified.
#'
#' `encoding` settles it. Names such as `"windows-1252"`, `"latin1"`, `"CP932"`, `"UTF-16LE"` and
#' `"ASCII"` are known, and a byte-order mark overrides them. A byte that does not fit is then an
#' error that names the line. So it is in a file that is partly UTF-8, and when [sample_lines()]
#' reads a pipe, an open connection or an xz file. A connection to a file that is not in UTF-8 is
#' read in the connection's own encoding, if it has one.
#'
#' @section Money:
#' A measure or count may be written as a spreadsheet shows it. So may text in a data frame.
#'
#' | Written | Value |
#' | --- | --- |
#' | `$1,200.50`, `1.200,50 EUR`, `CHF 1'200.50` | 1200.5 |
#' | `(7.00)`, `-$7.00`, `7.00-` | -7, which is refused as a measure |
#' | `-`, `$ -` | 0 |
#'
#' A column may have one currency, written in one way. `vignette("specification")` lists the signs.
#' A lottery's priorities and entries are not money, so `(1)`, `1-` and `-` are refused there.
#'
#' `1,200` could be 1.2. It is 1200 if another cell shows what the comma means, or after a dollar,
#' pound, yen or rupee sign. A count is 1200 too if it would otherwise be a fraction, and `1.000` is
#' a thousand among counts such as `40`. In a text file where commas separate the fields, a bare
#' `1.200` that nothing explains is 1.2. Otherwise you are asked for `dec`.
#'
#' @section Other formats:
#' Parquet, Feather, .rds, .RData, SPSS, Stata, SAS and SQLite files are refused by name, with a
#' function that reads them. Pass the data frame that it gives.
#' @name file_formats
#' @examples
#' path <- system.file("extdata", "claims.xlsx", package = "fairdraw")
#' try(sample_frame(path, 2, rng = "claims"))
#' sample_frame(path, 2, proportional_to = "amount", sheet = "March", rng = "claims")
#'
#' ledger <- data.frame(id = 1:3, amount = c("$1,200.50", "$ -", "$75.00"))
#' sample_frame(ledger, 1, proportional_to = "amount", rng = "claims")
NULL

as_sheet <- function(sheet) {
  if (is.null(sheet)) {
    return(NULL)
  }
  if (is_string(sheet)) {
    return(as_utf8(as.vector(sheet), "`sheet`", "position"))
  }
  if (!is.numeric(sheet) || length(sheet) != 1L || !all_whole(sheet, 1, 2^31 - 1)) {
    reject("sheet", sheet, "the name or number of one sheet")
  }
  as.double(sheet)
}

# Calls `use` on the input of a file, or if that is a workbook on a copy of its sheet as CSV. The
# input then has the `sheet`: its `name`, the row of each of the `breaks` within its cells, whether
# any of its text is `risky` in a CSV file, and what else is `stated` of it.
with_sheet <- function(input, reading, use) {
  copy <- tempfile("fairdraw")
  on.exit(unlink(copy))
  sheet <- checked(
    rs_sheet_to_csv(input, reading[["sheet"]], reading[["dec"]] %||% ".", path_bytes(copy))
  )
  if (!is.null(sheet)) {
    on.exit(rs_close_sheet(sheet$stated), add = TRUE)
    input[c("path", "encoding", "sheet")] <- list(path_bytes(copy), "UTF-8", sheet)
  }
  use(input)
}

# The arguments for reading a file, as they apply to the copy of its sheet if it has one.
sheet_reading <- function(reading, input) {
  if (is.null(input$sheet)) {
    if (!is.null(reading[["sheet"]])) {
      abort(
        "`sheet` is for a workbook given by its path, and ", input$name, " is not one. ",
        "Leave it out."
      )
    }
    return(reading)
  }
  for (arg in c("sep", "encoding")) {
    if (!is.null(reading[[arg]])) {
      abort("`", arg, "` is for text files, but ", input$name, " is a workbook. Leave it out.")
    }
  }
  replace(reading, c("sep", "stated"), list(",", input$sheet$stated))
}

# Many systems export a web page or XML under the name of a workbook.
check_not_markup <- function(path, name) {
  if (grepl("[.](xlsx?|fods)$", path, ignore.case = TRUE, useBytes = TRUE)) {
    start <- reading(name, readBin(path, "raw", 256L))
    # This drops space, byte-order marks, and the zeros of UTF-16.
    start <- rawToChar(start[start > 32 & start < 128])
    if (grepl("^(<[!?a-z]|MIME-Version:)", start, ignore.case = TRUE)) {
      abort(
        name, " is a web page or XML under the name of a workbook. Open it in a spreadsheet ",
        "program, and save it as .xlsx or CSV."
      )
    }
  }
}
