#' @rdname draw_plan
#' @export
draw_run <- function(folder, seed, size = NULL) {
  folder <- as_folder(folder)
  seed <- as_seed(seed)
  size <- if (!is.null(size)) as_sizes(size)
  plan <- read_plan(folder)
  record <- earlier_record(folder, plan, seed)
  urn <- open_urn(folder, plan)
  stored <- sizes_of_rounds(urn, plan, record, size)
  drawn <- draw_rounds(urn, stored, seed)
  check_frame(folder, plan)
  check_draws(record, drawn$draws)

  csv <- sample_bytes(drawn$sample)
  rounds <- with_new_rounds(record$rounds, stored, urn, seed, drawn$draws, csv)
  caution <- short_seed_caution(seed, sample_bits(urn, drawn$sizes), urn)
  added <- length(rounds) > length(record$rounds)
  reported <- has_file(folder, "report.html") && is_report_of(folder, plan, length(rounds))
  # The record goes first. From then on the seed is fixed, and the rest can be made again.
  write_whole(folder, c(
    if (added) list(record.json = record_bytes(plan, seed, rounds)),
    list(sample.csv = csv),
    if (!reported) list(report.html = report_bytes(plan, seed, rounds, urn, drawn, caution))
  ))
  if (!is.null(caution)) {
    warn(caution)
  }
  if (is.null(plan$frame$types)) drawn$sample else restore_frame(drawn$sample, plan$frame$types)
}

# `draws` has those of each round, and `csv` is sample.csv after the last.
with_new_rounds <- function(rounds, stored, urn, seed, draws, csv) {
  csv_after <- function(i) sample_bytes(draw_rounds(urn, stored[seq_len(i)], seed)$sample)
  time <- format(Sys.time(), "%Y-%m-%dT%H:%M:%SZ", tz = "UTC")
  for (i in setdiff(seq_along(stored), seq_along(rounds))) {
    rounds <- c(rounds, list(list(
      size = stored[[i]], time = time, software = software(),
      sample_sha256 = rs_sha256(if (i == length(stored)) csv else csv_after(i)), draws = draws[[i]]
    )))
  }
  rounds
}

# The record's fields, or NULL before the first round. Refuses if the files that go with it are not
# ours to replace.
earlier_record <- function(folder, plan, seed) {
  if (!has_file(folder, "record.json")) {
    taken <- Filter(function(name) has_file(folder, name), c("sample.csv", "report.html"))
    if (length(taken) > 0L) {
      abort(
        quoted(folder), " holds ", toString(taken), " but no record.json. If this plan has been ",
        "drawn, put its record back. If not, move ", toString(taken), " away."
      )
    }
    return(NULL)
  }
  document <- read_document(folder, "record")
  check_checksum(document)
  record <- document$fields
  check_record_belongs(record, plan)
  if (!identical(charToRaw(record$seed), charToRaw(seed))) {
    abort(
      "This plan has already been drawn with the seed ", quoted(record$seed), ", so a second seed ",
      "is refused. To extend the sample, pass that seed and a larger `size`."
    )
  }
  check_replaceable(folder, plan, record)
  record
}

check_replaceable <- function(folder, plan, record) {
  written <- vapply(record$rounds, `[[`, "", "sample_sha256")
  changed <- c(
    sample.csv = has_file(folder, "sample.csv") &&
      !file_hashes(existing_file(folder, "sample.csv"))$sha256 %in% written,
    report.html = has_file(folder, "report.html") && !is_report_of(folder, plan)
  )
  if (any(changed)) {
    abort(
      names(which(changed))[1L], " has been changed since it was written, and those changes would ",
      "be lost. Move it out of the folder, and it will be written again."
    )
  }
}

sizes_of_rounds <- function(urn, plan, record, size) {
  stored <- lapply(record$rounds %||% list(plan$design), `[[`, "size")
  if (is.null(size)) {
    return(stored)
  }
  wanted <- urn$store(size)
  sizes <- lapply(
    list(stored[[length(stored)]], wanted), function(x) without_warnings(urn$sizes(x))
  )
  if (all(sizes[[1L]] == sizes[[2L]])) {
    return(stored)
  }
  if (length(stored) >= max_rounds) {
    abort("This draw already has 1,000 rounds, the limit.")
  }
  c(stored, list(wanted))
}

short_seed_caution <- function(seed, needed, urn) {
  bits <- count_bits(generator_states(list(kind = "sha256", seed = seed))$states)
  if (!is.null(urn$contents[["strata"]])) {
    # The strata's streams come from a key of 256 bits.
    bits <- min(bits, 256)
  }
  if (bits < needed * (1 - 1e-12)) {
    paste0(
      "The seed is too short to reach every possible sample: it gives at most ",
      sprintf("%.1f", bits), " bits, and numbering the samples takes ",
      sprintf("%.1f", needed),
      ". The draw stands, and nobody could foresee it if the seed was random."
    )
  }
}
