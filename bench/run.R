# Prints the tables of bench/README.md. Run it from the package's root, on Linux, with fairdraw,
# dqrng and callr installed. It takes about a quarter of an hour.

source("bench/cases.R")
cases <- make_cases()

in_new_process <- function(code, ..., kernel = "") {
  run <- function(code, variables) {
    source("bench/cases.R")
    source("bench/measure.R")
    eval(code, variables, globalenv())
  }
  callr::r(run, list(code, list(...)), env = c(callr::rcmd_safe_env(), FAIRDRAW_KERNEL = kernel))
}

measure_all <- function(kernel, rounds) {
  code <- quote(measure_case(make_cases()[[i]], make_data(), rounds))
  if (in_new_process(quote(fairdraw:::rs_kernel()), kernel = kernel) == kernel) {
    lapply(seq_along(cases), function(i) {
      in_new_process(code, i = i, rounds = rounds, kernel = kernel)
    })
  }
}

rival <- function(case) if (is.null(case$calls$dqrng)) "base" else "dqrng"
figure <- function(x, unit = "") ifelse(is.na(x), "", paste0(as.character(signif(x, 3)), unit))
ms <- function(seconds) figure(1000 * seconds)

print_table <- function(title, header, rows) {
  rows <- c(list(header, rep("---", length(header))), rows[lengths(rows) > 0L])
  lines <- vapply(rows, function(row) paste("|", paste(row, collapse = " | "), "|"), "")
  writeLines(c(paste("##", title), "", lines, ""))
}

ratio <- function(case, result) result$seconds[[rival(case)]] / result$seconds[["fairdraw"]]

options(scipen = 9)
kernels <- Map(measure_all, c("avx512", "avx2", "portable"), c(61L, 21L, 21L))
kernels <- kernels[lengths(kernels) > 0L]
best <- kernels[[1L]]

print_table(
  "Speed",
  c("case", "fairdraw, ms", "base R, ms", "dqrng, ms", "against", "ratio", "least", "aim"),
  Map(function(case, result) {
    c(
      case$name, ms(result$seconds[c("fairdraw", "base", "dqrng")]), rival(case),
      figure(c(ratio(case, result), case$least, case$aim), "x")
    )
  }, cases, best)
)

print_table(
  "Kernels",
  c("case", "against", names(kernels)),
  lapply(seq_along(cases), function(i) {
    ratios <- vapply(kernels, function(results) ratio(cases[[i]], results[[i]]), 1)
    c(cases[[i]]$name, rival(cases[[i]]), figure(ratios, "x"))
  })
)

example <- "run --quiet --release --manifest-path src/rust/core/Cargo.toml --example keystream"
rates <- as.numeric(system2("cargo", c(example, "--target-dir", tempfile()), stdout = TRUE))
print_table(
  sprintf("Limits (AES %.1f GB/s, SHA-256 %.2f GB/s)", rates[1L], rates[2L]),
  c("case", "keystream, ms", "result, ms", "fairdraw, ms", "ratio at the limit"),
  Map(function(case, result) {
    parts <- c(sum(result$bytes / rates) / 1e9, result$seconds[c("blank", "fairdraw")])
    limit <- if (case$hook) NA else result$seconds[[rival(case)]] / sum(parts[1:2])
    if (case$bulk) c(case$name, ms(parts), figure(limit, "x"))
  }, cases, best)
)

print_table(
  "At ten times each size",
  c("case", "fairdraw, ms", "rival, ms", "ratio", "fairdraw, MB", "rival, MB"),
  lapply(seq_along(cases), function(i) {
    code <- quote(measure_once(make_cases(10)[[i]], who, make_data(10)))
    both <- sapply(c("fairdraw", rival(cases[[i]])), function(who) {
      in_new_process(code, i = i, who = who)
    })
    c(
      cases[[i]]$name, ms(both["seconds", ]), figure(both[1L, 2L] / both[1L, 1L], "x"),
      sprintf("%.1f", both["memory", ])
    )
  })
)

cat(R.version.string, "; dqrng ", format(packageVersion("dqrng")), "; ", sep = "")
system2("rustc", "--version")
