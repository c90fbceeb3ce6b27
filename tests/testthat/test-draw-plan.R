test_that("every design gives the sample of the plain call, and verifies", {
  path <- withr::local_tempfile()
  write.csv2(ledger, path, row.names = FALSE, fileEncoding = "UTF-8")
  for (frame in list(ledger, path)) {
    for (design in public_designs) {
      folder <- planned(frame, design)
      expect_setequal(names(folder_contents(folder)), c("frame.csv", "plan.json", "plan.html"))
      expect_identical(run_quietly(folder, dice), plain_call(frame, design))
      expect_setequal(list.files(folder, all.files = TRUE, no.. = TRUE), draw_files)
      expect_true(draw_verify(folder)$ok)
    }
  }
  expect_identical(file_bytes(file.path(folder, "frame.csv")), file_bytes(path))
})

test_that("row names, other classes and an earlier stage are carried", {
  expect_identical(
    run_quietly(planned(mtcars, list(size = 4)), dice), plain_call(mtcars, list(size = 4))
  )
  first <- sample_frame(ledger, 3, cluster = "office", rng = 1)
  design <- list(size = 2, strata = "office")
  expect_identical(
    as.list(run_quietly(planned(first, design), dice)), as.list(plain_call(first, design))
  )
  odd <- data.frame(
    when = as.POSIXct("2024-01-01", "UTC") + 1:2, size = c("1,5", "2"), kind = factor(1:2)
  )
  drawn <- run_quietly(planned(odd, list(size = 2, proportional_to = "size")), dice)
  expect_identical(
    as.list(drawn[1, 1:3]), list(when = "2024-01-01 00:00:01 +0000", size = 1.5, kind = "1")
  )
})

test_that("a compressed file or a connection is stored as plain text", {
  bytes <- encoded("name\nZo\u00eb\nAnn\n")
  frames <- list(
    saved(bytes, gzfile), saved(bytes, xzfile),
    file(saved(encoded("name\nZo\u00eb\nAnn\n", "latin1")), encoding = "latin1")
  )
  for (frame in frames) {
    expect_identical(folder_contents(planned(frame, list(size = 1)))$frame.csv, bytes)
  }
})

test_that("the fingerprint is the hash of the plan, and printing says what to do", {
  folder <- withr::local_tempdir()
  plan <- draw_plan(folder, data.frame(id = 1:1000), 25, title = "Invoices")
  # choose(1000, 25) is 4.8e49.
  grouped <- gsub("(.{4})", "\\1.", plan$fingerprint)
  expect_output(
    print(plan),
    paste0("Invoices\n25 of 1,000 rows.*", grouped, ".*Publish.* 50 rolls.*draw_run")
  )
  skip_if_not(nzchar(Sys.which("sha256sum")))
  expect_match(
    system2("sha256sum", shQuote(file.path(folder, "plan.json")), stdout = TRUE), plan$fingerprint
  )
})

test_that("a full ranking counts its orders", {
  # 30! is 2.7e32.
  expect_match(printed(draw_plan(withr::local_tempdir(), applicants[1], 30)), " 33 rolls")
  expect_match(printed(draw_plan(withr::local_tempdir(), data.frame(id = 1:120), 120)), "256 bits")
})

test_that("units that are certain are pointed out", {
  tickets <- data.frame(who = letters[1:5], tickets = c(10, 10, 1, 1, 1))
  plan <- function(size) {
    draw_plan(withr::local_tempdir(), tickets, size, proportional_to = "tickets")
  }
  expect_warning(plan(3), "2 units certain.*no ranking.*sample_lottery", class = "fairdraw_warning")
  expect_silent(plan(2))
})

test_that("times can be strata, under the names that R gives them", {
  days <- data.frame(id = 1:6, day = as.POSIXct("2025-01-01", tz = "UTC") + 86400 * 0:1)
  design <- list(size = c("2025-01-02" = 2, "2025-01-01" = 1), strata = "day")
  folder <- planned(days, design)
  expect_identical(run_quietly(folder, dice)$id, plain_call(days, design)$id)
  design$size[2] <- 3
  expect_identical(run_quietly(folder, size = design$size)$id, plain_call(days, design)$id)
})

