# Saves one of each thing that users can store, for test-stored.R and test-draw-verify.R. When a
# stored format changes, add new names below and run it. It never replaces a fixture.

library(fairdraw)

source("tests/testthat/helper-stored.R")
source("tests/testthat/helper-draws.R")

make_draws <- function(folder) {
  path <- tempfile()
  lines <- c(
    "Boxes in store", "", "box;site;n", "A;Do\xf1a Ana;1.200", "B;;30", ";;", "C;=x;7",
    "Total;;1.237"
  )
  writeLines(lines, path, sep = "\r\n", useBytes = TRUE)
  file <- list(path, dec = ",", skip = c(NA, 1), encoding = "windows-1252", count = "n")
  plans <- list(
    strata = list(ledger, c(west = 1, "NA" = 1, "=East" = 2), strata = "region", title = "Strata"),
    pps = list(ledger, 3, cluster = "office", proportional_to = "amount"),
    arlo = c(file, size = 6, method = "arlo", id = list(c("site", "box"))),
    rivest = c(file, size = 6, method = "rivest", seed_source = "Twenty dice")
  )
  for (name in names(plans)) {
    do.call(draw_plan, c(file.path(folder, name), plans[[name]]))
    draw_run(file.path(folder, name), dice, if (name == "strata") 3)
    unlink(file.path(folder, name, "report.html"))
  }
}

makers <- list(
  "stored-1.rds" = function(path) saveRDS(make_storables(), path),
  "stored-1-more.rds" = function(path) saveRDS(make_more_storables(), path),
  "draws-1" = make_draws
)
for (name in names(makers)) {
  path <- file.path("tests/testthat/fixtures", name)
  if (!file.exists(path)) makers[[name]](path)
}
