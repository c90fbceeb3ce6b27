# LibreOffice 7.4 saved one workbook in the three formats. Its sheets are Lists (hidden), Kinds,
# Empty and Faults (hidden).
fixtures <- test_path("fixtures", "workbooks", paste0("kinds.", c("xlsx", "xls", "ods")))
claims_book <- system.file("extdata", "claims.xlsx", package = "fairdraw")

test_that("every kind of cell reads the same from every format", {
  expected <- list(
    zip = c("00501", "90210", "00000"), invoice = c("INV-0007", "INV-1234", "INV-12345"),
    text = c("007", "1e5", "=1+1"), amount = c("1200.5", "0", "0.125"),
    share = c("0.25", "1", "0.005"), day = c("2024-02-29", "1999-12-31", "1900-03-01"),
    moment = c("2024-02-29 13:45:00", "2024-03-01", "2024-03-01 23:59:59.500"),
    time = c("13:45:00", "00:00:01", "00:00:00"), span = c("36:00:00", "06:00:00", "00:00:00"),
    flag = c("TRUE", "FALSE", "TRUE"), twice = c("2401", "0", "0.25"),
    note = c("Zo\u00eb, \"Z\"", "", "two\nlines")
  )
  for (path in fixtures) {
    expect_identical(expect_silent(every_row(path, 3)), expected)
    about <- attr(sample_frame(path, 1), "reading")
    expect_identical(about[c("skip", "sheet")], list(skip = c(2, 0), sheet = "Kinds"))
  }
  expect_identical(every_row(file(fixtures[1]), 3), expected)
  late <- xlsx_of(
    c(xlsx_row("day"), xlsx_row("<c s='1'><v>1</v></c>"), xlsx_row("<c s='1'><v>-5</v></c>")),
    "<workbookPr date1904='1'/>"
  )
  expect_identical(every_row(late, 2, header = TRUE), list(day = c("1904-01-02", "-5")))
})

test_that("a workbook gives the draw of its data frame", {
  march <- data.frame(amount = c(120.5, 1200, 75.25, 310, 18.99, 640.4))
  draw <- function(frame, ...) {
    c(sample_frame(frame, 3, proportional_to = "amount", ..., rng = "book")[c(".row", ".prob")])
  }
  for (sheet in list("March", " march", 1)) {
    expect_identical(draw(claims_book, sheet = sheet), draw(march))
  }
  expect_identical(draw(claims_book, sheet = 1, dec = ","), draw(march))
})

test_that("the sheet is never guessed", {
  draw <- function(path, ...) sample_frame(path, 1, ...)
  expect_refused(draw(claims_book), "several sheets: \"March\", \"April\". .*`sheet = \"March\"`")
  expect_refused(draw(claims_book, sheet = "May"), "not there. .* \"March\", \"April\"")
  expect_refused(draw(claims_book, sheet = 3), "3, which is not there")
  for (path in fixtures) {
    expect_refused(draw(path, sheet = 2), "hidden sheets. Give its name.*\"Lists\" \\(hidden\\)")
    expect_refused(draw(path, sheet = "Empty"), "\"Empty\" of `frame` is empty")
    expect_identical(every_row(path, 2, sheet = "Lists", header = TRUE), list(code = c("x", "y")))
  }
  expect_refused(draw(xlsx_of("")), "all empty")
  for (sheet in list(0, 1.5, NA, c("a", "b"), TRUE)) {
    expect_refused(draw(claims_book, sheet = sheet), "name or number of one sheet")
  }
  expect_refused(draw(saved_lines("id", "1"), sheet = 1), "`frame` is not one")
  expect_refused(draw(iris, sheet = 1), "for files")
  expect_refused(draw(fixtures[1], sep = ";"), "`sep` is for text files")
  expect_refused(draw(fixtures[1], encoding = "latin1"), "`encoding` is for text files")
})

test_that("hidden rows and errors are read, with a warning that can be turned off", {
  for (path in fixtures) {
    faults <- function(...) every_row(path, 5, sheet = "Faults", ...)
    expect_warning(faults(ignore = "error_cells"), "2 rows hidden .* starting with row 3")
    expect_warning(faults(ignore = "hidden_rows"), "2 errors .* #DIV/0! in B4")
    both <- c("hidden_rows", "error_cells")
    expect_identical(expect_silent(faults(ignore = both))$amount, c(5, 7, "#DIV/0!", 11, "#N/A"))
    expect_refused(faults(ignore = both, proportional_to = "amount"), "ine 4.*not a number")
  }
})

