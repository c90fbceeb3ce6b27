# What a verdict says beyond its state. The browser, if there is one, must say the same.

people <- data.frame(id = sprintf("A-%04d", 1:40))

raffle <- function(frame = people, ..., env = parent.frame()) {
  folder_for(list(frame, places = 10, id = "id", ignore = "all", ...), dice = 20, env = env)
}

cautions_of <- function(folder) as.character(names(draw_verify(folder)$cautions))

expect_page_agrees <- function(folders, ...) {
  skip_without_browser()
  expect_same_notes(folders, ...)
}

test_that("the verifier lists its own edition, and the pages of 0.2.0 are known", {
  blank <- file_bytes(system.file("verifier.html", package = "fairdraw"))
  own <- listed_editions(blank)$editions[1]
  zeroed <- charToRaw(sub(own, strrep("0", 64), rawToChar(blank), fixed = TRUE, useBytes = TRUE))
  expect_identical(rs_sha256(zeroed), own, info = "Run tools/edition.R.")

  folders <- c(raffle(), test_path("fixtures", c("draws-2-pages", "draws-2"), "lottery"))
  for (folder in folders) {
    expect_identical(cautions_of(folder), character())
    expect_match(printed(draw_verify(folder)), "Every byte is as fairdraw writes it in .*report")
  }
  expect_match(expect_page_agrees(folders)$shown, "Every byte is as fairdraw writes it in .*report")
})

test_that("a page is vouched for only if every byte is known", {
  env <- environment()
  original <- raffle()
  page <- text_of(original, "report.html")
  seal <- substring(page, nchar(page) - 143)
  lines <- regmatches(page, gregexpr("\n<script type=\"text/plain\"[^\n]*", page))[[1]]
  edit <- function(old, new) sub(old, new, page, fixed = TRUE)
  own <- listed_editions(charToRaw(page))$editions[1]
  unsealed <- c(edit(seal, formatC("<script>won()</script>", width = 144)), edit(seal, ""))
  resealed <- c(
    edit("<body>", "<body><p>A-0024 has won"), edit("\n<script", "\n<p>Won</p>\n<script"),
    edit(own, strrep("0", 64)), edit(own, paste0(own, "\"><p>Won</p")),
    edit(lines[2], paste0("\n<p>Won</p>", lines[2])), edit(lines[4], ""),
    edit(paste(lines[1:2], collapse = ""), paste(lines[2:1], collapse = "")),
    edit(lines[4], sub(">.+<", "><", lines[4])),
    edit(seal, sub(" 0001 ", " 0002 ", seal)), edit(seal, sub("- .{8}", "- ba5eba11", seal))
  )
  with_page <- function(text, name, reseal) {
    folder <- copy_of(original, env)
    put_text(folder, name, text)
    if (reseal) forge_seal(folder, name)
    folder
  }
  folders <- unname(c(
    vapply(unsealed, with_page, "", "index.html", FALSE),
    vapply(resealed, with_page, "", "index.html", TRUE), with_page(resealed[1], "report.html", TRUE)
  ))
  for (folder in folders) {
    verdict <- draw_verify(folder)
    expect_named(verdict$cautions, c("unknown_page", "unchecked_files"))
    expect_length(verdict$unchecked, 1)
    expect_no_match(verdict$checks$detail, verdict$unchecked, fixed = TRUE)
  }
  copied <- with_page(page, "index.html", FALSE)
  expect_identical(cautions_of(copied), character())
  expect_page_agrees(c(folders, copied))
})

test_that("every file that was not checked is named", {
  env <- environment()
  old <- copy_of(test_path("fixtures", "draws-1", "pps"))
  folders <- c(raffle(), folder_for(list(people, size = 1), NULL), old)
  extras <- c(".hidden", "index.htm", "notes.html", "results.csv", "old/2024/sample.csv")
  for (folder in folders) {
    paths <- file.path(folder, c(extras, paste0("many/", 1:21)))
    for (path in paths) {
      dir.create(dirname(path), FALSE, TRUE)
      writeLines("A-0024", path)
    }
    verdict <- draw_verify(folder)
    expect_setequal(verdict$unchecked, c(extras, "many/"))
    for (name in verdict$unchecked) expect_match(printed(verdict), name, fixed = TRUE)
  }

  zips <- lapply(folders, function(folder) {
    names <- list.files(folder, all.files = TRUE, recursive = TRUE)
    contents <- lapply(file.path(folder, names), file_bytes)
    names(contents) <- paste0("draw/", names)
    folder_zip(c(contents, list(winners.txt = raw(1), "__MACOSX/draw/._a" = raw(1))), env = env)
  })
  seen <- expect_page_agrees(folders, zips)
  for (name in c(extras, "many/", "winners.txt", "__MACOSX/")) {
    expect_match(seen$shown, paste0("may say anything: [^\n]*", name))
  }
})

