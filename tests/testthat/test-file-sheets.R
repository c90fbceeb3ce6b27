# What a workbook states about its cells, beyond their text.

ledger_of <- function(amounts, ..., last = NULL) {
  rows <- unlist(Map(xlsx_row, sprintf("INV-%03d", seq_along(amounts)), amounts))
  xlsx_of(c(xlsx_row("id", "amount"), rows, last), ..., frame = parent.frame())
}

# The measures that the draw uses, as shares of their sum.
shares <- function(path, ...) {
  drawn <- sample_frame(path, 2000, TRUE, proportional_to = "amount", ..., rng = "shares")
  unname(c(tapply(drawn$.prob, drawn$.row, max))) / 2000
}

sums <- list(120.5, 75, 310.25, 48, 990, 15.75, 260, 33)

test_that("text that looks like a number gets the questions of a CSV file, and a number none", {
  for (amounts in list(list("1.200", "950", "800"), list("1,200", 950, 800), list("1,200", 9.5))) {
    expect_refused(shares(ledger_of(amounts)), "decimal mark or one for thousands.*`dec")
  }
  expect_equal(shares(ledger_of(list("1.200", 950, 850)), dec = ","), c(1200, 950, 850) / 3000)
  expect_equal(shares(ledger_of(list(1.234, "2,5", 1.266))), c(1.234, 2.5, 1.266) / 5)
  expect_equal(shares(ledger_of(list(1.234, 3.766))), c(1.234, 3.766) / 5)

  counts <- c("1.000", "40", "2.000")
  sources <- list(
    ledger_of(list("1.000", 40, "2.000")), data.frame(batch = 1:3, amount = counts),
    saved_lines("batch,amount", paste0(1:3, ",", counts)),
    saved_lines("batch;amount", paste0(1:3, ";", counts))
  )
  for (source in sources) {
    expect_refused(sample_manifest(source, 3041, "amount", "1"), "3,?040")
  }
  thousands <- saved_lines("batch,amount", "1,1.000", "2,3.000")
  expect_refused(sample_manifest(thousands, 1, "amount", "1"), "one for thousands")
})

test_that("a number is not read again from its display, in a plan either", {
  shown <- as.list(styled_cell(c(1200, 300, 1500), 2))
  for (format in c("00\\.000", "\\(0000\\)", "\"Lot \"0", "#,##0.00 USD")) {
    path <- ledger_of(shown, formats = format)
    expect_equal(shares(path), c(0.4, 0.1, 0.5), label = format)
    folder <- drawn_folder(path, list(size = 1, proportional_to = "amount"))
    drawn <- run_quietly(folder, dice)
    expect_equal(drawn$.prob, c(0.4, 0.1, 0.5)[drawn$.row])
  }
  rows <- mapply(xlsx_row, c("a", "b", "c"), styled_cell(c(1200, 300.5, 1499.5), 2))
  mixed <- xlsx_of(c(xlsx_row("id", "amount"), rows), formats = "\"Ksh \"0")
  expect_equal(shares(mixed), c(1200, 300.5, 1499.5) / 3000)
  rows <- mapply(ods_cells, c("05", "1.200", "795"), c(5, 1200, 795))
  path <- ods_of(c(ods_cells("amount"), rows))
  expect_equal(shares(path), c(5, 1200, 795) / 2000)
})

test_that("a formula's rounding error is dropped, as it is from the sheet's CSV", {
  values <- c("110.00000000000001", "0.30000000000000004")
  noisy <- formula_cell(c("1.1*100", "0.1*3"), values)
  typed <- styled_cell(values, 0)
  expected <- c("110", "0.3", "110", "0.30000000000000004")
  expect_identical(every_row(ledger_of(as.list(c(noisy, typed))), 4)$amount, expected)
})

