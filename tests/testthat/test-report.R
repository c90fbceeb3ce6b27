# The JavaScript verifier, in a real browser. tools/test.sh names the script that drives it.

# For each folder, what the page says once it has the folder's files.
in_browser <- function(folders, pages = file.path(folders, "report.html"), fingerprint = "") {
  driver <- Sys.getenv("FAIRDRAW_BROWSER_DRIVER")
  testthat::skip_if_not(nzchar(driver), "no browser was set up")
  files <- lapply(normalizePath(folders), list.files, "csv$|json$", full.names = TRUE)
  jobs <- withr::local_tempfile()
  jsonlite::write_json(
    Map(
      list, page = normalizePath(pages), files = lapply(files, I), fingerprint = fingerprint,
      USE.NAMES = FALSE
    ),
    jobs, auto_unbox = TRUE
  )
  results <- jsonlite::fromJSON(system2("node", shQuote(c(driver, jobs)), stdout = TRUE))
  testthat::expect_identical(as.character(unlist(results$incidents)), character())
  results
}

expect_verified <- function(results) {
  testthat::expect_identical(
    unique(results$text), "Verified. The sample follows from the plan and the seed."
  )
}

blank_page <- system.file("verifier.html", package = "fairdraw")

skip_if_not(nzchar(Sys.getenv("FAIRDRAW_BROWSER_DRIVER")), "no browser was set up")

test_that("the report verifies every design, and every stored folder", {
  env <- environment()
  folders <- vapply(public_designs, function(design) {
    drawn_folder(
      ledger, c(design, title = awkward[15], seed_source = awkward[16]), "<b>Zo\u00eb</b>\r&", env
    )
  }, "")
  expect_verified(in_browser(folders))
  stored <- list.files(test_path("fixtures", "draws-1"), full.names = TRUE)
  expect_verified(in_browser(stored, blank_page))
})

random_design <- function(rng) {
  pick <- function(...) sample_items(list(...), 1, rng = rng)[[1]]
  if (pick(TRUE, FALSE, FALSE)) {
    method <- pick("indices", "rivest", "arlo")
    return(
      list(
        size = pick(1, 12), count = "count", method = method, replace = pick(TRUE, FALSE),
        id = if (method == "arlo") c("note", "id")
      )
    )
  }
  design <- list(
    strata = pick(NULL, "region"), cluster = pick(NULL, "office"), replace = pick(TRUE, FALSE),
    proportional_to = pick(NULL, "amount", "amount"), allocation = pick("each", "proportional")
  )
  c(design, size = if (design$allocation == "each") pick(1, 2) else 5)
}

random_frame <- function(rng, as_file) {
  pick <- function(...) sample_items(list(...), 1, rng = rng)[[1]]
  n <- random_integers(1, 40, 150, rng)
  u <- random_uniform(n, rng)
  frame <- data.frame(
    id = seq_len(n), note = sample_items(awkward, n, TRUE, rng = rng),
    region = rep_len(c("b", "a", NA), n),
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
  c(
    list(frame = saved(encoded(whole, reading$encoding), frame = parent.frame()), skip = c(2, 1)),
    reading
  )
}

test_that("the two implementations agree on random plans, with their rounds", {
  env <- environment()
  rng <- rng_new("random plans")
  folders <- vapply(1:90, function(i) {
    given <- c(random_frame(rng, i %% 2 == 0), random_design(rng))
    folder <- suppressWarnings(drawn_folder(given$frame, given[-1], paste("seed", i), env))
    if (is.null(given$proportional_to) || given$replace) {
      run_quietly(
        folder, paste("seed", i),
        given$size + if (identical(given$allocation, "proportional")) 5 else 1
      )
    }
    folder
  }, "")
  first <- sample_frame(ledger, 3, cluster = "office", rng = 1)
  folders <- c(
    folders, drawn_folder(saved_lines("a,a,", "x,y,z", "u,v,w"), list(size = 1, skip = 0)),
    drawn_folder(first, list(size = 2, strata = "office")),
    drawn_folder(data.frame(n = c(2e15, 3e15)), list(size = 9, count = "n")),
    drawn_folder(
      data.frame(w = 1:6000 / 3), list(size = 5500, proportional_to = "w", replace = TRUE)
    ),
    drawn_folder(
      saved_lines("1,234", "\"2,5\"", "3"),
      list(size = 1, header = FALSE, sep = "", proportional_to = "V1")
    )
  )
  expect_verified(in_browser(folders))
})

test_that("the blank page names the first difference in a tampered folder", {
  folder <- drawn_folder()
  results <- in_browser(
    vapply(tamperings, tampered, "", folder = folder, env = environment()), blank_page
  )
  for (i in seq_along(tamperings)) {
    expect_match(results$text[i], paste0("^Not verified.*", tamperings[[i]][[1]]))
  }
  fingerprints <- c(toupper(draw_verify(folder)$fingerprint), strrep("0", 64))
  expect_identical(
    in_browser(c(folder, folder), blank_page, fingerprints)$state, c("passed", "failed")
  )
  other <- drawn_folder(seed = "another seed")
  expect_match(in_browser(other, file.path(folder, "report.html"))$text, "shows another draw")
  unlink(file.path(folder, "record.json"))
  expect_match(in_browser(folder)$text, "Still missing: record.json")
})
