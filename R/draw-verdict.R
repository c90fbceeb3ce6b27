# The printed verdict.

#' @export
print.fairdraw_verdict <- function(x, ...) {
  made <- x$checks[!is.na(x$checks$ok), ]
  if (identical(x$state, "planned")) {
    made <- made[made$ok, ]
  }
  compared <- stats::setNames(ifelse(made$ok, made$detail, "FAILED"), made$check)
  writeLines(c(
    hanging(headline(x)),
    unlist(lapply(unname(x$cautions), function(text) c("", hanging(paste("Caution:", text))))),
    if (length(x$facts) > 0L) c("", format_facts(x$facts)),
    if (!is.null(x$fingerprint)) c("", "Fingerprint:", grouped_fingerprint(x$fingerprint)),
    "", "Compared", paste0("  ", format_facts(compared)),
    "", "Not compared", paste0("  ", wrap(not_compared(x), getOption("width") - 4L))
  ))
  invisible(x)
}

# Only our own words may start a line, so that no text from a file can pass for a notice.
hanging <- function(text) {
  lines <- wrap(text, getOption("width") - 4L)
  paste0(c("", rep("  ", length(lines) - 1L)), lines)
}

headline <- function(x) {
  switch(x$state %||% if (x$ok) "consistent" else "failed",
    passed = paste(
      "Verified: the result follows from the plan whose fingerprint you gave, and from the seed",
      if (is.null(x$due)) {
        "that you gave."
      } else {
        paste0(
          "that the beacon signed. That counts if the fingerprint was public before ", x$due, "."
        )
      }
    ),
    consistent = paste0(
      "Consistent, but not yet verified: the files agree with each other, as they would for any ",
      "list and seed that the organiser chose. To verify the draw, give ",
      paste(x$wanting, collapse = " and "), "."
    ),
    planned = "Planned: the plan and the list agree, and there is no draw yet.",
    failed = paste("NOT verified.", x$checks$detail[x$checks$ok %in% FALSE])
  )
}

not_compared <- function(x) {
  skipped <- x$checks$check[is.na(x$checks$ok)]
  c(
    if (length(skipped) > 0L && identical(x$state, "failed")) {
      paste0("What follows the failure: ", toString(skipped), ".")
    },
    if (length(x$wanting) > 0L) paste0("You did not give ", x$wanting, "."),
    paste(
      "No check can show that the list is complete and true, that the fingerprint was public",
      "before the seed was known, or that this was the only plan."
    ),
    paste(
      "A page that the organiser hosts or sends can say anything. Your own copy of fairdraw has a",
      "blank one, at system.file(\"verifier.html\", package = \"fairdraw\")."
    )
  )
}
