# The design of sample_frame() by id: the lowest tickets of each stratum.

# `settings` and `named` are those of frame_design().
id_design <- function(settings, named, id) {
  settings$id <- named$id <- as_id_column(id)
  refused <- c("`replace = TRUE`", "`proportional_to`")
  refused <- refused[c(settings$replace, !is.null(named$proportional_to))]
  if (length(refused) > 0L) {
    abort(
      refused[1L], " cannot be used with `id`, which gives each unit one ticket. Leave one of ",
      "them out, or see sample_lottery() for extra entries."
    )
  }
  if (!is.null(named$cluster) && !identical(named$cluster, named$id)) {
    abort(
      "With `cluster`, `id` must be the same one column, since it is the clusters that hold ",
      "tickets. Make a column that names each cluster across all strata, and give it as both."
    )
  }
  new_design(c("id_design", "frame_design"), settings, named, c(frame_columns, ".ticket"))
}

# nolint start: object_name_linter.

# It adds each row's checked `ids`.
#' @export
read_population.id_design <- function(design, source) {
  population <- NextMethod()
  population$ids <- read_ids(population$table, population$clusters)
  population
}

#' @export
settle_sizes.id_design <- function(population, size) {
  stratum_sizes(size, population, tie_order(population))
}

#' @export
draw_sample.id_design <- function(population, sizes, rng) {
  clusters <- population$clusters
  of_units <- function(x) if (is.null(clusters)) x else x[clusters$first]
  drawn <- lowest_units(
    of_units(population$ids), of_units(population$strata$number), population, sizes, ticket_key(rng)
  )
  if (!is.null(clusters)) drawn <- rows_of_units(drawn, clusters$number)
  rows_drawn(population, drawn)
}

#' @export
ticket_texts.id_design <- function(population) {
  id_text(population$ids)
}

#' @export
draw_inputs.id_design <- function(population) {
  c(NextMethod(), list(tie_order(population), id_text(population$ids)))
}

# The pages of 0.2.0 put a file's NA last only if it is written as a missing value.
#' @export
plan_columns.id_design <- function(population, columns) {
  columns <- plan_columns.default(population, columns)
  if (is.null(population$source$frame) && !is.null(tie_order(population))) {
    strata <- population$places$strata
    columns[strata] <- lapply(columns[strata], function(cells) replace(cells, cells == "NA", NA))
  }
  columns
}

# nolint end

# The strata in the order in which they win ties, which does not depend on where they appear.
tie_order <- function(population) {
  strata <- population$strata
  if (population$design$allocation == "proportional" && !is.null(strata)) {
    text_order(strata$columns, strata$first)
  }
}

# The positions (`row`) and the `ticket`s of the `sizes[j]` lowest of the checked `ids` in each
# stratum `j`, or of all that it has, by ticket. `strata` numbers each id's, or is NULL for one.
lowest_tickets <- function(ids, key, strata, sizes) {
  checked(rs_lowest_tickets(key, ids, strata, as.integer(sizes)))
}

# Those with their `stratum`, and with all that draw_units() gives.
lowest_units <- function(ids, strata, population, sizes, key) {
  drawn <- lowest_tickets(ids, key, strata, sizes)
  stratum <- strata[drawn$row] %||% rep(1L, length(drawn$row))
  units <- population$units[stratum]
  draw <- replace(stratum, order(stratum), sequence(tabulate(stratum, length(sizes))))
  c(drawn, list(stratum = stratum, units = units, prob = sizes[stratum] / units, draw = draw))
}

# Turns a draw of units into one of their rows. `unit` numbers each row's, and a unit's rows go by
# any `keys`, and otherwise stay in order.
rows_of_units <- function(drawn, unit, keys = NULL) {
  turn <- match(unit, drawn$row)
  rows <- do.call(order, c(list(turn), keys, method = "radix"))[seq_len(sum(!is.na(turn)))]
  replace(lapply(drawn, `[`, turn[rows]), "row", list(rows))
}
