# Makes frame.csv for a plan, at the path `staged`.
#
# Each stage_*() gives the `population` that the private call would draw from, its `sizes`, the
# places of the columns that are `kept`, and what the plan says of the `frame`.

stage_frame <- function(frame, given, request, staged) {
  distinct <- request$design$distinct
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
  population <- read_population(request$design, source)
  sizes <- public_sizes(request$size, population)
  table <- population$table
  # A file's empty columns at the end are not part of its table.
  names <- c(table$names, names[-seq_along(source$names)])
  # as_svydesign() links a later stage to the one before by these columns.
  earlier <- if (".prob" %in% names) which(names %in% c(frame_columns, ".ticket"))
  used <- c(unlist(population$places, use.names = FALSE), earlier)
  kept <- public_columns(request$publish, used, names, request$design$discreet)
  unnamed <- setdiff(kept, find_columns(request$publish, "publish", names))
  if (length(unnamed) > 0L) {
    spread <- unique(as.integer(seq(1, max(1, table$rows), length.out = min(200, table$rows))))
    rows <- table$take(spread)
    warn_of_personal(c(as.list(rows), list(row.names = row.names(rows)))[unnamed])
  }
  list(population = population, sizes = sizes, kept = kept, withheld = names[-kept])
}

stage_file <- function(input, reading, request, staged) {
  checked(rs_spool(input, path_bytes(staged)))
  copy <- c(input[setdiff(names(input), c("path", "member"))], list(path = path_bytes(staged)))
  found <- read_for_plan(file_source(copy, reading), request)
  table <- found$population$table
  about <- table$reading
  # A workbook's text must not become a formula in frame.csv, nor its numbers be misread there.
  if (length(found$withheld) > 0L || isTRUE(input$sheet$risky) || !about$verbatim) {
    return(write_frame(table$take(seq_len(table$rows)), found, about$skip, staged))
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

stage_data <- function(frame, source, request, staged) {
  if (length(frame) == 0L) {
    abort("`frame` has no columns, so its rows cannot be written out. Add one that names them.")
  }
  labelled <- is.character(attr(frame, "row.names"))
  found <- read_for_plan(source, request, c(source$names, if (labelled) "row.names"))
  write_frame(frame, found, c(0, 0), staged)
}

# `skip` is what was left out of the file that `frame` came from.
write_frame <- function(frame, found, skip, staged) {
  labels <- if (any(found$kept > length(frame))) attr(frame, "row.names")
  columns <- plan_columns(found$population, unclass(frame)[seq_along(frame)])
  public <- structure(
    columns[found$kept[found$kept <= length(frame)]],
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

# The population of frame.csv, which must give the same draws as the user's `plain` one.
reread_population <- function(plain, staged, plan) {
  if (!is.null(plan$frame$types) && length(unlist(plain$places)) == 0L) {
    # The design needs only the number of rows, and we wrote those.
    return(plain)
  }
  planned <- planned_population(staged, c(plan, version = draw_format))
  if (!identical(draw_inputs(plain), draw_inputs(planned))) {
    abort(
      "The design's columns of `frame` would give another draw once they are written as CSV. ",
      "Make them text that tells their values apart, with no apostrophe in front."
    )
  }
  planned
}
