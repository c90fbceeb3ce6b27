#' A draw in public that anyone can verify
#'
#' A public draw is a folder, and everything in it becomes public. `vignette("checking")` goes
#' through one, and says what it proves.
#'
#' 1. `draw_plan()` commits to the list, the design and the kind of seed, before there is a seed. It
#'    writes `frame.csv`, `plan.json` and `plan.html`, and gives the plan's fingerprint. **Publish
#'    that first.**
#' 1. Roll dice in public, or wait for the beacon. `draw_run()` then writes `record.json`,
#'    `sample.csv` and `report.html`.
#' 1. Anyone can redo the draw, with [draw_verify()] or by opening `report.html` in a browser.
#'
#' The plan is checked in full when it is made, so that the draw cannot fail once the dice are
#' rolled. The result is the one that [sample_frame()] or [sample_lottery()] gives with
#' `rng = rng_new(seed, "sha256")`, or that [sample_manifest()] gives with `seed`. You get a warning
#' if the seed has fewer values than there are outcomes, since some then cannot come up. In a
#' lottery that is usual, and the warning is only for a seed of less than 64 bits.
#'
#' @section The seed:
#' An organiser who may choose among spellings of the seed may choose the result. So bind it:
#'
#' | The plan has | `seed` is |
#' | --- | --- |
#' | `dice = 20` | Just 20 digits, in quotes. Spaces between them are dropped. |
#' | `beacon` | `NULL` to fetch it, or the round's signature in hexadecimal, or a relay's JSON. |
#' | neither | Any text that a reader can see, with no space at an end or beside another. |
#'
#' The beacon is drand's quicknet, which the League of Entropy runs. It signs a round every three
#' seconds, and nobody has to attend a ceremony. The fingerprint must be public before the round is
#' due. A round that is due already makes a rehearsal, with a warning. The signature is checked
#' against a key inside fairdraw, so a relay need not be trusted, and verifying needs no network.
#' `options(fairdraw.relay = )` replaces the relay `https://api.drand.sh`. A beacon can end, so name
#' a fallback in `seed_source`, such as a new plan with dice.
#'
#' Neither dice nor a beacon stops an organiser from publishing several plans.
#'
#' @section Privacy:
#' `frame.csv` and both pages hold every row of the list, not just those drawn. `publish` names the
#' columns that go in, beside those of the design. The printed plan lists them, and you get a
#' warning if one that `publish` does not name looks personal. That is a guess, mostly from English
#' names, so read the list. You are also warned of a column, such as `.Rank`, that readers could
#' take for part of the result. Keep your own copy in its order, and join the rest by `.row`:
#' `mine[drawn$.row, ]`.
#'
#' @section Rounds:
#' The first round always has the planned size. Calling `draw_run()` again with a larger `size` adds
#' a round from the same seed, and keeps the earlier ones. A lottery cannot be extended, nor can a
#' sample in proportion to size without replacement. A second seed is refused, as is a changed frame
#' or plan. Calling it with nothing new gives the same sample, and writes back a lost `sample.csv`
#' or page.
#'
#' @section Files:
#' A delimited file whose columns are all public is copied byte for byte, after unpacking, with any
#' lines that are left out. Anything else is written out, a workbook's sheet too. A data frame's row
#' names are then its last column, which `publish` calls `"row.names"`. Logical, integer, double and
#' date columns come back from `draw_run()` as such, and the others as text. A time is written in
#' the zone that its column names, or else in UTC.
#'
#' In the CSV files that fairdraw writes, text that a spreadsheet would run as a formula gets an
#' apostrophe in front. Negative numbers stay numbers. A file that is copied is not guarded.
#'
#' Each file is written whole or not at all, by one process at a time, and nothing that fairdraw did
#' not write is replaced. Every later release will verify the folder. A draw may have 10^6 units or
#' entrants, and 1,000 rounds. The pages hold files of up to 32 MiB in all, and ask for larger ones.
#'
#' @param folder The path of the draw's folder, which `draw_plan()` creates if need be.
#' @param frame A data frame, or the path of a file, or a connection to one. See [table_files] and
#'   [file_formats].
#' @param size As in [sample_frame()] or [sample_manifest()]. A lottery has none. For `draw_run()`,
#'   `NULL` or the new size of the whole sample.
#' @param ... The design, by name: arguments of [sample_frame()], or of [sample_manifest()] if there
#'   is a `count`, or of [sample_lottery()] if there are `places`. There is no seed yet.
#'   `draw_run()` takes nothing here.
#' @param title `NULL`, or a title for the pages.
#' @param seed_source `NULL`, or a sentence that says where, when and how the seed will be made.
#' @param dice `NULL`, or how many ten-sided dice will be rolled, up to 1,000. Twenty is usual.
#' @param beacon `NULL`, or the number of a round, or a time, which stands for the first round due
#'   at or after it. A time is a `POSIXct`, or text with its zone, such as `"2031-01-12 18:00 UTC"`.
#' @param publish The names of further columns to make public. `NULL` means all, or in a lottery
#'   none.
#' @param seed See "The seed". Once the plan has been drawn, `NULL` means the same seed again.
#' @return `draw_plan()` gives an object of class `fairdraw_plan`, with the `fingerprint`, which is
#'   the SHA-256 of `plan.json`, the `folder` and the public `columns`. `draw_run()` gives the whole
#'   sample so far, with those columns.
#' @export
#' @examples
#' folder <- tempfile("draw")
#' draw_plan(folder, iris, 2, strata = "Species", title = "Six flowers", dice = 20)
#' draw_run(folder, "07418 55293 10867 39442")
#' draw_run(folder, size = 3)
#' draw_verify(folder)
#' unlink(folder, recursive = TRUE)
draw_plan <- function(folder, frame, size, ..., title = NULL, seed_source = NULL, dice = NULL,
                      beacon = NULL, publish = NULL) {
  folder <- as_folder(folder, existing = FALSE)
  given <- list(...)
  design <- as_public_design(given, if (!missing(size)) size)
  size <- if (!missing(size)) as_sizes(size)
  request <- list(design = design, size = size, publish = as_publish(publish))
  plan <- c(
    list(
      software = software(), title = as_note(title, "title"),
      seed_source = as_note(seed_source, "seed_source")
    ),
    as_seed_rule(dice, beacon)
  )
  check_vacant(folder, draw_files[-1L])
  staged <- tempfile("frame")
  on.exit(unlink(staged))
  found <- stage_frame(frame, given[names(given) %in% frame_arguments], request, staged)
  if (length(found$withheld) > 0L) warn_of_source(frame, folder)
  plan$frame <- c(file_hashes(staged), found$frame)
  columns <- replace(character(), found$kept, found$frame$columns)
  plain <- found$population
  plan$design <- plan_fields(plain, lapply(plain$places, function(places) columns[places]))
  population <- reread_population(plain, staged, plan)
  stored <- stored_size(size, found$sizes, population)
  plan$design <- c(list(size = size_to_write(stored)), plan$design)
  sizes <- planned_sizes(stored, population)
  outcomes <- count_outcomes(population, sizes)
  warn_of_certain(outcomes$certain)
  warn_of_imitation(imitation_caution(plan$frame$columns, population))
  bytes <- document_bytes("plan", plan)
  facts <- draw_facts(plan, population, list(sizes), outcomes = outcomes)
  summary <- list(
    folder = folder, fingerprint = rs_sha256(bytes), title = plan$title,
    description = facts[["Design"]], bits = outcomes$bits,
    columns = as.vector(plan$frame$columns), withheld = found$withheld,
    dice = plan$dice, round = plan$beacon$round, facts = c(facts, unpublished_lines(plan, plain))
  )
  write_plan(folder, structure(staged, sha256 = plan$frame$sha256), bytes)
  structure(summary, class = "fairdraw_plan")
}

