# The page as a reader meets it. test-report-agreement.R compares its verdicts with R's.

skip_without_browser()

test_that("the pages of every design check themselves on opening", {
  folders <- vapply(
    all_designs(), folder_for, "", seed = "<b>Zo\u00eb</b> &", title = awkward[15],
    seed_source = awkward[16], env = environment()
  )
  pages <- c(report_of(folders), file.path(folders[c(4, 13, 23)], "plan.html"))
  seen <- do.call(in_browser, lapply(pages, visit))
  expect_identical(seen$state, rep(c("consistent", "planned"), c(length(folders), 3)))
  expect_match(seen$shown, awkward[15], fixed = TRUE)
  expect_match(seen$shown[1], "<b>ZoU+00EB</b> & (12 characters)", fixed = TRUE)
  expect_match(seen$shown, "does not fix the form of the seed")
  drawn <- sample_frame(ledger, 5, rng = rng_new("<b>Zo\u00eb</b> &", "sha256"))
  expect_identical(as.integer(sub("\\|.*", "", seen$rows[[1]])), drawn$.row)
})

test_that("stored folders verify, with the cautions that are due", {
  stored <- dirname(list.files(test_path("fixtures"), "^plan.json$", TRUE, TRUE, TRUE))
  seen <- expect_same_notes(stored)
  is_drawn <- file.exists(file.path(stored, "record.json"))
  expect_identical(seen$state, ifelse(is_drawn, "consistent", "planned"))
  old <- startsWith(basename(dirname(stored)), "draws-1")
  expect_identical(grepl("first format", seen$shown), old)
  expect_identical(basename(stored)[grepl("cannot be seen", seen$shown)], "odd-seed")
  expect_identical(basename(stored)[grepl("own report.html are not", seen$shown)], "odd-seed")
  expect_match(seen$shown[old & basename(stored) == "padded"], "Arlo itself would draw other")
})

test_that("only the right fingerprint and seed give a pass, and neither redoes the draw", {
  folder <- folder_for(list(ledger, size = 3), dice = 20)
  right <- fingerprint_of(folder)
  page <- report_of(folder)
  seen <- in_browser(
    visit(page, fingerprint = right), visit(page, seed = dice),
    visit(page, fingerprint = toupper(gsub("(.{8})", "\\1-", right)), typed = sub("5", " 5", dice)),
    visit(page, fingerprint = right, typed = substr(dice, 1, 19)),
    visit(page, fingerprint = right, seed = substr(dice, 1, 19)),
    visit(page, fingerprint = substr(right, 1, 63), seed = dice),
    visit(page, fingerprint = right, typed = strrep("1", 20)),
    visit(file.path(folder, "plan.html"), fingerprint = right),
    visit(file.path(folder, "plan.html"), fingerprint = strrep("0", 64))
  )
  expect_identical(seen$state, c(
    "consistent", "consistent", "passed", "consistent", "consistent", "consistent", "failed",
    "planned", "failed"
  ))
  expect_match(seen$text[1], "the seed has not been compared")
  expect_match(seen$text[2], "the fingerprint has not been compared")
  expect_identical(unique(seen$restarts), 0L)
  expect_identical(unique(seen$workers), 1L)
  expect_false(any(grepl("Caution", seen$shown)))
})

