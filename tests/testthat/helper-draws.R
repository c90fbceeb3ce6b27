dice <- "07418552931086739442"

# Text that a spreadsheet, a browser or a CSV reader might mistake.
awkward <- c(
  "=1+1", "@SUM(A1)", "-2+3", "+44 20", "\tx", " =x", "'=y", "NA", NA, "", "-1.5", "a,b",
  "say \"hi\"",
  "two\r\nlines", "<script>alert(1)</script>", "</td><!--", "Zo\u00eb \U0001f3b2", " padded "
)

ledger <- data.frame(
  id = 1:36, note = awkward, region = rep(c("west", "=East", NA), 12), office = rep(1:9, 4) * 1e5,
  amount = c(1:35 / 7, 500), count = rep(c(0L, 3L, 25L, 7L), 9), day = as.Date("2024-01-01") + 0:35,
  paid = c(TRUE, NA, FALSE), balance = -(1:36) / 4
)

public_designs <- list(
  list(size = 5), list(replace = TRUE), list(size = 0), list(size = 2, strata = "region"),
  list(size = c(west = 1, "NA" = 0, "=East" = 3), strata = "region"),
  list(size = 10, strata = c("region", "paid"), allocation = "proportional"),
  list(size = 2, cluster = "office"), list(strata = "region", cluster = "office", replace = TRUE),
  list(size = 6, proportional_to = "amount"),
  list(size = 9, proportional_to = "amount", replace = TRUE),
  list(size = 2, strata = "region", cluster = "office", proportional_to = "amount"),
  list(size = 4, cluster = "office", proportional_to = "amount", replace = TRUE),
  list(size = 6, count = "count"), list(size = 6, count = 6, method = "rivest"),
  list(size = 40, count = "count", method = "rivest", replace = FALSE),
  list(size = 400, count = "count", method = "arlo", id = c("region", "note", "id")),
  list(size = 9, count = "count", method = "arlo", id = "day", replace = FALSE),
  list(size = 5, id = "id"),
  list(size = 7, id = "id", strata = "region", allocation = "proportional"),
  list(size = 2, id = "office", cluster = "office")
)

applicants <- data.frame(
  number = sprintf("A-%03d", 1:30), surname = paste0("Family", 1:30),
  band = factor(
    rep_len(c("rest", "=near", "sibling"), 30), c("sibling", "=near", "rest"), ordered = TRUE
  ),
  tier = rep_len(c(2, -1, 0.5, 2), 30), entries = rep_len(c(1L, 3L, 1L, 1L, 10L), 30),
  veteran = rep_len(c("No", " yes", "n", "N", "no", "FALSE", "1"), 30), local = c(TRUE, FALSE)
)

public_lotteries <- list(
  list(places = 5, id = "number"),
  list(places = c(veteran = 3, open = 4, local = 2), id = "number", priority = "tier"),
  list(places = c(veteran = 20, open = 40), id = "number", entries = "entries", priority = "band")
)

plain_call <- function(frame, design, seed = dice) {
  without_warnings(without_design(if (is.null(design$count)) {
    draw <- if (is.null(design$places)) sample_frame else sample_lottery
    do.call(draw, c(list(frame), design, rng = rng_new(seed, "sha256")))
  } else {
    do.call(sample_manifest, c(list(frame), design, seed = seed))
  }))
}

# Most seeds here are too short for their design, and say so.
run_quietly <- function(...) without_design(without_warnings(draw_run(...)))

planned <- function(frame, design, env = parent.frame()) {
  folder <- file.path(withr::local_tempdir(.local_envir = env), "draw")
  without_warnings(do.call(draw_plan, c(list(folder, frame), design)))
  folder
}

drawn_folder <- function(frame = ledger, design = public_designs[[4]], seed = dice,
                         env = parent.frame()) {
  folder <- planned(frame, design, env)
  run_quietly(folder, seed)
  folder
}

copy_of <- function(folder, env = parent.frame()) {
  copy <- withr::local_tempdir(.local_envir = env)
  file.copy(list.files(folder, full.names = TRUE), copy)
  copy
}

folder_contents <- function(folder) {
  files <- list.files(folder, all.files = TRUE, no.. = TRUE)
  sapply(files, function(name) file_bytes(file.path(folder, name)), simplify = FALSE)
}

# With `forged`, the checksum is made to fit again.
edit_file <- function(folder, name, pattern, replacement, forged = FALSE) {
  path <- file.path(folder, name)
  bytes <- charToRaw(
    gsub(pattern, replacement, rawToChar(file_bytes(path)), perl = TRUE, useBytes = TRUE)
  )
  stopifnot(!identical(bytes, file_bytes(path)))
  writeBin(if (forged) with_checksum(bytes) else bytes, path)
}

# Changes to drawn_folder(), each after what the verdict must say.
tamperings <- list(
  list("frame.csv has been changed", "frame.csv", "\n36,", "\n37,"),
  list("frame.csv .* only in its line endings", "frame.csv", "\r?\n", "\r\n"),
  list("plan.json has been changed", "plan.json", "\"size\": 2", "\"size\": 3"),
  list("plan.json .* only in its line endings", "plan.json", "\n", "\r\n"),
  list("record.json is for .*plan", "plan.json", "\"title\": null", "\"title\": \"Mine\"", TRUE),
  list("plan.json .*newer", "plan.json", "\"version\": 2", "\"version\": 3"),
  list("plan.json is damaged", "plan.json", "(?s)\"design\".*", ""),
  list("plan.json is damaged", "plan.json", "\"size\": 2", "\"size\": 1e15", TRUE),
  list("plan.json is damaged", "plan.json", "\"replace\": false", "\"replace\": \"q()\"", TRUE),
  list("plan.json is damaged", "plan.json", "\"title\": null", "\"title\": [\"Mine\"]", TRUE),
  list("plan.json is damaged", "plan.json", "\"cluster\": \\[\\]", "\"cluster\": \"id\"", TRUE),
  list(
    "record.json is damaged", "record.json", "\"seed\":", "\"s\\\\u0065ed\": \"1\", \"seed\":", TRUE
  ),
  list("plan.json is damaged", "plan.json", "UTF-8", "CP65001", TRUE),
  list("columns of frame.csv", "plan.json", "\"note\"", "\"name\"", TRUE),
  list("Draw \\d of round 1 .* seed", "record.json", "\"07418", "\"17418", TRUE),
  list("Draw 1 of round 1 is 99", "record.json", "(\"draws\": \\[\\s*)\\d+", "\\199"),
  list("size of the first round", "record.json", "\"size\": 2", "\"size\": 1", TRUE),
  list("record.json has been changed", "record.json", "\"time\": \"2", "\"time\": \"1"),
  list("record.json .* only in its line endings", "record.json", "\n", "\r\n"),
  list("record.json .*newer", "record.json", "\"version\": 2", "\"version\": 7"),
  list("sample.csv has been changed: (line 2|row 1) ", "sample.csv", "(\\.draw\n)\\d+", "\\199"),
  list("sample.csv has been changed", "sample.csv", ",6,12,2\n$", ",6.5,12,2\n"),
  list("sample.csv has been changed", "sample.csv", "\\z", "1,x\n"),
  list("sample.csv .* only in its line endings", "sample.csv", "\r?\n", "\r\n")
)

first_failure <- function(verdict) with(verdict$checks, detail[ok %in% FALSE])

printed <- function(x) gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))

tampered <- function(folder, change, env = parent.frame()) {
  copy <- copy_of(folder, env)
  do.call(edit_file, c(copy, change[-1]))
  copy
}
