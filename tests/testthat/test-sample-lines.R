lines <- c("name,n", paste0("Zo\u00eb \u20ac,", 1:40), "", "last")
text <- paste0(lines, "\n", collapse = "")

by_reservoir <- function(x, size) reservoir_sample(reservoir_add(reservoir_new(size, "lines"), x))

saved <- function(bytes, open = file, frame = parent.frame()) {
  path <- withr::local_tempfile(.local_envir = frame)
  connection <- open(path, "wb")
  on.exit(close(connection))
  writeBin(bytes, connection)
  path
}

encoded <- function(text, to = "UTF-8") iconv(text, "UTF-8", to, toRaw = TRUE)[[1]]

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
    expect_identical(sample_lines(connection, 9, rng = "lines"), by_reservoir(lines[-1:-2], 9))
    expect_true(isOpen(connection))
  }
  connection <- withr::local_connection(textConnection(c("a", "b", "c")))
  expect_identical(sample_lines(connection, Inf, rng = "lines"), by_reservoir(letters[1:3], Inf))
  unfinished <- withr::local_connection(file(saved(charToRaw("a")), "r"))
  expect_identical(sample_lines(unfinished, 1), "a")
  before <- getAllConnections()
  drawn <- sample_lines(gzfile(saved(encoded(text), gzfile)), 9, rng = "lines")
  expect_identical(drawn, by_reservoir(lines, 9))
  expect_identical(setdiff(getAllConnections(), before), integer())
  skip_on_os("windows")
  expect_warning(sample_lines(pipe("echo a; exit 1"), 1), "command behind `file` failed")
})

test_that("fewer lines than asked for is stated", {
  expect_warning(drawn <- sample_lines(saved(encoded(text)), 99), "has 43 lines, fewer than")
  expect_setequal(drawn, lines)
  expect_warning(drawn <- sample_lines(saved(raw()), 1, TRUE), "0 lines after the header")
  expect_identical(drawn, character())
})

test_that("unreadable files name the cause and move no generator", {
  rng <- rng_new(1)
  draw <- function(file, ...) sample_lines(file, 2, ..., rng = rng)
  expect_refused(draw(saved(encoded(text, "windows-1252"))), "Line 2 .* not valid UTF-8")
  expect_refused(draw(saved(encoded(text, "windows-1252")), TRUE), "Line 2 ")
  expect_refused(draw(saved(encoded(text, "UTF-16LE"))), "UTF-16 without a byte-order mark")
  expect_refused(draw(saved(encoded(paste0("\ufeff", text), "UTF-32LE"))), "UTF-32")
  expect_refused(draw(saved(charToRaw("PK\003\004"))), "zip archive")
  expect_refused(draw(tempfile()), "a file that exists")
  expect_refused(draw(tempdir()), "a file that exists")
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
  expect_silent(sample_lines(path, 1))
  withr::local_options(fairdraw.progress = 0)
  expect_match(capture_messages(sample_lines(path, 1))[1], "Sampling lines: 0 MB read")
})

test_that("ten million lines need under 100 MB", {
  skip_on_cran()
  skip_unless_linux()
  path <- saved(rep(charToRaw("a line of text\n"), 1e7))
  result <- in_new_r(c(length(sample_lines(path, 1000)), peak()), path = path, peak = peak_memory)
  expect_identical(result[1], 1000)
  expect_lt(result[2], 100)
})
