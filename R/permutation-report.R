# The result of a permutation test, printed and as a row of a table.

#' @export
print.fairdraw_permutation_test <- function(x, digits = getOption("digits"), ...) {
  heading <- unclass(x)[c("method", "data.name", "statistic", "parameter", "p.value")]
  print(structure(heading, class = "htest"), digits = digits, ...)
  number <- function(value) vapply(value, format, "", digits = max(1L, digits - 2L))
  hypotheses <- x$hypotheses %||% c(alternative = x$alternative)
  sentences <- c(
    paste(names(hypotheses), "hypothesis:", hypotheses), effect_lines(x, number),
    sprintf("%s: %s", names(x$settings), x$settings),
    if (isTRUE(x$omitted > 0)) paste("rows left out for missing values:", x$omitted),
    if (!is.null(x$conf.int)) {
      paste0(
        "P-value of a full enumeration: estimated as ", number(x$estimate), ", and at most ",
        number(x$conf.int[2L]), " with ", percent_level(x$conf.int), " confidence"
      )
    },
    sprintf("decision: %s at the level %s", x$decision, x$alpha)
  )
  generator <- if (!is.null(x$seed)) format_generator(x)
  writeLines(c(strwrap(sentences, exdent = 2L), sprintf("hits:     %.0f", x$hits), generator, ""))
  invisible(x)
}

effect_lines <- function(x, number) {
  effect <- x[["effect"]] %||% x$contrast
  ends <- x$effect.int
  c(
    if (!is.null(effect)) paste0("estimated ", names(effect), ": ", number(effect)),
    if (!is.null(ends)) {
      paste0(
        percent_level(ends), " confidence interval: ", paste(number(ends), collapse = " to "),
        if (all(is.infinite(ends))) ", as there are too few rearrangements to reject any shift"
      )
    }
  )
}

percent_level <- function(interval) {
  paste0(format(100 * attr(interval, "conf.level")), "%")
}

#' @exportS3Method generics::tidy
tidy.fairdraw_permutation_test <- function(x, ...) { # nolint: object_name_linter.
  asked <- list(...)
  level <- attr(x$effect.int, "conf.level")
  if (isTRUE(asked[["conf.int"]]) && is.null(level) || isTRUE(asked[["conf.level"]] != level)) {
    warn("tidy() cannot work out an interval. Give `interval` and `conf.level` to the test itself.")
  }
  effect <- x[["effect"]] %||% x$contrast
  row <- list2DF(c(
    list(
      estimate = unname(effect %||% NA_real_), statistic = unname(x$statistic), p.value = x$p.value,
      parameter = unname(x$parameter)
    ),
    if (!is.null(x$effect.int)) list(conf.low = x$effect.int[1L], conf.high = x$effect.int[2L]),
    list(method = x$method, alternative = x$alternative, term = names(effect) %||% NA_character_)
  ))
  if (requireNamespace("tibble", quietly = TRUE)) tibble::as_tibble(row) else row
}