test_that("a row that sums up others by a formula is no record, whatever its value", {
  formulas <- c(
    "SUM(B2:B8)", "SUBTOTAL(101,$B$2:$B$9)", "B2+B3+B4", "ROUND(SUM(B2:B9),0)",
    "SUMIF(A2:A9,A10,B2:B9)", "SUM(B2:OFFSET(B10,-2,0))"
  )
  for (formula in formulas) {
    path <- ledger_of(sums, last = xlsx_row("INV-009", formula_cell(formula, 77)))
    found <- tryCatch(shares(path), error = identity)
    expect_match(conditionMessage(found), "Line 10 .* B10 has the formula.*`skip = c\\(0, 1\\)`")
    expect_identical(found[c("rule", "rows")], list(rule = "totals", rows = 9L))
    expect_length(expect_silent(shares(path, skip = c(0, 1))), 8)
    expect_length(expect_silent(shares(path, ignore = "totals")), 9)
  }
  for (formula in c("2000-SUM(B2:B9)", "SUM(Amounts)")) {
    rest <- ledger_of(sums, last = xlsx_row("INV-009", formula_cell(formula, 147.5)))
    expect_told(shares(rest), "looks like a row of totals")
  }

  first <- "<c><f t='shared' si='0' ref='B4:B7'>SUM(B2:B3)</f><v>7</v></c>"
  copied <- "<c><f t='shared' si='0'/><v>7</v></c>"
  found <- tryCatch(shares(ledger_of(list(1, 2, first, 4, 9, copied, 3))), error = identity)
  expect_identical(found$rows, c(3L, 6L))
})

test_that("the formulas of records are left alone", {
  row <- function(i) {
    xlsx_row(
      formula_cell(sprintf("MAX(A$1:A%d)+1", i - 1), i - 1), sums[[i - 1]],
      formula_cell(sprintf("SUM(B$2:B%d)", i), 500 + i),
      formula_cell(sprintf("B%d/SUM(B2:B9)", i), 0.1),
      formula_cell(sprintf("AVERAGE(B%d:B%d)", max(1, i - 2), i - 1), 7 * i),
      formula_cell(sprintf("SUMIF(X$20:X$30,A%d,Y$20:Y$30)", i), 3 * i)
    )
  }
  header <- xlsx_row("id", "amount", "so far", "share", "trend", "looked up")
  path <- xlsx_of(c(header, vapply(2:9, row, "")))
  expect_length(expect_silent(shares(path)), 8)
})

test_that("a table's declared header and totals are known", {
  table <- "ref='A1:B10' totalsRowCount='1'"
  path <- ledger_of(sums, last = xlsx_row("INV-009", 231), table = table)
  expect_refused(shares(path), "Line 10 .* the table \"T\" declares it so")
  expect_length(shares(path, skip = c(0, 1)), 8)

  names <- c(xlsx_row("Ann", "York"), xlsx_row("Bo", "Hull"), xlsx_row("Cy", "Ely"))
  headed <- function(..., table) xlsx_of(c(..., names), table = table, frame = parent.frame())
  path <- headed(xlsx_row("Raffle", "Spring"), xlsx_row("Wer", "Wo"), table = "ref='A2:B5'")
  expect_refused(every_row(path, 3, ignore = "header"), "Line 2 .* header of the table.*`skip = 1`")
  expect_named(expect_silent(every_row(path, 3, skip = 1)), c("Wer", "Wo"))
  path <- headed(table = "ref='A1:B3' headerRowCount='0'")
  expect_refused(every_row(path, 2), "record of the sheet's table.*`header = FALSE`")
  # A table at the side says nothing of the list's rows.
  path <- headed(xlsx_row("name", "town"), table = "ref='B3:B4'")
  expect_silent(every_row(path, 3))
})

test_that("a row of no height is hidden", {
  low <- sub("<row>", "<row ht='0' customHeight='1'>", xlsx_row("INV-009", 5))
  expect_told(shares(ledger_of(sums, last = low)), "1 row hidden .* row 10")
  style <- paste0(
    "<style:style style:name='low'><style:table-row-properties style:row-height='0cm'/>",
    "</style:style>"
  )
  rows <- c(ods_cells("id"), ods_cells("A1", row = "table:style-name='low'"), ods_cells("A2"))
  expect_told(every_row(ods_of(rows, styles = style), 2), "1 row hidden .* row 2")
})

test_that("ids are what shows, with or without the format in the file", {
  ids <- function(path) every_row(path, 2, header = TRUE)[[1]]
  cases <- list(c("\"INV-\"0000", "INV-"), c("A0000", "A"), c("ID0", "ID"), c("0\" kg\"", ""))
  for (case in cases) {
    expected <- paste0(case[2], 1001:1002)
    cells <- vapply(styled_cell(1001:1002, 2), xlsx_row, "")
    expect_identical(ids(xlsx_of(c(xlsx_row("id"), cells), formats = case[1])), expected)
    shown <- if (nzchar(case[2])) expected else paste(expected, "kg")
    expect_identical(ids(ods_of(c(ods_cells("id"), mapply(ods_cells, shown, 1001:1002)))), expected)
  }
})

