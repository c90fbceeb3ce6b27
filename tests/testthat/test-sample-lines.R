lines <- c("name,n", paste0("Zo\u00eb \u20ac,", 1:42))
text <- paste0(lines, "\n", collapse = "")

by_reservoir <- function(x, size) reservoir_sample(reservoir_add(reservoir_new(size, "lines"), x))

test_that("files as people save them give the same lines", {
  marked <- paste0("\ufeff", text)
  variants <- list(
    encoded(text), encoded(marked), encoded(marked, "UTF-16LE"), encoded(marked, "UTF-16BE"),
    encoded(gsub("\n", "\r\n", text)), encoded(gsub("\n", "\r", text)), head(encoded(text), -1)
  )
  expected <- c(lines[1], by_reservoir(lines[-1], 30))
  for (bytes in variants) {
    for (open in list(file, gzfile, bzfile, xzfile)) {
      expect_identical(sample_lines(saved(bytes, open), 30, TRUE, rng = "lines"), expected)
    }
  }
  for (encoding in c("windows-1252", "CP1252", "UTF-16BE", "UCS-2LE")) {
    path <- saved(encoded(text, encoding))
    expect_identical(sample_lines(path, 30, TRUE, encoding, "lines"), expected)
  }
})

test_that("connections are read from where they stand, and closed only if they were not open", {
  path <- saved(encoded(text))
  for (mode in c("r", "rb")) {
    connection <- withr::local_connection(file(path, mode))
    readLines(connection, 2)
    expect_identical(
      sample_lines(connection, 9, FALSE, rng = "lines"), by_reservoir(lines[-1:-2], 9)
    )
    expect_true(isOpen(connection))
  }
  connection <- withr::local_connection(textConnection(c("a", "b", "c")))
  expect_identical(sample_lines(connection, Inf, rng = "lines"), by_reservoir(letters[1:3], Inf))
  unfinished <- withr::local_connection(file(saved(charToRaw("a")), "r"))
  expect_identical(sample_lines(unfinished, 1), "a")
  before <- getAllConnections()
  drawn <- sample_lines(gzfile(saved(encoded(text), gzfile)), 9, FALSE, rng = "lines")
  expect_identical(drawn, by_reservoir(lines, 9))
  expect_identical(setdiff(getAllConnections(), before), integer())
  skip_on_os("windows")
  expect_warning(sample_lines(pipe("echo a; exit 1"), 1), "command behind `file` failed")
})

test_that("fewer lines than asked for is stated", {
  expect_warning(drawn <- sample_lines(saved(encoded(text)), 99, FALSE), "has 43 lines, fewer than")
  expect_setequal(drawn, lines)
  expect_warning(drawn <- sample_lines(saved(raw()), 1, TRUE), "0 lines after the header")
  expect_identical(drawn, character())
})

test_that("unreadable files name the cause and move no generator", {
  rng <- rng_new(1)
  draw <- function(file, ...) sample_lines(file, 2, ..., rng = rng)
  legacy <- saved(encoded(text, "windows-1252"))
  expect_refused(draw(legacy, encoding = "UTF-8"), "Line 2 .* not valid UTF-8")
  expect_refused(draw(legacy, TRUE, "UTF-8"), "Line 2 ")
  expect_refused(draw(saved(encoded(text, "UTF-16LE"))), "UTF-16 without a byte-order mark")
  expect_refused(draw(saved(encoded(paste0("\ufeff", text), "UTF-32LE"))), "UTF-32")
  expect_refused(draw(saved(charToRaw("PK\003\004"))), "zip archive")
  expect_refused(draw(tempfile()), "a file that exists")
  expect_refused(draw(tempdir()), "is a folder")
  expect_refused(draw(1), "one path or a connection")
  expect_refused(draw(saved(raw()), encoding = "klingon"), "not known")
  expect_refused(draw(stdout()), "Cannot read")
  wide <- withr::local_connection(file(saved(encoded(paste0("\ufeff", text), "UTF-16LE")), "r"))
  expect_refused(draw(wide), "Cannot read")
  for (open in list(gzfile, bzfile, xzfile)) {
    whole <- saved(encoded(paste(1:9999, collapse = "\n")), open)
    expect_refused(draw(saved(readBin(whole, "raw", file.size(whole) - 20))), "cut short|is whole")
  }
  expect_identical(rng_position(rng), 0)
})

test_that("progress is shown only when asked for", {
  path <- saved(encoded(text))
  withr::local_options(fairdraw.progress = Inf)
  expect_silent(sample_lines(path, 1, TRUE))
  withr::local_options(fairdraw.progress = 0)
  expect_match(capture_messages(sample_lines(path, 1, TRUE))[1], "Sampling lines: 0 MB read")
})

test_that("ten million lines need under 100 MB", {
  skip_on_cran()
  skip_unless_linux()
  path <- saved(rep(charToRaw("a line of text\n"), 1e7))
  result <- in_new_r(c(length(sample_lines(path, 1000)), peak()), path = path, peak = peak_memory)
  expect_identical(result[1], 1000)
  expect_lt(result[2], 100)
})

