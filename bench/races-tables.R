# Reading the tables on which fread() does best.

write_numbers <- function(path, n = 3e6) {
  rows <- data.frame(
    id = seq_len(n), x = round(runif(n), 4), y = round(rlnorm(n, 5), 2), count = rpois(n, 20),
    group = sample(100L, n, TRUE)
  )
  data.table::fwrite(rows, path)
}

write_vendors <- function(path, n = 3e6) {
  vendors <- paste0(sample(state.name, 5000, TRUE), " Supplies ", 1:5000, ", Inc.")
  rows <- data.frame(
    invoice = seq_len(n), vendor = sample(vendors, n, TRUE), amount = round(rlnorm(n, 5), 2)
  )
  data.table::fwrite(rows, path)
}

ours <- quote(sample_frame(path, 1000))
theirs <- quote(data.table::fread(path, nThread = 1, showProgress = FALSE)[sample.int(.N, 1000)])

list(
  race(
    "1,000 of 3 million rows of numbers", ours, theirs, "data.table", 1.5, 4,
    quote(write_numbers(path <- tempfile()))
  ),
  race(
    "1,000 of 3 million rows, with 5,000 quoted vendors", ours, theirs, "data.table", 1.5, 4,
    quote(write_vendors(path <- tempfile()))
  )
)