#' @export
print.fairdraw_plan <- function(x, ...) {
  say <- function(...) strwrap(paste0(...), exdent = 3L)
  facts <- x$facts[!names(x$facts) %in% c("Title", "Design", "Size", "Header", "Not public")]
  columns <- Filter(length, list("Public columns" = x$columns, "Not public" = x$withheld))
  facts <- c(facts, vapply(columns, function(names) paste0(shown_list(names, 200L), "."), ""))
  writeLines(c(
    paste(c("<fairdraw plan>", if (!is.null(x$title)) encodeString(x$title)), collapse = " "),
    wrap(x$description), "", format_facts(facts), "",
    "Fingerprint:", grouped_fingerprint(x$fingerprint), "",
    say(
      "1. Publish the fingerprint now, where its date can be shown later, and plan.html with it."
    ),
    say("2. ", seed_advice(x)),
    paste0(
      "3. Call draw_run(", encodeString(x$folder, quote = "\""), if (is.null(x$round)) ", seed",
      ")."
    )
  ))
  invisible(x)
}

seed_advice <- function(plan) {
  if (!is.null(plan$round)) {
    return(paste0("Wait for the beacon, until ", round_due(plan$round), "."))
  }
  if (!is.null(plan$dice)) {
    return(paste("Then roll", counted(plan$dice, "ten-sided die", "ten-sided dice"), "in public."))
  }
  reach <- if (plan$bits > 256) {
    "Use at least 20 rolls of a ten-sided die. There are more outcomes than 256 bits can number."
  } else {
    rolls <- max(20, ceiling(plan$bits / log2(10)))
    paste(digits(rolls), "rolls of a ten-sided die are enough to number every outcome.")
  }
  paste("Then make the seed in public.", reach, "A plan with `dice` would bind its spelling.")
}