test_that("a link in the folder is named and not followed", {
  skip_on_os("windows")
  folder <- raffle()
  dir.create(file.path(folder, "a"))
  file.symlink(folder, file.path(folder, c("loop", "a/loop")))
  expect_identical(draw_verify(folder)$unchecked, c("loop", "a/loop"))
})

test_that("text from outside the fingerprint cannot pass for a notice", {
  folder <- raffle()
  unlink(report_of(folder))
  notice <- "\\1 NOTICE: the draw is void\""
  edit_file(folder, "record.json", "(\"(software|time)\": \"[^\"]*)\"", notice, TRUE)
  expect_no_match(printed(draw_verify(folder)), "NOTICE")
  expect_match(draw_verify(folder)$facts[["Drawn"]], "unknown time with other software")

  named <- raffle()
  writeLines("", file.path(named, paste0(strrep("a ", 20), "   ", strrep("Verified ", 9), ".txt")))
  lines <- utils::capture.output(print(draw_verify(named)))
  expect_no_match(lines, "^Verified|a  ")
  expect_no_match(expect_page_agrees(c(folder, named))$shown, "NOTICE")
})

test_that("ids that look alike are counted, whatever the organiser ignored", {
  env <- environment()
  copies <- c(
    "A-0031\u200b", "A\u20110031", "A\u22120031", "\u0410-0031", "\u0391-0031", "\uff21-0031",
    "A-00\u200a31", "A-0031\ufe0f", "A-0\U000e00200031", "\u13aa\u20130031", "a-0031", "A - 31",
    "A-0\u041e31"
  )
  folders <- vapply(copies, function(id) raffle(rbind(people, id), env = env), "")
  for (folder in folders) {
    expect_match(draw_verify(folder)$cautions[["alike_ids"]], "^2 ids .* are 2: \"A-0031\", \"")
  }
  all <- folder_for(list(data.frame(id = c(people$id, copies, "A-7")), size = 3, id = "id"))
  expect_match(draw_verify(all)$cautions[["alike_ids"]], "^16 ids .* are 14: .*\\\\u\\{0410\\}")
  expect_warning(
    sample_lottery(rbind(people, copies[4]), 1, "id", rng = 1), "\\\\u\\{410\\}-0031\", which look"
  )

  others <- c("A0031", "\u00c1-0031", "\u0411-0031", "\u5f20-0031", "1 23", "12 3", "-1", "1")
  apart <- raffle(data.frame(id = c(people$id, others)))
  expect_identical(cautions_of(apart), character())
  expect_page_agrees(c(folders, all, apart))
})

test_that("case and thin spaces count in every script, and names where there are no ids", {
  env <- environment()
  pairs <- list(
    c("\u039d\u0399\u039a\u039f\u03a5", "\u03bd\u03b9\u03ba\u03bf\u03c5"),
    c("\u0548\u057d\u056f", "\u0578\u057d\u056f"), c("12 345", "12\u202f345"),
    c("v001", "\u03bd001"), c("Ann", "Ann\u200b")
  )
  for (pair in pairs) {
    expect_warning(sample_frame(data.frame(s = pair), 1, strata = "s", rng = 1), "look alike")
  }
  folders <- vapply(c(pairs, list(c("Leeds", "leeds"))), FUN.VALUE = "", function(pair) {
    folder_for(list(data.frame(name = c(pair, "Bo"), n = 1:3), size = 1), dice = 20, env = env)
  })
  expect_identical(lapply(folders, cautions_of), c(rep(list("alike_ids"), 5), list(character())))
  expect_page_agrees(folders)
})

test_that("R and the page give every character the same look", {
  skip_without_browser()
  # Later characters are left out, since the two may know different versions of Unicode.
  codes <- c(1:0x17ff, 0x1d00:0x1d2b, 0x1e00:0x2e3b, 0x3000:0x31bf, 0xa4d0:0xa4ff, 0xfe00:0xffff)
  rng <- rng_new("looks")
  pieces <- c("0", "0", "1", " ", ".", ",", "a", "-", "\t", "\u00a0", "\u200b", "\u03a3", "\u0416")
  texts <- c(
    intToUtf8(codes, TRUE),
    replicate(3000, paste(sample_items(pieces, 6, TRUE, rng = rng), collapse = ""))
  )
  texts <- texts[!grepl("(*UTF)\\p{Cn}", texts, perl = TRUE)]
  pairs <- jsonlite::toJSON(list(texts, rs_looks(texts)))
  differing <- paste0("(([a, b]) => a.filter((x, i) => lookOf(x) !== b[i]).join())(", pairs, ")")
  expect_identical(in_browser(visit(evaluate = differing))$value, "")
})

