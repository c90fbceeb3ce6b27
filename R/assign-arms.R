#' Assign units to the arms of a trial
#'
#' Every unit has exactly the chance that `ratio` gives each arm, given fair bits.
#'
#' Without blocks, each stratum's counts are as near `ratio` as whole numbers allow, and the arms
#' that get an odd unit are chosen at random too. With blocks, each stratum's units are cut into
#' blocks in the order given. Each block has the exact ratio, except that the last may be cut short.
#' A blocked list for more units begins with the list for fewer, so it can be extended.
#'
#' Anyone who has the seed can work out the whole list. To conceal the allocation, use a long seed
#' from [random_seed()], and keep it from those who enrol.
#'
#' @inheritParams sample_unbiased
#' @param units A data frame with a row for each unit, or a number of units.
#' @param arms The names of two or more arms, or their number.
#' @param ratio `NULL` for equal arms, or a positive number for each, such as `c(2, 1)` or
#'   `c(0.6, 0.4)`. If it has names, they are matched to the arms.
#' @param strata `NULL`, or the names of columns of `units`. Each stratum has a stream of its own,
#'   as in [sample_frame()].
#' @param block_sizes `NULL`, or the whole lengths that a block may have. Each block takes one at
#'   random. All must be multiples of the sum of `ratio` in its lowest terms.
#' @return A data frame in the order of `units`, with the factor `.arm`. With `block_sizes`,
#'   `.block` numbers the blocks within each stratum.
#' @export
#' @examples
#' assign_arms(6, c("drug", "placebo"), ratio = c(2, 1), rng = "pilot")
#'
#' places <- data.frame(site = rep(c("Leeds", "York"), each = 8))
#' assign_arms(places, c("drug", "placebo"), strata = "site", block_sizes = c(2, 4), rng = "main")
assign_arms <- function(units, arms, ratio = NULL, strata = NULL, block_sizes = NULL, rng = NULL) {
  units <- as_units(units)
  arms <- as_arms(arms)
  ratio <- as_ratio(ratio, arms)
  block_sizes <- as_block_sizes(block_sizes, ratio)
  check_unused(c(".arm", if (length(block_sizes) > 0L) ".block"), names(units), "units")
  places <- find_columns(as_column_names(strata, "strata"), "strata", names(units))
  strata <- cross_groups(data_source(units)$read(places, integer())$groups)
  warn_of_twins(strata, "strata")
  rng <- as_rng(rng)
  atomically(rng, {
    drawn <- checked(rs_assign_arms(nrow(units), ratio, block_sizes, strata$number, rng))
    added <- list(.arm = structure(drawn$arm, levels = arms, class = "factor"))
    added$.block <- if (length(block_sizes) > 0L) drawn$block
    add_columns(if (is_data_table(units)) data.table::copy(units) else units, added)
  })
}

as_units <- function(units) {
  if (!missing(units) && is.data.frame(units)) {
    return(units)
  }
  if (missing(units) || length(units) != 1L || !all_whole(units, 0, .Machine$integer.max)) {
    reject("units", units, "a data frame, or a number of units up to 2^31 - 1")
  }
  structure(list(), names = character(), row.names = .set_row_names(as.integer(units)),
            class = "data.frame")
}

as_arms <- function(arms) {
  wanted <- "the names of two or more arms, or their number"
  if (missing(arms) || !is.atomic(arms) || anyNA(arms)) {
    reject("arms", arms, wanted)
  }
  if (length(arms) < 2L) {
    count <- if (is.numeric(arms)) as_whole(arms, "arms", 2, 1e6) else reject("arms", arms, wanted)
    return(digits(seq_len(count)))
  }
  arm_labels(arms)
}

arm_labels <- function(arms) {
  if (is.numeric(arms) && !is.null(names(arms))) {
    abort("`arms` has names and numbers. Give the arms' names as `arms`, and any ratio as `ratio`.")
  }
  labels <- as.character(arms)
  if (anyDuplicated(labels) > 0L) {
    abort("`arms` has ", quoted(labels[anyDuplicated(labels)]), " twice. Use `ratio` instead.")
  }
  labels
}

# Whole numbers in their lowest terms.
as_ratio <- function(ratio, arms) {
  if (is.null(ratio)) {
    return(rep(1L, length(arms)))
  }
  if (!is.numeric(ratio) || length(ratio) != length(arms) || !all(is.finite(ratio) & ratio > 0)) {
    reject("ratio", ratio, paste("a positive number for each of the", length(arms), "arms"))
  }
  if (!is.null(names(ratio))) {
    if (!setequal(names(ratio), arms)) {
      abort("`ratio` has the names ", some(names(ratio)), ", but the arms are ", some(arms), ".")
    }
    ratio <- ratio[arms]
  }
  whole <- as_proportion(as.double(ratio))
  if (is.null(whole) || sum(whole) > .Machine$integer.max) {
    abort("`ratio` = ", some(digits(ratio)), " is no ratio of modest whole numbers. Give those.")
  }
  as.integer(whole)
}

as_proportion <- function(ratio) {
  if (all_whole(ratio, 1, 2^53)) {
    divisor <- function(a, b) if (b == 0) a else divisor(b, a %% b)
    return(ratio / Reduce(divisor, ratio))
  }
  # A fraction such as 2 / 3 has been rounded.
  for (smallest in 1:1000) {
    scaled <- ratio / min(ratio) * smallest
    if (isTRUE(all(abs(scaled / round(scaled) - 1) < 1e-12))) {
      return(round(scaled))
    }
  }
}

as_block_sizes <- function(block_sizes, ratio) {
  if (is.null(block_sizes)) {
    return(integer())
  }
  sizes <- as.integer(as_wholes(block_sizes, "block_sizes", 1, .Machine$integer.max))
  uneven <- sizes[sizes %% sum(ratio) != 0L]
  if (length(uneven) > 0L) {
    abort(
      "`block_sizes` has ", digits(uneven[1L]), ", which the ratio ", paste(ratio, collapse = ":"),
      " does not divide. A block size is the whole block, so use multiples of ", sum(ratio), "."
    )
  }
  sizes
}
