#' Draw items from batches
#'
#' Each row of a manifest is a batch of items, such as ballots, invoices or files in a box. This
#' draws items, and says which batch each is in and where. Items are numbered through the rows in
#' order. They are never listed, so 10^9 items cost no more than the manifest's rows.
#'
#' | `method` | the draws are those of |
#' | --- | --- |
#' | `"indices"` | [sample_int_unbiased()] on `rng_new(seed, "sha256")`, which is exact |
#' | `"rivest"` | [sample_rivest()], as in Colorado's election audits |
#' | `"arlo"` | [sample_consistent()] with 18 digits, as VotingWorks' Arlo draws ballots |
#'
#' Under every method, a sample is the start of any larger one from the same seed.
#'
#' @section Arlo:
#' An item's id is Python's text of `((jurisdiction, tabulator, batch), position)`, where the inner
#' values are the columns that `id` names, as text. `NA` is `None`. So is an empty field or `NA` in
#' a file. If the audit had no tabulators, add a column of `NA` for them. White space around a value
#' is stripped, as Arlo strips it. Read ids as text, since Arlo's batch `007` is not `7`.
#'
#' One call gives one contest's ballots in a ballot-polling or ballot-comparison audit. A hybrid
#' audit takes two calls with the same seed: one on the batches that have cast vote records, and one
#' on the rest with `replace = FALSE`. Audits by card style, which draw only from the cards that
#' have the contest, are not covered, and nor are batch comparisons.
#'
#' Every item has to be hashed, so a long run shows its progress (see [fairdraw-package]). Memory
#' follows the sample. The limit is 10^10 items.
#'
#' @inheritParams sample_rivest
#' @inheritParams sample_frame
#' @param manifest A data frame, or the path of a delimited file, or a connection to one. See
#'   [table_files] for how a file is read.
#' @param count The name or number of the column that has each batch's number of items. The sum
#'   must be below 2^53.
#' @param method See the details.
#' @param id For `"arlo"`, the names of the columns that identify a batch, in order.
#' @return The batch's row for each draw, in the order drawn, with these columns added:
#' * `.row`: the batch's row in `manifest`.
#' * `.position`: the item's place in its batch, from 1.
#' * `.item`: its number among all items, from 1.
#' * `.ticket`: its ticket, for `"arlo"`.
#' @seealso [draw_plan()] for a draw in public.
#' @export
#' @examples
#' boxes <- data.frame(county = "Alder", scanner = NA, batch = 1:3, ballots = c(100, 250, 75))
#' sample_manifest(boxes, 4, "ballots", "07418552931086739442")
#' sample_manifest(
#'   boxes, 4, "ballots", "07418552931086739442", "arlo",
#'   id = c("county", "scanner", "batch")
#' )
sample_manifest <- function(manifest, size, count, seed, method = c("indices", "rivest", "arlo"),
                            replace = method != "indices", id = NULL, ...) {
  method <- as_choice(method, "method", manifest_methods)
  design <- as_manifest_design(count, method, replace, id)
  size <- as_whole(size, "size", 0, .Machine$integer.max)
  seed <- as_seed(seed)
  with_frame(manifest, "manifest", list(...), function(source) {
    batches <- read_batches(source, design)
    check_item_count(batches, size)
    draw_items(batches, size, seed)
  }, distinct = "batches")
}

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
    indices = list(item = draw_indices(total, size, 1, replace, NULL, new_rng("sha256", seed))),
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
