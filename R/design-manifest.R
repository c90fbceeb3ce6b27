# Items from batches.

manifest_methods <- c("indices", "rivest", "arlo")

as_manifest_design <- function(count, method = "indices", replace = method != "indices",
                               id = NULL) {
  method <- as_choice(method, "method", manifest_methods)
  if (missing(count) || !is_string(count) && (length(count) != 1L ||
    !all_whole(count, 1, 2^31 - 1))) {
    reject("count", count, "the name or number of one column")
  }
  if (method == "arlo" && is.null(id)) {
    abort("`method = \"arlo\"` needs `id`, the columns of jurisdiction, tabulator and batch.")
  }
  if (method != "arlo" && !is.null(id)) {
    abort("`id` is only for `method = \"arlo\"`. Leave it out, or choose that method.")
  }
  as_column_names(id, "id")
  list(
    count = as.vector(integer64_as_double(count)), method = method,
    replace = as_flag(replace, "replace"), id = as.vector(id)
  )
}

# The `design`, the `table` that was read, the batches' `counts` and their `total`, and any `ids`.
read_batches <- function(source, design) {
  check_unused(c(".row", ".position", ".item", ".ticket"), source$names, "manifest")
  count <- design$count
  if (is.numeric(count) && count > length(source$names)) {
    abort("`count` is ", digits(count), ", but there are only ", length(source$names), " columns.")
  }
  count <- if (is.numeric(count)) as.integer(count) else find_columns(count, "count", source$names)
  places <- list(count = count, id = find_columns(design$id, "id", source$names))
  table <- source$read(places$id, places$count, counts = TRUE)
  what <- paste("Column", quoted(source$names[places$count]))
  counts <- check_measures(table$numbers[[1L]], what)
  if (any(counts != trunc(counts))) {
    abort(what, " is not a whole number ", in_places(which(counts != trunc(counts))), ".")
  }
  limit <- if (design$method == "arlo") 1e10 else 2^53 - 1
  if (sum(counts) > limit) {
    abort(what, " comes to ", digits(sum(counts)), " items, but the limit is ", digits(limit), ".")
  }
  list(
    design = design, places = places, table = table, counts = counts, total = sum(counts),
    ids = batch_ids(table$groups, source$names[places$id], source$empty_is_missing, design$padded)
  )
}

# Arlo reads its manifests with universal newlines, and strips every cell as Python does.
as_arlo_reads <- function(text) {
  space <- paste0("[", intToUtf8(c(setdiff(white_space, 0xfeff), 0x1c:0x1f)), "]")
  gsub(paste0("^", space, "+|", space, "+\\z"), "", gsub("\r\n?", "\n", text), perl = TRUE)
}

# Each column as text, with NA for Python's None. Plans of format 1 leave ids `padded`.
batch_ids <- function(columns, names, empty_is_missing, padded = FALSE) {
  ids <- Map(columns, names, f = function(column, name) {
    values <- column$values
    text <- if (is.double(values) && !is.object(values)) digits(values) else as.character(values)
    text[is.na(values)] <- NA
    text <- as_utf8(text[column$number], paste("Column", quoted(name)))
    if (!isTRUE(padded)) text <- as_arlo_reads(text)
    replace(text, empty_is_missing & text %in% c("", "NA"), NA)
  })
  batches <- cross_groups(Map(as_groups, ids, names))
  twice <- anyDuplicated(batches$number)
  if (twice > 0L) {
    number <- batches$number[twice]
    abort(
      "The batch ", name_groups(batches, number), " is repeated, ",
      in_places(which(batches$number == number)), ". `id` must tell every batch apart."
    )
  }
  ids
}

check_item_count <- function(batches, size) {
  if (batches$design$method == "arlo") {
    check_ticket_count(batches$total, size, batches$design$replace)
  } else if (size > batches$total) {
    check_oversample(batches$total, size, batches$design$replace)
  }
}

draw_items <- function(batches, size, seed) {
  total <- batches$total
  replace <- batches$design$replace
  drawn <- switch(batches$design$method,
    indices = list(item = checked(rs_sample(total, size, 1, replace, new_rng("sha256", seed)))),
    rivest = list(item = checked(rs_sample_rivest(total, size, seed, replace))),
    arlo = draw_tickets(batches, size, seed)
  )
  before <- cumsum(batches$counts) - batches$counts
  row <- findInterval(drawn$item - 1, before)
  whole <- if (total <= .Machine$integer.max) as.integer else as.double
  added <- list(.row = row, .position = whole(drawn$item - before[row]), .item = whole(drawn$item))
  added$.ticket <- drawn$ticket
  add_columns(batches$table$take(row), added)
}

draw_tickets <- function(batches, size, seed) {
  progress <- new_progress()
  on.exit(progress$clear())
  show <- function(done) {
    progress$show("Hashing items: ", digits(done), " of ", digits(batches$total))
  }
  show(0)
  checked(rs_sample_arlo(batches$ids, batches$counts, size, seed, batches$design$replace, show))
}
