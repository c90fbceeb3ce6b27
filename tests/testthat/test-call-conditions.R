caught <- function(code) tryCatch(code, fairdraw_error = identity, fairdraw_warning = identity)

test_that("a condition has the call that the user made", {
  expect_call <- function(code, call = substitute(code)) {
    expect_identical(conditionCall(caught(code)), call)
  }
  path <- saved_lines("a,b", "1,x", "2")
  expect_call(sample_frame(mtcars, 40))
  expect_call(sample_frame(path, 1))
  expect_call(sample_unbiased(3, 5))
  expect_call(sample_items(mtcars, 40))
  expect_call(draw_plan(tempfile(), mtcars, 40))
  expect_call(permutation_test(1:3, 4:6, rng = ""))
  expect_call(sample_frame(data.frame(g = c("a", "A")), 1, strata = "g"))
  # Arguments and the user's own functions run inside another of ours.
  expect_call(assign_arms(sample_frame(mtcars, 40), 2), quote(sample_frame(mtcars, 40)))
  expect_call(sample_frame(mtcars, 1, rng = rng_new(1, "x")), quote(rng_new(1, "x")))
  expect_call(with_unbiased_rng(1, random_bytes(-1)), quote(random_bytes(-1)))
  statistic <- function(x, y) sample_unbiased(2, 3)
  environment(statistic) <- list2env(list(sample_unbiased = sample_unbiased), parent = globalenv())
  expect_call(permutation_test(1:3, 4:6, statistic), quote(sample_unbiased(2, 3)))
})

test_that("a rule's condition has its name, and its rows as `.row` counts them", {
  expect_found <- function(lines, rule, rows, ...) {
    # The file has a title and a blank row, so its lines are not its rows.
    path <- saved_lines("Claims paid in March", "", lines)
    frame <- utils::read.csv(text = lines, colClasses = "character")
    for (source in list(frame, path)) {
      found <- caught(draw_plan(withr::local_tempfile(), source, 1, ...))
      expect_identical(found[c("rule", "rows")], list(rule = rule, rows = as.integer(rows)))
    }
  }
  ledger <- c("id,site,amount", "A1,Oak,100.25", "A2,Elm,250", "A3,Oak,75.5", "A4,Ash,410")
  expect_found(c(ledger, "Total,,835.75"), "totals", 5)
  expect_found(c(ledger, ledger, ledger[1]), "repeated_header", c(5, 10))
  expect_found(c(ledger, ledger[3]), "repeated_rows", 5)
  expect_found(c(ledger, "A5,oak,3"), "lookalikes", c(1, 3, 5), strata = "site")
  expect_found(c(ledger, "A5,,3", "A6,Elm,9", "A7,,4"), "blank_groups", c(5, 7), strata = "site")
  expect_found(c(ledger, "#REF!,Elm,3", "1.2E+11,Oak,8"), "damaged_ids", 5:6, id = "id")
  expect_identical(caught(sample_frame(saved_lines(ledger[-1]), 1))$rows, integer())

  hidden <- sub("<row>", "<row hidden='1'>", xlsx_row("A2", 6))
  book <- xlsx_of(c(
    xlsx_row("Claims paid\nin March"), "<row/>", xlsx_row("id", "amount"), xlsx_row("A1", 5),
    xlsx_row("&#160;"), hidden, xlsx_row("A3", "<c t='e'><v>#N/A</v></c>")
  ))
  found <- function(...) caught(sample_frame(book, 1, ...))[c("rule", "rows")]
  expect_identical(found(), list(rule = "hidden_rows", rows = 2L))
  expect_identical(found(ignore = "hidden_rows"), list(rule = "error_cells", rows = 3L))
})

test_that("a message names the file as the call does, and leaves the user's text alone", {
  path <- saved_lines("n,`file`", "1,x", "`file` line 2,y")
  expect_refused(
    sample_manifest(path, 1, "n", 1, header = 1), "line 3 of `manifest`.*\"`file` line 2\""
  )
  expect_refused(sample_frame(path, 1, strata = "x", header = 1), "\"n\", \"`file`\"")
  expect_refused(sample_manifest(tempfile(), 1, "n", 1), "^`manifest` must be")
})

test_that("the messages that users meet most", {
  before <- setwd(withr::local_tempdir())
  withr::defer(setwd(before))
  writeLines(c("id,amount", "A1,120.50", "A2,75", "A3,310", "Total,505.50"), "totals.csv")
  writeLines(c("id,amount", "A1,120.50", "A2,see note", "A3,310"), "note.csv")
  writeLines(c("id,name", "A1,Ash", "A2,Smith, Jo", "A3,Elm"), "comma.csv")
  list <- data.frame(id = c("A1", "A2", "A1", ""), site = c("Oak", "oak", NA, "Elm"), n = 4:1)
  draw_plan("draw", list, 2, dice = 20)
  calls <- expression(
    sample_unbiased(3, 5), sample_unbiased(3, 2, prob = c(1, -1, 1)), rng_new(2^60),
    sample_frame(iris, 60, strata = "Species"), sample_frame(iris, 1, strata = "Specie"),
    sample_frame(iris, c(setosa = 1), strata = "Species"), sample_frame(iris, 1, strata = ~ a * b),
    sample_frame(list, 1, strata = "site"), sample_frame(list, 1, cluster = "site"),
    sample_frame("absent.csv", 1), sample_frame("totals.csv", 1), sample_frame("comma.csv", 1),
    sample_frame("note.csv", 1, proportional_to = "amount"), sample_lottery(list, 2, "id"),
    sample_lottery(list[1:3, ], 2, "id"), sample_lottery(list, c(veteran = 1, open = 1), "n"),
    sample_manifest(list, 2, "n", rng = 1), allocate_sample(iris, "Species", size = 2),
    draw_plan("draw", list, 2), draw_plan("other", list, 2, rng = 1), draw_run("draw", "0741 8552"),
    local_unbiased_rng(1, .local_envir = globalenv())
  )
  shown <- unlist(lapply(calls, function(call) {
    said <- caught(eval(call))
    level <- if (inherits(said, "error")) "Error" else "Warning"
    facts <- if (!is.null(said$rule)) paste0("rule: ", said$rule, ", rows: ", toString(said$rows))
    c(paste(level, "in", deparse1(conditionCall(said))), strwrap(c(said$message, facts), 90, 2, 2))
  }))
  setwd(before)
  expect_snapshot(writeLines(shown))
})