test_that("empty lines count, and text that is no table gets no warning", {
  prose <- c("It was late, and cold.", "", "She said \"no, not", "yet.\"", "Total")
  expect_identical(
    expect_silent(sample_lines(saved_lines(prose), 5, rng = "lines")), by_reservoir(prose, 5)
  )
})

test_that("a table whose lines are not its records gets a warning, and the same draws", {
  rows <- paste0(1:8, ",", 11:18)
  tables <- list(
    "Line 4 .* blank row" = c("id,v", rows[1:2], "", rows[-1:-2]),
    "Line 10 .* blank row" = c("id,v", rows, ","),
    "Line 1 .* title" = c("Claims paid", "", "id,v", rows),
    "Line 1 .* setting" = c("sep=,", "id,v", rows),
    "Line 10 .* totals" = c("id,v", rows, "Total,116"),
    "Line 10 .* line break" = c("id,v", rows, "9,\"a", "b\""),
    "Line 2 .* header row" = c("id,v", "key,kg", rows),
    "Line 3 .* blank row" = c("id", "a", "", "b", "c"),
    "Line 50002 .* line break" = c("id,v", rep(rows, 6250), "9,\"a", "b\"")
  )
  for (sign in names(tables)) {
    table <- tables[[sign]]
    expect_warning(
      drawn <- sample_lines(saved_lines(table), 3, TRUE, rng = "lines"),
      paste0(sign, ".*sample_frame"),
      class = "fairdraw_warning"
    )
    expect_identical(drawn, c(table[1], by_reservoir(table[-1], 3)))
  }
  expect_warning(sample_lines(saved_lines("id,v", rows), 3), "`header = TRUE`")
})

test_that("Windows' names for encodings and a connection's own encoding are known", {
  words <- c(
    CP932 = "\u8868\u30bd", CP936 = "\u4e1b\u520a", CP949 = "\ub620\ubc29", CP950 = "\u8a31"
  )
  for (encoding in names(words)) {
    path <- saved(encoded(words[[encoding]], encoding))
    expect_identical(sample_lines(path, 1, encoding = encoding), words[[encoding]])
    expect_identical(sample_lines(file(path, encoding = encoding), 1), words[[encoding]])
  }
  packed <- saved(encoded("caf\u00e9", "latin1"), gzfile)
  expect_identical(sample_lines(gzfile(packed, encoding = "latin1"), 1), "caf\u00e9")
  expect_warning(sample_lines(gzfile(packed), 1), "read as windows-1252")
  in_c <- in_new_r(
    sample_lines(gzfile(path, encoding = "latin1"), 1), path = packed, env = c(LC_ALL = "C")
  )
  expect_identical(in_c, "caf\u00e9")
})

test_that("gzip may have several members and padding, and a tar archive is named", {
  whole <- file_bytes(saved(encoded("a\n"), gzfile))
  expect_identical(sample_lines(saved(c(whole, whole, raw(700))), Inf), c("a", "a"))
  expect_refused(sample_lines(saved(c(whole, raw(9), whole)), Inf), "damaged")
  folder <- withr::local_tempdir()
  withr::local_dir(folder)
  writeLines("a", "a.txt")
  for (compression in c("none", "gzip")) {
    utils::tar("all.tar", "a.txt", compression, tar = "internal")
    expect_refused(sample_lines("all.tar", 1), "tar archive")
  }
})

test_that("a zip archive's one file is read with its checksum", {
  digits <- "123456789"
  one <- zip_of(list(a.txt = digits, `__MACOSX/._a.txt` = "x"))
  expect_identical(sample_lines(saved(one), 1), digits)
  damaged <- saved(replace(one, grepRaw(digits, one), charToRaw("0")))
  expect_refused(sample_lines(damaged, 1), "damaged")
  expect_refused(sample_lines(unz(damaged, "a.txt"), 1), "damaged")
  expect_refused(sample_lines(saved(head(one, -30)), 1), "damaged or cut short")
  two <- saved(zip_of(list(a.txt = "x", b.txt = digits)))
  expect_refused(sample_lines(two, 1), "2 files, not one: a.txt, b.txt")
  expect_identical(sample_lines(unz(two, "b.txt"), 1), digits)
  expect_refused(sample_lines(unz(two, "c.txt"), 1), "does not have")
})

test_that("a zip archive that is ambiguous or unsupported is not called damaged", {
  draw <- function(...) sample_lines(saved(zip_of(...)), 1)
  twice <- saved(zip_of(list(a.txt = "x", a.txt = "y")))
  expect_refused(sample_lines(twice, 1), "two files of one name")
  expect_refused(sample_frame(unz(twice, "a.txt"), 1), "two files of one name")
  expect_refused(draw(list(a.txt = "x"), method = 9), "does not support .*9.* Unpack it")
  expect_refused(draw(list(a.txt = "x"), flags = 1), "password. Unpack it")
  expect_refused(draw(list()), "no file in it")
})
