# What the statistical tests share. Each method gives the fields of an `htest` but for `data.name`.

# Runs `method` on `data`, with the options that the user passed in `...`.
run_test <- function(method, data, options, data_name) {
  known <- setdiff(names(formals(method)), names(data))
  given <- if (is.null(names(options))) rep("", length(options)) else names(options)
  if (!all(given %in% known) || anyDuplicated(given)) {
    abort(
      "`...` holds (", toString(ifelse(nzchar(given), given, "an unnamed value")),
      "), but this method takes ", if (length(known) > 0L) toString(known) else "no options", "."
    )
  }
  options <- lapply(options, integer64_as_double)
  structure(c(do.call(method, c(data, options)), data.name = data_name), class = "htest")
}

max_cells <- 1e7

check_cells <- function(cells, remedy) {
  if (cells > max_cells) {
    abort("The test would need ", sprintf("%.3g", cells), " cells; the limit is 10^7. ", remedy)
  }
}

# `least` is the smallest expected count, from `total` observations of the kind `what`.
check_expected <- function(least, total, what, enough = 5) {
  if (least < enough * (1 - 1e-9)) {
    text <- paste0(
      digits(total), " ", what, " are too few: a cell expects only ", sprintf("%.2g", least), ".",
      if (total > 0) paste0(" The test needs ", digits(ceiling(total * enough / least)), ".")
    )
    if (least < 1) abort(text) else warn(text, " The P-value may be wrong.")
  }
}

check_normal <- function(total, what) {
  text <- paste(digits(total), what, "are too few. The normal approximation needs at least 30.")
  if (total < 5) abort(text) else if (total < 30) warn(text, " The P-value may be wrong.")
}

pearson <- function(counts, chances, what, title) {
  expected <- sum(counts) * rep_len(chances, length(counts))
  check_expected(min(expected), sum(counts), what)
  statistic <- sum((counts - expected)^2 / expected)
  df <- length(counts) - 1
  list(
    statistic = c("X-squared" = statistic), parameter = c(df = df),
    p.value = stats::pchisq(statistic, df, lower.tail = FALSE),
    method = title, observed = counts, expected = expected
  )
}

# Young (1962): the range of equally likely counts, scaled, is about that of as many normals.
count_range <- function(counts, what, title) {
  total <- sum(counts)
  cells <- length(counts)
  check_expected(total / cells, total, what, enough = 10)
  spread <- max(counts) - min(counts)
  scaled <- (spread - 1 / (2 * total)) * sqrt(cells / total)
  list(
    statistic = c(range = spread), parameter = c(cells = cells),
    p.value = stats::ptukey(scaled, cells, Inf, lower.tail = FALSE),
    method = title, observed = counts
  )
}

# A two-sided test that a correlation is zero.
normal_test <- function(z, correlation, title) {
  list(
    statistic = c(z = z), p.value = 2 * stats::pnorm(-abs(z)),
    estimate = c(correlation = correlation), null.value = c(correlation = 0),
    alternative = "two.sided", method = title
  )
}