test_that("the page checks the beacon's signature, and gives its time", {
  vectors <- beacon_rounds()
  env <- environment()
  folders <- unlist(Map(vectors$rounds$round, vectors$rounds$signature, f = function(round, seed) {
    folder_for(list(ledger, size = 3), seed, beacon = round, env = env)
  }))
  # But for its signature, each of these folders is sound.
  bad <- vectors$must_fail
  forged <- unlist(Map(bad$round, bad$signature, f = function(round, hex) {
    bytes <- as.raw(strtoi(substring(hex, seq(1, 95, 2), seq(2, 96, 2)), 16))
    folder <- folder_for(list(ledger, size = 3), rs_sha256(bytes), env = env)
    without_files(folder, "html$")
    beacon <- sprintf("\"beacon\": {\"chain\": \"quicknet\", \"round\": %d}", round)
    edit_file(folder, "plan.json", "\"beacon\": null", beacon, TRUE)
    edit_file(folder, "record.json", "\"signature\": null", sprintf("\"signature\": \"%s\"", hex))
    set_hash(folder, "record.json", "plan", "plan.json")
    folder
  }))
  visits <- lapply(c(folders, forged), function(folder) {
    visit(files = files_in(folder), fingerprint = fingerprint_of(folder))
  })
  seen <- do.call(in_browser, visits)
  expect_identical(seen$state, rep(c("passed", "failed"), c(4, 6)))
  expect_identical(
    sub(".*public before (.*) (.*) UTC.*", "\\1T\\2Z", seen$text[1:4]), vectors$rounds$time
  )
  expect_match(seen$text[5:10], "signature in record.json is not that of the beacon's round")
})

test_that("the page names the first difference in a tampered folder", {
  folder <- drawn_folder()
  changed <- vapply(tamperings, tampered, "", folder = folder, env = environment())
  without_files(changed, "html$")
  seen <- do.call(in_browser, lapply(changed, function(copy) visit(files = files_in(copy))))
  for (i in seq_along(tamperings)) {
    expect_match(seen$text[i], paste0("^Not verified.*", tamperings[[i]][[1]]))
  }
})

test_that("a report with a winner changed shows no winners", {
  folder <- folder_for(list(data.frame(name = c("Ada", "Bob", "Cyd")), size = 3))
  honest <- file_bytes(file.path(folder, "sample.csv"))
  false <- charToRaw(sub("Ada", "Eve", rawToChar(honest)))
  swap <- function(text, encode) {
    one_line <- function(bytes) gsub("\n", "", encode(bytes))
    sub(one_line(honest), one_line(false), text, fixed = TRUE)
  }
  page <- swap(text_of(folder, "report.html"), jsonlite::base64_enc)
  put_text(folder, "edited.html", page)
  put_text(folder, "rehashed.html", swap(page, rs_sha256))
  seen <- in_browser(
    visit(file.path(folder, "edited.html")), visit(file.path(folder, "rehashed.html")),
    visit(files = file.path(folder, "rehashed.html"))
  )
  expect_identical(seen$state, rep("failed", 3))
  expect_match(seen$text, "sample.csv .*has been changed")
  expect_false(any(grepl("Ada|Eve|Bob", seen$shown)))
})

test_that("files can come one at a time, or in another page, whose script is not run", {
  folder <- drawn_folder()
  other <- drawn_folder(seed = "another seed")
  path <- function(...) file.path(folder, c(...))
  file.copy(path("plan.json"), path("plan (1).json"))
  noisy <- "<body><script>alert(1)</script><img src=\"x\" onerror=\"alert(2)\">"
  put_text(folder, "noisy.html", sub("<body>", noisy, text_of(folder, "report.html")))
  put_text(folder, "other.html", noisy)
  seen <- in_browser(
    visit(), visit(then = path("sample.csv", "plan.json", "frame.csv")),
    visit(then = path("sample.csv", "plan (1).json", "frame.csv", "record.json")),
    visit(then = path("plan.json", "frame.csv")), visit(files = path("noisy.html")),
    visit(files = path("other.html")), visit(path("plan.html"), path("report.html")),
    visit(report_of(other), files_in(folder)), visit(path("report.html"), workers = FALSE),
    visit(path("report.html"), javascript = FALSE)
  )
  expect_identical(seen$state, c(
    "waiting", "waiting", "consistent", "planned", "consistent", "waiting", "consistent", "failed",
    "consistent", "waiting"
  ))
  expect_match(seen$text[2], "Still missing: record.json.", fixed = TRUE)
  expect_match(seen$text[6], "holds none of a draw's files")
  expect_match(seen$text[8], "this page holds another draw")
  expect_match(seen$text[10], "^Nothing has been checked")
  expect_false(grepl(dice, seen$shown[10]))
})