test_that("a formula that was not calculated is not taken for a blank or a zero", {
  book <- function(cell, ...) {
    rows <- c(xlsx_row("id", "n"), xlsx_row("A1", 5), xlsx_row("A2", cell))
    every_row(xlsx_of(rows, ...), 2)$n
  }
  expect_refused(book("<c r='B3'><f>B2</f><v/></c>"), "formula in B3 whose value was never")
  expect_refused(book("<c t='str'><f>B2</f></c>"), "formula in B3 ")
  expect_identical(book("<c t='str'><f>\"\"</f><v></v></c>"), c("5", ""))
  flag <- "<calcPr fullCalcOnLoad='1'/>"
  expect_warning(book("<c><f>B2</f><v>0</v></c>", flag), "out of date")
  expect_silent(book(6, flag))
  uncalculated <- ods_of(paste0(ods_row("", 2), ods_row("table:formula='of:=1'")))
  expect_refused(sample_frame(uncalculated, 1, sheet = 1), "formula in A3")
})

test_that("lines are the sheet's rows, even after line breaks in cells", {
  path <- xlsx_of(c(
    xlsx_row("Claims\npaid in\nMarch"), "<row/>", xlsx_row("id", "note", "amount"),
    xlsx_row("A1", "a\r\nb", 5), "<row/>", xlsx_row("A2", "c", "see line 9"), xlsx_row("A3", "", 8)
  ))
  for (skip in list(NULL, 2)) {
    about <- attr(sample_frame(path, 1, skip = skip, ignore = "empty_rows"), "reading")
    expect_identical(about[c("records", "skip")], list(records = 3L, skip = c(2, 0)))
    expect_identical(about$blank_lines, 5)
  }
  expect_refused(
    sample_frame(path, 1, proportional_to = "amount"), "[Ll]ine 6\\b.*\"see line 9\""
  )
  folder <- drawn_folder(path, list(size = 1, ignore = "all"))
  expect_identical(read_plan(folder)$frame$skip, 4)
  expect_true(draw_verify(folder)$ok)
})

test_that("a plan writes the sheet as frame.csv, and its text stays text", {
  folder <- withr::local_tempfile()
  draw_plan(folder, claims_book, 1, proportional_to = "amount", sheet = "March")
  expect_identical(
    readLines(file.path(folder, "frame.csv"), 3L),
    c("claim,date,amount", "00001,2024-03-03,120.5", "00002,2024-03-07,1200")
  )
  seed <- "07418552931086739442"
  plain <- sample_frame(
    claims_book, 1, proportional_to = "amount", sheet = "March", rng = rng_new(seed, "sha256")
  )
  expect_identical(draw_run(folder, seed)$claim, plain$claim)
  expect_true(draw_verify(folder)$ok)

  folder <- withr::local_tempfile()
  without_warnings(draw_plan(folder, fixtures[1], 3))
  expect_match(readLines(file.path(folder, "frame.csv"))[4], "^00000,INV-12345,'=1\\+1,")
  expect_setequal(draw_run(folder, seed)$text, c("007", "1e5", "=1+1"))
  expect_true(draw_verify(folder)$ok)
})

test_that("a workbook past a limit is refused before it is unfolded", {
  draw <- function(path) sample_frame(path, 1)
  one <- "office:value-type='float' office:value='1'"
  expect_refused(draw(xlsx_of(xlsx_row(1), size = 2^30)), "more than 2 GiB")
  expect_refused(draw(ods_of(ods_row(one, 1e6, 1e4))), "20 million cells")
  expect_refused(draw(ods_of(c(ods_row("", 2^24), ods_row(one)))), "out of place")
  spaces <- ods_cells("<text:s text:c='2000000000'/>")
  expect_refused(draw(ods_of(spaces)), "more than 1 MiB")
  wide <- c(xlsx_row("<c r='XFD1'><v>1</v></c>"), rep(xlsx_row(1), 7e4))
  expect_refused(draw(xlsx_of(wide)), "1 GiB as text.* XFD1")
  unused <- paste0(ods_row(one, 3), ods_row("", 1048000, 16384))
  expect_length(every_row(ods_of(unused), 3, header = FALSE)$V1, 3)
})

