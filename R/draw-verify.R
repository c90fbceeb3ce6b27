#' Verify a public draw
#'
#' Redoes the draw in a folder from [draw_plan()], and compares the result with its files. Any
#' change to the frame, plan, seed, record or sample fails, and the verdict names the first
#' difference. It says so if that is only in line endings, which git and mail programs change. A
#' missing, damaged, oversized or newer file fails too, as does a page in the folder that holds
#' another draw. Nothing is written, and no network is used.
#'
#' Anyone can make files that agree, for any list and seed. So give the fingerprint as it was
#' published and the seed as it was made, from your own notes and never from the folder.
#'
#' | `state` | Meaning |
#' | --- | --- |
#' | `"passed"` | The files agree with each other, and with all that you had to give. |
#' | `"consistent"` | They agree, but you gave no fingerprint, or no seed where one is needed. |
#' | `"planned"` | The plan and the list agree, and there is no draw yet. |
#' | `"failed"` | Something does not agree. |
#'
#' A beacon's seed need not be given. A fingerprint, or a seed from dice or a beacon, that has the
#' wrong length or a letter O for a zero is an error that names the slip. It is no verdict.
#'
#' Read the rest of the verdict too, since a true draw from the wrong list passes. Its *facts* say
#' what was drawn from what, and who would win or lose whatever the seed. Its *cautions* point out
#' such things as ids that look alike, and name the files that were not checked. A page counts as
#' checked only if every byte is as some version of fairdraw writes it for this draw.
#' `vignette("specification")` lists the facts and cautions by name. Their absence proves little:
#' with no `id`, only the first column is searched for look-alikes, and nothing can be seen of an
#' entrant whom a stray quote hid in a column that was not published.
#'
#' `report.html` gives the same verdict in a browser. But a page that comes from the organiser can
#' say anything. To avoid trusting it, open the blank one at
#' `system.file("verifier.html", package = "fairdraw")`, and choose that page or a zip of the
#' folder. The blank page is one file, which you can send to someone who has no R.
#'
#' @param folder The path of the draw's folder.
#' @param fingerprint `NULL`, or the fingerprint as it was published. Spaces, line breaks, dashes,
#'   colons, full stops, commas and case are ignored.
#' @param seed `NULL`, or the seed as you saw it made.
#' @param ... Must be empty. There is no `rng` here: give `seed`.
#' @return An object of class `fairdraw_verdict`, with:
#' * `state`, as above, and `ok`, which is `TRUE` if that is `"passed"` or `"consistent"`.
#' * `checks`: a data frame of each `check`, whether it is `ok`, and the `detail`. The checks after
#'   a failure are not made, and have `NA`.
#' * `fingerprint` and `seed`: those in the folder, if they could be read.
#' * `due`: with a beacon, the time before which the fingerprint had to be public, as text.
#' * `facts` and `cautions`: the printed sentences, with their names. A failure has none.
#' * `unchecked`: the paths of the folder's other files, unless it failed.
#' * `wanting`: what you did not give.
#' @export
#' @examples
#' folder <- tempfile("draw")
#' plan <- draw_plan(folder, mtcars, 3, dice = 20)
#' drawn <- draw_run(folder, "07418552931086739442")
#' draw_verify(folder, plan$fingerprint, "07418552931086739442")
#'
#' cat("one more row\n", file = file.path(folder, "frame.csv"), append = TRUE)
#' draw_verify(folder, plan$fingerprint)
#' unlink(folder, recursive = TRUE)
draw_verify <- function(folder, fingerprint = NULL, seed = NULL, ...) {
  check_no_rng(list(...))
  folder <- as_folder(folder)
  given <- list(fingerprint = as_fingerprint(fingerprint), seed = as_public_seed(seed))
  found <- new.env(parent = emptyenv())
  taken <- take_steps(verification_steps(folder, given, found))
  checks <- taken$checks
  wanting <- c(
    if (is.null(given$fingerprint)) "the `fingerprint` that was published",
    if (is.null(given$seed) && is.null(found$plan$beacon) && !is.null(found$record)) {
      "the `seed` that was made in public"
    }
  )
  state <- verdict_state(taken$outcome, wanting)
  if (!is.null(found$slip)) {
    if (state != "failed") abort(found$slip)
    checks[checks$check == "witness", c("ok", "detail")] <- list(NA, "Not checked.")
  }
  verdict <- list(
    ok = isTRUE(all(checks$ok)), checks = checks, fingerprint = found$plan$fingerprint,
    seed = found$record$fields$seed, state = state, wanting = wanting,
    due = if (!is.null(found$plan$beacon)) round_due(found$plan$beacon$round)
  )
  words <- if (state != "failed") verdict_words(folder, found)
  structure(c(verdict, words), class = "fairdraw_verdict")
}

