# Puts resolved stages to the survey package. `traced` has, for each stage, the row of it that each
# row of the data came from. The designs have no variables yet.

# Whether survey's recursion over stages applies: each stage samples within every earlier unit.
is_multistage <- function(stages, traced) {
  within <- function(k) {
    earlier <- stages[[k - 1L]]$unit
    stages[[k]]$nested && all(earlier %in% earlier[traced[[k - 1L]]])
  }
  all(vapply(seq_along(stages)[-1L], within, NA))
}

# A field of the stages as a matrix, with a row for each row of the data and a column for each.
by_stage <- function(stages, traced, field) {
  do.call(cbind, Map(function(stage, rows) stage[[field]][rows], stages, traced))
}

multistage_design <- function(stages, traced, prob) {
  levels <- fold_lone_units(uncertain_levels(stages, traced), stages)
  groups <- levels$group[, 1L]
  lone <- levels$count[, 1L] == 1L & levels$fraction[, 1L] < 1
  if (any(lone)) {
    warn(
      lone_units(groups[lone], stages), " So survey will give no standard error until you set ",
      "options(survey.lonely.psu). Draw two or more, as allocate_sample(least = 2) arranges."
    )
  }
  census <- all(levels$fraction == 1)
  if (census) {
    # survey takes no census as one unit, and would read fractions of 1 as sizes.
    levels$unit[] <- seq_along(prob)
    levels$fraction[] <- 1 - 1e-12
  }
  # survey pairs units in sorted order with their fractions in order of appearance.
  in_order <- function(x) sprintf("%010d", match(x, unique(x)))
  strata <- lapply(as.data.frame(levels$group), in_order)
  strata[[1L]] <- make.unique(group_names(unique(groups), stages))[match(groups, unique(groups))]
  # It takes a single unit only as nested in a stratum.
  single <- all(levels$unit[, 1L] == levels$unit[1L])
  unequal <- any(vapply(stages, function(stage) stage$unequal && !stage$replace, NA))
  design <- survey::svydesign(
    ids = list2DF(lapply(as.data.frame(levels$unit), in_order)), probs = prob,
    strata = if (length(strata) > 1L || any(groups != groups[1L]) || single) list2DF(strata),
    fpc = if (any(levels$fraction > 0)) as.data.frame(levels$fraction),
    pps = if (unequal) "brewer" else FALSE, nest = single, check.strata = FALSE,
    data = data.frame(prob)
  )
  if (census) {
    # Anything short of the whole population would leave a small variance.
    design$fpc$popsize[] <- design$fpc$sampsize
  }
  design
}

# The matrices `group`, `unit`, `count` and `fraction`, with a column for each level of chance.
# A certain unit adds no error, so the stage within it moves up a level. Nothing below a draw with
# replacement is needed, since the differences between the draws include it.
uncertain_levels <- function(stages, traced) {
  fields <- c(group = "group", unit = "unit", count = "count", fraction = "fraction")
  staged <- lapply(fields, by_stage, stages = stages, traced = traced)
  blank <- 0 * staged$unit
  levels <- list(group = blank, unit = blank, count = blank + 1, fraction = blank + 1)
  depth <- integer(nrow(blank))
  open <- rep(TRUE, nrow(blank))
  for (k in seq_along(stages)) {
    rows <- which(open & staged$fraction[, k] < 1)
    depth[rows] <- depth[rows] + 1L
    for (field in fields) {
      levels[[field]][cbind(rows, depth[rows])] <- staged[[field]][rows, k]
    }
    open <- open & staged$fraction[, k] > 0
  }
  lapply(levels, function(field) field[, seq_len(max(depth, 1L)), drop = FALSE])
}

# One unit shows nothing of the variance in its stratum. Counting the level above as drawn with
# replacement takes that variance in, and somewhat more.
fold_lone_units <- function(levels, stages) {
  folded <- NULL
  depth <- ncol(levels$unit)
  for (j in rev(seq_len(depth)[-1L])) {
    lone <- levels$count[, j] == 1L & levels$fraction[, j] < 1
    folded <- c(folded, levels$group[lone, j])
    rows <- levels$group[, j - 1L] %in% levels$group[lone, j - 1L]
    levels$fraction[rows, j - 1L] <- 0
    levels$fraction[rows, j:depth] <- 1
  }
  if (length(folded) > 0L) {
    warn(
      lone_units(folded, stages), " So the stage before counts there as drawn with replacement, ",
      "and standard errors will tend to be too large."
    )
  }
  levels
}

