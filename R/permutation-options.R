# Which of permutation_test()'s arguments are for the test, and which for the statistic.

# The test uses the first five even if the statistic does too.
test_options <- c(
  "alternative", "conf.level", "sequential", "alpha", "risk", "paired", "mu", "strata", "exact",
  "two_sided", "data", "cluster", "interval", "subset", "na.action"
)

# One call is much quicker than a loop over them.
options_missing <- str2lang(paste0("c(", toString(paste0("missing(", test_options, ")")), ")"))

# The options that the call in `frame` was given. After a formula, some may name the data's columns.
given_options <- function(frame, statistic, call, caller) {
  names <- test_options[!eval(options_missing, frame)]
  of_rows <- names %in% c("strata", "cluster", "subset") & !names %in% own_arguments(statistic)
  given <- mget(names[!of_rows], frame)
  formula <- inherits(frame$x, "formula")
  for (name in names[of_rows]) {
    written_in <- if (name %in% names(call)) caller else dots_origin(name, frame)
    data <- if (formula) given[["data"]] %||% frame$y
    given[name] <- list(option_in_data(name, frame, data, written_in))
  }
  given
}

# Where an argument was written that came to the call in `frame` through other functions' `...`.
dots_origin <- function(name, frame) {
  parents <- sys.parents()
  at <- Position(function(other) identical(other, frame), sys.frames())
  while (at > 0L && parents[at] < at) {
    if (name %in% names(sys.call(at))) {
      return(sys.frame(parents[at]))
    }
    at <- parents[at]
  }
  environment(frame$x) %||% globalenv()
}

option_in_data <- function(name, frame, data, written_in) {
  expression <- do.call(substitute, list(as.name(name), frame))
  columns <- columns_meant(name, expression, data, written_in)
  if (name != "subset" && length(columns) > 0L && joins_names(expression)) {
    return(eval(call("~", expression), written_in))
  }
  value <- explaining_errors(
    if (length(columns) > 0L) eval(expression, data, written_in) else get(name, frame),
    function(why) abort("Cannot work out `", name, "`: ", why, ".")
  )
  if (is.null(value) && is_column_of_table(expression, written_in)) {
    warn("`", name, " = ", label(expression), "` is no column, so it is ignored. Check its name.")
  }
  value
}

# The names in an option's `expression` that stand for columns. A formula is read later.
columns_meant <- function(name, expression, data, written_in) {
  columns <- if (!is_call_to(expression, "~")) intersect(free_names(expression), names(data))
  if (name == "cluster") {
    for (column in columns) warn_of_hidden(column, data, written_in)
  }
  Filter(function(column) name != "strata" || !is_shadowed(column, data, written_in), columns)
}

# For `strata`, a variable of the caller's comes before a column.
is_shadowed <- function(column, data, written_in) {
  variable <- get0(column, written_in)
  shadowed <- !is.null(variable) && !is.function(variable)
  if (shadowed && !identical(variable, data[[column]])) {
    warn(
      "`strata` uses your variable `", column,
      "`, and not the column of that name in `data`, which ",
      "differs. For the column, write `strata = ~ ", column, "`."
    )
  }
  shadowed
}

# For `cluster`, the column comes first.
warn_of_hidden <- function(column, data, written_in) {
  variable <- get0(column, written_in)
  if (length(variable) == length(data[[column]]) && !identical(variable, data[[column]])) {
    warn(
      "`cluster` uses the column `", column, "` of `data`, and not your variable of that name, ",
      "which differs. If that is meant, write `cluster = ~ ", column, "`. If not, rename one."
    )
  }
}

# Whether an expression such as `site / wave` has only names and a model's operators.
joins_names <- function(expression) {
  is_call_to(expression, c("+", ":", "*", "/", "(")) &&
    all(vapply(as.list(expression)[-1L], function(x) is.name(x) || joins_names(x), NA))
}

is_column_of_table <- function(expression, written_in) {
  is_call_to(expression, c("$", "[[")) && is.name(expression[[2L]]) &&
    is.data.frame(get0(as.character(expression[[2L]]), written_in))
}

# As all.vars(), but `a$b` uses no `b`.
free_names <- function(expression) {
  if (!is.call(expression)) {
    return(if (is.name(expression)) as.character(expression))
  }
  parts <- as.list(expression)[-1L]
  unlist(lapply(if (is_call_to(expression, "$")) parts[1L] else parts, free_names))
}

