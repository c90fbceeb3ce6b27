ledger <- c(
  "vendor,invoice,amount", "Acme,A1,100.00", "Acme,A2,250.00", "Birch,A3,75.50", "Birch,A4,410.00",
  "Cedar,A5,19.99", "Cedar,A6,66.00"
)

# What a call raises, as "error totals" or "warning notes".
raised <- function(code) {
  found <- character()
  note <- function(condition, level) found <<- c(found, paste(level, condition$rule))
  tryCatch(
    withCallingHandlers(code, fairdraw_warning = function(w) {
      note(w, "warning")
      invokeRestart("muffleWarning")
    }),
    fairdraw_error = function(e) note(e, "error")
  )
  found
}

draw_one <- function(frame, ...) sample_frame(frame, 1, ..., rng = 1)

plan_one <- function(frame, ...) draw_plan(withr::local_tempfile(), frame, 1, ...)

as_read <- function(path) {
  utils::read.csv(path, blank.lines.skip = FALSE, encoding = "UTF-8", check.names = FALSE)
}

# The file raises `rule` at this `level`, its data frame warns of it, and `ignore` quiets both.
expect_rule <- function(lines, rule, level = "error", ..., call = draw_one, also = NULL) {
  path <- saved_lines(lines)
  sources <- list(path, as_read(path))
  found <- lapply(sources, function(source) raised(call(source, ..., ignore = also)))
  left <- unlist(lapply(sources, function(source) raised(call(source, ..., ignore = rule))))
  testthat::expect_identical(
    c(found, rule %in% sub(".* ", "", left)),
    list(paste(level, rule), paste("warning", rule), FALSE), info = toString(utils::head(lines, 12))
  )
}

expect_no_rule <- function(lines, ..., call = draw_one) {
  path <- saved_lines(lines)
  found <- c(raised(call(path, ...)), raised(call(as_read(path), ...)))
  testthat::expect_identical(found, character(), info = toString(utils::head(lines, 12)))
}

test_that("a total is known by its sum, wherever it is and whatever it is called", {
  expect_rule(c(ledger, "Total,,921.49"), "totals")
  expect_rule(c(ledger, ",,921.49"), "totals")
  expect_rule(c(ledger, "Kaikki,yhteens\u00e4,921.49"), "totals")
  expect_rule(c(ledger, "All,,921.50"), "totals")
  expect_rule(append(ledger, "All vendors,,921.49", 1), "totals")
  expect_rule(append(ledger, ",,485.50", 5), "totals")
  expect_rule(c(ledger[1:3], ",,350.00", ledger[4:5], ",,485.50"), "totals")
  expect_rule(c(ledger[1], "Acme,,350", ledger[2:3], "Birch,,485.5", ledger[4:5]), "totals")
  expect_rule(c(ledger, "Elm,A7,-21.49", ",,900"), "totals")
  expect_rule(c("county,batch,n", "A,B1,50", "A,B2,60", "A,B3,75", "A,Total,185"), "totals")
  expect_rule(c("id,x", "A1,\"$1,200.50\"", "A2,$99.25", "A3,$7.00", ",\"$1,306.75\""), "totals")
  expect_refused(draw_one(saved_lines("id;x", "A1;1.200", "A2;0,5", "A3;7", ";1.207,5")), "totals")
  path <- saved_lines(ledger, ",,921.49", "Prepared on 3 March,,")
  expect_warning(draw_one(path, skip = c(0, 1)), "Line 8 .* totals.*`skip = c\\(0, 2\\)`")
})

test_that("totals that look like any other row get a warning", {
  regions <- c("region,people", "North,1204", "South,2311", "East,1587")
  expect_rule(c(regions, "Yhteens\u00e4,5102"), "totals", "warning")
  expect_rule(c(regions, "Mainland,5102", "Skye,130", "Mull,31", "Isles,161"), "totals", "warning")
})

test_that("subtotals are found in random ledgers, and nothing is found without them", {
  withr::local_seed(1)
  labels <- list(c("Subtotal", NA), c(NA, NA), c("Osszesen", NA), c("Acme", "Razem"))
  for (i in 1:40) {
    sizes <- sample(c(1, 3:9), sample(3:8, 1))
    rows <- data.frame(
      vendor = rep(state.name[seq_along(sizes)], sizes), invoice = paste0("A", seq_len(sum(sizes))),
      amount = round(stats::rlnorm(sum(sizes), 4), 2), items = stats::rpois(sum(sizes), 3)
    )
    expect_silent(draw_one(rows))
    label <- labels[[i %% 4 + 1]]
    parts <- lapply(split(rows, rows$vendor), function(part) {
      total <- list(label[1], label[2], sum(part$amount), if (i %% 3 == 0) sum(part$items) else NA)
      if (i %% 5 == 0) rbind(total, part) else rbind(part, total)
    })
    expect_identical(raised(draw_one(do.call(rbind, parts))), "warning totals")
  }
})

