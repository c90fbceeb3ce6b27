#' @rdname draw_plan
#' @export
draw_run <- function(folder, seed = NULL, size = NULL, ...) {
  check_no_rng(list(...))
  folder <- as_folder(folder)
  seed <- as_public_seed(seed)
  size <- if (!is.null(size)) as_sizes(size)
  plan <- read_plan(folder)
  run <- with_sole_use(folder, run_rounds(folder, plan, seed, size))
  if (!is.null(run$caution)) {
    warn(run$caution)
  }
  if (is.null(plan$frame$types)) {
    return(run$sample)
  }
  sample <- restore_frame(run$sample, plan$frame$types)
  sample[run$naming] <- lapply(sample[run$naming], decode_text)
  with_design_of(sample, run$sample)
}

# Gives the `sample` so far, any `caution`, and the design's `naming`.
run_rounds <- function(folder, plan, seed, size) {
  record <- earlier_record(folder, plan)
  population <- open_population(folder, plan)
  stored <- sizes_of_rounds(population, plan, record, size)
  bound <- bound_seed(seed, plan, record)
  if (!is.null(record) && !same_text(record$seed, bound$seed)) {
    abort(
      "This plan has already been drawn with the seed ", shown_seed(record$seed), ", so a second ",
      "seed is refused. To extend the sample, pass a larger `size` and no `seed`."
    )
  }
  drawn <- draw_rounds(population, stored, bound$seed)
  check_frame(folder, plan)
  check_draws(record, drawn$draws)
  check_hashes(record, drawn$hashes)
  write_run(folder, plan, record, bound, with_new_rounds(record$rounds, stored, drawn), drawn$csv)
  watch_population(new_rng("sha256", bound$seed), population, drawn$sample, whole = TRUE)
  outcomes <- count_outcomes(population, drawn$sizes[[length(stored)]])
  list(
    sample = drawn$sample, caution = short_seed_caution(bound$seed, outcomes),
    naming = population$design$naming
  )
}

with_new_rounds <- function(rounds, stored, drawn) {
  time <- format(Sys.time(), "%Y-%m-%dT%H:%M:%SZ", tz = "UTC")
  c(rounds, lapply(setdiff(seq_along(stored), seq_along(rounds)), function(i) {
    list(
      size = stored[[i]], time = time, software = software(), sample_sha256 = drawn$hashes[i],
      draws = drawn$draws[[i]]
    )
  }))
}

write_run <- function(folder, plan, record, bound, rounds, csv) {
  files <- folder_files(folder, page_files$report.html)
  files$sample.csv <- csv
  added <- length(rounds) > length(record$rounds)
  if (added) {
    files$record.json <- record_bytes(plan, bound, rounds)
  }
  page <- function(name, rounds) page_bytes(name, files, plan$fingerprint, rounds)
  # The record goes first. From then on the seed is fixed, and the rest can be made again.
  contents <- c(
    files[c(if (added) "record.json", "sample.csv")],
    if (!identical(record$reported, length(rounds))) {
      list(report.html = page("report.html", length(rounds)))
    },
    if (plan$version > 1 && !has_file(folder, "plan.html")) list(plan.html = page("plan.html", 0L))
  )
  write_whole(folder, contents, if (!is.null(record)) names(contents))
}

# The record's fields and the number of rounds that are `reported`, or NULL before the first round.
# Refuses if the files that go with it are not ours to replace.
earlier_record <- function(folder, plan) {
  if (!has_file(folder, "record.json")) {
    check_undrawn(folder)
    return(NULL)
  }
  document <- read_document(folder, "record")
  check_checksum(document)
  record <- document$fields
  check_record_belongs(record, plan)
  check_seed_kind(record, plan)
  written <- vapply(record$rounds, `[[`, "", "sample_sha256")
  if (has_file(folder, "sample.csv") &&
    !content_hash(existing_file(folder, "sample.csv")) %in% written) {
    refuse_changed("sample.csv")
  }
  c(
    record,
    list(reported = if (has_file(folder, "report.html")) rounds_reported(folder, plan, record))
  )
}

check_undrawn <- function(folder) {
  taken <- Filter(function(name) has_file(folder, name), c("sample.csv", "report.html"))
  if (length(taken) > 0L) {
    abort(
      "record.json is missing: ", quoted(folder), " holds ", toString(taken),
      " but no record.json. ",
      "If this plan has been drawn, put its record back. If not, move ", toString(taken), " away."
    )
  }
}

rounds_reported <- function(folder, plan, record) {
  page <- read_page(folder, "report.html")
  rounds <- page$seal$rounds
  if (!isTRUE(page$seal$intact) || page$seal$fingerprint != plan$fingerprint ||
    !rounds %in% seq_along(record$rounds)) {
    refuse_changed("report.html")
  }
  if (length(page$lines) == 0L) {
    check_tabled_report(page, plan, record)
  } else {
    then <- list(record.json = record_bytes(plan, record, record$rounds[seq_len(rounds)]))
    if (!"record.json" %in% files_held(page, then)) refuse_changed("report.html")
  }
  rounds
}

refuse_changed <- function(name) {
  abort(
    name,
    " has been changed since it was written, and those changes would be lost. Move it out of ",
    "the folder, and it will be written again."
  )
}

sizes_of_rounds <- function(population, plan, record, size) {
  stored <- lapply(record$rounds %||% list(plan$design), `[[`, "size")
  if (is.null(size)) {
    return(stored)
  }
  wanted <- public_sizes(size, population)
  if (all(wanted == planned_sizes(stored[[length(stored)]], population))) {
    return(stored)
  }
  if (length(stored) >= max_rounds) {
    abort("This draw already has 1,000 rounds, the limit.")
  }
  c(stored, list(stored_size(size, wanted, population)))
}
