# The design that a sample carries for as_svydesign(), in its attribute "fairdraw_design".
#
# Users save it, so it is a stored format, of plain vectors only. It is a list of the `version` and
# the `stages`, earliest first. A stage says what one call did, and judges nothing:
#
# * Whether it was with replacement: `replace`.
# * For each stratum, its `units` and its `labels` (NULL without strata).
# * `undrawable`: how many units had a measure of zero.
# * For each row drawn, its `row` (or its `ticket`, if it has no number), its `draw`, its `stratum`
#   (NULL without strata) and, if units had unequal chances, its `prob` over all stages so far.
# * `link`, if the frame came from an earlier stage. That has the distinct combinations in the frame
#   of the earlier `row`, `draw`, `ticket` and `prob` with the new `stratum`, and for each row drawn
#   the `place` of its own. A column that the frame lacked is NULL.
# * `restarted`: whether the frame carried a design but had no ".prob".

design_version <- 1L

# `sample` is finished, in any order, and `stratum` has each row's number in the `population`.
# `earlier` is from earlier_design().
with_design <- function(sample, population, stratum, earlier = NULL) {
  design <- population$design
  strata <- population$strata
  # These are copies, because data.table sorts a column in place.
  column <- function(name) c(.subset2(sample, name))
  numbered <- !anyNA(.subset2(sample, ".row"))
  stage <- list(
    replace = design$replace, units = as.double(population$units),
    labels = if (!is.null(strata)) group_labels(strata, seq_along(strata$first)),
    undrawable = as.double(sum(population$units - population$drawable)),
    row = if (numbered) column(".row"), ticket = if (!numbered) column(".ticket"),
    draw = column(".draw"), stratum = stratum,
    prob = if (!is.null(design$proportional_to)) column(".prob"),
    link = earlier$link, restarted = isTRUE(earlier$restarted)
  )
  stages <- c(earlier$stages, list(stage))
  attr(sample, "fairdraw_design") <- list(version = design_version, stages = stages)
  if (is_data_table(sample)) data.table::setalloccol(sample) else sample
}

# What a frame shows of the stages that made it. The design that it carried may be stale.
earlier_design <- function(rows, population) {
  source <- population$source
  carried <- attr(source$frame, "fairdraw_design", exact = TRUE)
  if (is.null(population$earlier)) {
    return(list(restarted = !is.null(carried)))
  }
  places <- c(row = ".row", draw = ".draw", ticket = ".ticket")
  places <- stats::setNames(match(places, source$names), names(places))
  places <- places[!is.na(places)]
  # The first reading gave the file's warnings.
  keys <- suppressWarnings(source$read(unname(places), integer()))$groups
  keys <- stats::setNames(as.list(keys), names(places))
  keys$prob <- as_groups(population$earlier, ".prob")
  kinds <- cross_groups(c(keys, if (!is.null(population$strata)) list(population$strata)))
  link <- lapply(keys, function(key) {
    as.vector(integer64_as_double(key$values)[key$number[kinds$first]])
  })
  link$stratum <- population$strata$number[kinds$first]
  link$place <- kinds$number[rows]
  readable <- is.list(carried) && identical(carried$version, design_version)
  list(link = link, stages = if (readable) carried$stages)
}

# `sample` with the design of `from`, which has the same rows.
with_design_of <- function(sample, from) {
  attr(sample, "fairdraw_design") <- attr(from, "fairdraw_design", exact = TRUE)
  if (is_data_table(sample)) data.table::setalloccol(sample) else sample
}

warn_of_grouping <- function(frame, design) {
  if (inherits(frame, "grouped_df") && is.null(design$strata)) {
    groups <- setdiff(names(attr(frame, "groups")), ".rows")
    warn(
      "`frame` is grouped by ", some(vapply(groups, quoted, "")), ", but groups are not strata, ",
      "so the sample is from the whole table. Name them in `strata`, or ungroup() it."
    )
  }
}
