#' Assign units to the arms of a trial
#'
#' Every unit has exactly the chance that `ratio` gives each arm, given fair bits.
#'
#' Without blocks, each stratum's counts are as near `ratio` as whole numbers allow, and the arms
#' that get an odd unit are chosen at random too. With blocks, each stratum's units are cut into
#' blocks in the order given. Each block has the exact ratio, except that the last may be cut short.
#'
#' Anyone who has the seed can work out the whole list. To conceal the allocation, use a long seed
#' from [random_seed()], and keep it from those who enrol.
#'
#' @section Lists for sites that come and go:
#' For a trial that enrols over time, use `block_sizes` and `by_name = TRUE`, and give the same seed
#' in every call. Give the seed itself: a generator moves on, and would give new lists each time.
#' Each stratum's list then follows from the seed and its own values alone. You can lengthen a
#' list, list a late site by itself, drop a closed one or sort them, and no other list changes. Keep
#' the spelling of the values and the order of the columns in `strata`. The values must be text,
#' factors, whole numbers or logical, and none may be missing.
#'
#' **Without `by_name`, strata take their streams in the order in which they first appear.** A late
#' site that is listed alone then gets the first site's list, which those who enrolled there know.
#' To extend such a list, keep every earlier row, and add the new ones at the end.
#'
#' A list without `block_sizes`, or with `balance`, changes when units are added.
#' `vignette("designs")` writes a list out for REDCap.
#'
#' @section Balance across strata:
#' Each stratum places its odd units by itself, so they can pile up: forty strata of three can
#' split 50 to 70. With `balance = TRUE`, each arm's total is also its ideal rounded up or down,
#' here 60, and every unit still has its exact chance. With blocks, it is each stratum's last block
#' that takes up the odd units. All the units must be known in advance.
#'
#' @section Clusters:
#' With `cluster`, the clusters are the units, and each row gets its cluster's arm. So the ratio,
#' the blocks and the balance count clusters, not rows. A cluster may not span strata or be missing.
#' If each stratum numbers its own, pass `cluster = c("stratum", "cluster")`. Give
#' [permutation_test()] the same strata and clusters.
#'
#' @inheritParams sample_unbiased
#' @param units A data frame with a row for each unit, or a number of units.
#' @param arms The names of two or more arms, or their number.
#' @param ratio `NULL` for equal arms, or a positive number for each, such as `c(2, 1)`,
#'   `c(2 / 3, 1 / 3)` or `c(0.4142, 0.5858)`. Decimals may have six places, and are taken as typed:
#'   `c(0.33, 0.67)` is 33:67. If it has names, they are matched to the arms.
#' @param strata `NULL`, or the names of columns of `units`, or a formula such as `~ site + sex`.
#'   Each stratum has a stream of its own, as in [sample_frame()].
#' @param block_sizes `NULL`, or the whole lengths that a block may have. Each block takes one at
#'   random. All must be multiples of the sum of `ratio` in its lowest terms.
#' @param cluster `NULL`, or the names of columns of `units`. Rows that agree in them share an arm.
#' @param balance Whether to keep the totals over all strata as near `ratio` as whole numbers allow.
#'   The strata times the arms may then be up to 10^7.
#' @param ignore The names of rules to turn off. See [table_files].
#' @param by_name Whether a stratum's stream follows from its values, and not from its position.
#'   It needs `strata`, and cannot be used with `balance`.
#' @return A data frame in the order of `units`, with the factor `.arm`. With `block_sizes`,
#'   `.block` numbers the blocks within each stratum.
#' @export
#' @examples
#' assign_arms(6, c("drug", "placebo"), ratio = c(2, 1), rng = "pilot")
#'
#' places <- data.frame(site = rep(c("Leeds", "York"), each = 8))
#' assign_arms(
#'   places, c("drug", "placebo"),
#'   strata = "site", block_sizes = c(2, 4), by_name = TRUE, rng = "main"
#' )
#'
#' # Three schools in each of four districts, and five pupils in each school
#' pupils <- data.frame(district = rep(1:4, each = 15), school = rep(1:12, each = 5))
#' trial <- assign_arms(pupils, 2, strata = "district", cluster = "school", balance = TRUE, rng = 1)
#' addmargins(table(trial$.arm, trial$district))
assign_arms <- function(units, arms, ratio = NULL, strata = NULL, block_sizes = NULL, rng = NULL,
                        cluster = NULL, balance = FALSE, ignore = NULL, by_name = FALSE) {
  units <- as_units(units)
  arms <- as_arms(arms)
  ratio <- as_ratio(ratio, arms)
  block_sizes <- as_block_sizes(block_sizes, ratio)
  balance <- as_flag(balance, "balance")
  check_unused(c(".arm", if (length(block_sizes) > 0L) ".block"), names(units), "units")
  assigned <- units_to_assign(units, strata, cluster, ignore)
  if (balance && max(0, assigned$strata) * length(arms) > 1e7) {
    abort("`balance` takes up to 10^7 strata times arms. Use fewer of either.")
  }
  names <- if (as_flag(by_name, "by_name")) stream_names(assigned$groups, balance)
  rng <- as_rng(rng)
  atomically(rng, watch_bytes(rng, assigned$table, kept = TRUE, {
    drawn <- checked(
      rs_assign_arms(assigned$count, ratio, block_sizes, assigned$strata, balance, names, rng)
    )
    if (!is.null(cluster)) drawn <- lapply(drawn, `[`, assigned$of_row)
    added <- list(.arm = structure(drawn$arm, levels = arms, class = "factor"))
    added$.block <- if (length(block_sizes) > 0L) drawn$block
    add_columns(if (is_data_table(units)) data.table::copy(units) else units, added)
  }))
}

