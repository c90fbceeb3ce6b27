# A table's units, which are its rows or its clusters, in their strata.

# A population with its `strata`, `clusters` and `units`. `numbers` has the places of any columns to
# read as numbers, by what they are for.
read_units <- function(design, source, numbers = list()) {
  places <- find_places(design$named, source$names)
  grouping <- names(places) != "proportional_to"
  table <- read_columns(source, places[grouping], c(places[!grouping], numbers))
  group_units(list(design = design, source = source, places = c(places, numbers), table = table))
}

group_units <- function(population) {
  table <- population$table
  strata <- cross_groups(table$columns$strata)
  clusters <- cross_groups(table$columns$cluster)
  own <- !population$places$cluster %in% population$places$strata
  check_clusters(clusters, strata, own, table)
  inspect_groups(table, strata$columns, "strata")
  inspect_groups(table, clusters$columns[own], "cluster")
  population[c("strata", "clusters")] <- list(strata, clusters)
  population$units <- population$drawable <- count_units(population, clusters$first)
  population
}

# `own` tells the clusters' columns from those that are strata too, which may be missing.
check_clusters <- function(clusters, strata, own, table) {
  for (column in clusters$columns[own]) {
    blank <- is.na(column$values)
    if (is.character(column$values) || is.factor(column$values)) {
      blank <- blank | column$values == ""
    }
    if (any(blank)) {
      rows <- which(blank[column$number])
      abort("`cluster` is missing ", in_rows(rows, table), ". Every row needs a cluster.")
    }
  }
  strays <- if (!is.null(clusters)) {
    which(strata$number != strata$number[clusters$first][clusters$number])
  }
  if (length(strays) > 0L) {
    cluster <- clusters$number[strays[1L]]
    rows <- c(clusters$first[cluster], strays[1L])
    abort(
      "The cluster ", name_groups(clusters, cluster), " spans the strata ",
      name_groups(strata, strata$number[rows]), ", ", in_rows(rows, table), ". If each stratum ",
      "numbers its own clusters, name the strata's columns in `cluster` too."
    )
  }
}

# How many units each stratum has. `rows` has one row of each, or is NULL if every row is one.
count_units <- function(population, rows) {
  strata <- population$strata
  times <- population$table$times
  if (is.null(rows) && !is.null(times)) {
    units <- if (is.null(strata)) sum(times) else c(rowsum(as.double(times), strata$number))
    if (all(units <= .Machine$integer.max)) as.integer(units) else units
  } else if (is.null(strata)) {
    if (is.null(rows)) population$table$rows else length(rows)
  } else {
    tabulate(if (is.null(rows)) strata$number else strata$number[rows], length(strata$first))
  }
}

# Only a database can have more units than an integer holds.
check_countable <- function(units) {
  if (!is.integer(units)) {
    abort(
      "A stratum has ", digits(max(units)), " units, but a total can be shared out only among ",
      "strata of up to 2^31 - 1. Give sample_frame() each stratum's size by name."
    )
  }
  units
}

stratum_of <- function(population, rows) {
  population$strata$number[rows] %||% rep(1L, length(rows))
}

# Which rows of a sample are the first of their unit.
starts_draw <- function(stratum, draw) {
  diff(c(0L, stratum)) != 0L | diff(c(0L, draw)) != 0L
}
