#' Estimate from a sample, with the survey package
#'
#' Turns a result of [sample_frame()] into a design for the survey package, with its stages, strata,
#' clusters, replacement and certain units. Where the design cannot be known, that is an error.
#'
#' @section Fieldwork:
#' A sample carries its design in an attribute. [saveRDS()] keeps that, but CSV files, [merge()] and
#' [transform()] lose it. So keep the sample as it was drawn, or draw it again from its seed, and
#' pass what comes back from the field as `data`. Rows are matched by `.row` and `.draw`, or by
#' `.ticket` in a sample from a database. These may come back as text. The weights come from the
#' design, and never from `data`.
#'
#' Every row drawn must be in `data` once, apart from reserves, and no other. To estimate for a
#' part of the population, use `subset()` on the design.
#'
#' Keep those who did not respond, with `NA`. Then `na.rm = TRUE` estimates for *those who would
#' respond*: a total is too low, and a mean is biased if the rest differ. Correcting that takes a
#' model, such as that of `survey::postStratify()`.
#'
#' A sample of a file is all text, which survey takes for categories. Convert it, as by
#' `type.convert(data, as.is = TRUE)`.
#'
#' @section Reserves:
#' A survey may draw 14 households in each area, and visit only the first 10 by `.draw`. The rest
#' are *reserves*. The first draws are a random sample too, so leave the unused reserves out of
#' `data`. You then get the design of the smaller sample, with a warning that says so. Each stratum
#' may stop at another draw, and so may any stage. Up to the last draw that was used, keep every
#' row, with `NA` for those who did not respond. Do not keep unused reserves with `NA`, since they
#' would count as nonresponse, and a total would be too low.
#'
#' A sample in proportion to size without replacement has no reserves, since its first draws are no
#' sample of known chances.
#'
#' @section Replicate weights:
#' `survey::as.svrepdesign()` gives weights that fit the design, or says why it cannot. Convert the
#' design first, and then calibrate or subset it. The *fraction* is a unit's chance at the first
#' stage, or 0 if that is with replacement.
#'
#' | `type` | It is for |
#' | --- | --- |
#' | `"auto"`, `"JK1"`, `"JKn"` | Any nested design. A total has the design's own standard error. |
#' | `"mrbbootstrap"` | Nested designs that are not in proportion to size without replacement |
#' | `"subbootstrap"` | Fractions up to 0.1, which it takes as 0 |
#' | `"BRR"`, `"Fay"` | The same, with strata that each have an even number of units |
#' | `"bootstrap"` | Equal chances, strata of like counts, and one stage or small fractions |
#'
#' A sample in phases gets none. In several stages or in proportion to size, the jackknife has a
#' replicate for each unit of each stage, and its rows times its replicates may come to 25 million.
#' **Load fairdraw before you convert a design that you saved.** Otherwise survey converts it in its
#' own way, which can be wrong.
#'
#' `srvyr::as_survey()` takes every design but that of a sample in phases.
#'
#' @section Stages and phases:
#' A later stage's frame is the earlier sample, or a listing joined to it, with its `.row`, `.draw`
#' and `.prob`. Every earlier unit needs a row there. If that frame had lost the attribute, give the
#' samples as a list, earliest first.
#'
#' Stages are *nested* if each later stratum lies within one earlier unit, as with
#' `strata = "school"` after `cluster = "school"`. After a draw with replacement, each copy is a
#' unit, so copy `.draw` to a column of your own and name that among the strata.
#'
#' Any other later draw is a second *phase*, such as a subsample stratified by what a screening
#' found. It gets the variance for sampling in phases, as a design of survey's class `pps`, for up
#' to 5,000 rows. Where a phase cuts across earlier clusters, that estimate is unsteady and can be
#' negative, and there is a warning. In survey 4.1, `calibrate()` leaves the variance of
#' such a design unadjusted, and `postStratify()` does not take it.
#'
#' @section Standard errors:
#' The estimated variance of a total is unbiased for equal chances, and for draws with replacement.
#' In proportion to size without replacement it is Brewer's approximation, which is rough for a
#' handful of units. A unit taken with certainty adds no error at its own stage.
#'
#' There is a warning if:
#' * A stratum has one unit drawn by chance, which shows no variance. At the first stage, survey
#'   then needs `options(survey.lonely.psu)`. At a later one, as with one adult from each household,
#'   the stage before counts as drawn with replacement, which tends to overstate the error. In a
#'   sample in phases it is an error.
#' * Part of the population had no chance, and so is in no estimate: strata given a size of 0, units
#'   whose measure is 0, or rows dropped between stages.
#'
#' @param sample A result of [sample_frame()] as it was drawn, or of [draw_run()] for such a design.
#'   Or a list of them, one for each stage, earliest first.
#' @param data A data frame of the same rows, in any order and with any further columns. For a list
#'   of samples, the default is the last.
#' @return A design as from `survey::svydesign()`, whose variables are `data`, in its order. survey
#'   cannot read an `integer64`, so such a column becomes doubles, or text if it goes beyond 2^53.
#' @seealso `vignette("designs")`, and [allocate_sample()] for the sizes of strata.
#' @export
#' @examplesIf requireNamespace("survey", quietly = TRUE)
#' plots <- data.frame(plot = 1:150, species = iris$Species)
#' drawn <- sample_frame(plots, 8, strata = "species", rng = "plots")
#' measured <- merge(drawn, data.frame(plot = 1:150, petal = iris$Petal.Length))
#' survey::svymean(~petal, as_svydesign(drawn, measured))
#'
#' # Two stages, with a listing made between them
#' rng <- rng_new("chicks")
#' weighings <- as.data.frame(ChickWeight)
#' chicks <- sample_frame(unique(weighings["Chick"]), 10, rng = rng)
#' some <- sample_frame(merge(chicks, weighings), 2, strata = "Chick", rng = rng)
#' survey::svytotal(~weight, as_svydesign(list(chicks, some)))
as_svydesign <- function(sample, data = sample) {
  samples <- as_samples(sample)
  if (missing(data)) {
    data <- samples[[length(samples)]]
  }
  if (!is.data.frame(data)) {
    reject("data", data, "a data frame")
  }
  if (!requireNamespace("survey", quietly = TRUE)) {
    abort("as_svydesign() needs the package survey. Install it.")
  }
  stages <- resolve_stages(without_reserves(recorded_stages(samples), load_methods(data)))
  last <- stages[[length(stages)]]
  if (length(last$draw) == 0L) {
    abort("`sample` has no rows, so nothing can be estimated from it.")
  }
  rows <- match_fieldwork(data, last)
  traced <- trace_rows(rows, stages)
  make <- if (is_multistage(stages, traced)) multistage_design else phased_design
  design <- make(stages, traced, last$prob[rows])
  warn_of_coverage(stages)
  warn_of_reserves(stages)
  warn_of_empty_ends(data, last, rows)
  warn_of_columns(data, last$drawn_prob[rows])
  design$variables <- as.data.frame(data)
  for (j in which(vapply(data, inherits, NA, "integer64"))) {
    design$variables[[j]] <- integer64_as_exact(.subset2(data, j))
  }
  design$call <- sys.call()
  class(design) <- c("fairdraw_survey", class(design))
  design
}

