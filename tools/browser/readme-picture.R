# Renews man/figures/report.png from the installed package. Run it from the root, after `npm ci`.

library(fairdraw)

rng <- rng_new("the README's invoices")
invoices <- data.frame(
  invoice = sprintf("INV-%04d", 1:1200),
  office = sample_items(c("Leeds", "Cardiff", "Perth"), 1200, TRUE, rng = rng),
  amount = sprintf("%.2f", random_integers(1200, 2000, 900000, rng) / 100)
)
folder <- tempfile("audit")
seed <- "07418552931086739442"
plan <- draw_plan(folder, invoices, 2, strata = "office", dice = 20, title = "Audit of invoices")
invisible(draw_run(folder, seed))
status <- system2("node", shQuote(c(
  "tools/browser/picture.mjs", file.path(folder, "report.html"), "man/figures/report.png",
  "--fingerprint", plan$fingerprint, "--seed", seed, "--until", "#rows", "--width", "640"
)))
quit(status = status)
