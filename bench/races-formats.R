# A plan also hashes and inspects what it writes. write.csv() does best on text.
planning <- function(name, frame) {
  race( # nolint: object_usage_linter.
    paste("a plan of 10^6 rows,", name),
    quote({
      unlink(folder, recursive = TRUE)
      draw_plan(folder, frame, 100)
    }),
    quote(write.csv(frame, path, row.names = FALSE)), "write.csv()", 2, 5,
    bquote({
      n <- 1e6
      frame <- .(frame)
      folder <- tempfile()
      path <- tempfile()
    })
  )
}

list(
  planning("a ledger", quote(data.frame(
    id = seq_len(n), vendor = sample(paste("Vendor", 1:5000), n, TRUE),
    region = factor(sample(state.abb, n, TRUE)), day = as.Date("2024-01-01") + sample(365, n, TRUE),
    amount = round(rlnorm(n, 5), 2)
  ))),
  planning("numbers", quote(data.frame(id = seq_len(n), x = runif(n), y = rnorm(n)))),
  planning("text", quote(data.frame(
    id = sprintf("A-%07d", seq_len(n)), state = sample(state.name, n, TRUE),
    month = sample(month.name, n, TRUE)
  )))
)