test_that("numeric ids of more than 15 digits are pointed out", {
  book <- function(name, cells) {
    xlsx_of(c(xlsx_row(name, "town"), mapply(xlsx_row, cells, "Ely")), frame = parent.frame())
  }
  long <- styled_cell(c("1.10105199001011E+17", "1234567890123450"), 0)
  expect_told(sample_lottery(book("card", long), 1, "card"), "2 numbers of more than 15 digits")
  expect_silent(every_row(book("debt", long), 2))
  as_text <- c("110105199001011234", "1234567890123456")
  expect_silent(sample_lottery(book("card", as_text), 1, "card"))
})

test_that("no message advises an argument that a workbook refuses", {
  rows <- c(xlsx_row("tags"), xlsx_row("a", "b"), xlsx_row("c", "d"))
  said <- tryCatch(sample_frame(xlsx_of(rows), 1), error = conditionMessage)
  expect_match(said, "may be a title.*`skip = 1`")
  expect_no_match(said, "sep|encoding")
})

test_that("LibreOffice's .xlsx, .xls, .ods and CSV of one list have the same ids and rules", {
  office <- Sys.getenv("FAIRDRAW_LIBREOFFICE")
  skip_if(!nzchar(office), "FAIRDRAW_LIBREOFFICE is not set")
  folder <- withr::local_tempdir()
  convert <- function(path, types) {
    file.copy(path, made <- file.path(folder, "made.xlsx"), overwrite = TRUE)
    profile <- paste0("-env:UserInstallation=file://", folder, "/profile")
    for (type in types) {
      # The last options ask for the cells as they show.
      filter <- if (type == "csv") "'csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true'"
      flags <- c("--convert-to", filter %||% type, "--outdir", file.path(folder, "out"), made)
      system2(office, c(profile, "--headless", flags), FALSE, FALSE, env = "LD_LIBRARY_PATH=")
    }
    c(path, file.path(folder, "out", paste0("made.", types)))
  }
  ids <- c(
    "00000", "\"INV-\"0000", "\"INV-\"0", "A0000", "000-00-0000", "0####", "\"2024/\"0000",
    "[<=99999]00000;00000\\-0000", "0000\"-B\"", "\\(000\\)\\ 000\\-0000", "\"No. \"#",
    "000\\.000\\.000\\-00", "00000;[Red]-00000;00000;@", "[$-409]0000", "General", "\"0\"0",
    "\"INV-\"General", "\"2024-\"0"
  )
  amounts <- c("#,##0.00 USD", "#,##0", "0.00", "0\" kg\"", "\"$\"#,##0", "0%", "0.00E+00", "0")
  formats <- c(ids, amounts)
  values <- c(7, 1001, 123456789)
  row <- function(x) do.call(xlsx_row, as.list(styled_cell(x, 1 + seq_along(formats))))
  rows <- vapply(values, row, "")
  header <- do.call(xlsx_row, as.list(paste0("c", seq_along(formats))))
  paths <- convert(xlsx_of(c(header, rows), formats = formats), c("xlsx", "xls", "ods", "csv"))
  read <- lapply(paths, function(path) stats::setNames(every_row(path, 3, header = TRUE), formats))
  for (i in 1:4) {
    expect_identical(read[[i]][ids], read[[5]][ids], label = paths[i])
    expect_identical(unique(unname(read[[i]][amounts])), list(c("7", "1001", "123456789")))
  }

  low <- sub("<row>", "<row ht='0' customHeight='1'>", xlsx_row("INV-009", 5))
  last <- c(low, xlsx_row("<c/>", formula_cell("SUM(B2:B8)", 1819.5)))
  for (path in convert(ledger_of(sums, last = last), c("xlsx", "xls", "ods"))) {
    expect_refused(shares(path, ignore = "hidden_rows"), "B11 has the formula \"=SUM\\(B2:B8\\)")
  }
  for (formula in c("SUM( B2:B8 )", "SUM(B2:OFFSET(B10,-2,0))", "SUMIF(A2:A9,A10,B2:B9)+5")) {
    last <- xlsx_row("INV-001", formula_cell(formula, 77))
    for (path in convert(ledger_of(sums, last = last), c("xls", "ods"))) {
      expect_identical(tryCatch(shares(path), condition = identity)$rule, "totals", label = path)
    }
  }
})
