test_that("the verdict names the first difference", {
  folder <- drawn_folder()
  for (change in tamperings) {
    verdict <- draw_verify(tampered(folder, change))
    expect_false(verdict$ok)
    expect_match(first_failure(verdict), change[[1]])
  }
  expect_output(print(verdict), "NOT verified. sample.csv")
  for (name in draw_files[1:4]) {
    copy <- copy_of(folder)
    writeBin(raw(), file.path(copy, name))
    expect_match(first_failure(draw_verify(copy)), paste(name, "is empty"))
    unlink(file.path(copy, name))
    expect_match(first_failure(draw_verify(copy)), paste(name, "is missing"))
  }
  copy <- copy_of(folder)
  writeBin(raw(2^24 + 1), file.path(copy, "plan.json"))
  expect_match(first_failure(draw_verify(copy)), "too large: the limit is 16 MiB")
  expect_refused(draw_verify(tempfile()), "`folder`")
})

test_that("no change to any byte passes", {
  folder <- drawn_folder()
  rng <- rng_new("bytes")
  for (path in file.path(folder, draw_files[1:4])) {
    whole <- file_bytes(path)
    for (at in sample_int_unbiased(length(whole), 40, rng = rng)) {
      writeBin(replace(whole, at, xor(whole[at], as.raw(2^random_integers(1, 0, 7, rng)))), path)
      expect_false(draw_verify(folder)$ok)
    }
    writeBin(whole, path)
  }
})

test_that("any value in any field gets a verdict, even with a checksum to fit", {
  folder <- drawn_folder(ledger, public_designs[[5]])
  unlink(file.path(folder, "*.html"))
  values <- c(
    "null", "-1", "1e300", "true", "\"\\\\u0000\"", "\"\"", "[]", "{}", "[[1]]", "[\"a\", 1]",
    "{\"a\": 1}"
  )
  rng <- rng_new("fields")
  for (name in c("plan.json", "record.json")) {
    lines <- readLines(file.path(folder, name))
    fields <- unique(sub("^ *(\"\\w+\": ).*", "\\1", grep("\": [^[{]", lines, value = TRUE)))
    for (field in setdiff(fields, "\"checksum\": ")) {
      for (value in sample_items(values, 3, rng = rng)) {
        copy <- tampered(
          folder,
          list("", name, paste0(field, "(\"[^\"]*\"|\\w+)"), paste0(field, " ", value), TRUE)
        )
        harmless <- grepl("time|software", field) && value == "\"\"" && name == "record.json"
        harmless <- harmless || grepl("signature", field) && value == "null"
        expect_identical(draw_verify(copy)$ok, harmless, label = paste(name, field, value))
      }
    }
  }
})

test_that("only a reader who gives the fingerprint and the seed is told Verified", {
  folder <- withr::local_tempdir()
  plan <- draw_plan(folder, ledger, 2, dice = 20)
  waiting <- draw_verify(folder, plan$fingerprint)
  expect_identical(waiting[c("ok", "state")], list(ok = FALSE, state = "planned"))
  expect_match(first_failure(waiting), "not been drawn yet")
  expect_match(printed(waiting), "^Planned.* 2 of 36 rows")
  draw_run(folder, dice)
  before <- folder_contents(folder)
  verdict <- draw_verify(
    folder, paste0(gsub("(.{8})", "\\1- ", toupper(plan$fingerprint)), "."), dice
  )
  expect_identical(verdict[c("ok", "state")], list(ok = TRUE, state = "passed"))
  expect_match(printed(verdict), paste0("^Verified.*", dice))
  expect_match(printed(verdict), gsub("(.{4})", "\\1 ", plan$fingerprint), fixed = TRUE)
  for (given in list(list(), list(fingerprint = plan), list(seed = dice))) {
    verdict <- do.call(draw_verify, c(folder, given))
    expect_identical(verdict[c("ok", "state")], list(ok = TRUE, state = "consistent"))
    expect_no_match(printed(verdict), "Verified")
    for (name in c("fingerprint", "seed")) {
      expect_identical(
        grepl(paste0("did not give the `", name), printed(verdict)), is.null(given[[name]])
      )
    }
  }
  expect_match(first_failure(draw_verify(folder, strrep("0", 64))), "not the one given")
  expect_refused(draw_verify(folder, "abc"), "64 hexadecimal")
  expect_identical(folder_contents(folder), before)
  unlink(file.path(folder, "record.json"))
  expect_identical(draw_verify(folder)$state, "failed")
})

test_that("each round's hash is checked", {
  for (design in public_designs[c(1, 13)]) {
    folder <- drawn_folder(ledger, design)
    first <- rs_sha256(file_bytes(file.path(folder, "sample.csv")))
    run_quietly(folder, size = 14)
    expect_true(draw_verify(folder)$ok)
    unlink(file.path(folder, "report.html"))
    edit_file(folder, "record.json", first, strrep("0", 64), TRUE)
    expect_match(first_failure(draw_verify(folder)), "in round 1 is wrong")
    expect_refused(draw_run(folder, size = 15), "in round 1 is wrong")
  }
})

