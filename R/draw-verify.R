#' Verify a public draw
#'
#' Redoes the draw in a folder from [draw_plan()], and compares the result with its files. Any
#' change to the frame, plan, seed, record or sample fails, and the verdict names the first
#' difference. It says so if that is only in line endings, which git and mail programs change. A
#' missing, damaged, oversized or newer file fails too. Nothing is written.
#'
#' A pass shows that the files agree with each other. Anyone can make such a folder for any seed,
#' so it shows a fair draw only if `fingerprint` was published before the seed was known, and the
#' seed is the one that was made in public. `report.html` is only a view, and is not checked.
#'
#' Without R, open `report.html` in a browser and give it the other four files. Those who would
#' rather not trust the organiser's page can use the blank one at
#' `system.file("verifier.html", package = "fairdraw")`. Neither uses the network.
#'
#' @param folder The path of the draw's folder.
#' @param fingerprint `NULL`, or the fingerprint as it was published. Spaces and case are ignored.
#' @return An object of class `fairdraw_verdict`, with:
#' * `ok`: `TRUE` if every check passed, and otherwise `FALSE`.
#' * `checks`: a data frame of each `check`, whether it is `ok`, and the `detail`. The checks after
#'   a failure are not made, and have `NA`.
#' * `fingerprint` and `seed`: those in the folder, if they could be read.
#' @export
#' @examples
#' folder <- tempfile("draw")
#' plan <- draw_plan(folder, mtcars, 3)
#' drawn <- draw_run(folder, "07418552931086739442")
#' draw_verify(folder, plan$fingerprint)
#'
#' cat("one more row\n", file = file.path(folder, "frame.csv"), append = TRUE)
#' draw_verify(folder, plan$fingerprint)
#' unlink(folder, recursive = TRUE)
draw_verify <- function(folder, fingerprint = NULL) {
  folder <- as_folder(folder)
  found <- new.env(parent = emptyenv())
  steps <- verification_steps(folder, as_fingerprint(fingerprint), found)
  checks <- data.frame(check = names(steps), ok = NA, detail = "Not checked.")
  for (i in seq_along(steps)) {
    outcome <- tryCatch(steps[[i]](), fairdraw_error = identity)
    checks$ok[i] <- is.character(outcome)
    checks$detail[i] <- if (checks$ok[i]) outcome else conditionMessage(outcome)
    if (!checks$ok[i]) break
  }
  verdict <- list(
    ok = isTRUE(all(checks$ok)), checks = checks, fingerprint = found$plan$fingerprint,
    seed = found$record$fields$seed
  )
  structure(verdict, class = "fairdraw_verdict")
}

as_fingerprint <- function(fingerprint) {
  if (inherits(fingerprint, "fairdraw_plan")) {
    fingerprint <- fingerprint$fingerprint
  }
  if (is.null(fingerprint)) {
    return(NULL)
  }
  plain <- if (is_string(fingerprint) && validEnc(fingerprint)) {
    tolower(gsub("\\s", "", fingerprint))
  }
  if (!is_hash(plain)) {
    reject("fingerprint", fingerprint, "NULL or 64 hexadecimal digits")
  }
  plain
}

# Each step fails, or says what it has shown. It leaves what later ones need in `found`.
verification_steps <- function(folder, fingerprint, found) {
  steps <- list(
    plan = function() {
      found$plan <- read_plan(folder)
      "plan.json is whole."
    },
    fingerprint = function() {
      if (found$plan$fingerprint != fingerprint) {
        abort("The fingerprint of plan.json is ", found$plan$fingerprint, ", not the one given.")
      }
      "plan.json has the fingerprint given."
    },
    frame = function() {
      found$urn <- open_urn(folder, found$plan)
      paste0("frame.csv is the planned one, of ", digits(found$plan$frame$rows), " rows.")
    },
    record = function() {
      if (!has_file(folder, "record.json")) {
        abort("record.json is missing, so this plan has not been drawn yet, or the record is lost.")
      }
      found$record <- read_document(folder, "record")
      check_record_belongs(found$record$fields, found$plan)
      "record.json is for this plan."
    },
    draws = function() {
      record <- found$record$fields
      found$drawn <- tryCatch(
        draw_rounds(found$urn, lapply(record$rounds, `[[`, "size"), record$seed),
        fairdraw_error = function(e) abort("The rounds of record.json cannot be drawn. ", e$message)
      )
      check_draws(record, found$drawn$draws)
      paste0("The seed gives all ", digits(sum(found$drawn$sizes)), " draws in record.json.")
    },
    sample = function() {
      found$sample <- sample_bytes(found$drawn$sample)
      check_sample_file(folder, found$sample)
      "sample.csv holds just the rows drawn."
    },
    checksum = function() {
      check_checksum(found$record)
      rounds <- found$record$fields$rounds
      if (rounds[[length(rounds)]]$sample_sha256 != rs_sha256(found$sample)) {
        abort("record.json has been changed: its hash of sample.csv is wrong.")
      }
      "record.json is whole."
    }
  )
  steps[names(steps) != "fingerprint" | !is.null(fingerprint)]
}

#' @export
print.fairdraw_verdict <- function(x, ...) {
  failure <- x$checks$detail[x$checks$ok %in% FALSE]
  verdict <- if (x$ok) {
    "Verified: the sample follows from the plan and the seed."
  } else {
    "NOT verified."
  }
  marks <- c("FAILED", "ok", "-")[match(x$checks$ok, c(FALSE, TRUE, NA))]
  details <- ifelse(x$checks$ok %in% TRUE, x$checks$detail, "")
  writeLines(c(
    strwrap(paste(c(verdict, failure), collapse = " ")), "",
    trimws(paste(format(x$checks$check), format(marks), details), "right"),
    if (x$ok) {
      c(
        "", paste("Seed:       ", encodeString(x$seed, quote = "\"")),
        paste("Fingerprint:", x$fingerprint),
        "Check that this seed is the one made in public, after this fingerprint was published."
      )
    }
  ))
  invisible(x)
}
