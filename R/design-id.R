# A sample by id: the lowest tickets of each stratum.

as_id_design <- function(id, replace = FALSE, strata = NULL, cluster = NULL, proportional_to = NULL,
                         allocation = "each") {
  design <- as_design(replace, strata, cluster, proportional_to, allocation)
  design$id <- as_id_column(id)
  refused <- c("`replace = TRUE`", "`proportional_to`")
  refused <- refused[c(design$replace, !is.null(design$proportional_to))]
  if (length(refused) > 0L) {
    abort(
      refused[1L], " cannot be used with `id`, which gives each unit one ticket. Leave one of ",
      "them out, or see sample_lottery() for extra entries."
    )
  }
  if (!is.null(design$cluster) && !identical(design$cluster, design$id)) {
    abort(
      "With `cluster`, `id` must be the same one column, since it is the clusters that hold ",
      "tickets. Make a column that names each cluster across all strata, and give it as both."
    )
  }
  design
}

as_id_column <- function(id) {
  if (missing(id) || !is_string(id)) {
    reject("id", id, "the name of one column")
  }
  as.vector(id)
}

# What read_population() gives, with each row's checked `ids`, and the `tie_order` of the strata.
read_id_population <- function(source, design) {
  if (!".prob" %in% source$names) {
    check_unused(".ticket", source$names, "frame")
  }
  place <- find_columns(design$id, "id", source$names)
  population <- read_population(reading_also(source, place), design)
  population$places$id <- place
  table <- population$table
  population$ids <- read_ids(table, table$also, design$id, population$clusters)
  if (design$allocation == "proportional" && !is.null(population$strata)) {
    population$tie_order <- text_order(population$strata$columns, population$strata$first)
  }
  population
}

# A source whose one pass also reads the column at `place`, as the groups `also`.
reading_also <- function(source, place) {
  read <- source$read
  source$read <- function(groups, ...) {
    table <- read(c(groups, place), ...)
    table$also <- table$groups[[length(groups) + 1L]]
    table$groups <- table$groups[seq_along(groups)]
    table
  }
  source
}

# stratum_sizes(), with ties settled by the strata's text and not by where they appear.
id_sizes <- function(size, population) {
  sorted <- population$tie_order
  if (is.null(sorted)) {
    return(stratum_sizes(size, population))
  }
  back <- order(sorted)
  population$strata$first <- population$strata$first[sorted]
  population$strata$number <- back[population$strata$number]
  population$units <- population$units[sorted]
  population$drawable <- population$drawable[sorted]
  stratum_sizes(size, population)[back]
}

# The positions (`row`) and the `ticket`s of the `sizes[j]` lowest of the checked `ids` in each
# stratum `j`, or of all that it has, by ticket. `strata` numbers each id's, or is NULL for one.
lowest_tickets <- function(ids, key, strata, sizes) {
  checked(rs_lowest_tickets(key, ids, strata, as.integer(sizes)))
}

# What draw_population() gives, in the order of the tickets, with each row's `ticket` and `stratum`.
draw_by_id <- function(population, sizes, rng) {
  ids <- population$ids
  strata <- population$strata$number
  clusters <- population$clusters
  if (!is.null(clusters)) {
    ids <- ids[clusters$first]
    strata <- strata[clusters$first]
  }
  drawn <- lowest_tickets(ids, ticket_key(rng), strata, sizes)
  drawn$stratum <- if (is.null(strata)) rep(1L, length(drawn$row)) else strata[drawn$row]
  drawn$units <- as.integer(population$units)[drawn$stratum]
  drawn$prob <- sizes[drawn$stratum] / drawn$units
  drawn$draw <- replace(drawn$stratum, order(drawn$stratum), sequence(sizes))
  if (is.null(clusters)) drawn else whole_clusters(drawn, clusters)
}

# Turns a draw of clusters into one of their rows.
whole_clusters <- function(drawn, clusters) {
  turn <- match(seq_along(clusters$first), drawn$row)[clusters$number]
  rows <- order(turn, na.last = NA)
  replace(lapply(drawn, `[`, turn[rows]), "row", list(rows))
}

id_rows_drawn <- function(population, drawn) {
  add_columns(rows_drawn(population, drawn), list(.ticket = drawn$ticket))
}
