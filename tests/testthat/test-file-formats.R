towns <- list(
  `windows-1252` = c("Qu\u00e9bec", "K\u00f6ln", "M\u00e1laga"),
  `windows-1250` = c("\u0141\u00f3d\u017a", "Gda\u0144sk", "Bia\u0142ystok", "Cz\u0119stochowa"),
  `windows-1251` = c("\u041c\u043e\u0441\u043a\u0432\u0430", "\u0421\u043e\u0444\u0438\u044f"),
  Shift_JIS = c("\u6771\u4eac\u90fd", "\u3055\u3044\u305f\u307e\u5e02", "\u3064\u304f\u3070\u5e02")
)

town_bytes <- function(encoding, names = towns[[encoding]]) {
  rows <- c("id,town", paste0(seq_along(names), ",", names))
  encoded(paste0(rows, "\r\n", collapse = ""), encoding)
}

test_that("a legacy encoding is detected and named", {
  for (encoding in names(towns)) {
    path <- saved(town_bytes(encoding))
    size <- length(towns[[encoding]])
    expect_warning(
      drawn <- sample_frame(path, size, rng = "towns"), paste0("`frame` .* read as ", encoding),
      class = "fairdraw_warning"
    )
    expect_setequal(drawn$town, towns[[encoding]])
    expect_identical(attr(drawn, "reading")$encoding, encoding)
    named <- expect_silent(sample_frame(path, size, encoding = encoding, rng = "towns"))
    expect_identical(drawn, named)
  }
})

test_that("a file whose only signs are for money is Western, but Polish is not", {
  read <- function(encoding, ...) {
    expect_warning(drawn <- sample_lines(saved(encoded(paste0(...), encoding)), 1), encoding)
    drawn
  }
  for (text in c("\u00a35.00", "5,00\u00a0\u20ac", "\u00a5500", "O\u2019Neill \u2013 \u00a3 5")) {
    expect_identical(read("windows-1252", text), text)
  }
  expect_identical(read("windows-1250", "\u0141ukasz"), "\u0141ukasz")
})

test_that("a guess leaves the draw alone, wherever the first accent is", {
  lines <- c(sprintf("name %06d", 1:3e4), "Andr\u00e9e")
  path <- saved(encoded(paste(lines, collapse = "\n"), "windows-1252"))
  rng <- rng_new("late")
  expect_warning(drawn <- sample_lines(path, Inf, rng = rng), "windows-1252, which gives \"Andr")
  expect_identical(drawn, sample_lines(saved_lines(lines), Inf, rng = "late"))
  bytes <- town_bytes("windows-1252")
  sources <- list(
    saved(bytes, gzfile), saved(bytes, xzfile), file(saved(bytes)),
    withr::local_connection(rawConnection(bytes))
  )
  for (source in sources) {
    expect_warning(drawn <- sample_frame(source, 3), "windows-1252")
    expect_setequal(drawn$town, towns[[1]])
  }
  once <- withr::local_connection(rawConnection(bytes))
  expect_refused(sample_lines(once, 1), "Line 2 .* not valid UTF-8")
})

test_that("a file that is partly UTF-8 is not guessed at", {
  legacy <- town_bytes("windows-1252")
  draw <- function(...) sample_frame(saved(c(...)), 1)
  expect_refused(draw(legacy, encoded("4,Troms\u00f8\n")), "Line 2 .* not valid UTF-8")
  expect_refused(draw(encoded("\ufeff"), legacy), "Line 2 .* not valid UTF-8")
  expect_refused(draw(head(town_bytes("UTF-8", towns$Shift_JIS), -3)), "Line 4 .* not valid UTF-8")
})

test_that("characters that straddle the pieces of a file are read whole", {
  for (shift in 0:3) {
    lines <- c(strrep("a", 2^17 - 3 + shift), rep("\u20ac\U0001f3b2", 3e4), strrep("b", 2^17))
    expect_identical(sort(sample_lines(saved_lines(lines), Inf)), sort(lines))
  }
  cut <- c(rep(charToRaw("a"), 2^17 - 1), as.raw(0xe2), rep(charToRaw("a"), 2^17))
  expect_refused(sample_lines(saved(cut), 1, encoding = "UTF-8"), "not valid UTF-8")
})

