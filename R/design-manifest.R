# The design of sample_manifest(): items are drawn from batches.

manifest_methods <- c("indices", "rivest", "arlo")

# Plans of format 1 leave the ids `padded` with any space that they have.
manifest_design <- function(count, method = "indices", replace = method != "indices", id = NULL,
                            padded = FALSE) {
  method <- as_choice(method, "method", manifest_methods)
  count <- as_count_column(count)
  if (method == "arlo" && is.null(id)) {
    abort("`method = \"arlo\"` needs `id`, the columns of jurisdiction, tabulator and batch.")
  }
  if (method != "arlo" && !is.null(id)) {
    abort("`id` is only for `method = \"arlo\"`. Leave it out, or choose that method.")
  }
  named <- list(count = count, id = as_column_names(id, "id", repeats = TRUE))
  settings <- c(named, method = method, replace = as_flag(replace, "replace"), padded = padded)
  new_design(
    "manifest_design", settings, named, added = c(".row", ".position", ".item", ".ticket"),
    distinct = "batches", listed = ".item", nested = TRUE
  )
}

manifest_kind <- list(
  mark = "count", new = manifest_design, internal = "padded",
  arguments = function(fields, version) c(fields, padded = version == 1),
  form = function(plan) {
    list(
      size = whole_to(max_public_draws), replace = is_flag, count = is_text,
      method = one_of(manifest_methods), id = is_texts
    )
  }
)

as_count_column <- function(count) {
  if (!missing(count) && (is_string(count) || inherits(count, "formula"))) {
    return(as_column_names(count, "count", several = FALSE))
  }
  if (missing(count) || length(count) != 1L || !all_whole(count, 1, 2^31 - 1)) {
    reject("count", count, "the name or number of one column")
  }
  as.integer(as_double(count))
}

# nolint start: object_name_linter, object_length_linter.

# It adds the batches' `counts` and their `total`, any `ids`, and any `cautions` for a reader.
#' @export
read_population.manifest_design <- function(design, source) {
  check_unused(design$added, source$names, "manifest")
  places <- find_places(design$named, source$names)
  table <- read_columns(source, places["id"], places["count"], sense = "counts")
  what <- paste("Column", quoted(source$names[places$count]))
  counts <- check_measures(table$numbers[[1L]], what)
  if (any(counts != trunc(counts))) {
    abort(what, " is not a whole number ", in_places(which(counts != trunc(counts))), ".")
  }
  limit <- if (design$method == "arlo") 1e10 else 2^53 - 1
  if (sum(counts) > limit) {
    abort(what, " comes to ", digits(sum(counts)), " items, but the limit is ", digits(limit), ".")
  }
  ids <- batch_ids(table$groups, design$padded)
  list(
    design = design, places = places, table = table, counts = counts, total = sum(counts),
    ids = ids, cautions = if (design$padded && !identical(ids, lapply(ids, as_arlo_reads))) {
      c(padded_ids = paste(
        "Some ids have space around them, which this plan keeps and Arlo strips.",
        "Arlo's draw differs."
      ))
    }
  )
}

#' @export
settle_sizes.manifest_design <- function(population, size) {
  if (is.null(size)) {
    abort("`size` is missing. It must be the number of items to draw.")
  }
  size <- as_whole(size, "size")
  if (population$design$method == "arlo") {
    check_ticket_count(population$total, size, population$design$replace)
  } else if (size > population$total) {
    check_oversample(population$total, size, population$design$replace)
  }
  size
}

# `rng` is a new generator of the kind "sha256". The replays take only its seed.
#' @export
draw_sample.manifest_design <- function(population, sizes, rng) {
  total <- population$total
  replace <- population$design$replace
  drawn <- switch(population$design$method,
    indices = list(item = checked(rs_sample(total, sizes, 1, replace, rng))),
    rivest = list(item = checked(rs_sample_rivest(total, sizes, rng_seed(rng), replace))),
    arlo = draw_tickets(population, sizes, rng_seed(rng))
  )
  before <- cumsum(population$counts) - population$counts
  row <- findInterval(drawn$item - 1, before)
  whole <- if (total <= .Machine$integer.max) as.integer else as.double
  added <- list(.row = row, .position = whole(drawn$item - before[row]), .item = whole(drawn$item))
  added$.ticket <- drawn$ticket
  add_columns(population$table$take(row), added)
}

#' @export
describe_design.manifest_design <- function(population, rounds, size) {
  design <- population$design
  words <- sentence(
    with_commas(rounds[[length(rounds)]]), " of ", counted(population$total, "item"), " in ",
    counted(population$table$rows, "batch", "batches"), ", counted by ",
    shown_columns(design$count), describe_replacement(design), ", by the method ",
    shown_columns(design$method),
    if (!is.null(design$id)) c(" on the ids ", shown_columns(design$id))
  )
  c(Design = words, describe_sizes(population, rounds))
}

#' @export
count_outcomes.manifest_design <- function(population, sizes) {
  total <- population$total
  replace <- population$design$replace
  whole <- if (replace) total == 1 && sizes > 0 else sizes == total
  list(
    bits = sample_bits(total, sizes, replace), enough = Inf, keyed = FALSE, certain = 0,
    sure = whole * total, eligible = sum(population$counts > 0 & sizes > 0)
  )
}

#' @export
plan_fields.manifest_design <- function(population, names) {
  design <- population$design
  # Browsers differ in how much of Unicode they know.
  if (any(grepl("(*UTF)\\p{Cn}", unlist(population$ids), perl = TRUE))) {
    abort("`id` has a character that Unicode has not assigned, or only lately. Replace it.")
  }
  list(replace = design$replace, count = names$count, method = design$method, id = I(names$id))
}

#' @export
draw_inputs.manifest_design <- function(population) {
  population[c("counts", "ids")]
}

# An id is written as the text that is hashed, unless its own cells give that.
#' @export
plan_columns.manifest_design <- function(population, columns) {
  is_own <- function(column, ids) {
    !isTRUE(column$untyped) && identical(column_text(column, as_arlo_reads)[column$number], ids)
  }
  other <- !as.logical(Map(is_own, population$table$groups, population$ids))
  columns <- plan_columns.default(population, columns)
  replace(columns, population$places$id[other], population$ids[other])
}

# nolint end