lone_units <- function(groups, stages) {
  groups <- unique(groups)
  shown <- vapply(group_names(utils::head(groups, 5L), stages), quoted, "")
  paste0(
    "Only one unit was drawn by chance from the strat", if (length(groups) > 1L) "a " else "um ",
    some(shown, 5L, length(groups)), ", and one shows no variance."
  )
}

group_names <- function(groups, stages) {
  names <- rep("certain", length(groups))
  for (k in seq_along(stages)) {
    stage <- stages[[k]]
    rows <- match(groups, stage$group)
    found <- !is.na(rows)
    labels <- stage$labels[stage$stratum[rows[found]]] %||% "all"
    names[found] <- paste0(labels, stage_suffixes(stages)[k])
  }
  names
}

stage_suffixes <- function(stages) {
  if (length(stages) > 1L) sprintf(" (stage %d)", seq_along(stages)) else ""
}

max_phased_rows <- 5000L

# For stages that are not nested. The variance of a total is estimated by x'Dx, where x has the
# weighted values. If B is that matrix for one phase alone, 1 - D is the product of each 1 - B, cell
# by cell, as in survey::twophase().
phased_design <- function(stages, traced, prob) {
  phased <- "The stages are not nested, so this is a sample in phases."
  lone <- unlist(lapply(stages, function(stage) stage$group[stage$count == 1L & !stage$certain]))
  if (length(lone) > 0L) {
    abort(phased, " ", lone_units(lone, stages), " So it has no standard error.")
  }
  if (length(prob) > max_phased_rows) {
    abort(
      phased, " It has ", digits(length(prob)), " rows, but the limit for that is ",
      digits(max_phased_rows), ". See survey::twophase(method = \"approx\")."
    )
  }
  units <- by_stage(stages, traced, "unit")
  warn_of_split_units(stages, traced, units)
  # The units and strata serve only for the degrees of freedom, so the fewest are taken.
  groups <- by_stage(stages, traced, "group")
  distinct <- function(columns) apply(columns, 2L, function(x) length(unique(x)))
  freedom <- distinct(units) - distinct(groups)
  k <- order(freedom == 0L, freedom)[1L]
  survey::svydesign(
    ids = ~unit, strata = ~group, probs = ~prob,
    pps = survey::ppscov(variance_form(stages, traced), weighted = TRUE),
    data = data.frame(unit = units[, k], group = groups[, k], prob)
  )
}

warn_of_split_units <- function(stages, traced, units) {
  splits <- function(k) {
    # The copies of a unit that was drawn several times are one unit here.
    stage <- stages[[k]]
    rows <- stage[["row"]] %||% stage$unit
    pairs <- number_pairs(units[, k - 1L], rows[match(stage$unit, stage$unit)][traced[[k]]])
    !stage$nested && anyDuplicated(units[!duplicated(pairs), k - 1L]) > 0L
  }
  k <- Find(splits, seq_along(stages)[-1L])
  if (!is.null(k)) {
    warn(
      "The strata of stage ", k, " cut across the clusters of stage ", k - 1L, ", so this is a ",
      "sample in phases. Its estimated variances are unsteady, and can be negative. To sample ",
      "within each cluster, or each copy of one, name it among the strata."
    )
  }
}

# D, made a column at a time to save memory.
variance_form <- function(stages, traced) {
  form <- matrix(0, length(traced[[1L]]), length(traced[[1L]]))
  for (k in seq_along(stages)) {
    column <- phase_column(stages[[k]], traced[[k]])
    for (j in seq_len(ncol(form))) {
      form[, j] <- 1 - (1 - form[, j]) * (1 - column(j))
    }
  }
  form
}

# Gives B's columns. x'Bx sums (1 - fraction) n / (n - 1) (x - mean(x))^2 over each group's n units.
# That is unbiased for equal chances and with replacement, and otherwise is Brewer's approximation.
phase_column <- function(stage, rows) {
  scale <- (1 - stage$fraction) * stage$count / pmax(stage$count - 1, 1)
  total <- stats::ave(scale * !duplicated(stage$unit), stage$group, FUN = sum)[rows]
  scale <- scale[rows]
  unit <- stage$unit[rows]
  group <- stage$group[rows]
  function(j) {
    n <- stage$count[rows[j]]
    (unit == unit[j]) * scale[j] + (group == group[j]) * (total[j] / n - scale - scale[j]) / n
  }
}