test_that("a label alone or a chance sum alone is never refused", {
  expect_no_rule(c("vendor,invoice,note", "Acme,A1,x", "Total Office Supplies,A2,", "Birch,A3,"))
  expect_no_rule(append(ledger, "Total,A9,80.00", 3))
  expect_no_rule(c("box,n", "a,10", "b,20", "c,30"))
  expect_no_rule(c("dose,n", "1,4", "2,9", "3,5", "6,7"))
  expect_no_rule(c("id,n,note", paste0(1:30, ",", c(1, 2, 3), ",", c("x", "y", ""))))
  expect_rule(c("box,n", "a,11", "b,23", "c,35", "d,47", "e,52", "f,168"), "totals", "warning")
  expect_rule(c(ledger, "Total,,900"), "totals", "warning")
  expect_rule(c("name", "Ash", "Birch", "Cedar", "Total: 3"), "totals", "warning")
})

test_that("a large table's totals, header and empty rows are found too", {
  n <- 180000
  amounts <- (seq_len(n) * 7919) %% 1000 + 1
  rows <- c("id,vendor,amount", paste0("A", seq_len(n), ",Acme,", amounts))
  expect_no_rule(rows)
  expect_rule(c(rows, paste0(",,", digits(sum(amounts)))), "totals")
  half <- function(rows) paste0("Total,,", digits(sum(amounts[rows])))
  expect_rule(append(rows, half(1:90000), 90001), "totals")
  expect_rule(append(rows, rows[1], 90001), "repeated_header")
  expect_rule(append(rows, "NA,NA,NA", 90001), "empty_rows", "warning")
})

test_that("advice leaves out no record", {
  middle <- saved_lines(append(ledger, ",,835.50", 5))
  message <- tryCatch(draw_one(middle), error = conditionMessage)
  expect_match(message, "Line 6 .* Remove it")
  expect_no_match(message, "c\\(0, [1-9]")
  ragged <- tryCatch(draw_one(saved_lines(ledger, "Elm,A7,1,5")), error = conditionMessage)
  expect_no_match(ragged, "c\\(0, [1-9]")
})

test_that("more than a title is a second table", {
  summary <- c(",,,", "group,planned,enrolled,left", "A,20,15,5", "B,20,15,5")
  people <- function(n) c("id,name,,", paste0(seq_len(n), ",Person ", seq_len(n), ",,"))
  for (n in c(3, 30)) {
    path <- saved_lines(people(n), summary)
    expect_refused(draw_one(path), paste0("Line 1 .* second table.*`skip = ", n + 2, "`"))
    expect_silent(draw_one(path, skip = n + 2))
  }
  names <- saved_lines(paste0(state.name[1:9], ",,,"), summary)
  expect_identical(raised(draw_one(names)), "error title")
  titles <- list(
    c("Acme Ltd", "Claims paid", "March 2025", ""), c(paste("# note", 1:30), ""),
    c("Account:,1234", "From:,2025-01-01", "To:,2025-03-31", "")
  )
  for (title in titles) {
    expect_equal(attr(expect_silent(draw_one(saved_lines(title, ledger))), "reading")$records, 6)
  }
  expect_rule(
    c(people(9), summary), "second_table", call = function(frame, ...) {
      if (is.data.frame(frame)) draw_one(frame, ...) else draw_one(frame, skip = 0, ...)
    }, also = "empty_rows"
  )
  expect_silent(draw_one(saved_lines(ledger[1:3], "", ledger[4:5], "", ledger[6:7])))
})

test_that("headers and notes among the records are found", {
  expect_rule(c(ledger, ledger), "repeated_header")
  expect_rule(append(ledger, ",,EUR", 1), "second_header")
  expect_rule(c(ledger, "Source: the ledger,,"), "notes")
  expect_rule(c(ledger, "Prepared on 3 March,,"), "notes", "warning")
  expect_rule(c("id,name", "1,Ash", "2,Elm", "South,", "3,Fir", "4,Oak"), "notes", "warning")
  expect_no_rule(c("name,town", "Ash,Oslo", "Birch,Rome", "Cedar Smith,"))
  expect_no_rule(c("treatment,outcome", "drug,better", "placebo,same", "drug,same"))
})