test_that("a page that is too small for its files asks for them", {
  folder <- drawn_folder()
  edit_file(folder, "report.html", "(data-file=\"(frame|record|sample)[^>]*>)[^<]*", "\\1")
  forge_seal(folder, "report.html")
  rest <- file.path(folder, c("frame.csv", "record.json", "sample.csv"))
  seen <- in_browser(
    visit(report_of(folder)), visit(report_of(folder), rest[1]), visit(report_of(folder), rest),
    visit(files = c(report_of(folder), rest))
  )
  expect_identical(seen$state, c("waiting", "waiting", "consistent", "consistent"))
  expect_match(seen$text[1], "too large.*frame.csv, record.json, sample.csv")
})

test_that("a zip is read wherever its folder is, and refused if it could mislead", {
  files <- folder_contents(drawn_folder())
  under <- function(path) stats::setNames(files, paste0(path, names(files)))
  cut <- folder_zip(files)
  writeBin(utils::head(file_bytes(cut), -30), cut)
  flipped <- folder_zip(files)
  writeBin(replace(file_bytes(flipped), 100:101, as.raw(0)), flipped)
  bomb <- replace(files, "frame.csv", list(raw(3e7)))
  zips <- list(
    "files agree" = folder_zip(c(under("a/b/"), under("__MACOSX/a/b/"), list("a/" = raw()))),
    "files agree" = folder_zip(under("draw\\")), "files agree" = folder_zip(files["report.html"]),
    "sample.csv is missing" = folder_zip(files[names(files) != "sample.csv"]),
    "several draws" = folder_zip(c(under("a/"), under("b/"))),
    "no draw" = folder_zip(list(a = raw(1))),
    "sample.csv twice" = folder_zip(c(files, files["sample.csv"])),
    "Sample.CSV twice" = folder_zip(c(files, list(Sample.CSV = raw(1)))),
    "zip file is damaged" = cut, "zip file is damaged" = flipped,
    "zip file is damaged" = folder_zip(bomb, lengths(files)),
    "frame.csv is too large" = folder_zip(files, replace(lengths(files), "frame.csv", 4e9))
  )
  seen <- do.call(in_browser, lapply(zips, function(zip) visit(files = zip)))
  for (i in seq_along(zips)) expect_match(seen$text[i], names(zips)[i])
})

test_that("zips from the zip program are read", {
  skip_if_not(nzchar(Sys.which("zip")))
  withr::local_dir(dirname(drawn_folder()))
  flags <- c(plain.zip = "-qr", stored.zip = "-qr0", wide.zip = "-qr -fz", locked.zip = "-qr -P x")
  for (name in names(flags)) system2("zip", c(flags[[name]], name, "draw"))
  seen <- do.call(in_browser, lapply(names(flags), function(zip) visit(files = zip)))
  expect_identical(seen$state, c(rep("consistent", 3), "failed"))
  expect_match(seen$text[4], "password")
})

test_that("the page says what was drawn from what", {
  list <- saved_lines(
    "Applicants in May", "name,amount", "Ada,0", paste0("P", 1:30, ",", 1:30), "Zed,5", "Yan,5"
  )
  design <- list(list, size = 11, skip = c(1, 2), proportional_to = "amount", replace = TRUE)
  folder <- folder_for(design)
  run_quietly(folder, dice, 14)
  seen <- in_browser(
    visit(report_of(folder), search = "zed"), visit(report_of(folder), search = "Ada"),
    visit(report_of(folder_for(design, publish = "amount")))
  )
  for (said in c(
    "31 rows, of which 30 can be drawn", "Planned: 11 rows. Drawn: 14 rows.",
    "Skipped at the top\tApplicants in May", "Taken as a header\tname,amount",
    "Left out at the end\tYan,5", "in proportion to amount", "beyond the plan, in 1 later round",
    "nowhere in the 31 rows of the list. It is in 1 line of the file that is not in the draw: Zed,5"
  )) {
    expect_match(seen$shown[1], said, fixed = TRUE)
  }
  expect_identical(seen$outcomes[[2]], "Row 1: On the list, but cannot be drawn: its measure is 0")
  expect_match(seen$shown[3], "leaving out 1 column, 1 line at the top and 2 rows at the end")
})

