#' A draw in public that anyone can verify
#'
#' A public draw is a folder that can be published as it stands. `vignette("checking")` goes through
#' one, and says what it proves.
#'
#' 1. `draw_plan()` commits to the list and the design, before there is a seed. It writes
#'    `frame.csv` and `plan.json`, and gives the plan's fingerprint. **Publish that first.**
#' 1. Roll dice in public. `draw_run()` then writes `record.json`, `sample.csv` and `report.html`.
#' 1. Anyone can redo the draw, with [draw_verify()] or by opening `report.html` in a browser.
#'
#' The plan is checked in full when it is made, so that the draw cannot fail once the dice are
#' rolled. The sample is the one that [sample_frame()] gives with `rng = rng_new(seed, "sha256")`,
#' or that [sample_manifest()] gives with `seed`. You get a warning if the seed has fewer values
#' than there are samples, since some samples then cannot come up.
#'
#' @section Rounds:
#' The first round always has the planned size. Calling `draw_run()` with the same seed and a larger
#' `size` adds a round, and keeps the earlier ones. A sample in proportion to size without
#' replacement cannot be extended. A second seed is refused, as is a changed frame or plan. Calling
#' it again with nothing new gives the same sample, and writes back a lost `sample.csv` or report.
#'
#' @section Files:
#' A file is copied byte for byte, after unpacking if it is compressed. A data frame is written out,
#' with any row names as its last column. Its logical, integer, double and date columns come back
#' from `draw_run()` as such, and the others as text.
#'
#' In the CSV files that fairdraw writes, text that a spreadsheet would run as a formula gets an
#' apostrophe in front. Negative numbers stay numbers. A file that you supply is not guarded.
#'
#' Each file is written whole or not at all, and nothing that fairdraw did not write is replaced.
#' Every later release will verify the folder. A draw may have 10^6 units and 1,000 rounds.
#'
#' @inheritParams sample_frame
#' @inheritParams sample_rivest
#' @param folder The path of the draw's folder, which `draw_plan()` creates if need be.
#' @param size As in [sample_frame()] or [sample_manifest()]. For `draw_run()`, `NULL` or the new
#'   size of the whole sample.
#' @param ... The design, by name: arguments of [sample_frame()], or of [sample_manifest()] if there
#'   is a `count`. There is no seed yet.
#' @param title `NULL`, or a title for the report.
#' @param seed_source `NULL`, or a sentence that says where, when and how the seed will be made.
#' @return `draw_plan()` gives an object of class `fairdraw_plan`, with the `fingerprint`, which is
#'   the SHA-256 of `plan.json`, and the `folder`. `draw_run()` gives the whole sample so far.
#' @export
#' @examples
#' folder <- tempfile("draw")
#' draw_plan(folder, iris, 2, strata = "Species", title = "Six flowers")
#' draw_run(folder, "07418552931086739442")
#' draw_run(folder, "07418552931086739442", size = 3)
#' draw_verify(folder)
#' unlink(folder, recursive = TRUE)
draw_plan <- function(folder, frame, size, ..., title = NULL, seed_source = NULL) {
  folder <- as_folder(folder, existing = FALSE)
  given <- list(...)
  design <- as_public_design(given)
  size <- if (!missing(size) || !is.null(design[["count"]])) as_sizes(size)
  plan <- list(
    software = software(), title = as_note(title, "title"),
    seed_source = as_note(seed_source, "seed_source")
  )
  check_vacant(folder, draw_files[-1L])
  staged <- tempfile("frame")
  on.exit(unlink(staged))
  reading <- given[names(given) %in% file_arguments]
  found <- if (!missing(frame) && is.data.frame(frame)) {
    with_frame(
      frame, "frame", reading, function(source) stage_data(frame, source, design, size, staged)
    )
  } else {
    with_file(
      frame, "frame", reading, function(input, reading) stage_file(input, reading, design, staged)
    )
  }
  plan$frame <- c(file_hashes(staged), found$frame)
  plan$design <- stored_design(design, found$urn, found$frame$columns)
  urn <- planned_urn(staged, plan)
  check_same_population(found$urn, urn)
  stored <- (if (is.null(found$frame$types)) identity else without_warnings)(urn$store(size))
  plan$design <- c(list(size = size_to_write(stored)), plan$design)
  sizes <- without_warnings(urn$sizes(stored))
  bytes <- document_bytes("plan", plan)
  summary <- list(
    folder = folder, fingerprint = rs_sha256(bytes), title = plan$title,
    description = describe_draw(plan, urn, sizes), bits = sample_bits(urn, sizes)
  )
  write_plan(folder, staged, bytes)
  structure(summary, class = "fairdraw_plan")
}

