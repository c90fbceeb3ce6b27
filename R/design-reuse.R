# Warns when rows are drawn from, or assigned, with the random bytes that chose them.
#
# A result may hold nothing that tells of its seed. So the latest draws are remembered here, for as
# long as R runs, and a frame is known as one of them by its cells.

recent <- new.env(parent = emptyenv())
recent$draws <- list()
recent$streams <- character()
recent$cells <- double()

# The added columns that tell one draw's rows from another's.
mark_columns <- c(".row", ".draw", ".prob", ".item", ".rank", ".ticket")

# Gives the data frame that `code` draws with `rng` from a source's `table`.
#
# * `kept`: whether the result keeps any added columns of the frame, and does not replace them.
# * `strata`: the names of the columns that say nothing of which rows were drawn.
# * `chance`: that of each row, for a draw in random order that adds no ".prob".
# * `whole`: whether the draw has the whole stream to itself, as a replay does.
watch_bytes <- function(rng, table, code, kept = FALSE, strata = NULL, chance = NULL,
                        whole = FALSE) {
  start <- stream_place(rng)
  result <- code
  end <- if (whole) Inf else place_reached(start, rng)
  if (is.null(end) || nrow(result) == 0L) {
    return(result)
  }
  draw <- list(
    from = start$position, to = end, size = table$rows, names = table$names, chance = chance,
    columns = unclass(result)[!names(result) %in% c(strata, if (kept) mark_columns)]
  )
  marked <- c(stage_links(result), if (kept) list(unclass(result)))
  for (earlier in recent$draws[recent$streams == start$stream]) {
    overlaps <- max(earlier$from, draw$from) < min(earlier$to, draw$to)
    if (overlaps && chose_rows(earlier, marked, result, table)) {
      warn_of_reuse(is.null(rng))
      break
    }
  }
  remember_draw(draw, start$stream)
  result
}

# The `stream` that `rng` stands for and its `position`, or NULL if the system will give a new one.
stream_place <- function(rng) {
  info <- if (is.null(rng)) hook_info() else rng_info(rng)
  if (!is.null(info)) {
    return(c(info, stream = rs_sha256(charToRaw(paste(info$kind, info$seed)))))
  }
  # Each state of R's own generator gives the key of another stream.
  state <- get_random_seed()
  if (is.integer(state)) list(stream = rs_sha256(writeBin(state, raw())), position = 0)
}

# The position at which a draw from `start` has ended, or NULL if that cannot be told.
place_reached <- function(start, rng) {
  now <- stream_place(rng)
  if (!is.null(start$kind)) now$position else if (!identical(now, start) && !is.null(start)) Inf
}

warn_of_reuse <- function(by_default) {
  warn(
    "These rows were themselves drawn or assigned with the same seed, so this call used the same ",
    "random bytes again. Its result depends on the earlier one, and its chances are not as ",
    "stated. ",
    if (by_default) {
      "Call set.seed() only once for the study, before the first draw."
    } else {
      c(
        "Make one generator for the study, `g <- rng_new(seed)`, and give `rng = g` to every ",
        "call. Or give this step a seed of its own, such as `rng_stream(seed, 2)`."
      )
    }
  )
}

# Keeps up to 256 draws and 4 million cells. A stream keeps its first 8 and its last 8, so that a
# loop does not push the others out.
remember_draw <- function(draw, stream) {
  most <- 4e6
  count <- function() length(draw$columns) * as.double(NROW(draw$columns[[1L]]))
  if (count() > most) {
    draw$columns <- draw$columns[names(draw$columns) %in% c(mark_columns, ".arm")]
    if (length(draw$columns) == 0L) return()
  }
  own <- which(recent$streams == stream)
  cells <- c(recent$cells, min(most, count()))
  keep <- setdiff(seq_along(cells), if (length(own) >= 16L) own[9L])
  keep <- utils::tail(keep[rev(cumsum(rev(cells[keep]))) <= most], 256L)
  recent$draws <- c(recent$draws, list(draw))[keep]
  recent$streams <- c(recent$streams, stream)[keep]
  recent$cells <- cells[keep]
}

