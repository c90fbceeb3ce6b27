# What a permutation test tested, in words.

# The `hypotheses`, and for a default statistic the `contrast` that it measures.
describe_test <- function(units, options, by_default) {
  described <- switch(units$design,
    groups = describe_groups(units),
    association = describe_association(units, options$alternative),
    describe_shift(units, options$alternative)
  )
  if (!by_default) {
    described$alternative <- describe_statistic(units, options$side)
  }
  c(
    list(hypotheses = unlist(described[c("null", "alternative")]), omitted = units$omitted),
    if (by_default && units$design != "groups") {
      list(contrast = stats::setNames(mean_effect(units), effect_name(units)))
    }
  )
}

effect_name <- function(units) {
  names <- units$names
  if (units$design == "association") {
    paste("slope of", names$response, "on", names$predictor)
  } else if (units$design == "signs") {
    paste("centre of", paste(c(names$response, names$second), collapse = " less "))
  } else {
    samples <- paste(sample_names(units), collapse = " less ")
    paste0("shift ", if (units$formula) paste0("in ", names$response, " "), "(", samples, ")")
  }
}

describe_shift <- function(units, alternative) {
  mu <- units$mu
  unit <- if (is.object(mu)) attr(mu, "units") else if (is_shift(mu)) time_unit(units$x)
  shown <- if (inherits(mu, c("Date", "POSIXct"))) format(mu) else sprintf("%.15g", as.double(mu))
  mu <- paste0("mu = ", some(shown), if (!is.null(unit)) " ", unit)
  relation <- c(two.sided = "not equal to", less = "less than", greater = "greater than")
  subject <- paste("the", effect_name(units), "is")
  rest <- if (units$design == "signs") "with symmetry about it" else "and nothing else differs"
  list(
    null = paste0(subject, " ", mu, ", ", rest),
    alternative = paste(subject, relation[[alternative]], mu)
  )
}

describe_groups <- function(units) {
  list(
    null = paste0(
      units$names$response, " is alike in all groups of ", units$names$predictor, " (",
      some(levels(units$other)), ")"
    ),
    alternative = "the groups' means differ"
  )
}

describe_association <- function(units, alternative) {
  names <- units$names
  trend <- c(two.sided = "rises or falls", less = "falls", greater = "rises")
  list(
    null = paste0(
      names$response, " is independent of ", names$predictor, ", taken as numbers and not groups",
      if (!is.null(units$ranked)) paste0(" (1, 2 and so on for ", some(units$ranked), ")")
    ),
    alternative = paste(names$response, trend[[alternative]], "as", names$predictor, "rises")
  )
}

# Only the user knows which way their statistic runs.
describe_statistic <- function(units, side) {
  ways <- c(
    absolute = "further from zero", double = "smaller or greater", less = "smaller",
    greater = "greater"
  )
  paste0("T, of ", what_it_gets(units), ", is ", ways[[side]], " than chance would make it")
}