# The `checks` up to the first that fails, and the `outcome` of the last that was made.
take_steps <- function(steps) {
  checks <- data.frame(check = names(steps), ok = NA, detail = "Not checked.")
  for (i in seq_along(steps)) {
    outcome <- tryCatch(steps[[i]](), fairdraw_error = identity)
    checks$ok[i] <- is.character(outcome)
    checks$detail[i] <- if (checks$ok[i]) outcome else conditionMessage(outcome)
    if (!checks$ok[i]) break
  }
  list(checks = checks, outcome = outcome)
}

verdict_state <- function(outcome, wanting) {
  if (inherits(outcome, "fairdraw_undrawn")) {
    "planned"
  } else if (!is.character(outcome)) {
    "failed"
  } else if (length(wanting) > 0L) {
    "consistent"
  } else {
    "passed"
  }
}

verdict_words <- function(folder, found) {
  record <- found$record$fields
  rounds <- found$drawn$sizes %||% list(found$sizes)
  found$spanning <- spanning_rows(file.path(folder, "frame.csv"), found$plan$frame)
  found$unchecked <- other_files(folder, c(draw_contents(record), found$pages$names))
  facts <- draw_facts(found$plan, found$population, rounds, record)
  list(
    facts = append(facts, spanning_fact(found$spanning), match("List", names(facts))),
    cautions = draw_cautions(folder, found), unchecked = found$unchecked
  )
}

# Each step fails, or says what it has shown. It leaves what later ones need in `found`.
verification_steps <- function(folder, given, found) {
  steps <- c(plan_steps(folder, given, found), record_steps(folder, given, found))
  order <- setdiff(names(steps), "pages")
  order <- append(order, "pages", if (has_file(folder, "record.json")) length(order) else 3L)
  unasked <- c(if (is.null(given$fingerprint)) "fingerprint", if (is.null(given$seed)) "witness")
  steps[setdiff(order, unasked)]
}

plan_steps <- function(folder, given, found) {
  list(
    plan = function() {
      found$plan <- read_plan(folder)
      "plan.json is whole."
    },
    fingerprint = function() {
      check_fingerprint(given$fingerprint, found$plan)
      "plan.json has the fingerprint given."
    },
    frame = function() {
      found$population <- open_population(folder, found$plan)
      found$sizes <- planned_sizes(found$plan$design$size, found$population)
      paste0("frame.csv is the planned one, of ", counted(found$plan$frame$rows, "row"), ".")
    },
    pages = function() {
      if (is.null(found$record)) check_undrawn(folder)
      found$pages <- check_pages(folder, found$plan, found$record$fields)
      if (length(found$pages$names) == 0L) {
        return("No page in the folder holds another draw.")
      }
      paste0("Every byte is as fairdraw writes it in ", shown_list(found$pages$names), ".")
    }
  )
}

record_steps <- function(folder, given, found) {
  list(
    record = function() {
      if (!has_file(folder, "record.json")) {
        abort(
          "record.json is missing, so this plan has not been drawn yet, or the record is lost.",
          class = "fairdraw_undrawn"
        )
      }
      found$record <- read_document(folder, "record")
      check_record_belongs(found$record$fields, found$plan)
      "record.json is for this plan."
    },
    seed = function() check_seed_kind(found$record$fields, found$plan),
    witness = function() {
      found$slip <- seed_slip(given$seed, found$plan)
      if (is.null(found$slip)) check_witnessed(given$seed, found$record$fields, found$plan)
      "record.json has the seed given."
    },
    draws = function() {
      record <- found$record$fields
      found$drawn <- tryCatch(
        draw_rounds(found$population, lapply(record$rounds, `[[`, "size"), record$seed),
        fairdraw_error = function(e) abort("The rounds of record.json cannot be drawn. ", e$message)
      )
      check_draws(record, found$drawn$draws)
      paste0(
        "The seed gives the ", counted(sum(lengths(found$drawn$draws)), "draw"), " in record.json."
      )
    },
    sample = function() {
      check_sample_file(folder, found$drawn$csv)
      "sample.csv holds just the rows drawn."
    },
    checksum = function() {
      check_checksum(found$record)
      check_hashes(found$record$fields, found$drawn$hashes)
      "record.json is whole, and has the hash of each round's sample."
    }
  )
}