# For each later stage that a sample carries, the added columns that its frame had.
stage_links <- function(sample) {
  lapply(attr(sample, "fairdraw_design", exact = TRUE)$stages, function(stage) {
    stats::setNames(as.list(stage$link), paste0(".", names(stage$link), recycle0 = TRUE))
  })
}

# Whether the `earlier` draw made the `table` that gave a `result`. `marked` has the sets of added
# columns that the table is known to have had.
chose_rows <- function(earlier, marked, result, table) {
  if (any(vapply(marked, has_marks, NA, earlier$columns)) || has_arms(table$frame, earlier)) {
    return(TRUE)
  }
  # A call that is run again, or extended, has the same table as before. So has one on a shuffle.
  again <- identical(list(table$rows, table$names), list(earlier$size, earlier$names))
  if (is.null(table$take) || again && is.null(earlier$chance) ||
    is.null(rows_among(result, earlier$columns))) {
    return(FALSE)
  }
  spread <- table$take(unique(as.integer(seq(1, table$rows, length.out = 200L))))
  is_no_accident(unique(rows_among(spread, earlier$columns)), earlier)
}

# Whether the added columns among some `columns` are those of the `earlier` ones. Either may have
# more rows, as after subset(), merge() or rbind().
has_marks <- function(columns, earlier) {
  shared <- intersect(mark_columns, intersect(names(columns), names(earlier)))
  numbered <- ".row" %in% shared && !all(is.na(earlier[[".row"]]))
  shared <- if (numbered) setdiff(shared, ".ticket") else intersect(shared, ".ticket")
  if (length(shared) < 1L + numbered) {
    return(FALSE)
  }
  keys <- function(columns) {
    # A file has rounded the chances.
    read <- function(x) sprintf("%.9g", suppressWarnings(as.double(as.character(x))))
    texts <- lapply(unname(columns[shared]), if (numbered) read else as.character)
    unique(do.call(paste, texts)[!is.na(columns[[shared[1L]]])])
  }
  found <- keys(columns)
  drawn <- keys(earlier)
  length(found) > 0L && sum(found %in% drawn) == min(length(found), length(drawn))
}

# Whether a data frame holds the `earlier` arms: all of them under any name, or those of some units.
has_arms <- function(frame, earlier) {
  arms <- earlier$columns[[".arm"]]
  if (is.null(arms) || ".arm" %in% earlier$names || is.null(frame)) {
    return(FALSE)
  }
  if (length(arms) >= 8L && any(vapply(frame, identical, NA, arms))) {
    return(TRUE)
  }
  rows <- if (".arm" %in% names(frame)) rows_among(frame, earlier$columns)
  length(rows) >= 8L && identical(as.character(frame[[".arm"]]), as.character(arms[rows]))
}

# Whether a frame would have just these `rows` of the `earlier` sample by less than one chance in a
# million, were it not made from that.
is_no_accident <- function(rows, earlier) {
  chances <- earlier$columns[[".prob"]][rows] %||% rep(earlier$chance, length(rows))
  orders <- if (!is.null(earlier$chance) && !is.unsorted(rows)) lfactorial(length(rows)) else 0
  length(rows) >= 8L && orders - sum(log(pmin(as.double(chances), 1))) > log(1e6)
}

# The places of a frame's rows among some `columns`, by all those that tell rows apart there. It is
# NULL if there are none, or some row has no place.
rows_among <- function(frame, columns) {
  places <- NULL
  for (name in grep("^[^.]", intersect(names(frame), names(columns)), value = TRUE)) {
    own <- columns[[name]]
    given <- .subset2(frame, name)
    if (is_flat(own) && is_flat(given) && anyDuplicated(own) == 0L) {
      places <- match(as.character(given), as.character(own))
      if (anyNA(places)) return(NULL)
    }
  }
  places
}

is_flat <- function(column) {
  is.atomic(column) && is.null(dim(column))
}