as_samples <- function(sample) {
  samples <- if (!missing(sample)) if (is.data.frame(sample)) list(sample) else sample
  if (!is.list(samples) || length(samples) == 0L || !all(vapply(samples, is.data.frame, NA))) {
    reject("sample", sample, "a result of sample_frame(), or a list of one for each stage")
  }
  samples
}

warn_of_coverage <- function(stages) {
  if (stages[[1L]]$restarted) {
    warn(
      "The frame was itself a sample, but without its \".prob\". So estimates are for that frame, ",
      "and not for the population that it came from. For a later stage, keep the added columns."
    )
  }
  gaps <- unlist(Map(coverage_gaps, stages, stage_suffixes(stages)))
  if (length(gaps) > 0L) {
    warn("Estimates leave out what had no chance to be drawn: ", paste(gaps, collapse = "; "), ".")
  }
}

coverage_gaps <- function(stage, suffix) {
  empty <- setdiff(which(stage$sizes == 0L), stage$unopened)
  counts <- c(
    "units whose measure is 0" = stage$undrawable, "rows dropped from the frame" = stage$dropped
  )
  counts <- counts[counts > 0]
  shown <- vapply(stage$labels[utils::head(empty, 5L)], quoted, "")
  gaps <- c(
    if (length(empty) > 0L) paste("strata given a size of 0,", some(shown, 5L, length(empty))),
    sprintf("%s, %s in all", names(counts), digits(counts))
  )
  sprintf("the %s%s", gaps, suffix)
}

warn_of_columns <- function(data, prob) {
  drawn <- list(.prob = prob, .weight = 1 / prob)
  for (name in intersect(names(drawn), names(data))) {
    changed <- which(differs(cell_numbers(.subset2(data, name)), drawn[[name]]))
    if (length(changed) > 0L) {
      warn(
        "In `data`, ", quoted(name), " is not as it was drawn ", in_places(changed), ". The ",
        "design has the weights of the draw. To adjust them, see survey::calibrate()."
      )
      break
    }
  }
  own <- unclass(data)[!names(data) %in% c(frame_columns, ".ticket")]
  numeric <- function(column) {
    filled <- setdiff(column, c("", "NA", NA))
    length(filled) > 0L && !anyNA(cell_numbers(filled))
  }
  if (all(vapply(own, is.character, NA)) && any(vapply(own, numeric, NA))) {
    warn(
      "The columns of `data` are all text, as from a file, and survey takes text for categories. ",
      "Convert those that are numbers, as by `type.convert(data, as.is = TRUE)`."
    )
  }
}