test_that("quotes that swallow lines are found, and addresses are left alone", {
  expect_rule(c("name,town", "Ash,Oslo", "Birch,\"", "Cedar,\"", "Elm,Rome"), "quotes")
  expect_rule(c("name,part", "Ash,\"big pipe", "Elm,nut", "Fir,6\""), "quotes", "warning")
  expect_no_rule(c("name,address", "Ash,\"1 High St\nLeeds, UK\"", "Elm,\"2 Low St\nYork\""))
})

test_that("empty rows are pointed out, unless the table is only measurements", {
  expect_rule(c("name,team", "Ash,Red", "NA,NA", "Elm,Blue"), "empty_rows", "warning")
  expect_rule(c("name,team,n", ",,-", "Ash,Red,4", "Elm,Blue,9"), "empty_rows", "warning")
  expect_no_rule(c("x,y", "1.5,2", "NA,NA", "4,7"))
})

test_that("a row entered twice is pointed out in a plan or a manifest", {
  people <- c("id,name", paste0(1:40, ",Person ", 1:40))
  expect_rule(c(people, "7, person 7"), "repeated_rows", "warning", call = function(frame, ...) {
    if (is.data.frame(frame)) frame$name <- trimws(frame$name)
    plan_one(frame, ...)
  })
  expect_rule(c(people, people[-1]), "repeated_rows", "warning", call = plan_one)
  expect_rule(c("ticket", 507, 112, 930, 112), "repeated_rows", "warning", call = plan_one)
  expect_no_rule(c(people, people[8]))
  expect_warning(plan_one(data.frame(name = c("Ash", "Elm", "Elm"))), "rows 2 and 3: \"Elm\"")
  # Flowers 102 and 143 have the same measurements.
  expect_silent(plan_one(iris))
  batches <- function(frame, ...) sample_manifest(frame, 1, "n", "seed", ...)
  boxes <- c("county,batch,n", "A,1,50", "A,2,60", "B,1,50", "B,2,60")
  expect_no_rule(boxes, call = batches)
  expect_rule(c(boxes, "A,2,60"), "repeated_rows", "warning", call = batches)
})

test_that("groups that look alike or are blank are pointed out", {
  rules <- function(values, role = "strata") {
    frame <- data.frame(id = seq_along(values), g = values)
    path <- saved_lines("id,g", paste0(frame$id, ",\"", values, "\""))
    draw <- function(x) raised(do.call(draw_one, stats::setNames(list(x, "g"), c("frame", role))))
    expect_identical(draw(path), draw(frame))
    draw(frame)
  }
  alike <- list(
    c("North", "north"), c("New York", "New  York"), c("a\u00a0b", "a b"), c("1", "01"),
    c("1", "1.0"), c("B7", "B007"), c("\u00c9vry", "e\u0301vry"), c("a", "a\u200b")
  )
  for (values in alike) {
    expect_identical(rules(values), "warning lookalikes", label = toString(values))
  }
  unlike <- list(c("1.5", "1.05"), c("10", "100", "1"), c("1 12", "11 2"), c("EU", "NA", "AS"))
  for (values in unlike) {
    expect_identical(rules(values), character(), label = toString(values))
  }
  expect_identical(rules(c("North", "", "South", "")), "warning blank_groups")
  expect_identical(rules(c("Oak", "NA", "Elm"), "cluster"), "warning blank_groups")
  expect_warning(draw_one(data.frame(id = 1:3, g = c(1L, NA, NA)), strata = "g"), "rows 2, 3")
})

test_that("ids that a spreadsheet has damaged are pointed out", {
  ids <- function(id) c("name,id", paste0(c("Ash,", "Elm,", "Fir,"), c("A1", id, "#12")))
  for (id in c("1.23457E+11", "#REF!", " A2")) {
    expect_rule(ids(id), "damaged_ids", "warning", id = "id")
  }
  expect_no_rule(ids("1E12"), id = "id")
})

