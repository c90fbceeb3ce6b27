claims <- data.frame(
  id = sprintf("%03d", 1:12),
  name = c("Zo\u00eb", "Doe, J", "say \"hi\"", "12 Main St\nSuite 4", "", "a;b|c", letters[1:6]),
  region = rep(c("North", "South", "South"), 4),
  office = rep(c("n1", "s1", "s2", "n2", "s1", "s3"), 2),
  amount = c("1250.5", "80.25", "12000", "7.5", "310", "45.1", 1:6)
)

as_lines <- function(frame, sep = ",") {
  quote <- function(x) {
    ifelse(grepl(paste0("[\"\n", sep, "]"), x), paste0("\"", gsub("\"", "\"\"", x), "\""), x)
  }
  c(paste(names(frame), collapse = sep), do.call(paste, c(lapply(frame, quote), sep = sep)))
}

without_reading <- function(drawn) structure(drawn, reading = NULL)

test_that("a file gives the rows of the same data frame, under every design", {
  designs <- list(
    list(size = 5), list(size = 20, replace = TRUE),
    list(size = c(South = 3, North = 1), strata = "region"),
    list(size = 2, cluster = "office"), list(size = 4, proportional_to = "amount"),
    list(
      size = 3, strata = "region", cluster = "office", proportional_to = "amount",
      allocation = "prop"
    )
  )
  path <- saved_lines(as_lines(claims))
  for (design in designs) {
    draw <- function(frame) do.call(sample_frame, c(list(frame), design, rng = 1))
    expect_identical(without_reading(draw(path)), draw(claims))
    expect_identical(draw(path)$.row, draw(transform(claims, amount = as.double(amount)))$.row)
  }
})

test_that("a file as people save it gives the same sample as a clean one", {
  draw <- function(file, ...) {
    drawn <- sample_frame(file, 2, strata = "region", proportional_to = "amount", ..., rng = 1)
    drawn[c("id", ".row", ".prob")]
  }
  clean <- as_lines(claims)
  german <- as_lines(transform(claims, amount = c("1.250,5", chartr(".", ",", amount[-1]))), ";")
  variants <- list(
    as_lines(claims, "\t"), as_lines(claims, "|"), german, c("sep=;", german),
    c("Claims, March", "Paid, in full", german), c("Claims paid,,,,", ",,,,", clean),
    c("Date:,2024-01-01,,,", "# from the ledger", clean),
    c("", clean[1:4], "", " ", clean[-1:-4], ",,,,", "\x1a"),
    paste0(clean, ",,"), c(clean[1], paste0(clean[-1], ","))
  )
  for (lines in variants) {
    expect_identical(draw(saved_lines(lines)), draw(claims))
  }
  for (ending in c("\r\n", "\r")) {
    text <- paste0("\ufeff", paste(german, collapse = ending))
    for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE")) {
      expect_identical(draw(saved(encoded(text, encoding))), draw(claims))
    }
  }
  bytes <- encoded(paste(clean, collapse = "\n"), "windows-1252")
  for (open in list(file, gzfile, bzfile, xzfile)) {
    path <- saved(bytes, open)
    expect_identical(draw(path, encoding = "CP1252"), draw(claims))
    expect_identical(draw(open(path, encoding = "CP1252")), draw(claims))
  }
  before <- list.files(tempdir())
  expect_identical(draw(withr::local_connection(textConnection(clean))), draw(claims))
  expect_identical(
    draw(withr::local_connection(rawConnection(bytes)), encoding = "latin1"), draw(claims)
  )
  expect_identical(list.files(tempdir()), before)
})

test_that("a single column stays whole", {
  for (values in list(c("007", "008"), c("Doe, J", "Roe, K", "Ann"), c("1,5", "2,25", "3"))) {
    drawn <- sample_frame(saved_lines("Full name", values), rng = 1)
    expect_identical(drawn[[1]], sample_items(values, rng = 1))
  }
})