test_that("the verdict says what was drawn from what", {
  path <- saved_lines("Ann,1", "Bob,1", "Cy,1", "Di,0", "Ed,2", "Flo,3", "Gus,1", "Hal,1", "Ivy,1")
  design <- list(size = 2, replace = TRUE, proportional_to = "1", skip = c(2, 2), header = TRUE)
  folder <- drawn_folder(path, design)
  run_quietly(folder, size = 5)
  text <- printed(draw_verify(folder))
  facts <- c(
    "5 of 4 rows, with replacement, in proportion to \"1\"", "2 planned, and 5 after 2 rounds",
    "4 rows, of which 3 could be drawn", "names: \"Cy\", \"1\"", "was enlarged",
    "2 lines at the top: \"Ann,1\", \"Bob,1\"",
    "2 rows at the end, with no chance: \"Hal,1\", \"Ivy,1\""
  )
  for (fact in facts) {
    expect_match(text, fact, fixed = TRUE)
  }
  expect_match(
    printed(draw_verify(drawn_folder(ledger, public_designs[[5]]))),
    "\"NA\": 0 of 12.*36 rows, of which 24 could"
  )
})

test_that("a page that holds another draw fails", {
  folder <- drawn_folder()
  other <- drawn_folder(seed = "another seed")
  replaced <- function(name, by) {
    copy <- copy_of(folder, parent.frame())
    file.copy(by, file.path(copy, name), overwrite = TRUE)
    copy
  }
  for (name in c("report.html", "index.HTML")) {
    copy <- replaced(name, file.path(other, "report.html"))
    expect_match(first_failure(draw_verify(copy)), paste0(name, "\" holds another draw"))
  }
  expect_refused(
    draw_run(replaced("report.html", file.path(other, "report.html"))), "has been changed"
  )
  another_plan <- file.path(planned(ledger, list(size = 1)), "plan.html")
  expect_match(first_failure(draw_verify(replaced("plan.html", another_plan))), "another draw")
  expect_false(draw_verify(replaced("report.html", saved_lines("<p>Ann won")))$ok)
  expect_true(draw_verify(replaced("notes.html", saved_lines("<p>Minutes")))$ok)
  edited <- tampered(folder, list("", "report.html", "<body>", "<body><p>Ann won"))
  expect_match(first_failure(draw_verify(edited)), "report.html\" has been changed")
  copy <- replaced("index.html", file.path(edited, "report.html"))
  expect_match(draw_verify(copy)$cautions, "index.html.*has been edited", all = FALSE)
  expect_no_match(draw_verify(folder)$cautions, "html")
})

test_that("stored folders still verify, and can be extended", {
  folders <- Sys.glob(test_path("fixtures", "draws-*", "*", "record.json"))
  expect_gte(length(folders), 7)
  for (folder in dirname(folders)) {
    expect_true(draw_verify(folder)$ok, label = folder)
  }
  for (name in c("1/arlo", "1-more/padded", "1-more/numeric-ids", "1-more/odd-seed")) {
    copy <- copy_of(test_path("fixtures", paste0("draws-", name)))
    before <- read.csv(file.path(copy, "sample.csv"))$.row
    drawn <- run_quietly(copy, draw_verify(copy)$seed, 12)
    expect_identical(drawn$.row[seq_along(before)], before)
    expect_identical(nrow(drawn), 12L)
    expect_true(draw_verify(copy)$ok)
    expect_match(readLines(file.path(copy, "record.json")), "\"version\": 1", all = FALSE)
  }
})

test_that("folders of format 1 get a caution where one is due", {
  stored <- function(name) copy_of(test_path("fixtures", "draws-1-more", name), parent.frame())
  expect_match(draw_verify(stored("padded"))$cautions, "Arlo strips", all = FALSE)
  expect_no_match(draw_verify(stored("numeric-ids"))$cautions, "Arlo|cannot see")
  odd <- stored("odd-seed")
  expect_match(printed(draw_verify(odd)), "U\\+200B at position 11.*Nothing checks its tables")
  expect_match(first_failure(draw_verify(odd, seed = dice)), "0741855293\\u{200B}108", fixed = TRUE)

  undrawn <- stored("undrawn")
  expect_refused(draw_run(undrawn, "1\u200b"), "U\\+200B")
  run_quietly(undrawn, dice)
  expect_true(draw_verify(undrawn)$ok)
  file.copy(file.path(odd, "report.html"), undrawn, overwrite = TRUE)
  expect_match(first_failure(draw_verify(undrawn)), "holds another draw")
})