route_arguments <- function(given, extra, statistic, has_formula) {
  own <- own_arguments(statistic)
  for (name in names(extra)[nzchar(names(extra))]) {
    meant <- options_like(name)
    if (length(meant) > 0L && !any(startsWith(own, name))) {
      abort("`", name, "` is no option. Did you mean `", meant[1L], "`? Check the spelling.")
    }
  }
  if (is.null(statistic) && length(extra) > 0L) {
    abort(
      "`...` holds (", toString(names(extra)), "), which is no option. Check the spelling.",
      if ("conf.int" %in% names(extra)) " For a confidence interval, use `interval = TRUE`.",
      if ("na.rm" %in% names(extra)) " To leave out missing values, use `na.action = na.omit`."
    )
  }
  passed <- names(given) %in% setdiff(own, if (has_formula) "data")
  taken <- passed & !names(given) %in% test_options[1:5]
  lapply(names(given)[taken], warn_of_taken, statistic)
  list(test = given[!taken], statistic = c(extra, given[passed]), passed = names(given)[passed])
}

warn_of_taken <- function(name, statistic) {
  warn(
    "`statistic` has an argument called `", name, "`, so it got the value, and the test ran ",
    "without `", name, "`. For the test to use it, wrap the statistic in a function that lacks ",
    "that argument, as in ", wrapper_of(statistic), ". If it is for the statistic alone, set it ",
    "there, as in ", wrapper_of(statistic, name), "."
  )
}

# Code that calls a `statistic` named f on its one or two samples, and sets its argument `name`.
wrapper_of <- function(statistic, name = NULL) {
  formals <- formals(args(statistic))
  second <- own_arguments(statistic)[1L]
  alone <- second %in% c(test_options, "times", "rng", second_setting(formals))
  samples <- if (alone) "x" else "x, y"
  paste0("`function(", samples, ") f(", toString(c(samples, sprintf("%s = ...", name))), ")`")
}

# R gives `times` any argument whose name begins it, and `rng` is never passed on.
warn_of_kept <- function(written, statistic) {
  for (name in intersect(own_arguments(statistic), written)) {
    option <- c("times", "rng")[c(startsWith("times", name), name == "rng")]
    if (length(option) > 0L && (name == option || !option %in% written)) {
      warn(
        "`", name, "` went to the test as its `", option, "`, and not to `statistic`, which has ",
        "an argument of that name. To set that, write ", wrapper_of(statistic, name), "."
      )
    }
  }
}

# `i` and `n` are too likely to be meant for the statistic.
options_like <- function(name) {
  begun <- startsWith(test_options, name) & !name %in% c("i", "n")
  distances <- c(utils::adist(name, test_options, ignore.case = TRUE))
  test_options[begun | nchar(name) > 4L & distances <= 1L + (nchar(name) > 7L)]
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

as_test_options <- function(given) {
  option <- function(name, default) if (name %in% names(given)) given[[name]] else default
  alpha <- as_rate(option("alpha", 0.05), "alpha")
  options <- list(
    alternative = if ("alternative" %in% names(given)) {
      as_choice(given[["alternative"]], "alternative", c("two.sided", "less", "greater"))
    },
    two_sided = as_choice(option("two_sided", "absolute"), "two_sided", c("absolute", "double")),
    alpha = alpha, level = as_rate(option("conf.level", 0.95), "conf.level"),
    sequential = as_flag(option("sequential", FALSE), "sequential"),
    risk = as_rate(option("risk", alpha / 50), "risk", alpha),
    exact = as_flag(option("exact", FALSE), "exact"),
    interval = as_flag(option("interval", FALSE), "interval")
  )
  if (options$exact && options$sequential) {
    abort("`exact` lists every rearrangement, so it cannot be `sequential` too. Choose one.")
  }
  if (options$interval && options$sequential) {
    abort("`interval` needs all `times` rearrangements, so it cannot be `sequential`. Choose one.")
  }
  options
}

is_one_sided <- function(options) {
  any(options$alternative %in% c("less", "greater"))
}

# Settles the `alternative`, and the `side`: "less", "greater", "absolute" or "double".
with_side <- function(options, units, by_default) {
  many <- units$design == "groups"
  options$alternative <- options$alternative %||% if (many) "greater" else "two.sided"
  options$side <- if (is_one_sided(options)) options$alternative else options$two_sided
  if (many && by_default && options$side %in% c("less", "double")) {
    abort(
      "Only large values of chi-squared are extreme, so leave out `alternative` and `two_sided`. ",
      "For a trend, make the groups an ordered factor."
    )
  }
  options
}
