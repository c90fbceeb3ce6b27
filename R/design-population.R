# A frame as a design sees it, and the draw from that.

as_design <- function(replace = FALSE, strata = NULL, cluster = NULL, proportional_to = NULL,
                      allocation = "each") {
  list(
    replace = as_flag(replace, "replace"),
    strata = as_column_names(strata, "strata"),
    cluster = as_column_names(cluster, "cluster"),
    proportional_to = as_column_names(proportional_to, "proportional_to", several = FALSE),
    allocation = as_choice(allocation, "allocation", c("each", "proportional"))
  )
}

design_columns <- c(".row", ".prob", ".weight", ".fpc", ".draw")

# The `design`, the `table` that was read, its `strata`, `clusters` and `measures`, the `earlier`
# stages' probabilities, and each stratum's number of `units` and of those that are `drawable`.
read_population <- function(source, design) {
  if (!".prob" %in% source$names) {
    check_unused(design_columns, source$names, "frame")
  }
  named <- c(
    design[c("strata", "cluster", "proportional_to")],
    list(frame = if (".prob" %in% source$names) intersect(c(".prob", ".weight"), source$names))
  )
  places <- Map(find_columns, named, names(named), list(source$names))
  table <- source$read(c(places$strata, places$cluster), c(places$proportional_to, places$frame))
  is_stratum <- seq_along(table$groups) <= length(places$strata)
  is_measure <- seq_along(table$numbers) <= length(places$proportional_to)
  population <- list(
    design = design, places = places, table = table,
    strata = cross_groups(table$groups[is_stratum]),
    clusters = cross_groups(table$groups[!is_stratum]),
    measures = if (any(is_measure)) {
      check_measures(table$numbers[[1L]], paste("Column", quoted(design$proportional_to)))
    },
    earlier = earlier_stages(table$numbers[!is_measure])
  )
  check_clusters(population$clusters, population$strata, !places$cluster %in% places$strata)
  inspect_groups(table, population$strata$columns, "strata")
  inspect_groups(table, population$clusters$columns[!places$cluster %in% places$strata], "cluster")
  c(population, count_units(population))
}

earlier_stages <- function(columns) {
  if (length(columns) == 0L) {
    return(NULL)
  }
  prob <- check_measures(columns[[1L]], "Column \".prob\", from an earlier stage,")
  wrong <- prob == 0
  if (length(columns) > 1L) {
    wrong <- wrong | is.na(columns[[2L]]) | abs(prob * columns[[2L]] - 1) > 1e-6
  }
  if (any(wrong)) {
    abort(
      "`frame` has the columns of an earlier stage, but \".prob\" is zero or \".weight\" is not ",
      "its inverse ", in_places(which(wrong)), ". Make them agree, or rename both."
    )
  }
  prob
}

# `own` tells the clusters' columns from those that are strata too, which may be missing.
check_clusters <- function(clusters, strata, own, table = NULL) {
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

count_units <- function(population) {
  strata <- population$strata
  clusters <- population$clusters
  # `rows` has one row of each unit, or is NULL for all rows.
  count <- function(rows) {
    if (is.null(rows) && !is.null(population$table$times)) {
      return(count_merged_rows(population$table$times, strata))
    }
    if (is.null(strata)) {
      return(if (is.null(rows)) population$table$rows else length(rows))
    }
    tabulate(if (is.null(rows)) strata$number else strata$number[rows], length(strata$first))
  }
  units <- count(clusters$first)
  if (is.null(population$measures)) {
    return(list(units = units, drawable = units))
  }
  positive <- which(population$measures > 0)
  if (!is.null(clusters)) {
    positive <- positive[!duplicated(clusters$number[positive])]
  }
  list(units = units, drawable = count(positive))
}

count_merged_rows <- function(times, strata) {
  units <- if (is.null(strata)) sum(times) else c(rowsum(times, strata$number))
  if (any(units > .Machine$integer.max)) {
    abort("A stratum has ", digits(max(units)), " units, but the limit here is 2^31 - 1.")
  }
  as.integer(units)
}

draw_population <- function(population, sizes, rng) {
  checked(rs_sample_frame(
    population$table$rows, population$strata$number, population$clusters$number,
    population$measures, sizes, population$design$replace, rng
  ))
}

rows_drawn <- function(population, drawn) {
  prob <- drawn$prob
  if (!is.null(population$earlier)) {
    prob <- prob * population$earlier[drawn$row]
  }
  added <- list(drawn$row, prob, 1 / prob, drawn$units, drawn$draw)
  add_columns(population$table$take(drawn$row), stats::setNames(added, design_columns))
}
