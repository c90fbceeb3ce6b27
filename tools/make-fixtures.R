# Saves one of each thing that users can store, for test-stored.R and test-draw-verify.R. When a
# stored format changes, add new names below and run it. It never replaces a fixture. Those of
# earlier formats were written by the releases of their day, and cannot be made again.

library(fairdraw)

source("tests/testthat/helper-stored.R")
source("tests/testthat/helper-draws.R")
source("tests/testthat/helper-survey.R")

make_draws_2 <- function(folder) {
  signature <- jsonlite::read_json(
    "tests/testthat/fixtures/drand-quicknet.json"
  )$rounds[[2]]$signature
  path <- tempfile()
  writeLines(c("Boxes", "", "box, site, n", "A , \"Oak, Hall\", $120", "B,,$30"), path)
  plans <- list(
    lottery = c(list(applicants, beacon = 1000), public_lotteries[[3]]),
    tickets = list(ledger, 4, id = "id", strata = "paid", allocation = "proportional", dice = 20),
    money = list(path, 3, replace = TRUE, proportional_to = "n", title = "Spaced, with money"),
    arlo = list(path, 6, count = "n", method = "arlo", id = "box", publish = "box", dice = 20)
  )
  for (name in names(plans)) {
    do.call(draw_plan, c(file.path(folder, name), plans[[name]]))
    draw_run(file.path(folder, name), if (name == "lottery") signature else dice)
    if (name == "tickets") draw_run(file.path(folder, name), size = 7)
    unlink(file.path(folder, name, c("plan.html", if (name != "lottery") "report.html")))
  }
}

makers <- list(
  "stored-1.rds" = function(path) saveRDS(make_storables(), path),
  "stored-1-more.rds" = function(path) saveRDS(make_more_storables(), path),
  "survey-1.rds" = function(path) saveRDS(make_survey_storables(), path),
  "draws-2" = make_draws_2
)
for (name in names(makers)) {
  path <- file.path("tests/testthat/fixtures", name)
  if (!file.exists(path)) makers[[name]](path)
}