test_that("a lottery gives the ranking of the plain call, from a data frame or a file", {
  path <- withr::local_tempfile()
  write.csv2(applicants, path, row.names = FALSE)
  cases <- c(Map(list, list(applicants), public_lotteries), Map(list, path, public_lotteries[1:2]))
  for (case in cases) {
    folder <- planned(case[[1]], case[[2]])
    columns <- c("number", ".row", ".ticket", ".rank", ".place")
    expect_identical(
      as.list(run_quietly(folder, dice)[columns]),
      as.list(plain_call(case[[1]], case[[2]])[columns])
    )
    expect_true(draw_verify(folder)$ok)
  }
  expect_match(
    printed(draw_verify(drawn_folder(applicants, public_lotteries[[3]]))),
    "60 places that ranks 30 entrants.*\"veteran\": 20 among 9.*\"sibling\": 10 entrants.*96 in all"
  )
  expect_silent(draw_run(planned(applicants, public_lotteries[[1]]), dice))
  expect_warning(draw_run(planned(applicants, public_lotteries[[1]]), "1234"), "too short")
  expect_refused(draw_run(folder, size = 31), "no `size`")
  refuses <- function(pattern, ...) expect_refused(draw_plan(tempfile(), ...), pattern)
  refuses("no `size`", applicants, 3, places = 3, id = "number")
  refuses("`levels` cannot be used", applicants, places = 3, id = "number", levels = "a")
  refuses("\"A-002\" in rows 2, 31", applicants[c(1:30, 2), ], places = 3, id = "number")
})

test_that("a plan that could fail later is refused now, and leaves nothing", {
  folder <- file.path(withr::local_tempdir(), "draw")
  refuses <- function(pattern, ..., frame = ledger) {
    expect_refused(without_warnings(draw_plan(folder, frame, ...)), pattern)
  }
  refuses("stratum \"west\", which has 12", 13, strata = "region")
  refuses("not there", 1, strata = "county")
  refuses("negative in rows", 1, proportional_to = "balance")
  refuses("316 of 315", 316, count = "count")
  refuses("repeated", 1, count = "count", method = "arlo", id = "region")
  refuses("`size` is missing", count = "count")
  refuses("before there is a seed", 1, seed = 1)
  refuses("`strata` cannot be used", 1, count = "count", strata = "region")
  refuses("may have 10\\^6", 2e6, replace = TRUE)
  refuses("`title`", 1, title = 1)
  refuses("cannot hold", 1, frame = list2DF(list(a = list(1))))
  refuses("all blank", 1, frame = data.frame(a = c("x", "")))
  refuses("Line 4 of `frame` .* totals", 1, frame = saved_lines("a,n", "x,1", "y,2", "Total,3"))
  expect_false(file.exists(folder))
})

test_that("nothing that exists is lost", {
  folder <- drawn_folder()
  before <- folder_contents(folder)
  expect_refused(draw_plan(folder, ledger, 1), "already holds plan.json")
  expect_refused(draw_run(folder, "another"), "second seed")
  expect_identical(run_quietly(folder), plain_call(ledger, public_designs[[4]]))
  expect_identical(folder_contents(folder), before)
  unlink(file.path(folder, c("sample.csv", "plan.html", "report.html")))
  draw_run(folder, dice)
  expect_identical(folder_contents(folder), before)

  for (name in c("sample.csv", "report.html")) {
    edited <- tampered(folder, list("", name, "west|<h1", "checked"))
    before <- folder_contents(edited)
    expect_refused(draw_run(edited, dice, 3), paste(name, "has been changed"))
    expect_identical(folder_contents(edited), before)
  }
  unlink(file.path(folder, "record.json"))
  expect_refused(draw_run(folder, "another"), "no record.json")

  own <- withr::local_tempdir()
  writeLines(c("id", "a", "b"), file.path(own, "frame.csv"))
  expect_refused(draw_plan(own, ledger, 1), "already holds frame.csv")
  expect_s3_class(draw_plan(own, file.path(own, "frame.csv"), 1), "fairdraw_plan")
})

test_that("a changed frame or plan is not drawn from", {
  folder <- planned(ledger, public_designs[[4]])
  for (change in tamperings[1:4]) {
    changed <- tampered(folder, change)
    expect_refused(draw_run(changed, dice), change[[1]])
    expect_length(folder_contents(changed), 3)
  }
})

