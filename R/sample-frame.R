#' Sample a table by design
#'
#' Draws rows from a data frame or a delimited file: at random, by stratum, by cluster, or in
#' proportion to size. It adds the weights that an estimator needs. Every inclusion probability is
#' exact, given fair bits.
#'
#' With no design, the rows are those that [sample_items()] would draw. Bad input is an error that
#' leaves the generator unmoved, and a sample is never made smaller than you asked for.
#'
#' @section Strata and clusters:
#' Each stratum draws from a stream of its own, which depends on the order in which the strata first
#' appear. So no locale matters, and enlarging one stratum's sample leaves the others alone. `NA` is
#' a stratum, with a warning. The groups of a grouped tibble are not strata unless `strata` names
#' them, and without `strata` there is a warning.
#'
#' A cluster is drawn whole. It may not span strata, and no row's cluster may be missing. If each
#' stratum numbers its own clusters, pass `cluster = c("stratum", "cluster")`.
#'
#' @section By id:
#' With `id`, each unit gets a *ticket*, the SHA-256 of a random key and its id, and each stratum's
#' sample is its lowest tickets. [sample_lottery()] defines tickets, and says what an id may be.
#' The order of the rows then does not matter. Under the same seed, a new row can only take the
#' place of the highest ticket drawn in its stratum, so long as the strata's sizes stay the same.
#' Fix the ids before anyone knows the seed, since whoever can choose an id can choose its ticket.
#'
#' Ids may not repeat, even in different strata. With `cluster`, `id` must be the same column.
#' `replace` and `proportional_to` cannot be used. The rows differ from those drawn without `id`.
#'
#' @section Databases:
#' With `id`, `frame` may be a dbplyr table, a filtered or joined one too. It gives the rows that
#' the collected table would, without bringing the table into R. See [database_tables] and
#' [sample_query()].
#'
#' @section Later stages:
#' A frame with the column `.prob`, as from an earlier call, is a later stage. Its `.prob` is
#' multiplied in, and the other added columns are replaced, so copy any that you still need. Keep
#' `.row` and `.draw` in it, by which [as_svydesign()] links the stages.
#'
#' @section One seed, several draws:
#' A seed as `rng` starts afresh in every call. So a second stage with the first stage's seed uses
#' the same random bytes again, and its chances are not those in `.prob`. Make one generator with
#' [rng_new()], and give it to every call of the study. See [fairdraw-package] for the warning.
#'
#' @section The bootstrap:
#' To bootstrap a stratified sample, draw from it with replacement, and take one unit fewer than
#' each stratum has, as in the examples. `.weight` makes up for that, so use it in the estimate.
#' Drawing as many as there are makes the standard error too small, by 29% with two in a stratum.
#' Each stratum needs at least two units, since one that gets none drops out of the estimate. This
#' treats the sample's units as drawn with replacement. For other designs, see "Replicate weights"
#' in [as_svydesign()].
#'
#' @section Estimating:
#' [as_svydesign()] turns the result into a design for the survey package, with all its stages. The
#' design is kept in an attribute, so save the sample with [saveRDS()]: a CSV file loses it.
#'
#' @inheritParams sample_unbiased
#' @param frame A data frame, or the path of a file, or a connection to one. See [table_files] for
#'   how a file is read. [allocate_sample()] also takes a dbplyr table, and so does [sample_frame()]
#'   if there is an `id`. Any other table must be collected first, with `dplyr::collect()`.
#' @param size How many units to draw: rows, or clusters if there are any. It is one whole number,
#'   or a vector with the names of the strata. For several columns of strata, a name is their values
#'   joined by `"."`. Left out, it is each stratum's own size. [allocate_sample()] works out a
#'   vector of sizes.
#' @param replace Whether a unit can be drawn more than once.
#' @param strata,cluster `NULL`, or the names of one or more columns. Here and elsewhere, a formula
#'   such as `~ site + sex` can name them too.
#' @param proportional_to `NULL`, or the name of a column of sizes: finite and at least zero. Units
#'   are then included in proportion to it, as by [sample_pps()]. A cluster's size is the sum over
#'   its rows. A unit of size zero is never drawn. **The order of such a sample is no ranking**, and
#'   large units can be certain. To give entrants extra chances, use [sample_lottery()].
#' @param allocation What a single `size` means. Under `"each"` it is for each stratum. Under
#'   `"proportional"` it is the total, shared out by the strata's numbers of units. Left-over places
#'   go to the largest remainders, and on a tie to the stratum that appears first. With `id`, a tie
#'   goes to the stratum whose text is first by code points, column by column. A missing value
#'   comes last, and so does the text `NA`.
#' @param ... For a file: `sep`, `dec`, `skip`, `header` and `encoding`, and for a workbook
#'   `sheet`. For any frame: `ignore`, the checks to turn off. See [table_files].
#' @param id `NULL`, or the name of a column of ids, for a sample that does not depend on the order
#'   of the rows.
#' @return The rows drawn, in the class of `frame`, stratum by stratum and in the order drawn. With
#'   `id` they are in the order of their tickets, over all strata. A file gives a data frame of
#'   text. These columns are added:
#' * `.row`: the row's number in `frame`.
#' * `.prob`: its inclusion probability, or with replacement its expected number of draws.
#' * `.weight`: `1 / .prob`.
#' * `.fpc`: the number of units in its stratum.
#' * `.draw`: the number of the draw within the stratum, which tells two copies of a cluster apart.
#' * `.ticket`, with `id` only: the unit's ticket.
#' @seealso `vignette("designs")` for worked examples, and [draw_plan()] for a draw in public.
#' @export
#' @examples
#' sample_frame(iris, 2, strata = "Species", rng = "two of each")
#' sample_frame(mtcars, c("4" = 3, "6" = 1, "8" = 2), strata = ~cyl, rng = "by name")
#' sample_frame(mtcars, 4, proportional_to = "hp", rng = "strong cars")
#'
#' # By id, the order of the rows does not matter
#' states <- data.frame(state = state.name, region = state.region)
#' sample_frame(states, 1, strata = "region", id = "state", rng = "any order")$state
#' sample_frame(states[50:1, ], 1, strata = "region", id = "state", rng = "any order")$state
#'
#' # Two stages: five chicks, then two weighings of each
#' rng <- rng_new("chicks")
#' chicks <- sample_frame(as.data.frame(ChickWeight), 5, cluster = "Chick", rng = rng)
#' sample_frame(chicks, 2, strata = "Chick", rng = rng)
#'
#' # A bootstrap of the total weight, from two chicks on each diet
#' weighings <- as.data.frame(ChickWeight)
#' drawn <- sample_frame(weighings, 2, strata = "Diet", cluster = "Chick", rng = rng)
#' fewer <- allocate_sample(drawn, "Diet", fraction = 1, cluster = "Chick") - 1
#' sd(replicate(200, {
#'   again <- sample_frame(drawn, fewer, TRUE, strata = "Diet", cluster = "Chick", rng = rng)
#'   sum(again$weight * again$.weight)
#' }))
sample_frame <- function(frame, size, replace = FALSE, strata = NULL, cluster = NULL,
                         proportional_to = NULL, allocation = c("each", "proportional"), ...,
                         id = NULL, rng = NULL) {
  design <- frame_design(replace, strata, cluster, proportional_to, allocation, id)
  size <- if (!missing(size)) as_sizes(size)
  given <- list(...)
  rng <- as_rng(rng)
  if (is_database_table(frame)) {
    return(atomically(
      rng, watch_bytes(
        rng, NULL, sample_database(frame, size, design, given, rng),
        strata = design$strata, cluster = design$cluster
      )
    ))
  }
  if (!missing(frame)) warn_of_grouping(frame, design)
  atomically(rng, draw_privately(frame, "frame", given, design, size, rng))
}
