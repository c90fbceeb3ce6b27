# Makes frame.csv for a plan, at the path `staged`.
#
# Each stage_*() gives the `urn` that the plain call would draw from, its `sizes`, the places
# of the columns that are `kept`, and what the plan says of the `frame`.

stage_frame <- function(frame, given, request, staged) {
  design <- request$design
  distinct <- if (is_manifest(design)) "batches" else if (is.null(design[["id"]])) "units"
  if (!missing(frame) && is.data.frame(frame)) {
    with_frame(frame, "frame", given, function(source) {
      stage_data(frame, source, request, staged)
    }, distinct)
  } else {
    with_file(frame, "frame", given, function(input, reading) {
      stage_file(input, reading, request, staged)
    }, distinct)
  }
}

# `names` are those of the source's columns, and then any that fairdraw would add.
read_for_plan <- function(source, request, names = source$names) {
  urn <- new_urn(source, request$design)
  sizes <- urn$wanted(request$size)
  table <- urn$contents$table
  # A file's empty columns at the end are not part of its table.
  names <- c(table$names, names[-seq_along(source$names)])
  # as_svydesign() links a later stage to the one before by these columns.
  earlier <- if (".prob" %in% names) which(names %in% c(design_columns, ".ticket"))
  used <- c(unlist(urn$contents$places, use.names = FALSE), earlier)
  kept <- public_columns(request$publish, used, names, is_lottery(request$design))
  unnamed <- setdiff(kept, find_columns(request$publish, "publish", names))
  spread <- unique(as.integer(seq(1, max(1, table$rows), length.out = min(200, table$rows))))
  rows <- table$take(spread)
  warn_of_personal(c(as.list(rows), list(row.names = row.names(rows)))[unnamed])
  list(urn = urn, sizes = sizes, kept = kept, withheld = names[-kept])
}

stage_file <- function(input, reading, request, staged) {
  checked(rs_spool(input, path_bytes(staged)))
  copy <- c(input[setdiff(names(input), c("path", "member"))], list(path = path_bytes(staged)))
  found <- read_for_plan(file_source(copy, reading), request)
  table <- found$urn$contents$table
  about <- table$reading
  # A workbook's text must not become a formula in frame.csv.
  if (length(found$withheld) > 0L || isTRUE(input$sheet$risky)) {
    return(write_frame(file_as_data(table, found), found, about$skip, staged))
  }
  warn_of_personal_lines(c(about$title, about$left_out))
  # A row of a sheet can take several lines of its copy.
  lines <- about$skip[1L] + sum(input$sheet$breaks <= about$skip[1L])
  c(found, list(frame = c(
    list(rows = table$rows), about[c("encoding", "sep", "dec")],
    list(
      spaced = isTRUE(about$spaced), skip = lines, header = about$header,
      skip_end = about$skip[2L], columns = I(table$names), types = NULL, source = NULL
    )
  )))
}

# A file's records as the data frame that means the same to the design.
file_as_data <- function(table, found) {
  columns <- c(table$take(seq_len(table$rows)))
  contents <- found$urn$contents
  # An id is hashed as its text, even if it is a priority too.
  plain <- !found$urn$measured %in% contents$places$id
  columns[found$urn$measured[plain]] <- table$numbers[plain]
  if (is_manifest(contents$design)) {
    columns[contents$places$id] <- contents$ids
  } else if (!is.null(contents$tie_order)) {
    strata <- contents$places$strata
    columns[strata] <- lapply(columns[strata], function(cells) replace(cells, cells == "NA", NA))
  }
  list2DF(columns, table$rows)
}

stage_data <- function(frame, source, request, staged) {
  if (length(frame) == 0L) {
    abort("`frame` has no columns, so its rows cannot be written out. Add one that names them.")
  }
  labelled <- is.character(attr(frame, "row.names"))
  found <- read_for_plan(source, request, c(source$names, if (labelled) "row.names"))
  columns <- unclass(frame)[seq_along(frame)]
  # A measure is written as the number that the draw uses.
  for (j in found$urn$measured) {
    if (!column_type(columns[[j]]) %in% c("integer", "double")) {
      columns[[j]] <- as_numbers(columns[[j]], names(columns)[j], is_manifest(request$design))
    }
  }
  plain <- structure(columns, row.names = .row_names_info(frame, 0L), class = "data.frame")
  write_frame(plain, found, c(0, 0), staged)
}

# `skip` is what was left out of the file that `frame` came from.
write_frame <- function(frame, found, skip, staged) {
  labels <- if (any(found$kept > length(frame))) attr(frame, "row.names")
  public <- structure(
    unclass(frame)[found$kept[found$kept <= length(frame)]],
    row.names = labels %||% .set_row_names(nrow(frame)), class = "data.frame"
  )
  written <- write_frame_csv(public, staged)
  if (written$blank) {
    abort(
      "`frame` has rows whose public cells are all blank, which a file cannot hold. Add a column ",
      "of ids."
    )
  }
  about <- list(
    rows = nrow(frame), encoding = "UTF-8", sep = ",", dec = ".", spaced = FALSE, skip = 0,
    header = 1, skip_end = 0, columns = written$types
  )
  about$columns <- I(settled_source(staged, about)$names)
  source <- if (length(found$withheld) > 0L || any(skip > 0)) {
    list(withheld = length(found$withheld), skip = skip[1L], skip_end = skip[2L])
  }
  c(found, list(frame = c(about, list(types = I(written$types), source = source))))
}

# The urn of frame.csv, which must give the same draws as the `plain` one of what the user gave.
reread_urn <- function(plain, staged, plan) {
  if (!is.null(plan$frame$types) && length(unlist(plain$contents$places)) == 0L) {
    # The design needs only the number of rows, and we wrote those.
    return(plain)
  }
  planned <- planned_urn(staged, c(plan, version = draw_format))
  if (!identical(plain$essence(), planned$essence())) {
    abort(
      "The design's columns of `frame` change when they are written as text, as numbers such as ",
      "1e-5 do. Convert them to text."
    )
  }
  # Browsers differ in how much of Unicode they know.
  is_arlo <- identical(planned$contents$design[["method"]], "arlo")
  if (is_arlo && any(grepl("(*UTF)\\p{Cn}", unlist(planned$contents$ids), perl = TRUE))) {
    abort("`id` has a character that Unicode has not assigned, or only lately. Replace it.")
  }
  planned
}