test_that("SPSS's codes for missing values are missing", {
  skip_if_not_installed("haven")
  coded <- function(...) data.frame(id = 1:3, a = haven::labelled_spss(c(5, 6, 9999), ...))
  expect_refused(draw_one(coded(na_values = 9999), proportional_to = "a"), "missing in row 3")
  expect_refused(draw_one(coded(na_range = c(99, Inf)), proportional_to = "a"), "missing in row 3")
  expect_warning(draw_one(coded(na_values = 9999), strata = "a"), "missing in row 3")
  expect_silent(draw_one(coded(na_values = 8888), proportional_to = "a"))
})

test_that("any kind of column can be inspected", {
  frame <- data.frame(
    day = as.Date("2025-01-01") + 1:3, raw = as.raw(1:3), z = 1i * 1:3, yes = c(TRUE, NA, FALSE),
    f = factor(c("a", NA, "b")), bytes = c("caf\xe9", "b", "c"), x = c(Inf, NaN, 1e308)
  )
  frame$list <- list(1, "a", NULL)
  frame$matrix <- diag(3)
  frame$inner <- data.frame(a = 1:3, b = 1:3, c = 1:3)
  frame$n <- 1:3
  expect_silent(draw_one(frame))
  expect_silent(sample_manifest(frame, 1, "n", "seed"))
  expect_silent(sample_frame(frame[0, ], 0))
})

test_that("rules are turned off by name, and a plan remembers only the outcome", {
  path <- saved_lines(ledger, "Total,,921.49")
  expect_refused(draw_one(path), "`ignore = \"totals\"`")
  expect_equal(attr(expect_silent(draw_one(path, ignore = "all")), "reading")$records, 7)
  expect_refused(draw_one(path, ignore = "total"), "not \"total\". They are .*\"totals\"")
  expect_refused(draw_one(iris, ignore = TRUE), "`ignore` must be")
  folder <- withr::local_tempfile()
  draw_plan(folder, path, 1, ignore = "totals")
  expect_silent(draw_run(folder, "07418552931086739442"))
  expect_true(draw_verify(folder)$ok)
})

coded <- c("id,name,ward", sprintf("A-%03d,%s,%s", 1:12, month.name, c("North", "South")))

test_that("what ends a list of applicants is no applicant", {
  for (line in c("Total applicants,12,", "Total applicants,,")) {
    expect_match(raised(draw_one(saved_lines(coded, line))), "^warning (totals|notes)$")
  }
  expect_rule(c(ledger, "Total claims,,1400"), "totals", "warning")
  footers <- c("12 applications,,", "Printed 01/03/2026,,", "Count,12,", "Number of applicants,,12")
  for (line in footers) {
    expect_rule(c(coded, line), "notes", "warning")
  }
  expect_rule(c("id", sprintf("A-%03d", 1:12), "Printed on 1 March"), "notes", "warning")
  expect_no_rule(c(ledger, "Total Ltd,A7,80.00"))
  expect_no_rule(c(coded, "B7,Ann,"))
  expect_rule(c(coded, "B7,,"), "empty_rows", "warning")
  expect_no_rule(c("id,age", paste0("A", 1:5, ",", 6:10), "A6,5"))
})

test_that("a heading among records is found, and no advice drops those above it", {
  expect_rule(append(coded, "Late applications,,", 9), "notes", "warning")
  early <- saved_lines(append(coded, "Late applications,,", 7))
  said <- tryCatch(draw_one(early), fairdraw_error = conditionMessage)
  expect_match(said, "Line 8 .* Remove it")
  expect_no_match(said, "skip =|header = [2-9]")
})

test_that("blocks side by side are pointed out", {
  blocks <- paste0(1:6, ",", month.name[1:6], ",,", 7:12, ",", month.name[7:12])
  expect_rule(c("id,name,,id,name", blocks), "second_table", "warning")
  expect_no_rule(c("id,name,,id,partner", blocks))
})

test_that("an accented column is found in a C locale", {
  skip_on_os("windows")
  path <- saved_lines("id,r\u00e9gion", "A1,no", "A2,yes")
  rows <- in_new_r(path = path, env = c(LC_ALL = "C"), {
    name <- rawToChar(as.raw(c(0x72, 0xc3, 0xa9, 0x67, 0x69, 0x6f, 0x6e)))
    won <- sample_lottery(read.csv(path, check.names = FALSE), setNames(1, name), "id", rng = 1)
    list(sample_frame(path, 1, strata = name, rng = 1)$.row, won$.row[!is.na(won$.place)])
  })
  expect_identical(rows, list(1:2, 2L))
})