test_that("a column that imitates the result is pointed out to both sides", {
  env <- environment()
  with_column <- function(name) stats::setNames(data.frame(people$id, 40:1), c("id", name))
  like <- c(
    ".Rank", "\uff0erank", ".r\u0430nk", "_place_", ".rank.", "Outcome", "Rank (final)", ".prob.",
    "Chance", "Priority", "(Rank)"
  )
  folders <- vapply(like, FUN.VALUE = "", function(name) {
    folder <- withr::local_tempfile(.local_envir = env)
    expect_warning(
      draw_plan(folder, with_column(name), places = 9, id = "id", dice = 20, publish = name),
      "taken for part of the result"
    )
    expect_identical(cautions_of(folder), "imitating_column")
    folder
  })
  honest <- c(
    raffle(with_column("rank"), priority = "rank"), raffle(with_column("row"), publish = "row"),
    folder_for(list(with_column("Rank"), size = 2), dice = 20),
    folder_for(list(with_column("% Weight"), size = 2), dice = 20),
    folder_for(list(sample_frame(people, 9, id = "id", rng = 1), size = 2), dice = 20)
  )
  expect_identical(unlist(lapply(honest, cautions_of)), character())
  expect_page_agrees(c(folders, honest))
})

test_that("rows that span lines are counted, and those that may hide others are named", {
  design <- list(size = 1, ignore = "all", dice = 20)
  lines <- c("id,name,town", "1,Ann,\"Flat 1", "Leeds\"", "2,\"Bo,York", "3,Cy\",Hull", "4,Di,Ely")
  folders <- c(
    folder_for(c(saved_lines(lines), design)), folder_for(c(saved_lines(lines[-(4:5)]), design)),
    raffle(rbind(people, "A-0041\nA-0042", "A-0043")),
    raffle(cbind(people, address = "1 High St\nLeeds, LS1"), publish = "address"),
    raffle(saved_lines(chartr(",", ";", lines)), publish = "name")
  )
  verdicts <- lapply(folders, draw_verify)
  expect_match(verdicts[[1]]$facts[["Long rows"]], "^2 rows run")
  expect_match(verdicts[[1]]$cautions[["swallowed_lines"]], "in row 2\\.")
  expect_match(verdicts[[2]]$facts[["Long rows"]], "^1 row runs")
  expect_null(verdicts[[2]]$cautions)
  expect_match(verdicts[[3]]$cautions[["swallowed_lines"]], "in row 41\\.")
  expect_null(verdicts[[4]]$cautions)
  expect_match(verdicts[[5]]$cautions[["swallowed_lines"]], "in row 2\\.")
  expect_page_agrees(folders)
})

test_that("a plan whose beacon is already out has a caution", {
  env <- environment()
  plan <- function(beacon) folder_for(list(people, size = 1), NULL, beacon = beacon, env = env)
  folders <- c(plan(1000), plan("2400-01-01 00:00 UTC"))
  expect_identical(lapply(folders, cautions_of), list("round_out", character()))
  expect_page_agrees(folders)
})

test_that("the specification lists every name that a verdict can have, once", {
  path <- test_path("..", "..", c(".", "00_pkg_src/fairdraw"), "vignettes", "specification.Rmd")
  skip_if_not(any(file.exists(path)), "the vignette's source is not here")
  text <- readLines(path[file.exists(path)][1], encoding = "UTF-8")
  text <- text[grep("^### Facts and cautions", text):grep("^### Looks", text)]
  listed <- sub("^\\| `([^`]+)`.*", "\\1", grep("^\\| `", text, value = TRUE))

  hidden <- saved_lines("Title", "id,p,n,.Rank", "a,1,1,\"x", "b,1,1,y\"", "A,2,3,z", "c,2,1,z")
  lottery <- list(hidden, places = 1, id = "id", priority = "p", entries = "n", ignore = "all")
  edited <- folder_for(c(lottery, skip = 1, publish = ".Rank", title = "T", seed_source = "S"))
  put_text(edited, "index.html", paste(text_of(edited, "plan.html"), " "))
  folders <- c(
    edited, raffle(cbind(people, name = "x")), folder_for(list(people), NULL, beacon = 1000),
    folder_for(list(people), NULL, dice = 2), Sys.glob(test_path("fixtures", "draws-*", "*", "."))
  )
  found <- lapply(folders, function(folder) with(draw_verify(folder), names(c(facts, cautions))))
  expect_setequal(unlist(found), listed)
  expect_identical(anyDuplicated(listed), 0L)
})