test_that("passwords and other documents are named", {
  draw <- function(path) sample_frame(path, 1)
  xls <- file_bytes(fixtures[2])
  renamed <- function(name) {
    at <- grepRaw(encoded("Workbook", "UTF-16LE"), xls, fixed = TRUE) - 1
    name <- c(encoded(name, "UTF-16LE"), raw(2))
    replace(replace(xls, at + seq_along(name), name), at + 65, as.raw(length(name)))
  }
  expect_refused(draw(saved(renamed("EncryptedPackage"))), "password")
  expect_refused(draw(saved(renamed("WordDocument"))), "not a workbook")
  # The record after the first becomes FilePass.
  second <- grepRaw(as.raw(c(9, 8, 16, 0, 0, 6, 5, 0)), xls, fixed = TRUE) + 20
  expect_refused(draw(saved(replace(xls, second, as.raw(0x2f)))), "password")
  expect_refused(draw(ods_of("", "<manifest:encryption-data/>")), "password")
  expect_refused(sample_lines(fixtures[1], 1), "is a workbook.*sample_frame")
  expect_refused(sample_lines(fixtures[2], 1), "workbook.*sample_frame")
  expect_refused(draw(saved(file_bytes(fixtures[1]), gzfile)), "workbook.*pass its path")
  page <- withr::local_tempfile(fileext = ".xls", lines = " <html><table><tr><td>1")
  expect_refused(draw(page), "web page or XML")
  for (encoding in c("UTF-16LE", "UTF-16BE")) {
    writeBin(encoded("\ufeff<table>\r\n<tr><td>1", encoding), page)
    expect_refused(draw(page), "web page or XML")
  }
  text <- list(mimetype = "x", content.xml = "<office:text><table:table/></office:text>")
  expect_refused(draw(saved(zip_of(text))), "not a workbook")
})

test_that("damage is an error, and never a crash or a shorter list", {
  rows <- c(xlsx_row("id"), xlsx_row("A1"), xlsx_row("A2"))
  whole <- file_bytes(xlsx_of(rows))
  altered <- replace(whole, grepRaw(">A2<", whole) + 1, charToRaw("B"))
  expect_refused(sample_frame(saved(altered), 1), "cannot be read .*checksum")
  expect_refused(
    sample_frame(xlsx_of(c(rows, xlsx_row("<c r='A2'><v>1</v></c>"))), 1), "A2 is out of place"
  )
  places <- rng_new("damage")
  for (path in fixtures) {
    whole <- file_bytes(path)
    expect_refused(sample_frame(saved(head(whole, 5000)), 1), "cut short|cannot be read")
    outcomes <- vapply(sample_int_unbiased(length(whole) - 4, 60, rng = places) + 4, function(at) {
      broken <- saved(replace(whole, at, !whole[at]))
      read <- function() suppressWarnings(every_row(broken, 3))
      tryCatch(
        identical(read(), every_row(path, 3)) || endsWith(path, ".xls"),
        fairdraw_error = function(e) NA
      )
    }, NA)
    expect_true(anyNA(outcomes) && all(outcomes, na.rm = TRUE))
  }
})

test_that("what other programs read is read", {
  rows <- c(xlsx_row("id"), xlsx_row("A1"), xlsx_row("A2"))
  expected <- list(id = c("A1", "A2"))
  # The time in the first member's own header.
  retimed <- function(bytes) saved(replace(bytes, 11, as.raw(1)), frame = parent.frame())
  expect_identical(every_row(retimed(file_bytes(xlsx_of(rows))), 2), expected)
  expect_identical(every_row(retimed(zip_of(list(a.csv = "id\nA1\nA2\n"))), 2), expected)
  for (state in c("state='veryHidden'", "")) {
    module <- paste0("<sheet name='Module1' ", state, " r:id=''/>")
    expect_identical(every_row(xlsx_of(rows, sheets = module), 2), expected)
  }
  lost <- xlsx_of(rows, sheets = "<sheet name='More' r:id='gone'/>")
  expect_refused(every_row(lost, 2), "a sheet is missing")
  # These cells state no type.
  rows <- vapply(c("id", "A1", "A2"), ods_cells, "")
  for (part in c("mimetype", "META-INF/manifest.xml")) {
    expect_identical(every_row(ods_of(rows, without = part), 2), expected)
  }
})

test_that("memory follows the cells that hold something", {
  skip_unless_linux()
  far <- "<table:table-row><table:table-cell table:number-columns-repeated='999'/>"
  far <- sub("<table:table-row >", far, ods_cells("far"))
  paths <- c(
    ods_of(c(ods_cells(c("id", "n")), ods_cells(c("a", 1)), ods_row("", 1e6), far)),
    xlsx_of(c(xlsx_row("id", "n"), xlsx_row("a", 1), xlsx_row("<c r='ALL999999'><v>1</v></c>"))),
    test_path("fixtures", "workbooks", "far.xls")
  )
  found <- in_new_r(paths = normalizePath(paths), peak_memory = peak_memory, {
    count <- function(path) nrow(sample_frame(path, ignore = "all", skip = 0))
    list(rows = unname(vapply(paths, count, 1L)), peak = peak_memory())
  })
  expect_identical(found$rows, rep(2L, 3))
  expect_lt(found$peak, 200)
})
