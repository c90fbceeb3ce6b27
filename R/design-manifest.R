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
    ids = batch_ids(table$groups, isTRUE(design$padded))
  )
}

# Arlo reads its manifests with universal newlines, and strips every cell as Python does.
as_arlo_reads <- function(text) {
  space <- paste0("[", intToUtf8(c(setdiff(white_space, 0xfeff), 0x1c:0x1f)), "]")
  gsub(paste0("^", space, "+|", space, "+\\z"), "", gsub("\r\n?", "\n", text), perl = TRUE)
}

# A number in a data frame stands for this text in an id: what C writes, with the fewest digits from
# 15 to 17 that read back.
arlo_numbers <- function(x) {
  whole <- is.finite(x) & x == trunc(x) & abs(x) <= 2^64
  text <- sprintf(c("%.15g", "%.0f")[whole + 1L], x + 0)
  for (format in c("%.16g", "%.17g")) {
    rounded <- which(!whole & checked(rs_parse_doubles(text)) != x)
    text[rounded] <- sprintf(format, x[rounded])
  }
  replace(text, is.na(x), NA)
}

# Each column as text, with NA for Python's None. Plans of format 1 leave ids `padded`, and hash
# their numbers as a data frame's.
batch_ids <- function(columns, padded) {
  ids <- lapply(columns, function(column) {
    if (padded && identical(column$type, "double")) {
      column$values <- restore_column(column$cells, "double")
    }
    values <- column$values
    column$values <- if (column_type(values) == "double") arlo_numbers(values) else values
    if (is.object(values)) column$values <- replace(as.character(values), is.na(values), NA)
    column_text(column, if (padded) identity else as_arlo_reads)[column$number]
  })
  batches <- cross_groups(lapply(ids, as_groups, "id"))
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