#' @export
print.fairdraw_plan <- function(x, ...) {
  say <- function(...) strwrap(paste0(...), exdent = 3L)
  writeLines(c(
    paste(c("<fairdraw plan>", if (!is.null(x$title)) encodeString(x$title)), collapse = " "),
    strwrap(encodeString(x$description)), "", "Fingerprint:", x$fingerprint, "",
    say("1. Publish the fingerprint now, where its date can be shown later."),
    say("2. Then make the seed in public. ", seed_advice(x$bits)),
    paste0("3. Call draw_run(", encodeString(x$folder, quote = "\""), ", seed).")
  ))
  invisible(x)
}

seed_advice <- function(bits) {
  rolls <- max(20, ceiling(bits / log2(10)))
  if (bits <= 256) {
    paste(digits(rolls), "rolls of a ten-sided die are enough to number every sample.")
  } else {
    "Use at least 20 rolls of a ten-sided die. There are more samples than 256 bits can number."
  }
}

as_public_design <- function(given) {
  make <- design_maker(given)
  why <- "A plan is made before there is a seed. Give that to draw_run()."
  check_dots(given, c(names(formals(make)), file_arguments), why, c("seed", "rng"))
  do.call(make, given[!names(given) %in% file_arguments], quote = TRUE)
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

# Each stage_*() puts the file at `staged`. It gives the `urn` that the plain call would draw from,
# and what the plan says of the `frame`.
stage_file <- function(input, reading, design, staged) {
  checked(rs_spool(input, path_bytes(staged)))
  copy <- c(input[c("encoding", "show")], list(path = path_bytes(staged)))
  urn <- new_urn(file_source(copy, reading), design)
  table <- urn$contents$table
  about <- table$reading
  list(urn = urn, frame = c(
    list(rows = table$rows), about[c("encoding", "sep", "dec")],
    list(skip = about$skip[1L], header = about$header, skip_end = about$skip[2L]),
    list(columns = I(table$names), types = NULL)
  ))
}

stage_data <- function(frame, source, design, size, staged) {
  if (length(frame) == 0L) {
    abort("`frame` has no columns, so its rows cannot be written out. Add one that names them.")
  }
  urn <- new_urn(source, design)
  urn$store(size)
  # A measure is written as the number that the draw uses.
  places <- urn$contents$places
  measured <- unlist(places[intersect(names(places), c("count", "proportional_to", "frame"))])
  plain <- list2DF(unclass(frame)[seq_along(frame)], nrow(frame))
  for (j in measured[!vapply(plain[measured], column_type, "") %in% c("integer", "double")]) {
    plain[[j]] <- as_numbers(plain[[j]], names(plain)[j])
  }
  written <- frame_as_csv(
    structure(plain, names = names(frame), row.names = attr(frame, "row.names"))
  )
  write_whole(dirname(staged), stats::setNames(list(written$bytes), basename(staged)))
  about <- list(
    rows = nrow(frame), encoding = "UTF-8", sep = ",", dec = ".", skip = 0, header = 1,
    skip_end = 0,
    columns = written$types
  )
  source <- settled_source(staged, about)
  if (source$read(integer(), integer())$rows != nrow(frame)) {
    abort(
      "`frame` has rows whose cells are all blank, which a file cannot hold. Add a column of ids."
    )
  }
  about$columns <- I(source$names)
  list(urn = urn, frame = c(about, list(types = I(written$types))))
}

# The design, with its columns named as the file names them.
stored_design <- function(design, urn, columns) {
  places <- urn$contents$places
  named <- function(argument) as.vector(columns)[places[[argument]]]
  if (!is.null(design[["count"]])) {
    return(
      list(
        replace = design$replace, count = named("count"), method = design$method,
        id = I(named("id"))
      )
    )
  }
  list(
    replace = design$replace, strata = I(named("strata")), cluster = I(named("cluster")),
    proportional_to = if (!is.null(design$proportional_to)) named("proportional_to"),
    allocation = design$allocation
  )
}

check_same_population <- function(plain, planned) {
  essence <- function(urn) {
    contents <- urn$contents
    c(
      contents[c("measures", "earlier", "counts", "ids")],
      list(contents$strata$number, contents$clusters$number)
    )
  }
  if (!identical(essence(plain), essence(planned))) {
    abort(
      "The design's columns of `frame` change when they are written as text. Convert them to text."
    )
  }
  # Browsers differ in how much of Unicode they know.
  if (any(grepl("(*UTF)\\p{Cn}", unlist(planned$contents$ids), perl = TRUE))) {
    abort("`id` has a character that Unicode has not assigned, or only lately. Replace it.")
  }
}

write_plan <- function(folder, staged, bytes) {
  contents <- list(frame.csv = staged, plan.json = bytes)
  if (has_file(folder, "frame.csv")) {
    there <- file.path(folder, "frame.csv")
    if (dir.exists(there) || file.size(there) != file.size(staged) ||
      !identical(file_hashes(there), file_hashes(staged))) {
      check_vacant(folder, "frame.csv")
    }
    contents$frame.csv <- NULL
  }
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  write_whole(folder, contents)
}
