# The ids of batches as Arlo has them, and its draw.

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
    restored <- padded && identical(column$type, "double")
    values <- if (restored) typed_values(column) else column$values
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

draw_tickets <- function(batches, size, seed) {
  progress <- new_progress()
  on.exit(progress$clear())
  show <- function(done) {
    progress$show("Hashing items: ", digits(done), " of ", digits(batches$total))
  }
  show(0)
  checked(rs_sample_arlo(batches$ids, batches$counts, size, seed, batches$design$replace, show))
}
