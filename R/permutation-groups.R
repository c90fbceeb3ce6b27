# Whether a predictor holds groups or numbers, and which group comes first.

# `other` is a factor of the groups that occur, or numbers. The user's statistic gets the two
# samples, unless something is `passed` with the response.
read_predictor <- function(variables, mu, options, statistic, strata) {
  x <- variables$predictor
  name <- variables$names$predictor
  directed <- is_one_sided(options) || is_shift(mu)
  readings <- if (is_measured(x) && !is.logical(x)) {
    shifting <- is_shift(mu) || options$interval
    number_readings(as.double(x), variables$labels, name, shifting, is.null(statistic))
  } else {
    group_readings(x, name, directed, options$interval || !is.null(statistic))
  }
  reading <- readings[[1L]]
  if (!is.null(statistic)) {
    reading <- reading_for(statistic, readings, variables, strata, options$exact)
  } else if (is_one_sided(options)) {
    check_direction(reading, variables, options$alternative)
  }
  codes <- readings[[1L]]$codes
  if (!is.null(codes) && (is_shift(mu) || options$interval)) warn_of_shift(codes, name)
  reading
}

warn_of_shift <- function(codes, name) {
  codes <- digits(codes)
  warn(
    "`", name, "` holds numbers, which `interval` and `mu` take as two groups. So the shift is ",
    "that at ", codes[1L], " less that at ", codes[2L], ", as in t.test(), and has the opposite ",
    "sign to the slope that the test gives without them. For ", codes[2L], " less ", codes[1L],
    ", use factor(", name, ", levels = c(", codes[2L], ", ", codes[1L], "))."
  )
}

# Each of these gives the ways to read a predictor, the usual one first.

group_readings <- function(x, name, directed, order_shows) {
  groups <- if (is.character(x)) text_groups(x, name, directed, order_shows) else used_levels(x)
  if (nlevels(groups) < 2L) {
    abort("`", name, "` has only one group, but the test needs two or more.")
  }
  if (nlevels(groups) == 2L) {
    passed <- if (is.logical(x)) as.vector(x) else groups
    return(list(list(other = groups), list(other = groups, passed = passed)))
  }
  # A misspelling or a blank may have made a group too many.
  inspect_groups(NULL, list(as_groups(groups, name)), name)
  if (is.ordered(groups)) {
    list(list(other = as.double(groups), passed = as.double(groups), ranked = levels(groups)))
  } else {
    list(list(other = groups, passed = groups))
  }
}

number_readings <- function(x, labels, name, shifting, by_default) {
  as_numbers <- list(other = x, passed = x)
  codes <- unique(x)
  labelled <- are_labelled(codes, labels, name)
  if (length(codes) != 2L && !labelled) {
    return(list(as_numbers))
  }
  codes <- sort(codes)
  shown <- if (labelled) names(labels)[match(codes, labels)] else digits(codes)
  groups <- structure(match(x, codes), levels = make.unique(shown), class = "factor")
  as_groups <- list(other = groups, passed = groups)
  if (length(codes) > 2L) {
    return(list(as_groups, as_numbers))
  }
  # Only groups can be shifted.
  if (labelled || shifting) {
    as_numbers$other <- groups
  }
  as_numbers$codes <- if (!labelled) codes
  c(list(as_numbers), if (!by_default) list(list(other = groups), as_groups))
}

are_labelled <- function(codes, labels, name) {
  known <- if (is.null(names(labels))) FALSE else codes %in% labels
  if (any(known) && !all(known)) {
    warn(
      "`", name, "` has no label for ", some(digits(sort(codes[!known]))), ", so its values count ",
      "as plain numbers. Use factor(", name, ") for groups, or as.numeric(", name, ") for numbers."
    )
  }
  all(known) && length(codes) > 1L
}

# A level that is NA has been made a group on purpose.
used_levels <- function(x) {
  all_used <- is.factor(x) && all(tabulate(x, nlevels(x)) > 0L)
  groups <- if (all_used) x else factor(x, exclude = NULL)
  if (anyNA(levels(groups))) {
    levels(groups)[is.na(levels(groups))] <- "<NA>"
  }
  groups
}

# Text goes in one order everywhere: by code points, but with A to Z as a to z, and after them on a
# tie. For plain words that is the order of most locales.
text_groups <- function(x, name, directed, order_shows) {
  x <- enc2utf8(as.vector(x))
  texts <- unique(x)
  bytes <- lapply(texts, function(text) as.integer(charToRaw(text)))
  key <- function(change) vapply(bytes, function(b) paste(as.raw(change(b)), collapse = ""), "")
  is_capital <- function(b) b >= 65L & b <= 90L
  place <- order(key(function(b) b + 32L * is_capital(b)), key(is_capital), method = "radix")
  texts <- texts[place]
  differs_here <- function() !identical(texts, sort(texts))
  may_differ <- function() length(texts) == 2L && !do.call(sorts_alike, bytes[place])
  if (directed && may_differ() || (directed || order_shows) && differs_here()) {
    warn(
      "Locales sort the groups of `", name, "` differently, and here the order matters. They are ",
      "taken in the order ", some(vapply(texts, quoted, "")), ". Make `", name, "` a factor, with ",
      "its levels in the order that you mean."
    )
  }
  factor(x, texts)
}

# Whether every locale can be expected to put the first of two texts, as bytes, before the second.
sorts_alike <- function(first, second) {
  shared <- seq_len(min(length(first), length(second)))
  at <- which(first[shared] != second[shared])[1L]
  pair <- c(first[at], second[at])
  kinds <- findInterval(pair, c(48L, 58L, 65L, 91L, 97L, 123L))
  is.na(at) || all(kinds %% 2L == 1L) && pair[1L] < pair[2L] && diff(pair) != 32L
}

# "greater" says of two groups that the first is higher, but of a trend that the last is.
check_direction <- function(reading, variables, alternative) {
  name <- variables$names$predictor
  higher <- function(groups) {
    c(
      "\"", alternative, "\" means that `", variables$names$response, "` is ",
      if (alternative == "less") "lower" else "higher", " at ", groups[1L], " than at ", groups[2L]
    )
  }
  if (!is.null(reading$codes)) {
    remedy <- c("Use factor(", name, "), with its levels in the order that you mean.")
    if (is.factor(reading$other)) {
      abort("`", name, "` holds numbers, so it is not clear which group comes first. ", remedy)
    }
    warn(
      "`", name, "` holds numbers, so ", higher(digits(rev(reading$codes))), ". That is the ",
      "opposite of t.test(). ", remedy
    )
  } else if (is.ordered(reading$other) && nlevels(variables$predictor) > 2L) {
    warn(
      "Only two levels of `", name, "` occur, so they are groups and ",
      higher(levels(reading$other)), ". That is the opposite of a trend. Use droplevels() if it ",
      "is what you mean."
    )
  }
}
