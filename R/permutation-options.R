# Which of permutation_test()'s arguments are for the test, and which for the statistic.

# The test uses the first five even if the statistic does too.
test_options <- c(
  "alternative", "conf.level", "sequential", "alpha", "risk", "paired", "mu", "strata", "exact",
  "two_sided", "data"
)

route_arguments <- function(given, extra, statistic, has_formula) {
  own <- own_arguments(statistic)
  for (name in names(extra)[nzchar(names(extra))]) {
    meant <- test_options[startsWith(test_options, name) | nchar(name) > 4L &
      c(utils::adist(name, test_options, ignore.case = TRUE)) <= 1L + (nchar(name) > 7L)]
    if (length(meant) > 0L && !any(startsWith(own, name))) {
      abort("`", name, "` is no option. Did you mean `", meant[1L], "`? Check the spelling.")
    }
  }
  if (is.null(statistic) && length(extra) > 0L) {
    abort("`...` holds (", toString(names(extra)), "), which is no option. Check the spelling.")
  }
  passed <- names(given) %in% setdiff(own, if (has_formula) "data")
  list(
    test = given[!passed | names(given) %in% test_options[1:5]], statistic = c(extra, given[passed])
  )
}

# The names after the first. A generic such as quantile() has those of its default method too.
own_arguments <- function(statistic) {
  if (is.null(statistic)) {
    return(character())
  }
  generic <- if (!is.primitive(statistic)) {
    tryCatch(utils::isS3stdGeneric(statistic), error = identity)
  }
  default <- if (isTRUE(generic)) utils::getS3method(names(generic), "default", optional = TRUE)
  names <- lapply(c(statistic, default), function(f) names(formals(args(f)))[-1L])
  setdiff(as.character(unlist(names)), "...")
}

# `side` is "less", "greater", "absolute" or "double".
as_test_options <- function(given, units, by_default) {
  option <- function(name, default) if (name %in% names(given)) given[[name]] else default
  many <- units$design == "groups"
  alternative <- option("alternative", if (many) "greater" else "two.sided")
  alternative <- as_choice(alternative, "alternative", c("two.sided", "less", "greater"))
  two_sided <- as_choice(option("two_sided", "absolute"), "two_sided", c("absolute", "double"))
  side <- if (alternative == "two.sided") two_sided else alternative
  if (many && by_default && side %in% c("less", "double")) {
    abort(
      "Only large values of chi-squared are extreme, so leave out `alternative` and `two_sided`. ",
      "For a trend, make the groups an ordered factor."
    )
  }
  alpha <- as_rate(option("alpha", 0.05), "alpha")
  options <- list(
    alternative = alternative, side = side, alpha = alpha,
    level = as_rate(option("conf.level", 0.95), "conf.level"),
    sequential = as_flag(option("sequential", FALSE), "sequential"),
    risk = as_rate(option("risk", alpha / 50), "risk", alpha),
    exact = as_flag(option("exact", FALSE), "exact")
  )
  if (options$exact && options$sequential) {
    abort("`exact` lists every rearrangement, so it cannot be `sequential` too. Choose one.")
  }
  options
}
