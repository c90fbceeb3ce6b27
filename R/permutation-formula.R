# The variables that a formula names. Its operators mean what they do in a model, never arithmetic.

model_operators <- c("+", ":", "*", "/", "-", "^", "|")

formula_variables <- function(formula, y, given) {
  data <- formula_data(y, given)
  parts <- formula_parts(formula)
  find <- term_finder(formula, data)
  names <- lapply(parts[c("response", "predictor")], label)
  response <- as_sample(find(parts$response), names$response)
  variables <- list(response = response, names = names, name = label(formula), data = data)
  count <- NROW(response)
  if (!is.null(parts$strata)) {
    if (!is.null(given[["strata"]])) {
      abort("The formula already has strata, after its `|`. Leave out `strata`.")
    }
    variables$strata <- grouping_terms(parts$strata, find, count)
  }
  if (identical(parts$predictor, 1)) {
    return(
      if (inherits(response, "Pair")) split_pair(variables, parts$response, find) else variables
    )
  }
  if (is_nesting(parts$predictor, find, count)) {
    refuse_formula(formula)
  }
  predictor <- find(parts$predictor)
  variables$labels <- attr(predictor, "labels", TRUE) %||% attr(predictor, "value.labels", TRUE)
  variables$predictor <- as_column(as_sample(predictor, names$predictor), names$predictor, count)
  variables
}

formula_data <- function(y, given) {
  if (as_flag(given[["paired"]] %||% FALSE, "paired")) {
    abort("With a formula, name the pairs as strata, as in `y ~ group | pair`. Leave out `paired`.")
  }
  if (!is.null(y) && (!is.null(given[["data"]]) || !is.list(y))) {
    reject("y", y, "left out or the data, after a formula")
  }
  data <- given[["data"]] %||% y
  check_collected(data, "data")
  if (!is.null(data) && is.atomic(data)) {
    reject("data", data, "a data frame", "Convert it with as.data.frame().")
  }
  data
}

formula_parts <- function(formula) {
  right <- unbracketed(formula[[length(formula)]])
  stratified <- is_call_to(right, "|")
  predictor <- unbracketed(if (stratified) right[[2L]] else right)
  if (length(formula) != 3L || is_call_to(predictor, model_operators) ||
    identical(predictor, quote(.)) || is_call_to(formula[[2L]], "+")) {
    refuse_formula(formula)
  }
  list(response = formula[[2L]], predictor = predictor, strata = if (stratified) right[[3L]])
}

refuse_formula <- function(formula) {
  abort(
    "The formula must be `y ~ group` or `y ~ group | stratum`, not `", label(formula), "`. Use ",
    "cbind() for several responses, interaction() for crossed groups, I() for arithmetic, and ",
    "`cluster` for units that were assigned together."
  )
}

term_finder <- function(formula, data) {
  function(expression) {
    tryCatch(eval(expression, data, environment(formula)), error = function(e) {
      abort("Cannot find `", label(expression), "` for the formula: ", conditionMessage(e), ".")
    })
  }
}

# The named columns of strata or clusters. Crossed or nested, they make the same groups.
grouping_terms <- function(term, find, count) {
  term <- unbracketed(term)
  if (is_call_to(term, c("+", ":", "*", "/")) || is_nesting(term, find, count)) {
    do.call(c, lapply(as.list(term)[-1L], grouping_terms, find, count))
  } else if (is_call_to(term, model_operators) || !is.language(term)) {
    abort(
      "`", label(term), "` cannot stand for strata or clusters. Join their variables with `+` or ",
      "`/`, and use I() for arithmetic."
    )
  } else {
    stats::setNames(list(find(term)), label(term))
  }
}

# `wave %in% site` nests one variable in another, but `site %in% c(1, 2)` is a condition.
is_nesting <- function(term, find, count) {
  if (!is_call_to(term, "%in%")) {
    return(FALSE)
  }
  outer <- unbracketed(term[[3L]])
  is_call_to(outer, ":") && is.language(outer[[2L]]) && is.language(outer[[3L]]) ||
    length(find(outer)) == count
}

# As t.test() reads `Pair(x, y) ~ 1`.
split_pair <- function(variables, term, find) {
  sides <- list(unclass(variables$response)[, 1L], unclass(variables$response)[, 2L])
  names <- list("first", "second")
  if (is.call(term) && label(term[[1L]]) %in% c("Pair", "stats::Pair")) {
    # Pair() has dropped the classes, with their units and their codes for missing values.
    terms <- as.list(match.call(stats::Pair, term))[c("x", "y")]
    names <- lapply(terms, label)
    sides <- Map(as_sample, lapply(terms, find), names)
    sides[[2L]] <- as_column(like_sample(sides[[2L]], sides[[1L]]), names$y, length(sides[[1L]]))
  }
  variables[c("response", "second")] <- sides
  variables$names[c("response", "second")] <- names
  variables
}

is_call_to <- function(x, operators) {
  is.call(x) && is.name(x[[1L]]) && as.character(x[[1L]]) %in% operators
}

unbracketed <- function(term) {
  if (is_call_to(term, "(")) unbracketed(term[[2L]]) else term
}