# For each of the `strata`, what follows the key and a slash in the seed of its stream.
stream_names <- function(strata, balance) {
  if (balance) {
    abort("`balance` ties the strata together, so it cannot be used with `by_name`. Choose one.")
  }
  if (is.null(strata)) {
    abort(
      "`by_name` needs `strata`. Give `units` a column that names the site, even if there is ",
      "only one so far."
    )
  }
  parts <- lapply(strata$columns, function(column) {
    values <- without_missing_codes(row_values(column))
    if (is.logical(values)) values <- as.character(values)
    text <- id_text(as_ticket_ids(values, column$name, arg = "strata")[strata$first])
    paste0(nchar(text, "bytes"), ":", text, recycle0 = TRUE)
  })
  do.call(paste, c(unname(parts), sep = "/"))
}

# The `count` of rows or clusters, the numbers of their `strata`, and for clusters the one `of_row`.
# It also has the strata as `groups`, and the `table` that was read.
units_to_assign <- function(units, strata, cluster, ignore) {
  if (inherits(units, "grouped_df") && is.null(strata) && is.null(cluster)) {
    warn(
      "`units` is grouped, but its groups are not strata or clusters unless `strata` or `cluster` ",
      "names them. Name them, or use dplyr::ungroup()."
    )
  }
  found <- read_units(frame_design(strata = strata, cluster = cluster), data_source(units, ignore))
  heads <- found$clusters$first
  strata <- found$strata$number
  list(
    count = if (is.null(heads)) nrow(units) else length(heads), of_row = found$clusters$number,
    strata = if (is.null(heads)) strata else strata[heads], groups = found$strata,
    table = found$table
  )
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
  if (missing(arms) || !is.atomic(arms) || anyNA(load_methods(arms))) {
    reject("arms", arms, wanted)
  }
  if (length(arms) < 2L) {
    count <- if (is.numeric(arms)) as_whole(arms, "arms", 2, 1e6) else reject("arms", arms, wanted)
    return(whole_text(seq_len(count)))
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
  ratio <- integer64_as_double(ratio)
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
    abort(
      "`ratio` = ", some(digits(ratio)), " is no ratio of whole numbers with a sum below 2^31. ",
      "Give those, or shares of 1 rounded to six decimal places."
    )
  }
  as.integer(whole)
}

as_proportion <- function(ratio) {
  if (all_whole(ratio, 1, 2^53)) {
    return(lowest_terms(ratio))
  }
  # A fraction such as 2 / 3 has been rounded.
  for (smallest in 1:1000) {
    scaled <- ratio / min(ratio) * smallest
    if (isTRUE(all(abs(scaled / round(scaled) - 1) < 1e-12))) {
      return(round(scaled))
    }
  }
  millionths <- round(ratio * 1e6)
  near <- abs(ratio * 1e6 - millionths) < 1e-6 + 1e-15 * millionths
  if (all_whole(millionths, 1, 2^53) && all(near)) lowest_terms(millionths)
}

lowest_terms <- function(wholes) {
  divisor <- function(a, b) if (b == 0) a else divisor(b, a %% b)
  wholes / Reduce(divisor, wholes)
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
