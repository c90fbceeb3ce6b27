# Warns when rows are drawn from, or assigned, with the random bytes that chose them.
#
# A result may hold nothing that tells of its seed. So the latest draws are remembered here, for as
# long as R runs, and a frame is known as one of them by its cells.

recent <- new.env(parent = emptyenv())
recent$draws <- list()
recent$streams <- character()
recent$cells <- double()

# Gives the data frame that `code` draws with `rng` from a source's `table`.
#
# * `kept`: whether the result keeps any added columns of the frame, and does not replace them.
# * `strata`: the names of the columns that say nothing of which rows were drawn.
# * `cluster`: the name of the column that names the units, if those are not rows.
# * `chance`: that of each row, for a draw in random order that adds no ".prob".
# * `whole`: whether the draw has the whole stream to itself, as a replay does.
watch_bytes <- function(rng, table, code, kept = FALSE, strata = NULL, cluster = NULL,
                        chance = NULL, whole = FALSE) {
  start <- stream_place(rng)
  result <- code
  end <- if (whole) Inf else place_reached(start, rng)
  if (is.null(end) || nrow(result) == 0L) {
    return(result)
  }
  draw <- list(
    from = start$position, to = end, size = table$rows, names = table$names, chance = chance,
    cluster = cluster,
    columns = unclass(result)[!names(result) %in% c(strata, if (kept) mark_columns)]
  )
  marked <- c(stage_links(result), if (kept) list(unclass(result)))
  for (earlier in recent$draws[recent$streams == start$stream]) {
    overlaps <- max(earlier$from, draw$from) < min(earlier$to, draw$to)
    if (overlaps && chose_rows(earlier, marked, result, table)) {
      warn_of_reuse(rng, whole)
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

warn_of_reuse <- function(rng, whole) {
  cure <- if (whole) {
    "Give this draw a seed of its own."
  } else if (!is.null(rng)) {
    c(
      "Make one generator for the study, `g <- rng_new(seed)`, and give `rng = g` to every call. ",
      "Or give this step a seed of its own, such as `rng_stream(seed, 2)`."
    )
  } else if (is.null(hook_info())) {
    "Call set.seed() only once for the study, before the first draw."
  } else {
    "Seed the hook only once for the study, before the first draw."
  }
  warn(
    "These units seem to come from an earlier draw with the same seed, so this call used the same ",
    "random bytes again. Its result then depends on the earlier one, and its chances are not as ",
    "stated. ", cure
  )
}

# Keeps up to 256 draws and 4 million cells. A stream keeps its first 8 and its last 8, so that a
# loop does not push the others out.
remember_draw <- function(draw, stream) {
  most <- 4e6
  count <- function() length(draw$columns) * as.double(NROW(draw$columns[1L][[1L]]))
  if (count() > most) {
    draw$columns <- draw$columns[names(draw$columns) %in% c(mark_columns, ".arm")]
  }
  if (length(draw$columns) == 0L) {
    return()
  }
  own <- which(recent$streams == stream)
  # A script that is run again with a smaller size leaves the later bytes to its next step.
  call <- c("from", "size", "names")
  for (i in own[vapply(recent$draws[own], function(old) identical(old[call], draw[call]), NA)]) {
    recent$draws[[i]]$to <- min(recent$draws[[i]]$to, draw$to)
  }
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