test_that("a larger size adds a round and keeps the earlier ones", {
  skip_if_not_installed("jsonlite")
  rounds <- function(folder) jsonlite::read_json(file.path(folder, "record.json"))$rounds
  extensions <- list(
    list(1, 9), list(5, c(west = 2, "NA" = 2, "=East" = 3)), list(7, 4), list(10, 12), list(14, 9),
    list(18, 9), list(16, 500)
  )
  for (extension in extensions) {
    design <- public_designs[[extension[[1]]]]
    folder <- drawn_folder(ledger, design)
    first <- rounds(folder)
    design$size <- extension[[2]]
    expect_identical(run_quietly(folder, dice, design$size), plain_call(ledger, design))
    expect_identical(run_quietly(folder, dice), plain_call(ledger, design))
    expect_identical(rounds(folder)[1], first)
    expect_length(rounds(folder)[[2]]$draws, sum(design$size) - length(first[[1]]$draws))
    expect_true(draw_verify(folder)$ok)
  }
  expect_refused(draw_run(folder, dice, 450), "gives 450 where there were 500")

  at_once <- planned(ledger, list(size = 2))
  expect_refused(draw_run(at_once, dice, 1), "gives 1 where there were 2")
  draw_run(at_once, dice, 3)
  expect_identical(lengths(lapply(rounds(at_once), `[[`, "draws")), 2:1)

  expect_refused(draw_run(drawn_folder(ledger, public_designs[[9]]), dice, 7), "cannot be extended")
  states <- data.frame(g = rep(c("a", "b", "c"), c(6, 6, 2)))
  alabama <- drawn_folder(states, list(size = 10, strata = "g", allocation = "proportional"))
  expect_refused(draw_run(alabama, dice, 11), "1 to the stratum \"c\" where there were 2")
})

test_that("a seed too short for every sample is pointed out, after the draw is safe", {
  run <- function(seed, size = 3) draw_run(planned(data.frame(id = 1:40), list(size = size)), seed)
  # choose(40, 3) is 9,880.
  expect_silent(run("12 34"))
  expect_warning(run("1 2 3"), "too short to reach every", class = "fairdraw_warning")
  folder <- planned(data.frame(id = 1:40), list(size = 3))
  tryCatch(draw_run(folder, "1"), warning = identity)
  expect_true(draw_verify(folder)$ok)
})

test_that("users' text stays text", {
  folder <- planned(ledger, list(size = 36, title = "</title><b>&", seed_source = "<img src=x>"))
  run_quietly(folder, "<i>seed</i>")
  for (name in c("frame.csv", "sample.csv")) {
    cells <- read.csv(file.path(folder, name), colClasses = "character", na.strings = NULL)
    risky <- grep("^[-=+@\t]|^ =", unlist(cells), value = TRUE)
    expect_setequal(risky, c("-1.5", as.character(ledger$balance)))
  }
  added <- setdiff(
    readLines(file.path(folder, "report.html")),
    readLines(system.file("verifier.html", package = "fairdraw"))
  )
  data <- "^<script type=\"text/plain\" [-\\w=\". ]+>[\\w+/=]+</script>$|^<!-- [0-9a-f ]+ -->$"
  expect_identical(grepl(data, added, perl = TRUE), rep(TRUE, 5))
  expect_output(
    print(draw_verify(drawn_folder(design = list(size = 1, title = "A\nVerified\u202e")))),
    "\"A\\u{000A}Verified\\u{202E}\"", fixed = TRUE
  )

  own <- drawn_folder(saved_lines("=head,n", "=cmd,-3"), list(size = 1))
  expect_identical(
    substr(readLines(file.path(own, "sample.csv")), 1, 9), c("'=head,n,", "'=cmd,-3,")
  )
})

test_that("names of strata that a plan took serve for a further round", {
  frame <- data.frame(id = 1:12, g = c(1e5, 2e5), k = 1:4)
  for (design in list(list(cluster = c("g", "k")), list(id = "id"))) {
    design <- c(design, list(size = c("1e+05" = 1, "2e+05" = 1), strata = "g"))
    folder <- drawn_folder(frame, design)
    design$size[] <- 2
    expect_identical(run_quietly(folder, size = design$size), plain_call(frame, design))
  }
})

test_that("a lottery is not taken for a sample, and its kinds and ids keep their text", {
  expect_refused(draw_plan(tempfile(), applicants, c(open = 3), id = "number"), "`places` by name")
  expect_refused(
    draw_plan(tempfile(), applicants, 3, id = "number", entries = "entries"), "by name"
  )
  expect_match(
    printed(draw_plan(withr::local_tempdir(), applicants[1], 3, id = "number")), "no lottery"
  )
  frame <- data.frame(id = 1:4, "+yn" = c("y", "n"), Vet = "n", check.names = FALSE)
  design <- list(places = c("+yn" = 1, open = 1), id = "id")
  expect_identical(
    run_quietly(planned(frame, design), dice)$.place, plain_call(frame, design)$.place
  )
  expect_refused(planned(frame, list(places = c(vet = 1), id = "id")), "\"Vet\"")
  path <- saved_lines("id,note", "002,a", "001,b")
  folder <- planned(path, list(places = 1, id = "id", priority = "id"))
  expect_identical(draw_run(folder, dice)$id, c("001", "002"))
})
