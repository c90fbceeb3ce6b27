# The design of sample_lottery(): every entrant is ranked, and the places are given out.

# `levels` are the texts of the priorities, first to last, for a column that holds those.
lottery_design <- function(places, id, entries = NULL, priority = NULL, levels = NULL) {
  places <- as_places(places)
  named <- list(
    id = as_id_column(id), entries = as_column_names(entries, "entries", several = FALSE),
    priority = as_column_names(priority, "priority", several = FALSE)
  )
  new_design(
    "lottery_design", c(named, list(places = places, levels = as_levels(levels, priority))),
    c(named, list(places = setdiff(names(places), "open"))),
    added = c(".row", ".ticket", ".rank", ".place"), fixed = "A lottery has one round.",
    discreet = TRUE, naming = ".place",
    results = c("rank", "place", "outcome", "result", "chance", "ticket", "priority", "entries")
  )
}

lottery_kind <- list(
  mark = "places", new = lottery_design, internal = "levels",
  arguments = function(fields, version) {
    counts <- vapply(fields$places, function(place) as.double(place$count), 1)
    names(counts) <- vapply(fields$places, `[[`, "", "kind")
    replace(fields, "places", list(counts))
  },
  form = function(plan) {
    c(list(size = is.null), since_2(
      plan, places = each_fits(kind = is_text, count = whole_to(2^31 - 1)), id = is_text,
      entries = or_null(is_text), priority = or_null(is_text), levels = is_texts
    ))
  }
)

# The number of places of each kind, by name.
as_places <- function(places) {
  counts <- as_wholes(places, "places", 0, .Machine$integer.max)
  kinds <- names(places) %||% if (length(counts) == 1L) "open" else ""
  if (any(kinds %in% c("", NA))) {
    abort(
      "`places` must be one number, or have a name for each, as in c(veteran = 5, open = 25)."
    )
  }
  if ("NA" %in% kinds) {
    abort("`places` cannot have a kind called \"NA\", which marks the waiting list. Rename it.")
  }
  kinds <- as_utf8(kinds, "The name of `places`", "position")
  if (anyDuplicated(kinds) > 0L) {
    abort("`places` names ", quoted(kinds[anyDuplicated(kinds)]), " twice. Give each kind once.")
  }
  stats::setNames(counts, kinds)
}

as_levels <- function(levels, priority) {
  if (is.null(levels)) {
    return(NULL)
  }
  if (is.null(priority) || !is.character(levels) || anyNA(levels) || anyDuplicated(levels) > 0L) {
    reject("levels", levels, "the different texts of `priority`, from first to last")
  }
  as_utf8(as.vector(levels), "`levels`", "position")
}

# nolint start: object_name_linter, object_length_linter.

# It adds each row's checked `ids`, its `entries` and `priority` if there are any, and for each kind
# of place whether it is `eligible` (NULL for the open kind). `levels` are those of the priorities.
#' @export
read_population.lottery_design <- function(design, source) {
  check_unused(design$added, source$names, "frame")
  reserved <- design$named$places
  places <- find_places(design$named[c("id", "entries", "priority")], source$names)
  hint <- " Each name but \"open\" must be a column of yes or no."
  places$places <- find_columns(reserved, "places", source$names, hint)
  ranked <- !is.null(design$priority)
  what <- if (ranked) paste0("`priority` (column ", quoted(design$priority), ")")
  levels <- design$levels %||%
    if (ranked) priority_levels(.subset2(source$frame, places$priority), what)
  numbers <- names(places) %in% c("entries", if (is.null(levels)) "priority")
  table <- read_columns(source, places[!numbers], places[numbers], sense = "ranks")
  if (table$rows == 0L) {
    warn("`frame` has no entrants, so nobody wins a place. Check that it is the right list.")
  }
  ids <- read_ids(table)
  entrants <- list(design = design, places = places, table = table, ids = ids, levels = levels)
  if (!is.null(design$entries)) {
    entrants$entries <- as_entries(table$columns$entries[[1L]], design$entries, ids)
  }
  answers <- lapply(table$columns$places, as_eligible, ids)
  entrants$eligible <- answers[match(names(design$places), reserved)]
  entrants$priority <- if (ranked) read_priority(entrants, source, what)
  entrants
}

