# The two verifiers must give one answer. FAIRDRAW_FORGERIES sets how many changed folders are
# tried, and also seeds them.

skip_without_browser()

random_design <- function(rng) {
  pick <- function(...) one_among(list(...), rng)
  kind <- pick("manifest", "manifest", "frame", "frame", "frame", "by id", "lottery")
  if (kind == "manifest") {
    method <- pick("indices", "rivest", "arlo")
    return(list(
      size = pick(1, 12), count = "count", method = method, replace = pick(TRUE, FALSE),
      id = if (method == "arlo") c("note", "id")
    ))
  }
  if (kind == "lottery") {
    return(list(
      places = pick(7, c(local = 30, open = 2), c(open = 3, local = 3)), id = "id",
      priority = pick(NULL, "amount", "count"), entries = pick(NULL, "office"),
      publish = pick(NULL, c("note", "region"))
    ))
  }
  design <- list(
    strata = pick(NULL, "region"), cluster = pick(NULL, "office"),
    allocation = pick("each", "proportional")
  )
  design$size <- if (design$allocation == "each") pick(1, 2) else 5
  if (kind == "by id") {
    return(c(design, id = if (is.null(design$cluster)) "id" else "office"))
  }
  c(design, list(replace = pick(TRUE, FALSE), proportional_to = pick(NULL, "amount", "amount")))
}

random_frame <- function(rng, as_file) {
  pick <- function(...) one_among(list(...), rng)
  n <- random_integers(1, 40, 150, rng)
  u <- random_uniform(n, rng)
  frame <- data.frame(
    id = seq_len(n), note = sample_items(awkward, n, TRUE, rng = rng),
    region = rep_len(c("b", "a", NA), n), local = u < 0.2,
    office = rep_len(1:21, n), count = random_integers(n, 0, 9, rng),
    amount = pick(round(100 * u), round(1 / u, 2), u^9, 10^(600 * u - 300), 5e-324 * ceiling(9 * u))
  )
  if (!as_file) {
    return(list(frame = frame))
  }
  reading <- list(
    sep = pick(";", "\t", "|"), dec = pick(".", ","),
    encoding = pick("UTF-8", "UTF-16BE", "GB18030")
  )
  text <- withr::local_tempfile()
  write.table(
    frame, text, sep = reading$sep, dec = reading$dec, row.names = FALSE, qmethod = "double",
    eol = pick("\n", "\r\n", "\r"), fileEncoding = "UTF-8"
  )
  whole <- paste0(
    "\"A title\n\n", `Encoding<-`(rawToChar(file_bytes(text)), "UTF-8"), "\n", reading$sep,
    "\nTotal"
  )
  path <- saved(encoded(whole, reading$encoding), frame = parent.frame())
  c(list(frame = path, skip = c(2, 1)), reading)
}

# Adds a round if the design allows one.
extend <- function(folder, design, seed) {
  if (length(design$size) == 1 && (is.null(design$proportional_to) || isTRUE(design$replace))) {
    run_quietly(folder, seed, design$size + if ("proportional" %in% design$allocation) 9 else 1)
  }
}

test_that("the page redoes random plans, with their rounds", {
  env <- environment()
  rng <- rng_new("random plans")
  folders <- vapply(1:90, function(i) {
    given <- c(random_frame(rng, i %% 2 == 0), random_design(rng))
    folder <- folder_for(given, paste("seed", i), env = env)
    extend(folder, given, paste("seed", i))
    folder
  }, "")
  first <- sample_frame(ledger, 3, cluster = "office", rng = 1)
  tied <- data.frame(id = 1:6, by = c(NA, "\U0001f3b2", "\uff5e", "b", "B", ""))
  rare <- list(
    list(saved_lines("a,a,", "x,y,z", "u,v,w"), size = 1, skip = 0),
    list(saved_lines("a, b", "1, \"x, y\"", "2, \"z\"", "3, w"), size = 3),
    list(saved_lines("a,b", "x,\"$1,200.50\"", "y,$3", "z,$ -"), size = 1, proportional_to = "b"),
    list(first, size = 2, strata = "office"), list(first, size = 2, id = "id"),
    list(data.frame(n = c(2e15, 3e15)), size = 9, count = "n"),
    list(data.frame(.draw = 1:3, n = 4), size = 2, count = "n"),
    list(data.frame(w = 1:6000 / 3), size = 5500, proportional_to = "w", replace = TRUE),
    # These probabilities lie half way between two shortest decimals, or where notations change.
    list(data.frame(.prob = c(26217 / 2^18, 2^-25, 1e-7, 9.9e-8, 1e-21, 1.1e-21)), size = 6),
    list(tied, size = 4, id = "id", strata = "by", allocation = "proportional"),
    list(
      saved_lines("1,234", "\"2,5\"", "3"), size = 1, header = FALSE, sep = "",
      proportional_to = "V1"
    )
  )
  folders <- c(folders, vapply(rare, folder_for, "", env = env))
  expect_same_notes(folders)
})

