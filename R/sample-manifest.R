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
#' @param ... How to read a file, and `ignore`, the checks to turn off. See [table_files].
#' @param manifest A data frame, or the path of a delimited file, or a connection to one. See
#'   [table_files] for how a file is read.
#' @param count The name or number of the column that has each batch's number of items. The sum
#'   must be below 2^53.
#' @param method See the details.
#' @param id For `"arlo"`, the names of the columns that identify a batch, in order, or a
#'   formula such as `~ county + scanner + batch`.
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
  check_no_rng(list(...), frame_arguments)
  method <- as_choice(method, "method", manifest_methods)
  design <- manifest_design(count, method, replace, id)
  size <- as_whole(size, "size", 0, .Machine$integer.max)
  rng <- new_rng("sha256", as_seed(seed))
  draw_privately(manifest, "manifest", list(...), design, size, rng, replay = TRUE)
}
