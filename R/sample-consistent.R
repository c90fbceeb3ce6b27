#' Consistent sampling
#'
#' Gives each id a ticket that depends only on the id and the seed, and draws the smallest tickets.
#' So the order of `ids` does not matter, and adding or removing some ids leaves the others' tickets
#' alone. The draws and tickets are those of version 1.0.10 of Rivest's Python package
#' `consistent_sampler`.
#'
#' Parts of a population can be sampled apart and merged. Draw `size` from each part, or all of a
#' part that has fewer, and then draw `size` from the distinct ids that came up.
#' `vignette("parallel")` shows this.
#'
#' @inheritParams sample_rivest
#' @param ids Distinct ids: text, a factor, or whole numbers, which stand for their digits.
#' @param size How many draws to make. With `replace`, the limit is 10,000 for each id.
#' @param digits How many digits of a ticket to show after its leading nines, or `Inf` for all. The
#'   draws always use all.
#' @return A data frame with a row for each draw, in order: the `id`, its `ticket` as text, and its
#'   `generation`, which is 1 for the id's first draw.
#' @references Rivest, R. L. (2018). Consistent sampling with replacement.
#'   \doi{10.48550/arXiv.1808.10016}
#' @export
#' @examples
#' invoices <- sprintf("B-%03d", 1:20)
#' sample_consistent(invoices, 3, "07418552931086739442")
#' sample_consistent(invoices[-13], 3, "07418552931086739442")
sample_consistent <- function(ids, size, seed, replace = FALSE, digits = 9, ...) {
  check_no_rng(list(...))
  keys <- as_ids(ids)
  size <- as_whole(size, "size", 0, .Machine$integer.max)
  replace <- as_flag(replace, "replace")
  check_ticket_count(length(keys), size, replace)
  shown <- if (identical(digits, Inf)) Inf else as_whole(digits, "digits", 1)
  drawn <- checked(rs_sample_consistent(keys, size, as_seed(seed), replace, shown))
  list2DF(c(list(id = unname(ids[drawn$item])), drawn[c("ticket", "generation")]))
}

# Text in UTF-8, or whole doubles.
as_ids <- function(ids) {
  kinds <- c(is_big_integer, is.character, is.numeric, is.factor)
  if (missing(ids) || is.null(Find(function(is_kind) is_kind(ids), kinds))) {
    reject("ids", ids, "text, a factor or whole numbers")
  }
  if (is.character(ids) && checked(rs_distinct_ascii(ids))) {
    return(ids)
  }
  keys <- id_keys(ids)
  twice <- anyDuplicated(keys)
  if (twice > 0L) {
    places <- in_places(which(keys == keys[twice]), "position")
    abort("`ids` repeats ", describe(keys[twice]), ", ", places, ". Each id must be different.")
  }
  keys
}

id_keys <- function(ids) {
  if (anyNA(ids)) {
    abort("`ids` is missing ", in_places(which(is.na(ids)), "position"), ".")
  }
  if (!is.numeric(ids) || is_big_integer(ids)) {
    return(as_utf8(as.character(ids), "`ids`", "position"))
  }
  keys <- as.double(ids)
  wrong <- which(keys != trunc(keys) | abs(keys) >= 2^53)
  if (length(wrong) > 0L) {
    abort("`ids` is not a whole number below 2^53 ", in_places(wrong, "position"), ". Pass text.")
  }
  keys
}
