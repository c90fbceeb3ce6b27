test_that("a seed is refused for what a reader cannot see, and that is named", {
  folder <- planned(ledger, list(size = 1))
  before <- folder_contents(folder)
  unseen <- c(0x9, 0xa, 0xa0, 0xad, 0x200b, 0x200d, 0x202e, 0x2060, 0x3164, 0xfe0f, 0xfeff, 0xe0041)
  for (code in unseen) {
    seed <- paste0("12", intToUtf8(code), "34")
    expect_refused(draw_run(folder, seed), sprintf("U\\+%04X at position 3", code))
  }
  for (seed in c(" 12", "12 ", "1  2")) {
    expect_refused(draw_run(folder, seed), "an extra space")
  }
  expect_refused(draw_run(folder), "`seed` is missing")
  expect_identical(folder_contents(folder), before)
})

test_that("the list of unseen characters has Unicode's controls, spaces and private uses", {
  codes <- c(1:0xd7ff, 0xe000:0x1ffff)
  hidden <- grepl("(*UTF)[\\p{Cc}\\p{Z}\\p{Co}]", intToUtf8(codes, TRUE), perl = TRUE)
  expect_identical(codes[hidden & !is_unseen(codes)], 32L)
  expect_false(any(is_unseen(c(33:126, 0xa1, 0xe9, 0x4e2d, 0x1f3b2))))
})

test_that("a free seed is shown with its length and its look-alikes", {
  folder <- drawn_folder(seed = "12 \u041e4")
  expect_match(printed(draw_verify(folder)), "\"12 \\u{041E}4\" (5 characters)", fixed = TRUE)
  expect_match(printed(draw_verify(folder)), "does not bind the seed's spelling")
  expect_true(draw_verify(folder, seed = "12 \u041e4\n")$ok)
  expect_match(first_failure(draw_verify(folder, seed = "12 O4")), "not the one given")
  expect_match(first_failure(draw_verify(folder, seed = "12\u041e4")), "only in their spaces")
})

test_that("dice leave no choice of spelling", {
  design <- list(size = 5, dice = 20)
  for (spelling in c(dice, " 07418 55293  10867\u00a039442\n")) {
    folder <- planned(ledger, design)
    expect_identical(run_quietly(folder, spelling), plain_call(ledger, design[1]))
    expect_identical(
      draw_verify(folder, seed = spelling)[c("ok", "seed")], list(ok = TRUE, seed = dice)
    )
  }
  expect_null(draw_verify(folder)$cautions)
  expect_match(draw_verify(planned(ledger, list(size = 1, dice = 3)))$cautions, "so few dice")
  expect_false(draw_verify(folder, seed = sub("0", "1", dice))$ok)
  fresh <- planned(ledger, design)
  expect_refused(draw_run(fresh, substring(dice, 2)), "20 digits.*19 characters.*leading zeros")
  expect_refused(draw_run(fresh, sub("0", "\uff10", dice)), "U\\+FF10")
  expect_refused(draw_run(fresh, paste0(dice, ".")), "U\\+002E")
  expect_refused(draw_plan(tempfile(), ledger, 1, dice = dice), "`dice`")
})

test_that("a record whose seed is not of the planned kind fails, though its draws follow", {
  forged <- function(rule, seed) {
    folder <- planned(ledger, c(size = 3, rule), parent.frame())
    plan <- read_plan(folder)
    drawn <- draw_rounds(open_population(folder, plan), list(3), seed)
    write_run(
      folder, plan, NULL, list(seed = seed), with_new_rounds(NULL, list(3), drawn), drawn$csv
    )
    draw_verify(folder)
  }
  expect_true(forged(list(dice = 20), dice)$ok)
  expect_match(first_failure(forged(list(dice = 20), sub("0", "0 ", dice))), "calls for 20 digits")
  expect_match(first_failure(forged(NULL, "1\u200b2")), "U\\+200B")
  expect_match(first_failure(forged(list(beacon = 1000), dice)), "not that of round 1000")
})
