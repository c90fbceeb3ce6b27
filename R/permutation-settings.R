# How a permutation test read its call, in words: all else that can change the P-value.

# `passed` are the names of the test's arguments that went to the statistic.
describe_variables <- function(variables, passed) {
  grouping <- function(columns, one, many) {
    if (!is.null(columns)) {
      count <- length(cross_groups(Map(as_groups, columns, names(columns)))$first)
      paste(counted(count, one, many), "by", paste(names(columns), collapse = " and "))
    }
  }
  used <- counted(NROW(variables$response), if (is.null(variables$second)) "row" else "pair")
  left_out <- paste(" of", with_commas(variables$count))
  c(
    used = toString(c(
      paste0(used, if (variables$count > NROW(variables$response)) left_out),
      grouping(variables$strata, "stratum", "strata"),
      grouping(variables$cluster, "cluster", "clusters")
    )),
    "found outside `data`" = if (length(variables$outside) > 0L) toString(variables$outside),
    "given to the statistic" = if (length(passed) > 0L) toString(passed)
  )
}

# The names in some formulas that are no columns of the `data`, so that R looks them up elsewhere.
names_outside <- function(formulas, data) {
  formulas <- Filter(function(x) inherits(x, "formula"), formulas)
  if (!is.null(data)) setdiff(unlist(lapply(formulas, free_names)), c(names(data), ""))
}

describe_settings <- function(units, design, options, tally, by_default) {
  tolerance <- design$tolerance(tally$kept)
  sides <- c(absolute = "absolute values are compared", double = "the smaller tail is doubled")
  c(
    units$settings, statistic = if (by_default) describe_default(units, names(design$reported)),
    "two sides" = if (options$side %in% names(sides)) sides[[options$side]],
    ties = if (tolerance > 0) paste("values within", sprintf("%.1g", tolerance), "count as equal")
  )
}

describe_default <- function(units, name) {
  within <- if (units$design != "signs" && max(units$strata) > 1L) " within strata"
  what <- switch(units$design,
    signs = if (is.null(units$y)) "the mean, less mu" else "the mean difference, less mu",
    two = "the difference of the means", groups = "the spread of the groups' means",
    association = "the slope"
  )
  paste0(name, " is ", what, within, if (name != "T") ", standardised")
}