#' @export
settle_sizes.lottery_design <- function(population, size) {
  if (!is.null(size)) {
    abort("A lottery ranks every entrant, so it has no `size`. `places` says how many win.")
  }
  population$table$rows
}

#' @export
draw_sample.lottery_design <- function(population, sizes, rng) {
  places <- population$design$places
  tiers <- priority_tiers(population)
  ranked <- checked(rs_rank_entrants(ticket_key(rng), population$ids, population$entries, tiers))
  won <- checked(rs_award_places(ranked$row, places, population$eligible))
  added <- list(ranked$row, ranked$ticket, seq_along(won), c(NA, names(places), "open")[won + 1L])
  add_columns(population$table$take(ranked$row), stats::setNames(added, population$design$added))
}

#' @export
describe_design.lottery_design <- function(population, rounds, size) {
  design <- population$design
  places <- design$places
  among <- vapply(population$eligible, function(yes) sum(yes %||% population$table$rows), 1)
  each <- paste0(
    shown_text(names(places)), ": ", with_commas(places), " among ", with_commas(among)
  )
  c(
    Design = sentence(
      "A lottery for ", counted(sum(places), "place"), " that ranks ",
      counted(population$table$rows, "entrant"), " by ",
      if (!is.null(design$priority)) c(shown_columns(design$priority), " and then by "),
      "the tickets of ", shown_columns(design$id)
    ),
    Places = sentence(
      toString(each), if (length(places) > 1L) ", filled in that order",
      if (!prospects_are_exact(places)) {
        ". With several reserved kinds, not every entrant whose outcome is certain may be found"
      }
    )
  )
}

#' @export
describe_chances.lottery_design <- function(population, outcomes) {
  prospects <- entrants_prospects(population)
  entries <- population$entries
  c(
    Priorities = if (length(population$priority) > 0L) describe_priorities(population, prospects),
    Entries = if (length(entries) > 0L) {
      sentence(
        with_commas(sum(entries)), " in all, by ", shown_columns(population$design$entries),
        ", from ", with_commas(min(entries)), " to ", with_commas(max(entries)), " each"
      )
    },
    Certain = describe_prospect(population, prospects > 0L, "would win a place"),
    "Cannot win" = describe_prospect(population, prospects < 0L, "would be on the waiting list")
  )
}

#' @export
ticket_texts.lottery_design <- function(population) {
  id_text(population$ids)
}

# Few lotteries have so few orders that any usual seed could reach them all.
#' @export
count_outcomes.lottery_design <- function(population, sizes) {
  counts <- if (is.null(population$priority)) sizes else rle(sort(population$priority))$lengths
  list(
    bits = sum(lfactorial(counts)) / log(2), enough = 64, keyed = TRUE, certain = 0,
    eligible = sizes
  )
}

#' @export
plan_fields.lottery_design <- function(population, names) {
  places <- population$design$places
  spelt <- marked_utf8(population$table$names[population$places$places])
  wrong <- spelt[population$design$named$places != spelt]
  if (length(wrong) > 0L) {
    abort("In a plan, `places` must spell the column ", quoted(wrong[1L]), " as it is.")
  }
  kinds <- replace(names(places), names(places) != "open", names$places)
  list(
    places = unname(Map(list, kind = kinds, count = unname(places))), id = names$id,
    entries = one_name(names$entries), priority = one_name(names$priority),
    levels = I(as.character(population$levels))
  )
}

#' @export
draw_inputs.lottery_design <- function(population) {
  list(id_text(population$ids), population$entries, population$priority, population$eligible)
}

# nolint end