test_that("a plan stores the encoding that was found, and nothing is guessed again", {
  folder <- withr::local_tempfile()
  bytes <- town_bytes("windows-1250")
  expect_warning(draw_plan(folder, saved(bytes), 4), "windows-1250")
  expect_identical(file_bytes(file.path(folder, "frame.csv")), bytes)
  plan <- readLines(file.path(folder, "plan.json"))
  expect_match(plan, "\"encoding\": \"windows-1250\"", all = FALSE)
  drawn <- expect_silent(draw_run(folder, "07418552931086739442"))
  expect_setequal(drawn$town, towns$`windows-1250`)
  expect_true(expect_silent(draw_verify(folder))$ok)
})

test_that("ASCII means ASCII, unless a byte-order mark says otherwise", {
  draw <- function(bytes, name = "ASCII") sample_lines(saved(bytes), 1, TRUE, name)
  expect_identical(draw(encoded("name\ntea")), c("name", "tea"))
  expect_refused(draw(encoded("name\ncaf\u00e9")), "Line 2 .* not valid ASCII")
  expect_refused(draw(encoded("name\ncaf\u00e9", "latin1"), "us-ascii"), "not valid ASCII")
  expect_identical(draw(encoded("\ufeffname\ncaf\u00e9")), c("name", "caf\u00e9"))
})

test_that("other formats are named, with what reads them", {
  path <- withr::local_tempfile()
  expect_named_as <- function(pattern) expect_refused(sample_frame(path, 1), pattern)
  for (compress in list(FALSE, "gzip", "bzip2", "xz")) {
    saveRDS(iris, path, compress = compress)
    expect_named_as("readRDS\\(\\), and pass the data frame")
  }
  save(path, file = path)
  expect_named_as("load\\(\\)")
  starts <- list(read_parquet = "PAR1\25\4", dbReadTable = "SQLite format 3", PDF = "%PDF-1.7")
  for (reader in names(starts)) {
    writeBin(c(encoded(starts[[reader]]), raw(9)), path)
    expect_named_as(reader)
  }
  expect_identical(sample_lines(saved_lines("PAR1"), 1), "PAR1")
  skip_if_not_installed("haven")
  table <- data.frame(id = 1:3)
  haven::write_sav(table, path)
  expect_named_as("read_sav")
  for (version in c(10, 14)) {
    haven::write_dta(table, path, version)
    expect_named_as("read_dta")
  }
  haven::write_xpt(table, path, name = "t")
  expect_named_as("read_xpt")
})

test_that("money gives the draw of its numbers, from a file or a data frame", {
  draw <- function(frame) {
    c(sample_frame(frame, 2, proportional_to = "amount", rng = "money")[c(".row", ".prob")])
  }
  ledger <- function(...) {
    saved_lines("id;amount", paste0("A", seq_along(c(...)), ";", c(...)), frame = parent.frame())
  }
  expected <- draw(data.frame(amount = c(1200.5, 0, 975, 830.25)))
  dollars <- c(" $1,200.50 ", " $-   ", "$975.00", "830.25")
  expect_identical(draw(ledger(dollars)), expected)
  expect_identical(draw(data.frame(amount = dollars)), expected)
  expect_identical(draw(ledger("1.200,50 \u20ac", "-", "975 \u20ac", "830,25 \u20ac")), expected)
  expect_refused(draw(ledger("$5.00", "($7.00)", "$9.50")), "negative in row 2")
  expect_refused(draw(ledger("$5.00", "\u00a37.00", "$9.50")), "ine 3.*another currency")
})

test_that("a count of 1,200 is not a fraction, in a manifest or its plan", {
  seed <- "07418552931086739442"
  items <- function(manifest) sample_manifest(manifest, 5, "n", seed)$.item
  expected <- items(data.frame(batch = c("B1", "B2"), n = c(1200, 60)))
  manifests <- list(
    data.frame(batch = c("B1", "B2"), n = c("1,200", "60")),
    saved_lines("batch,n", "B1,\"1,200\"", "B2,60"), saved_lines("batch;n", "B1;1.200", "B2;60")
  )
  for (manifest in manifests) {
    expect_identical(items(manifest), expected)
    folder <- withr::local_tempfile()
    draw_plan(folder, manifest, 5, count = "n")
    expect_identical(draw_run(folder, seed)$.item, expected)
  }
})
