#' Sample from a stream of unknown length
#'
#' A reservoir takes items a chunk at a time, and holds a simple random sample of all that it has
#' seen. The sample is exact given fair bits, is in random order, and does not depend on how the
#' stream was cut into chunks. Looking at it changes nothing.
#'
#' A reservoir changes in place, like a generator. It keeps no chunk, only the sample and at most as
#' many items again. It survives `saveRDS()`, and every later release will open a saved one. A chunk
#' that is refused leaves it as it was.
#'
#' All chunks must be alike: vectors of one class, or data frames or matrices with the same columns.
#' Logical, integer and double values may be mixed, and so may logical and character ones. Factors
#' may have different levels, and the sample has all of them. Of two ordered factors, one must have
#' all the levels of the other.
#'
#' A tibble, data.table or sf object keeps that class, and loses any other, such as its grouping.
#' Rows of other data frames keep their names, or else are named by their place in the stream. A
#' class that sorts or changes its items when they are moved, such as `zoo` or `xts`, is refused.
#' Pass `data.frame(time = time(x), value = as.vector(x))` instead.
#'
#' @param size How many items to keep. `Inf` keeps all and shuffles them.
#' @param rng A generator, which each `reservoir_add()` moves on, or a seed. With `NULL`, the
#'   default generator (see [sample_unbiased()]) supplies a seed, which printing shows.
#' @param reservoir A reservoir.
#' @param chunk The next items: the elements of a vector or list, or the rows of a data frame or
#'   matrix.
#' @return `reservoir_new()` gives a reservoir, of class `fairdraw_reservoir`, and `reservoir_add()`
#'   returns it invisibly. `reservoir_sample()` gives `size` items, or all of them if fewer have
#'   been seen, or `NULL` before the first chunk.
#' @seealso [sample_frame()] and [sample_lines()] for files.
#' @export
#' @examples
#' reservoir <- reservoir_new(4, rng = "flowers")
#' for (chunk in split(iris, iris$Species)) {
#'   reservoir_add(reservoir, chunk)
#' }
#' reservoir
#' reservoir_sample(reservoir)
reservoir_new <- function(size, rng = NULL) {
  size <- as_limit(size, "size")
  reservoir <- new.env(parent = emptyenv())
  reservoir$rng <- as_lasting_rng(rng)
  # Format 1. `held` is the sample as last settled, or NULL before the first chunk. `waiting` lists
  # the items that have entered since, a chunk at a time, and `slots` where each goes.
  reservoir$state <- list(
    format = reservoir_format, size = size, seen = 0, held = NULL, waiting = list(), slots = list()
  )
  class(reservoir) <- "fairdraw_reservoir"
  reservoir
}

#' @rdname reservoir_new
#' @export
reservoir_add <- function(reservoir, chunk) {
  state <- reservoir_state(reservoir)
  check_chunk(chunk)
  if (is.null(chunk)) {
    return(invisible(reservoir))
  }
  state <- admit(state, chunk)
  count <- count_items(chunk)
  rng <- rng_clone(reservoir$rng)
  offer <- checked(rs_reservoir_offer(state$size, state$seen, count, rng))
  if (length(offer$items) > 0L) {
    state <- queue(state, as_records(chunk, offer$items, state$seen), offer$slots)
  }
  state$seen <- state$seen + count
  # Settling copies the sample and adding copies these lists, so this keeps both costs low.
  held <- count_items(state$held) + count_levels(state$held)
  if (max(sum(lengths(state$slots)), length(state$slots)^2 / 4) > held) {
    state <- settle(state)
  }
  suspendInterrupts({
    reservoir$rng$state <- rng$state
    reservoir$state <- state
  })
  invisible(reservoir)
}

#' @rdname reservoir_new
#' @export
reservoir_sample <- function(reservoir) {
  from_records(settle(reservoir_state(reservoir))$held)
}

#' @export
print.fairdraw_reservoir <- function(x, ...) {
  state <- reservoir_state(x)
  writeLines(c(
    paste0(
      "<fairdraw reservoir of size ", digits(state$size), ", holding ",
      digits(min(state$size, state$seen)), " of ", digits(state$seen), " items seen>"
    ),
    format_generator(rng_info(x$rng))
  ))
  invisible(x)
}

reservoir_format <- 1L

reservoir_state <- function(reservoir) {
  if (missing(reservoir) || !inherits(reservoir, "fairdraw_reservoir")) {
    reject("reservoir", reservoir, "a reservoir from reservoir_new()")
  }
  state <- if (is.environment(reservoir) && is.list(reservoir$state)) reservoir$state
  if (is.numeric(state$format) && isTRUE(state$format > reservoir_format)) {
    abort(
      "The reservoir was saved in format ", digits(state$format), " by a newer fairdraw. ",
      "Upgrade the package to use it."
    )
  }
  if (!is_sound(state) || !is_rng(reservoir$rng)) {
    abort("The reservoir is damaged. Load it again.")
  }
  load_methods(if (is.data.frame(state$held)) state$held$rows else state$held)
  state
}

is_sound <- function(state) {
  counts <- state[c("size", "seen")]
  identical(state$format, reservoir_format) &&
    all(vapply(counts, function(x) length(x) == 1L && all_whole(x, 0, Inf), NA)) &&
    length(state$waiting) == length(state$slots) &&
    count_items(state$held) <= min(state$size, state$seen) &&
    count_items(state$held) + sum(lengths(state$slots)) >= min(state$size, state$seen)
}

# Gives the reservoir the types and levels that it needs to take items like those of `chunk`.
admit <- function(state, chunk) {
  rows <- function(records) if (is.data.frame(records)) records$rows else records
  shape <- as_records(chunk, integer(), 0)
  empty <- if (!is.null(state$held)) take_records(state$held, integer())
  alike <- is.null(empty) || identical(empty, shape)
  if (!alike) {
    check_alike(rows(empty), rows(shape), "`chunk`")
  }
  check_movable(chunk, rows(state$held))
  if (is.null(empty)) {
    state$held <- bind_records(list(shape))
  } else if (!alike && 8 * count_levels(shape) < count_levels(empty) &&
    identical(ordered_levels(shape), ordered_levels(empty))) {
    # Merging levels costs as much as all of them so far, so a few more wait their turn.
    state <- queue(state, shape, double())
  } else if (!alike && !identical(bind_records(list(empty, shape)), empty)) {
    state <- settle(state)
    state$held <- bind_records(list(state$held, shape))
  }
  state
}

queue <- function(state, records, slots) {
  state$waiting <- c(state$waiting, list(records))
  state$slots <- c(state$slots, list(slots))
  state
}

# Moves the waiting items into their slots.
settle <- function(state) {
  if (length(state$slots) > 0L) {
    slots <- as.double(unlist(state$slots))
    order <- checked(rs_reservoir_settle(state$size, count_items(state$held), slots))
    state$held <- take_records(bind_records(c(list(state$held), state$waiting)), order)
    state$waiting <- state$slots <- list()
  }
  state
}