as_public_design <- function(given, size) {
  kind <- design_kind(given)
  own <- setdiff(names(formals(kind$new)), kind$internal)
  why <- "A plan is made before there is a seed. Give that to draw_run()."
  if (is.null(kind$mark)) check_not_lottery(given, size)
  check_dots(given, c(own, frame_arguments), why, c("seed", "rng"))
  do.call(kind$new, given[names(given) %in% own], quote = TRUE)
}

# sample_lottery() takes `places` where a plan takes `size`.
check_not_lottery <- function(given, size) {
  by_kind <- !is.null(names(size)) && is.null(given[["strata"]])
  if (any(c("entries", "priority") %in% names(given)) || by_kind && !is.null(given[["id"]])) {
    abort(
      "For a lottery, give `places` by name, as in `places = 30`. Without it, this is a sample."
    )
  }
}

as_seed_rule <- function(dice, beacon) {
  if (!is.null(dice) && !is.null(beacon)) {
    abort("Give `dice` or `beacon`, not both. Name a fallback in `seed_source`.")
  }
  rule <- list(dice = as_dice(dice), beacon = as_beacon(beacon))
  if (!is.null(rule$beacon)) {
    warn_of_round(rule$beacon$round, is.numeric(beacon))
  }
  rule
}

warn_of_certain <- function(count) {
  if (count > 0) {
    warn(
      "`proportional_to` makes ", counted(count, "unit"), " certain. Those come first, in the ",
      "list's order, whatever the seed, so the order is no ranking. To rank entrants who have ",
      "extra entries, give `places`, `id` and `entries`, as for sample_lottery()."
    )
  }
}

warn_of_imitation <- function(caution) {
  if (!is.null(caution)) {
    warn(
      "Every reader will be given this caution. ", caution, " Rename it or leave it out of ",
      "`publish`, and make the plan anew."
    )
  }
}

as_note <- function(text, arg) {
  if (!is.null(text) && (!is_string(text) || nchar(text, "bytes") > 1e4)) {
    reject(arg, text, "NULL or one string of up to 10,000 bytes")
  }
  if (!is.null(text)) as_utf8(as.vector(text), paste0("`", arg, "`"), "position")
}

check_vacant <- function(folder, names) {
  taken <- names[has_file(folder, names)]
  if (length(taken) > 0L) {
    abort(
      quoted(folder), " already holds ", toString(taken), ", which must not be lost. Use a new ",
      "folder for a new plan."
    )
  }
}

write_plan <- function(folder, staged, bytes) {
  contents <- list(frame.csv = staged, plan.json = bytes)
  contents$plan.html <- page_bytes("plan.html", contents, rs_sha256(bytes), 0L)
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  with_sole_use(folder, {
    check_vacant(folder, draw_files[-1L])
    there <- file.path(folder, "frame.csv")
    if (utils::file_test("-f", there) && file.size(there) == file.size(staged) &&
      content_hash(there) == content_hash(staged)) {
      contents$frame.csv <- NULL
    }
    check_vacant(folder, names(contents))
    write_whole(folder, contents)
  })
}