test_that("the unused lines of a form are no entrants", {
  names <- paste(c("Ann", "Bo", "Cy", "Di", "Ed", "Flo"), "Example")
  form <- function(header, used, unused, ids = 1:12) {
    c(header, paste0(ids, ",", c(used, rep(unused, length(ids) - length(used)))))
  }
  expect_rule(form("no,name", names, ""), "empty_rows")
  expect_rule(form("no,name", names, "", sprintf("A-%03d", 1:12)), "empty_rows")
  expect_rule(form("no,name,entries", paste0(names, ",", 1:2), ",1"), "empty_rows")
  expect_rule(form("no,name,fee", paste0(names, ",", 5:10), ",0"), "empty_rows")
  expect_rule(form("Nr,Wer,Ort", paste0(names, ",Ulm"), ","), "empty_rows", "warning")
  expect_rule(form("no,name", replace(names, 3, ""), "", 1:6), "empty_rows", "warning")
  for (unused in c("0", "________")) expect_rule(form("no,name", names, unused), "empty_rows")
  expect_rule(form("no,name", names[c(1, 1, 1, 2, 2, 3)], ""), "empty_rows")
  expect_rule(form("no,name", names, "", c(1:11, 13)), "empty_rows")
  expect_rule(form("no,name,twin", paste0(names, ",", c("no", "", "yes")), ",no"), "empty_rows")
  expect_rule(form("no,name,entries", paste0(names, ",", 1:2), ",1", 1:8), "empty_rows")
  expect_rule(form("page,no,name", names, "", paste0(rep(1:3, each = 4), ",", 1:12)), "empty_rows")
  for (ids in list(12:1, 1:12 * 10, sprintf("%03d/25", 1:12), (1:12 * 37) %% 101)) {
    expect_rule(form("no,name", names, "", ids), "empty_rows", "warning")
  }
  for (header in c("no,phone", "no,email")) {
    expect_rule(form(header, paste0("0770090012", 1:6), ""), "empty_rows", "warning")
  }
  long <- saved_lines(form("no,name", paste0("P", 1:2e5, "x"), "", 1:3e5))
  said <- tryCatch(draw_one(long), fairdraw_error = conditionMessage)
  expect_match(said, "many more above. Remove all")

  expect_rule(form("no,name,fee", paste0(names, ",", c(10, 25)), ",25"), "empty_rows", "warning")
  phones <- paste0(names, ",", c("07700900121", ""))
  expect_rule(form("no,Person,phone", phones, ","), "empty_rows", "warning")

  expect_no_rule(form("no,children", c(2, 1, "3+", 2, 4, 1), "0", 1:8))
  expect_no_rule(form("session,participants", 11:16, "", 1:8))
  expect_no_rule(form("name,email", paste0(1:6, "@x.org"), "", paste("Household", 1:9)))
  expect_no_rule(form("no,comment", names, ""))
  expect_no_rule(form("no,score", 11:16 * 7, ""))
  expect_no_rule(form("no,site", rep(c("York", "Hull"), 3), ""))
  emails <- c("a@x.org", "b@x.org", rep("", 4))
  expect_no_rule(c("no,name,email", paste(1:6, names, emails, sep = ",")))

  listed <- data.frame(no = 1:12, name = c(names, rep(NA, 6)))
  found <- tryCatch(sample_lottery(listed, 2, "no"), warning = identity)
  expect_identical(found$rows, 7:12)
  table <- store_table(local_engine("SQLite"), cbind(listed, entries = 1L))
  expect_told(sample_frame(table, 8, id = "no", rng = "form"), "seem to hold nobody")
  expect_silent(sample_frame(dplyr::filter(table, !is.na(name)), 4, id = "no", rng = "form"))
})

test_that("a row of dashes under a manifest's header is no batch", {
  batches <- c("Adams,1,B1,40", "Adams,1,B2,55", "Adams,2,B3,12", "Adams,2,B4,31")
  draw <- function(frame, ...) sample_manifest(frame, 2, "ballots", "1", ...)
  for (dashes in c("-,-,-,-", "---,---,---,---", "\u2014,\u2014,\u2014,\u2014", ",,-,-")) {
    path <- saved_lines("county,scanner,batch,ballots", dashes, batches)
    expect_identical(raised(draw(path)), "error second_header")
    expect_refused(draw(path), "Remove it")
  }
  units <- saved_lines("county,scanner,batch,ballots", "name,number,id,-", batches)
  expect_identical(raised(draw(units)), "error second_header")
})
