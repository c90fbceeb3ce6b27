people <- data.frame(
  id = sprintf("%03d", 1:12), ward = c("east", "west"), contact = paste0("p", 1:12, "@example.org"),
  DateOfBirth = as.Date("2015-03-01") + 0:11, need = 1:12 * 1000.5
)

test_that("only the named columns and those of the design become public", {
  path <- withr::local_tempfile()
  write.csv2(people, path, row.names = FALSE)
  cat("999;east;late@example.org;2015-01-01;1\n", file = path, append = TRUE)
  design <- list(size = 2, strata = "ward", proportional_to = "need")
  for (given in list(list(people), list(path, skip = c(0, 1)))) {
    folder <- withr::local_tempdir()
    expect_silent(plan <- do.call(draw_plan, c(folder, given, design, publish = "id")))
    expect_match(
      printed(plan), "Public columns: \"id\", \"ward\", \"need\". Not public: \"contact\""
    )
    drawn <- draw_run(folder, dice)
    expect_identical(drawn$.row, plain_call(people, design)$.row)
    expect_identical(drawn$id, people$id[drawn$.row])
    expect_no_match(
      unlist(lapply(file.path(folder, draw_files[1:4]), readLines)), "example|2015-|Birth"
    )
    expect_match(printed(draw_verify(folder)), "^Consistent.*had 2 more columns")
  }
  expect_match(printed(draw_verify(folder)), "1 more row at the end")
  expect_match(printed(plan), "1 row at the end, with no chance: \"999;east")
})

test_that("a lottery publishes only its design by default, and row names are a column", {
  columns <- function(...) draw_plan(withr::local_tempdir(), ...)$columns
  expect_identical(columns(people, places = 2, id = "id"), "id")
  expect_identical(columns(people, places = 2, id = "id", publish = "ward"), c("id", "ward"))
  expect_identical(columns(mtcars[1:2], 2), c("mpg", "cyl", "row.names"))
  expect_identical(columns(mtcars, 2, publish = "qsec"), "qsec")
  expect_identical(columns(mtcars, 2, publish = "row.names"), "row.names")
  first <- sample_frame(people, 6, rng = 1)
  expect_identical(columns(first, 2, publish = "id"), c("id", frame_columns))
  expect_refused(columns(people, 2, publish = character()), "leaves no column")
  expect_refused(columns(people, 2, publish = "name"), "`publish` names the column")
})

test_that("what looks personal is pointed out before anything is written", {
  folder <- file.path(withr::local_tempdir(), "draw")
  said <- tryCatch(draw_plan(folder, people, 2), fairdraw_warning = conditionMessage)
  expect_match(said, "\"contact\" \\(email addresses\\), \"DateOfBirth\" \\(dates of birth\\)")
  expect_false(dir.exists(folder))
  expect_warning(draw_plan(folder, people, places = 1, id = "contact"), "\"contact\"")
  expect_silent(draw_plan(withr::local_tempdir(), people, 1, publish = c("contact", "DateOfBirth")))

  personal <- c(
    "E-mail", "home_phone", "D.O.B.", "Address 1", "postcode", "Last Name", "child's name", "SSN"
  )
  expect_false(anyNA(vapply(personal, personal_sign, "", NULL)))
  cells <- c("(555) 010-0199", "+44 20 7946 0018", "12 Example Road", "000-12-3456")
  expect_false(anyNA(vapply(cells, personal_sign, "", name = "x")))
  harmless <- c("Batch Name", "invoice", "hotel", "adobe", "date", "trace", "Tabulator", "county")
  plain <- c("2024-01-01", "A-0001", "120 000 500", "B1")
  expect_true(all(is.na(vapply(harmless, personal_sign, "", plain))))
})

test_that("so are row names, names of people, lines left out, and the source in the folder", {
  plan <- function(...) draw_plan(withr::local_tempdir(), ..., size = 1)
  expect_warning(plan(data.frame(people[1], row.names = people$contact)), "\"row.names\" \\(email")
  expect_warning(plan(data.frame(name = c("Ann Lee", "Fox, Di"))), "perhaps of people")
  expect_silent(plan(data.frame(state = state.name, name = paste("Box", 1:50))))
  listed <- saved_lines("Contact: clerk@example.org", "id", "A1", "A2")
  expect_warning(plan(listed, skip = 1), "still public.*email")
  folder <- withr::local_tempdir()
  write.csv(people, file.path(folder, "all.csv"), row.names = FALSE)
  expect_warning(draw_plan(folder, file.path(folder, "all.csv"), 1, publish = "id"), "Move it out")
})
