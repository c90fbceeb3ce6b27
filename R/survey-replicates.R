# Replicate weights for the designs of as_svydesign(). survey's own conversion takes each stratum to
# have one sampling fraction, and most of its types see only the first stage.

#' @exportS3Method survey::as.svrepdesign
as.svrepdesign.fairdraw_survey <- function(design, # nolint: object_name_linter.
                                           type = "auto", ...) {
  types <- c("auto", "JK1", "JKn", "BRR", "bootstrap", "subbootstrap", "mrbbootstrap", "Fay")
  type <- as_choice(type, "type", types)
  levels <- replicate_levels(design)
  jackknife <- type %in% types[1:3]
  first <- levels[[1L]]
  own <- jackknife && !is_simple(levels)
  check_lone_units(first)
  if (own) {
    return(own_jackknife(design, levels, list(...)[["mse"]]))
  }
  if (!jackknife) check_bootstrap(type, levels)
  # survey cannot take the endless population that stands for drawing with replacement.
  if (type != "mrbbootstrap" && any(first$fraction == 0)) design$fpc$popsize <- NULL
  class(design) <- setdiff(class(design), "fairdraw_survey")
  survey::as.svrepdesign(design, type = if (jackknife) "auto" else type, ...)
}

# Replicates pass over a lone unit, which is right only if the design is told to.
check_lone_units <- function(first) {
  passed_over <- isTRUE(getOption("survey.lonely.psu") %in% c("certainty", "remove"))
  if (!passed_over && any(first$count == 1L & first$fraction < 1)) {
    abort(
      "There are no right replicate weights for this design: a stratum has only one unit. Use the ",
      "design as it is."
    )
  }
}

# For each level of chance: each row's `group` and `unit` by number, the group's `count` of units,
# and the unit's sampling `fraction`.
replicate_levels <- function(design) {
  refuse <- function(...) abort("There are no right replicate weights for this design: ", ...)
  if (!inherits(design, "survey.design2")) {
    refuse("it is a sample in phases. Use the design as it is.")
  }
  if (!is.null(design$postStrata)) {
    refuse("it is calibrated. Make the replicates first, and then calibrate those.")
  }
  numbered <- function(x) match(x, unique(x))
  lapply(seq_len(NCOL(design$cluster)), function(j) {
    group <- numbered(design$strata[, j])
    unit <- number_pairs(group, numbered(design$cluster[, j]))
    count <- design$fpc$sampsize[, j]
    fraction <- count / (design$fpc$popsize[, j] %||% Inf)
    if (any(tabulate(group[!duplicated(unit)])[group] < count & fraction < 1)) {
      refuse("it is a subset. Make the replicates first, and then use subset() on those.")
    }
    list(group = group, unit = unit, count = count, fraction = fraction)
  })
}

has_one_fraction <- function(level) {
  all(abs(level$fraction - level$fraction[match(level$group, level$group)]) < 1e-9)
}

# Whether a stage after the first adds variance of its own.
has_later_stages <- function(levels) {
  any(unlist(lapply(levels[-1L], function(level) level$fraction < 1 & levels[[1L]]$fraction > 0)))
}

# Whether survey's jackknife applies. It takes no stratum of one certain unit, and no mixture of
# strata with and without replacement.
is_simple <- function(levels) {
  first <- levels[[1L]]
  !has_later_stages(levels) && has_one_fraction(first) &&
    !any(first$count == 1L & first$fraction == 1) && length(unique(first$fraction == 0)) == 1L
}

# Refuses a bootstrap, or a set of half-samples, that does not fit.
check_bootstrap <- function(type, levels) {
  first <- levels[[1L]]
  # survey's plain bootstrap scales all strata by the harmonic mean of their counts.
  scale <- (1 - 1 / first$count) / (1 - mean(1 / first$count[!duplicated(first$group)]))
  sees_fractions <- type == "mrbbootstrap" ||
    type == "bootstrap" && !has_later_stages(levels) && all(first$fraction > 0)
  faults <- c(
    "they take one chance for a whole stratum, and this sample is in proportion to size" =
      type %in% c("bootstrap", "mrbbootstrap") && !all(vapply(levels, has_one_fraction, NA)),
    "they suit this design only if no unit's chance at the first stage is above 0.1" =
      !sees_fractions && any(first$fraction > 0.1 + 1e-9),
    "they scale all strata alike, and the strata's samples differ in size" =
      type == "bootstrap" & any(abs(scale - 1) > 0.1 & first$fraction < 1, na.rm = TRUE),
    "they are too wide if a few units are a large part of their stratum" =
      type == "bootstrap" & any(first$count < 10 & first$fraction > 0.4 & first$fraction < 1),
    "they need strata, each with an even number of units" =
      type %in% c("BRR", "Fay") & (max(first$group) == 1L | any(first$count %% 2 == 1))
  )
  if (any(faults)) {
    abort(
      "Replicate weights of the type ", quoted(type), " would give wrong standard errors here, ",
      "since ", names(which(faults))[1L], ". Use the design as it is, or try `type = \"JKn\"`."
    )
  }
}

# A replicate leaves out one unit at one level, and reweights the rest of its group. Scaled by the
# fractions above it and by its own, these add up to the design's variance of a total.
own_jackknife <- function(design, levels, mse) {
  first <- levels[[1L]]
  above <- 1
  for (j in seq_along(levels)) {
    scales <- above * (1 - levels[[j]]$fraction) * (1 - 1 / levels[[j]]$count)
    levels[[j]]$heads <- which(!duplicated(levels[[j]]$unit) & scales > 0)
    levels[[j]]$scales <- scales[levels[[j]]$heads]
    above <- above * levels[[j]]$fraction
  }
  scales <- unlist(lapply(levels, `[[`, "scales"))
  if (length(scales) == 0L || as.double(length(scales)) * length(first$unit) > 2.5e7) {
    abort(
      "The jackknife would have ", counted(length(scales), "replicate"), " of ",
      counted(length(first$unit), "row"), if (length(scales) > 0L) ", past 25 million weights",
      ". Use the design as it is, which gives standard errors without replicates."
    )
  }
  factors <- lapply(levels, function(level) {
    vapply(level$heads, FUN.VALUE = first$fraction, function(head) {
      rest <- level$count[head] / (level$count[head] - 1)
      ifelse(level$group == level$group[head], rest * (level$unit != level$unit[head]), 1)
    })
  })
  replicated <- survey::svrepdesign(
    variables = design$variables, repweights = do.call(cbind, factors), weights = 1 / design$prob,
    type = "JKn", combined.weights = FALSE, scale = 1, rscales = scales,
    mse = mse %||% getOption("survey.replicates.mse")
  )
  replicated$degf <- survey::degf(design)
  replicated
}
