# A slip in what a reader gives is no sign of fraud.

in_letter <- function(fingerprint) {
  groups <- substring(toupper(fingerprint), seq(1, 61, 4), seq(4, 64, 4))
  paste0(groups, c("\u2009", " \u2013 ", "\u00ad\r\n", "\u00a0"), collapse = "")
}

test_that("R takes a fingerprint from a letter, and gives a hint for a slip", {
  folder <- withr::local_tempdir()
  plan <- draw_plan(folder, ledger, 2, dice = 20)
  draw_run(folder, dice)
  right <- plan$fingerprint
  lines <- utils::capture.output(print(plan))
  shown <- lines[match("Fingerprint:", lines) + 1:2]
  expect_match(shown, "^([0-9a-f]{4} ){7}[0-9a-f]{4}$")
  for (given in list(shown, paste(c("Fingerprint:", shown), collapse = "\n"), in_letter(right))) {
    expect_identical(draw_verify(folder, given, dice)$state, "passed")
  }
  with_ninth <- function(character) `substr<-`(right, 9, 9, character)
  expect_refused(draw_verify(folder, with_ninth("O")), "\"o\" as character 9, .* digit 0")
  expect_refused(draw_verify(folder, with_ninth("l")), "digit 1")
  expect_refused(draw_verify(folder, substr(right, 1, 60)), "it has 60\\. Nothing has been")
  other <- with_ninth(setdiff(c("0", "1"), substr(right, 9, 9))[1])
  expect_match(first_failure(draw_verify(folder, other)), "only in group 3, so it was probably")
  expect_no_match(first_failure(draw_verify(folder, strrep("0", 64))), "probably")

  expect_refused(draw_verify(folder, right, substring(dice, 2)), "20 digits .*it has 19")
  expect_refused(draw_verify(folder, right, sub("0", "O", dice)), "character 1, .* digit 0")
  expect_identical(draw_verify(folder, right, sub("0", "1", dice))$state, "failed")
  unlink(file.path(folder, "sample.csv"))
  verdict <- draw_verify(folder, right, "1")
  expect_identical(verdict$state, "failed")
  expect_identical(with(verdict$checks, ok[check == "witness"]), NA)
})

test_that("the page gives a hint for a slip, and its verdict where the reader is", {
  skip_without_browser()
  folder <- folder_for(list(ledger, size = 30), dice = 20)
  right <- fingerprint_of(folder)
  on_phone <- function(...) visit(report_of(folder), phone = TRUE, ...)
  seen <- in_browser(
    on_phone(fingerprint = in_letter(right), typed = dice),
    on_phone(fingerprint = right, typed = sub("0", "1", dice)),
    on_phone(fingerprint = strrep("0", 64)),
    on_phone(fingerprint = `substr<-`(right, 9, 9, "O"), seed = dice),
    on_phone(fingerprint = substr(right, 1, 40), seed = dice),
    on_phone(fingerprint = paste0(substr(right, 1, 8), strrep("0", 20)), seed = dice),
    on_phone(fingerprint = right, seed = sub("0", "O", dice))
  )
  expect_identical(seen$state, c("passed", "failed", "failed", rep("consistent", 4)))
  expect_identical(seen$inView[1:3], rep(TRUE, 3))
  hints <- c("9 is O, .* digit 0", "40 characters, .* have 64", "differs .* group", "1 is O")
  for (i in 1:4) expect_match(seen$shown[3 + i], paste0("Not compared yet.*", hints[i]))
  expect_match(seen$shown[1], trimws(gsub("(.{4})", "\\1 ", right)), fixed = TRUE)
  expect_match(seen$text[1], "^Verified. The result")
  expect_match(seen$shown, "comes from the organiser, who could make it say anything")
})