test_that("what is ambiguous is refused with its line, and the argument named settles it", {
  rows <- paste0(1:6, ",", letters[1:6], ",", c(5, 7.5, 3, 9, 1, 2))
  table <- c("id,name,amount", rows)
  case <- function(pattern, lines, records, ...) list(pattern, lines, records, list(...))
  cases <- list(
    case("Line 8 .* totals.*`skip = c\\(0, 1\\)`", c(table, "Total,,27.5"), 6, skip = c(0, 1)),
    case("Line 8 .* totals.*`skip = c\\(0, 0\\)`", c(table, ",,27.5"), 7, skip = c(0, 0)),
    case("Line 10 .* totals", c("My claims", "", table, "Summe,,0"), 6, skip = c(NA, 1)),
    case("Line 4 .* totals", append(table, "North Total,,12.5", 3), 7, skip = c(0, 0)),
    case("Line 9 .* footnote", c(table, "", "Source: the ledger"), 6, skip = c(0, 1)),
    case("Line 8 .* header again", c(table, table), 13, skip = c(0, 0)),
    case("Line 2 .* header row.*`header = 2`", append(table, ",,EUR", 1), 6, header = 2),
    case("Line 2 .* header row.*`skip = 1`", c("Key,Who,Sum", table), 6, skip = 1),
    case("Line 2 .* header row", c("a,b", "---,---", "x,y"), 1, header = 2),
    case("Line 1 .* like a record.*`header = FALSE`", rows, 6, header = FALSE),
    case("Line 1 .* title.*`sep = \"\"`", c("tags", "a|b", "c|d"), 2, sep = ""),
    case("Line 1 .* title.*`skip = 2`", c("My list", "", "name", "Ann", "Bob"), 2, skip = 2),
    case("Line 1 .* equally well.*`sep`", c("a;b,c", "d;e,f"), 1, sep = ";"),
    case(
      "Line 4 .* 4 fields, but the table has 3.*`sep`", append(table, "9,Doe, J,", 3), 7, sep = ""
    ),
    case("Line 3 .* unclosed quote", c("id,name", "1,x", "2,\"y", "3,z"), 3, sep = ""),
    case("Line 2 .* unclosed quote", c("id,name", "2,\"y", "3,\"z\""), 2, sep = "")
  )
  rng <- rng_new(1)
  for (case in cases) {
    path <- saved_lines(case[[2]])
    expect_refused(sample_frame(path, 1, rng = rng), case[[1]])
    expect_equal(nrow(do.call(sample_frame, c(path, case[[4]]))), case[[3]], label = case[[1]])
  }
  expect_refused(
    sample_frame(saved(encoded("a\n\u00e9", "latin1")), 1, encoding = "UTF-8", rng = rng),
    "Line 2 of `frame` .*`encoding"
  )
  expect_refused(sample_frame(saved(raw()), 1, rng = rng), "empty")
  expect_refused(sample_frame(saved_lines(table), 1, quote = "", rng = rng), "`quote` cannot")
  expect_refused(sample_frame(saved_lines(table), 1, sep = "ab", rng = rng), "`sep` must")
  expect_refused(sample_frame(saved_lines(table), 1, skip = -1, rng = rng), "`skip` must")
  expect_identical(rng_position(rng), 0)
  twice <- saved_lines(table, "Subtotal,,27.5", "Total,,27.5")
  expect_warning(
    sample_frame(twice, 1, skip = c(0, 1)), "Line 8 of `frame`", class = "fairdraw_warning"
  )
})

test_that("a measure's decimal mark is never guessed", {
  prob <- function(amounts, ..., sep = ";") {
    path <- saved_lines(paste("id", "x", sep = sep), paste(seq_along(amounts), amounts, sep = sep))
    drawn <- sample_frame(path, 1e4, TRUE, proportional_to = "x", ..., rng = 1)
    drawn$.prob[match(1, drawn$.row)] / 1e4
  }
  expect_refused(prob(c("2", "1,234")), "line 3 .* \"1,234\".*`dec")
  expect_refused(prob(c("2", "1.234")), "line 3 .* \"1.234\".*`dec")
  expect_equal(prob(c("2", "1,234"), dec = ","), 2 / 3.234)
  expect_equal(prob(c("2", "1,234"), dec = "."), 2 / 1236)
  expect_equal(prob(c("2.5", "1,234")), 2.5 / 1236.5)
  expect_equal(prob(c("2", "1.234"), sep = ","), 2 / 3.234)
  expect_refused(prob(c("2.5", "1,5")), "line 3 .* another decimal mark")
  expect_refused(prob(c("2", "5 kg")), "line 3 .* not a number")
  expect_refused(prob(c("2", "", "NA", "-1")), "missing in rows 2, 3, and negative in row 4")
})

test_that("the result says what was read", {
  path <- saved_lines("Claims paid", "", "id; x ;", "1;2,5;", "", "2;1;", ";;", "Total;3,5;")
  drawn <- sample_frame(path, 1, proportional_to = "x", skip = c(NA, 1))
  expect_named(drawn, c("id", "x", frame_columns))
  expect_identical(attr(drawn, "reading"), list(
    records = 2L, skip = c(2, 1), title = "Claims paid", blank_rows = 2, blank_lines = c(5, 7),
    header = 1, sep = ";", dec = ",", encoding = "UTF-8"
  ))
})

test_that("a saved sample is a first stage", {
  first <- sample_frame(iris, 7, strata = "Species", rng = 1)
  path <- withr::local_tempfile()
  write.csv2(first, path, row.names = FALSE)
  expect_equal(sample_frame(path, 3, rng = 2)$.prob, rep(7 / 50 * 3 / 21, 3))
})

test_that("a file that changes between the passes is noticed, and the generator goes back", {
  path <- saved_lines("id,g", "1,a", "2,a ")
  rng <- rng_new(1)
  # The warning about look-alike strata comes between the two passes.
  change <- function(w) {
    writeLines(c("id,g", "1,a", "3,a "), path)
    invokeRestart("muffleWarning")
  }
  draw <- function() sample_frame(path, 1, strata = "g", rng = rng)
  expect_refused(withCallingHandlers(draw(), warning = change), "changed while")
  expect_identical(rng_position(rng), 0)
})