test_that("text from the files cannot pose as the page's own", {
  posing <- "x\u202e\n\u0002Verified.\u2028\u200b"
  frame <- stats::setNames(data.frame(1:2, posing), c("id", "a\u202eb"))
  folder <- folder_for(list(frame, size = 2, strata = names(frame)[2]), title = posing)
  outside <- "{
    const main = document.querySelector('main').cloneNode(true);
    for (const theirs of main.querySelectorAll('bdi')) theirs.remove();
    main.textContent;
  }"
  seen <- in_browser(visit(report_of(folder), search = "verified", evaluate = outside))
  expect_match(seen$shown, "xU+202EU+000AU+0002Verified.U+2028U+200B", fixed = TRUE)
  expect_false(grepl("[\u202e\u2028\u200b\u0001-\u0003]", seen$shown))
  expect_false(grepl("Verified", seen$value))
  expect_identical(seen$outcomes[[1]], c("Partial match: Row 1", "Partial match: Row 2"))
})

test_that("an entrant finds their entry, their outcome and the way to their ticket", {
  design <- ticket_designs()[[3]]
  folder <- folder_for(design)
  ranked <- do.call(sample_lottery, c(design, rng = rng_new(dice, "sha256")))
  waiting <- cumsum(is.na(ranked$.place))
  won <- sub(" reserved for open", "", paste("Won a place reserved for", ranked$.place))
  outcomes <- ifelse(is.na(ranked$.place), paste("Waiting list, number", waiting), won)
  chosen <- which(!duplicated(ranked$.place) | waiting == 9 | ranked$.row %in% c(1, 35, 36))
  visits <- lapply(ranked$number[chosen], function(id) visit(report_of(folder), search = id))
  seen <- do.call(in_browser, c(visits, list(
    visit(file.path(folder, "plan.html"), search = " A020"),
    visit(report_of(folder), search = "A02"), visit(report_of(folder), search = "B1")
  )))
  last <- length(chosen)
  expect_identical(unlist(seen$outcomes[1:last]), paste0(ranked$number, ": ", outcomes)[chosen])
  for (i in 1:last) {
    said <- sprintf("Rank\n%d of 36\n.*Ticket\n%s", chosen[i], ranked$.ticket[chosen[i]])
    expect_match(seen$shown[i], said)
  }
  expect_match(seen$shown[last + 1], "A020: On the list.*near \\(level 2 of 3\\)\nEntries\n3")
  expect_match(seen$shown[last + 2], "No exact match: no row has A02 as its number.", fixed = TRUE)
  expect_match(seen$shown[last + 3], "nowhere in the 36 rows")

  skip_if_not(.Platform$OS.type == "unix" && nzchar(Sys.which("sha256sum")))
  run <- function(command) substr(system2("sh", input = command, stdout = TRUE), 1, 64)
  printed <- unname(vapply(unlist(seen$commands[1:last]), run, ""))
  expect_match(printed[c(TRUE, FALSE)], "^bf0dc89c")
  expect_identical(printed[c(FALSE, TRUE)], ranked$.ticket[chosen])
})

test_that("the page reads numbers by the specification, and hashes as the browser does", {
  path <- test_path("fixtures", "numbers.json")
  misread <- paste0(rawToChar(file_bytes(path)), ".filter(([text, ...values]) =>
    ['.', ','].some((mark, i) => {
      const value = numberReader(mark)(text);
      return (Number.isFinite(value) ? value : null) !== values[i];
    })).join(' | ')")
  mishashed <- "(async () => {
    const wrong = [];
    for (let n = 0; n < 300; n++) {
      const text = 'x'.repeat(n) + (n % 3 ? '' : '\\u00eb\\u{1f3b2}');
      const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
      const split = hexOf(hasherAfter(text.slice(0, n >> 1))(text.slice(n >> 1)));
      if (String(bytesOfHex(split)) !== String(new Uint8Array(digest))) wrong.push(n);
    }
    return wrong.join();
  })()"
  seen <- in_browser(visit(evaluate = misread), visit(evaluate = mishashed))
  expect_identical(seen$value, c("", ""))
})
