test_that("of runs at once, only one seed stands", {
  skip_on_os("windows")
  for (i in 1:4) {
    folder <- planned(ledger, list(size = 3))
    seeds <- paste0(dice, 1:2)
    run <- function(seed) {
      parallel::mcparallel(
        tryCatch(is.data.frame(run_quietly(folder, seed)), fairdraw_error = isTRUE)
      )
    }
    won <- unlist(parallel::mccollect(lapply(seeds, run)))
    expect_identical(draw_verify(folder)[c("ok", "seed")], list(ok = TRUE, seed = seeds[won]))
  }
})

test_that("a live run keeps others out, and a killed one's leftovers are cleared", {
  skip_if_not_installed("callr")
  folder <- planned(ledger, list(size = 3))
  partial <- file.path(folder, ".record.json-1a2b3c4d5e")
  holder <- callr::r_bg(args = list(folder, partial), function(folder, partial) {
    fairdraw:::with_sole_use(folder, c(file.create(partial), Sys.sleep(120)))
  })
  withr::defer(holder$kill())
  while (!file.exists(partial) && holder$is_alive()) Sys.sleep(0.05)
  expect_refused(draw_run(folder, dice), "Another process is writing")
  expect_true(file.exists(partial))
  holder$kill()
  holder$wait()
  writeLines("mine", file.path(folder, ".notes-1a2b3c4d5e"))
  draw_run(folder, dice)
  expect_setequal(names(folder_contents(folder)), c(draw_files, ".notes-1a2b3c4d5e"))
})

test_that("a lock's file that was left with text in it keeps nobody out", {
  folder <- planned(ledger, list(size = 3))
  writeLines("removed", file.path(folder, ".fairdraw-lock"))
  draw_run(folder, dice)
  expect_setequal(names(folder_contents(folder)), draw_files)
})

test_that("without locks or links a draw is made, and no other run's file is lost", {
  system <- local_odd_system()
  for (error in c("ENOLCK", "ENOSYS", "EOPNOTSUPP")) {
    folder <- planned(ledger, list(size = 3))
    file.create(file.path(folder, ".record.json-1a2b3c4d5e"))
    refusal <- in_new_r(
      {
        draw_run(folder, dice)
        second <- list(record.json = charToRaw("a second record"))
        tryCatch(fairdraw:::write_whole(folder, second), fairdraw_error = conditionMessage)
      },
      folder = folder, dice = dice, env = c(system, LOCK_ERROR = error, NO_LINKS = "true")
    )
    expect_match(refusal, "Cannot write")
    expect_true(draw_verify(folder)$ok)
    expect_setequal(names(folder_contents(folder)), c(draw_files, ".record.json-1a2b3c4d5e"))
  }
})

test_that("any other failure to lock stops the run before it touches a file", {
  system <- local_odd_system()
  folder <- planned(ledger, list(size = 3))
  file.create(file.path(folder, ".record.json-1a2b3c4d5e"))
  before <- folder_contents(folder)
  refusal <- in_new_r(
    tryCatch(draw_run(folder, dice), fairdraw_error = conditionMessage),
    folder = folder, dice = dice, env = c(system, LOCK_ERROR = "EIO")
  )
  expect_match(refusal, "Cannot write .*os error 5")
  expect_identical(folder_contents(folder), before)
})

test_that("a file that appears meanwhile is not replaced", {
  folder <- withr::local_tempdir()
  writeBin(charToRaw("theirs"), file.path(folder, "record.json"))
  expect_refused(write_whole(folder, list(record.json = charToRaw("ours"))), "Cannot write")
  expect_identical(folder_contents(folder), list(record.json = charToRaw("theirs")))
})

test_that("a run that was killed after its record is finished by the next", {
  folder <- drawn_folder()
  stale <- copy_of(folder)
  run_quietly(folder, size = 3)
  file.copy(file.path(folder, "record.json"), stale, overwrite = TRUE)
  expect_false(draw_verify(stale)$ok)
  run_quietly(stale)
  expect_identical(folder_contents(stale), folder_contents(folder))
})

test_that("the pages hold the files, up to a size", {
  skip_if_not_installed("jsonlite")
  held <- function(folder, page) {
    lines <- grep(
      "^<script type=\"text/plain\" data-file", readLines(file.path(folder, page)), value = TRUE
    )
    bodies <- lapply(sub("^[^>]*>(.*)</script>$", "\\1", lines, perl = TRUE), jsonlite::base64_dec)
    stats::setNames(bodies, sub("^.*?data-file=\"(.*?)\".*", "\\1", lines, perl = TRUE))
  }
  folder <- drawn_folder()
  expect_identical(held(folder, "plan.html"), folder_contents(folder)[c("plan.json", "frame.csv")])
  expect_mapequal(held(folder, "report.html"), folder_contents(folder)[draw_files[1:4]])
  large <- drawn_folder(data.frame(id = 1:3400, note = strrep("x", 1e4)), list(size = 1))
  expect_identical(names(Filter(length, held(large, "report.html"))), "plan.json")
  expect_true(draw_verify(large)$ok)
})
