first_failure <- function(verdict) with(verdict$checks, detail[ok %in% FALSE])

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
        expect_identical(draw_verify(copy)$ok, harmless, label = paste(name, field, value))
      }
    }
  }
})

test_that("a published fingerprint is compared, and nothing is written", {
  folder <- withr::local_tempdir()
  plan <- draw_plan(folder, ledger, 2)
  expect_match(first_failure(draw_verify(folder)), "not been drawn yet")
  draw_run(folder, dice)
  before <- folder_contents(folder)
  verdict <- draw_verify(folder, gsub("(.{8})", "\\1 ", toupper(plan$fingerprint)))
  expect_true(verdict$ok)
  expect_output(print(verdict), paste0("^Verified.*", dice, ".*", plan$fingerprint))
  expect_match(first_failure(draw_verify(folder, strrep("0", 64))), "not the one given")
  expect_refused(draw_verify(folder, "abc"), "64 hexadecimal")
  expect_identical(folder_contents(folder), before)
})

test_that("folders of format 1 still verify, and can be extended", {
  folders <- list.files(test_path("fixtures", "draws-1"), full.names = TRUE)
  expect_length(folders, 4)
  for (folder in folders) {
    expect_true(draw_verify(folder)$ok, label = folder)
  }
  copy <- copy_of(test_path("fixtures", "draws-1", "arlo"))
  expect_identical(nrow(run_quietly(copy, dice, 12)), 12L)
  expect_true(draw_verify(copy)$ok)
})
