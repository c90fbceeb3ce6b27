# Reserves are a stratum's last draws, which were never used. Those before them are a sample of
# the same design, unless that is in proportion to size without replacement.

may_have_reserves <- function(stage) {
  stage$replace || is.null(stage$prob)
}

# The recorded `stages` less the reserves that the `data`, or a later stage's frame, leave out. A
# stage that had some gets the `drawn_sizes` of its strata, and the rows that were `kept`. Its
# strata within an earlier stage's reserves are `unopened`. Rows that are missing in any other way
# are left for the usual errors.
without_reserves <- function(stages, data) {
  given <- fieldwork_keys(data)
  what <- "`data`"
  trimmed <- stages
  unvisited <- NULL
  for (k in rev(seq_along(stages))) {
    stage <- stages[[k]]
    found <- find_reserves(stage, given, unvisited, what)
    if (is.null(found)) {
      return(stages)
    }
    unvisited <- NULL
    if (any(found$reserve)) {
      trimmed[[k]] <- keep_draws(stage, !found$reserve, found$unopened)
      if (length(found$unopened) > 0L) {
        unvisited <- link_rows(stage$link, stage$link$stratum %in% found$unopened)
      }
    }
    given <- trimmed[[k]]$link
    what <- paste("The frame of stage", k)
  }
  trimmed
}

# Which of a `stage`'s rows are a `reserve`, going by the keys that are `given`, and its `unopened`
# strata. The later stage's `unvisited` rows must all come from reserves. It is NULL if they do not,
# or if nothing explains a whole stratum's absence.
find_reserves <- function(stage, given, unvisited, what) {
  keys <- row_keys(given, stage, what)
  used <- keys$drawn %in% keys$given
  stratum <- stage$stratum %||% rep(1L, length(used))
  last <- last_draws(stage$draw[used], stratum[used], stage)
  reserve <- stage$draw > last[stratum]
  unopened <- unique(stratum[last[stratum] == 0L])
  if (!may_have_reserves(stage) && !all(stratum[reserve] %in% unopened)) {
    reserve <- FALSE
    unopened <- NULL
  }
  later <- if (length(unvisited) > 0L) row_keys(unvisited, stage, what)$given
  explained <- length(unopened) == 0L || !is.null(stage$link$stratum)
  if (explained && all(later %in% keys$drawn[reserve])) list(reserve = reserve, unopened = unopened)
}

# The highest of the `draws` in each of the `stage`'s strata, or 0.
last_draws <- function(draws, strata, stage) {
  rising <- order(draws)
  replace(integer(length(stage$units)), strata[rising], draws[rising])
}

link_rows <- function(link, rows) {
  lapply(link[names(link) != "place"], `[`, rows)
}

keep_draws <- function(stage, kept, unopened) {
  stage$drawn_sizes <- last_draws(stage$draw, stage$stratum %||% rep(1L, length(kept)), stage)
  stage$kept <- which(kept)
  for (field in intersect(c("row", "ticket", "draw", "stratum", "prob"), names(stage))) {
    stage[field] <- list(stage[[field]][kept])
  }
  link <- stage$link
  if (!is.null(link)) {
    opened <- if (length(unopened) > 0L) !link$stratum %in% unopened else TRUE
    places <- seq_along(link$prob)[opened]
    stage$link <- c(link_rows(link, places), list(place = match(link$place[kept], places)))
  }
  c(stage, list(unopened = unopened))
}

warn_of_reserves <- function(stages) {
  left <- vapply(stages, function(stage) {
    sum((stage$drawn_sizes %||% stage$sizes - stage$sizes)[stage$sizes > 0L])
  }, 1)
  if (any(left > 0)) {
    warn(
      "The last draws of some strata are missing, and are taken as reserves that were never used: ",
      toString(paste0(counted(left, "unit"), stage_suffixes(stages))[left > 0]), ". So this is ",
      "the design of the first draws, whose weights are larger than \".weight\". If those units ",
      "were tried and did not respond, keep their rows, with NA."
    )
  }
}

reserves_advice <- function(stage) {
  if (stage$unequal && !stage$replace) {
    paste(
      "A sample in proportion to size without replacement can have no reserves, since its first",
      "draws are no sample of known chances."
    )
  } else {
    "Leave out only unused reserves, which come after the last `.draw` used in their stratum."
  }
}

# Unused reserves that are kept with NA would pass for nonresponse. `rows` are the data's in the
# last `stage`.
warn_of_empty_ends <- function(data, stage, rows) {
  gappy <- Filter(function(column) is_flat(column) && anyNA(column), as.list(data))
  is_empty <- function(column) is_empty_at_end(!is.na(column), stage, rows, 0.002 / length(gappy))
  empty <- if (stage$replace || !stage$unequal) Position(is_empty, gappy)
  if (isTRUE(empty > 0L)) {
    warn(
      "In `data`, ", quoted(names(gappy)[empty]), " is NA in the last draws of some strata. If ",
      "those are reserves that were never used, leave their rows out. Kept, they count as ",
      "nonresponse, and a total is too low."
    )
  }
}

# Whether so many of the strata's last draws would not be `known` by chance, at this `level`.
is_empty_at_end <- function(known, stage, rows, level) {
  if (all(known) || !any(known)) {
    return(FALSE)
  }
  ends <- stage$sizes - last_draws(stage$draw[rows][known], stage$stratum[rows][known], stage)
  ends <- ends[ends < stage$sizes]
  share <- length(unique(stage$unit[rows][known])) / length(unique(stage$unit[rows]))
  # The first test is the sharper, but fails if there is any nonresponse as well.
  missing <- round((1 - share) * length(unique(stage$unit[rows])))
  all_at_ends <- sum(ends) == missing &&
    lchoose(missing + length(ends) - 1, missing) - lchoose(sum(stage$sizes), missing) < log(level)
  all_at_ends || stats::pnbinom(sum(ends) - 1, length(ends), share, lower.tail = FALSE) < level
}