test_that("the page splits any file that R can plan from into the same cells", {
  env <- environment()
  rng <- rng_new("quotes and spaces")
  pieces <- c("a", "b", "7", " ", " ", "\"", "\"\"", "\"x,y\"", "\"\r\n\"", "\u00a0", "\ufeff", "=")
  cell <- function(i) paste(sample_items(pieces, one_among(0:3, rng), rng = rng), collapse = "")
  folders <- unlist(lapply(1:120, function(i) {
    ends <- c(one_among(c(",", ", "), rng), one_among(c("\n", "\r\n", "\r", "\n \n"), rng))
    file <- saved(encoded(paste0(vapply(1:8, cell, ""), ends, collapse = "")))
    design <- list(file, sep = ",", header = i %% 2 == 0, skip = c(i %% 3 == 0, i %% 5 == 0) + 0)
    tryCatch(folder_for(design, env = env), fairdraw_error = function(e) NULL)
  }))
  expect_gt(length(folders), 20)
  expect_same_notes(folders)
})

# Drawn folders of every design, from data frames and files, in both formats and with each kind of
# seed. They have only the design's columns, so that most changes to a cell matter.
originals <- function(rng, env) {
  round <- beacon_rounds()$rounds[2, ]
  designs <- rep(all_designs(), each = 2)
  lapply(seq_along(designs), function(i) {
    design <- designs[[i]]
    frame <- design[[1]]
    if (is.numeric(design$count)) design$count <- names(frame)[design$count]
    used <- c(names(frame)[1], unlist(Filter(is.character, design[-1])), names(design$places))
    design[[1]] <- frame <- frame[names(frame) %in% used]
    if (i %% 2 == 0 && !identical(design$priority, "band")) {
      design[[1]] <- withr::local_tempfile()
      utils::write.csv(frame, design[[1]], row.names = FALSE, fileEncoding = "UTF-8")
      design$header <- TRUE
    }
    has_tickets <- is.null(design$count) && !is.null(design$id)
    kind <- one_among(c(rep(c("dice", "text", if (!has_tickets) "old"), 4), "beacon"), rng)
    rule <- switch(kind, dice = list(dice = 20), beacon = list(beacon = round$round))
    seed <- switch(kind, dice = dice, beacon = round$signature, "Zo\u00eb's <seed>")
    folder <- folder_for(c(design, rule), NULL, env = env)
    if (kind == "old") as_format_1(folder)
    run_quietly(folder, seed)
    extend(folder, design, seed)
    list(folder = folder, seed = seed)
  })
}

# What a reader might give as the fingerprint and the seed.
readers_word <- function(folder, seed, rng) {
  plan <- file.path(folder, "plan.json")
  right <- rs_sha256(if (file.exists(plan)) file_bytes(plan) else raw())
  spaced <- toupper(gsub("(.{8})", "\\1- ", right))
  odd_seeds <- list(
    paste0(" ", seed, " "), sub("(...)", "\\1\u00a0", seed), toupper(seed), substr(seed, 1, 9),
    chartr("7e", "1f", seed)
  )
  list(
    fingerprint = one_among(c(list(NULL, NULL, spaced, strrep("0", 64)), rep(right, 12)), rng),
    seed = one_among(c(list(NULL, NULL), odd_seeds, rep(seed, 10)), rng)
  )
}

test_that("R and the page give the same state, facts and cautions for changed folders", {
  env <- environment()
  count <- as.integer(Sys.getenv("FAIRDRAW_FORGERIES", "400"))
  rng <- rng_new(paste("forgeries", count))
  drawn <- originals(rng, env)
  kinds <- c(names(forgeries), rep(c("plan", "frame", "frame"), 2), "record")
  cases <- lapply(seq_len(count), function(i) {
    original <- drawn[[1 + i %% length(drawn)]]
    folder <- copy_of(original$folder, env)
    kind <- one_among(kinds, rng)
    done <- forgeries[[kind]](folder, original$seed, one_among(drawn, rng)$folder, rng)
    given <- readers_word(folder, original$seed, rng)
    verdict <- tryCatch(
      draw_verify(folder, given$fingerprint, given$seed),
      # The page gives a hint for a seed that is miscopied, and compares nothing with it.
      fairdraw_error = function(e) {
        expect_match(conditionMessage(e), "Check it against your notes")
        draw_verify(folder)
      }
    )
    # Given loose, a folder that has lost a file would leave the page waiting for it.
    files <- files_in(folder)
    if (kind == "file") files <- folder_zip(folder_contents(folder), env = env)
    list(
      kind = kind, state = verdict$state, visit = do.call(visit, c(list(files = files), given)),
      notes = notes_of_verdict(verdict),
      about = paste(i, kind, done, "| R:", toString(verdict$checks$detail[!verdict$checks$ok][1]))
    )
  })
  field <- function(name) vapply(cases, `[[`, "", name)
  seen <- do.call(in_browser, lapply(cases, `[[`, "visit"))
  differences <- paste(field("about"), "| page:", seen$text)[seen$state != field("state")]
  expect(length(differences) == 0, paste(c("They differ:", differences), collapse = "\n"))
  about <- field("about")
  expect_identical(paste(about, notes_of_pages(seen)), paste(about, field("notes")))

  # The changes must reach past the first checks, and fall on both sides.
  expect_setequal(seen$state, c("failed", "planned", "consistent", "passed"))
  for (kind in c("plan", "frame", "plan_under_record", "record", "page")) {
    expect_setequal(seen$state[field("kind") == kind] == "failed", c(TRUE, FALSE))
  }
  for (reason in c("repeats a key", "after round 1", "another draw", "of the list has")) {
    expect_match(seen$text, reason, all = FALSE)
  }
})
