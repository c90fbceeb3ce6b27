# The specification's rules, in plain R.
plain_guard <- function(text, reversible) {
  start <- "[\t\r\n]|[ \u00a0]*[-=+@\uff0d\uff1d\uff0b\uff20]"
  start <- if (reversible) paste0("^'*(?:", start, "|NA\\z)") else paste0("^(?:", start, ")")
  number <- "^-[.,]?[0-9][0-9.,]*([eE][-+]?[0-9]+)?\\z"
  risky <- grepl(start, text, perl = TRUE) & !grepl(number, text, perl = TRUE)
  replace(text, risky, paste0("'", text[risky]))
}

plain_csv <- function(columns, reversible) {
  field <- function(text) {
    text <- replace(plain_guard(text, reversible), is.na(text), "NA")
    special <- grep("[\",;|\t\r\n]|^ | $", text, useBytes = TRUE)
    replace(text, special, paste0("\"", gsub("\"", "\"\"", text[special], fixed = TRUE), "\""))
  }
  records <- do.call(paste, c(unname(lapply(columns, field)), sep = ","))
  encoded(paste0(c(paste(field(names(columns)), collapse = ","), records), "\n", collapse = ""))
}

write_out <- function(frame) {
  path <- withr::local_tempfile()
  c(write_frame_csv(frame, path), list(bytes = file_bytes(path)))
}

test_that("every short text is guarded and quoted as the specification says", {
  pieces <- c(
    "", "'", " ", "\u00a0", "-", "=", "+", "@", "\uff0d", "\uff1d", "\uff0b", "\uff20", "\uff21",
    "NA", "1", ".", ",", ";", "|", "\"", "\t", "\r", "\n", "e", "\u00e9"
  )
  short <- do.call(paste0, expand.grid(pieces, pieces, pieces, stringsAsFactors = FALSE))
  text <- c(short, paste0("-1", short), NA)
  columns <- list(`=a` = text, `NA` = rev(text))
  expect_identical(csv_bytes(columns), plain_csv(columns, FALSE))
  expect_identical(write_out(list2DF(columns))$bytes, plain_csv(columns, TRUE))
  expect_identical(decode_text(plain_guard(text[!is.na(text)], TRUE)), text[!is.na(text)])
})

test_that("numbers are the shortest texts that read back", {
  numbers <- c(
    `0` = -0, `0.1` = 0.1, `-2.5` = -2.5, `100000` = 1e5, `0.3333333333333333` = 1 / 3,
    `0.0000001` = 1 / 1e7, `9.313225746154785e-10` = 2^-30, `1e21` = 1e21,
    `18446744073709552000` = 2^64, `562949953421312.3` = 2^49 + 0.25, `5e-324` = 2^-1074,
    `Inf` = Inf, `'-Inf` = -Inf, `NaN` = NaN, `NA` = NA, `NA` = -NA_real_, `NA` = NA_real_ + 1
  )
  expected <- encoded(paste0(c("x", names(numbers)), "\n", collapse = ""))
  expect_identical(csv_bytes(list(x = numbers)), expected)
  expect_identical(write_out(data.frame(x = unname(numbers)))$bytes, expected)
})

test_that("each type of column is written, with row names last", {
  frame <- data.frame(
    flag = c(TRUE, NA, FALSE), count = c(100000L, NA, -3L), level = factor(c("NA", NA, "-x")),
    day = as.Date(c("2024-02-29", NA, "2024-02-29")),
    time = as.POSIXct("2024-01-01", tz = "UTC") + c(0.5, NA, 0),
    word = iconv(c("\u00e9", "", NA), "UTF-8", "latin1"), row.names = c("a", "b", "=c")
  )
  written <- write_out(frame)
  expect_identical(
    written$types, c("logical", "integer", "text", "date", "text", "text", "row.names")
  )
  expect_identical(written$bytes, encoded(paste0(
    "flag,count,level,day,time,word,row.names\n",
    "TRUE,100000,'NA,2024-02-29,2024-01-01 00:00:00.500000 +0000,\u00e9,a\n",
    "NA,NA,NA,NA,NA,,b\n",
    "FALSE,-3,'-x,2024-02-29,2024-01-01 00:00:00.000000 +0000,NA,'=c\n"
  )))
  expect_identical(write_out(frame[0L, 1:2])$bytes, encoded("flag,count,row.names\n"))
})

test_that("a time is written in its own zone, or in UTC, whatever the computer's", {
  fingerprints <- vapply(c("UTC", "Asia/Tokyo", "America/New_York"), function(zone) {
    withr::local_timezone(zone)
    frame <- data.frame(
      none = .POSIXct(1.7e9), blank = .POSIXct(1.7e9, ""), named = .POSIXct(1.7e9, "Europe/Paris")
    )
    frame$parts <- strptime("2023-11-14 23:13:20", "%F %T", "Europe/Paris")
    expect_identical(write_out(frame)$bytes, encoded(paste0(
      "none,blank,named,parts\n", strrep("2023-11-14 22:13:20 +0000,", 2),
      "2023-11-14 23:13:20 +0100,2023-11-14 23:13:20 +0100\n"
    )))
    draw_plan(withr::local_tempfile(), frame, 1)$fingerprint
  }, "")
  expect_length(unique(fingerprints), 1L)
})

test_that("a row that a reader would drop is reported", {
  blank <- function(...) write_out(data.frame(a = c("x", ...), b = ""))$blank
  expect_true(blank(""))
  expect_true(blank(" \u00a0", "y"))
  expect_false(blank(NA))
  expect_false(blank("\t"))
})

test_that("what cannot be written is refused", {
  expect_error(write_out(data.frame(a = I(list(1, 2)))), "cannot hold", class = "fairdraw_error")
  expect_error(csv_bytes(list(a = 1:2, b = 1)), "differ in length", class = "fairdraw_error")
  expect_error(
    write_frame_csv(iris, file.path(tempfile(), "x")), "Cannot write",
    class = "fairdraw_error"
  )
})