test_that("a record past the limit is refused", {
  long <- function(start, size) {
    saved(c(encoded(start), rep(charToRaw("x"), size)), frame = parent.frame())
  }
  expect_equal(nchar(sample_frame(long("a,b\n1,", 2^24 - 10), 1)$b), 2^24 - 10)
  expect_refused(sample_frame(long("a,b\n1,2\n3,\"", 2^24 + 10), 1), "Line 3 .* 16 MiB")
})

test_that("R's own data sets read back whole", {
  path <- withr::local_tempfile()
  for (frame in list(airquality, esoph, iris, longley, mtcars, sleep, swiss, women)) {
    for (write in list(write.csv, write.csv2)) {
      write(frame, path)
      expect_identical(sample_frame(path, rng = 1)$V1, sample_items(row.names(frame), rng = 1))
    }
  }
})

test_that("memory does not follow the file", {
  skip_on_cran()
  skip_unless_linux()
  path <- saved(
    c(encoded("id,note\n"), rep(encoded("a1,\"some words, and then some more\"\n"), 4e6))
  )
  result <- in_new_r(c(nrow(sample_frame(path, 1000)), peak()), path = path, peak = peak_memory)
  expect_identical(result[1], 1000)
  expect_lt(result[2], 100)
})

test_that("a bare list does not lose its first entry in silence", {
  lists <- list(
    c("Alice", "Bob", "Cy"), c("Madonna", "Bob Jones", "Cy Young"),
    c("ann@x.org", "bo99@y.com", "cy@x.org"), c("Ann,Leeds", "Bob,York", "Cy,Hull"),
    c("\u674e\u660e", "\u738b\u82b3", "\u5f20\u4f1f"), c("SMITH J", "DOE A", "LEE B"),
    c("Rowan@x.org", "bo@x.org", "cy@x.org"), c("ann@x.org", "bo1@x.org", "bo2@x.org"),
    c("ann lee", "Bob Jones", "Cy Young"), c("@ann", "@bo1", "@bo2"), c("12a", "13", "14"),
    c("ANN,ann@x.org", "Bob,bo@x.org", "Cy,cy@x.org"),
    c("Ann,F,Student", "Bob,M,Staff", "Cy,M,Student"), c("Dat", "Linh", "Minh")
  )
  for (entries in lists) {
    path <- saved_lines(entries)
    expect_warning(sample_frame(path, 1, rng = 1), "Line 1 .* cannot be drawn.*`header = FALSE`")
    expect_silent(drawn <- sample_frame(path, 3, header = FALSE, rng = 1))
    expect_setequal(drawn$.row, 1:3)
    expect_silent(sample_frame(path, 1, header = TRUE, rng = 1))
  }
  expect_warning(draw_plan(withr::local_tempfile(), path, 1), "cannot be drawn")
  for (header in c("Name", "Full Name", "E-mail", "Entrants", "winner", "WINNER", "X", "dat")) {
    expect_silent(sample_frame(saved_lines(header, lists[[1]]), 1, rng = 1))
  }
  expect_silent(sample_frame(saved_lines("Adresse", lists[[3]]), 1, rng = 1))
  read <- utils::read.csv(saved_lines(lists[[3]]), check.names = FALSE)
  expect_told(sample_frame(read, 1, rng = 1), "\"ann@x.org\", which looks like a record")
})

test_that("a file with too many fields is refused, and not read as one column", {
  wide <- paste(rep("1", 2^17 + 1), collapse = ";")
  for (lines in list(c(gsub("1", "a", wide), wide, wide), c("Title", "", wide, wide))) {
    expect_refused(sample_frame(saved_lines(lines), 1), "131,072 fields")
  }
})

test_that("a space before a quote is passed over only where the file is written so", {
  path <- saved_lines("id, name, town", "1, \"Example, Ash\", Oslo", "2, \"Sample, B\", Rome")
  expect_setequal(sample_frame(path, 2)$name, c("Example, Ash", "Sample, B"))
  folder <- withr::local_tempfile()
  draw_plan(folder, path, 2, publish = c("id", "name", "town"))
  expect_setequal(draw_run(folder, "07418552931086739442")$name, c("Example, Ash", "Sample, B"))
  path <- saved_lines("id,name", "1, \"Big\" Jim", "2,Ash")
  expect_setequal(sample_frame(path, 2)$name, c(" \"Big\" Jim", "Ash"))
})

test_that("a column is named in any case, if only one fits", {
  path <- saved_lines("ID,AMOUNT,Kind,KIND", "A1,5,a,x", "A2,15,a,y")
  drawn <- sample_frame(path, 40, TRUE, proportional_to = "amount", rng = 1)
  expect_setequal(drawn$.prob, c(10, 30))
  expect_equal(nrow(sample_frame(path, 1, strata = "KIND")), 2)
  expect_refused(sample_frame(path, 1, strata = "kind"), "could be \"Kind\" or \"KIND\"")
})
