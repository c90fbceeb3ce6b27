# sample_frame() on a dbplyr table.
#
# A reader has checked the table's ids, and sees it in cells: the rows whose strata are written
# alike. R makes strata of the cells as it would of the collected rows, so two may become one.
#
# * Its `census` has each cell's `units`, and the `values` of each column of strata.
# * `lowest(sizes, limits, spelt)` fetches so many of each cell's lowest tickets. It may leave out
#   those that, as fractions, reach the cell's limit. It gives the `rows`, and their `ids` and
#   `cells`. It is an error if the table is no longer that of the census.
# * If the reader `spells`, that also gives the engine's `texts` of the columns named in `spelt`.

sample_database <- function(frame, size, design, given, rng) {
  if (is.null(design$id)) {
    abort(
      "A database has no row order, so a sample of its rows by position could not be redone. ",
      "Name a column that tells the rows apart, as `id`."
    )
  }
  ignore <- database_ignored(given)
  with_database_table(frame, function(table) {
    design <- find_design_columns(design, table$names)
    key <- ticket_key(rng)
    reader <- (if (is.null(table$dialect)) stream_reader else engine_reader)(table, design, key)
    population <- census_population(reader$census, design, ignore)
    drawn <- draw_database(reader, population, settle_sizes(population, size), key)
    sample <- database_sample(table, drawn, population, dplyr::group_vars(frame))
    warn_of_grouping(sample, design)
    if (!"empty_rows" %in% ignore) warn_of_bare_rows(drawn$rows, unlist(design$named))
    sample
  })
}

# The rules cannot see a database's rows, but those that were drawn show if a list has unused lines.
warn_of_bare_rows <- function(rows, used) {
  others <- Filter(is_flat, as.list(rows)[!names(rows) %in% used])
  blank <- lapply(others, is_missing_id)
  is_default <- function(column, blank) blank | column %in% 0:1
  naming <- grepl("name|mail", names(others), ignore.case = TRUE) & vapply(others, is.character, NA)
  bare <- Reduce(`&`, c(blank[naming], Map(is_default, others, blank)))
  if (any(naming) && any(bare) && !any(grepl("name|mail", used, ignore.case = TRUE))) {
    report_findings(list(list(
      rule = "empty_rows", rows = integer(), certain = FALSE, message = paste0(
        digits(sum(bare)), " of the rows drawn seem to hold nobody: they have an id, but no ",
        quoted(names(others)[naming][1L]), " or anything else. Filter such rows out of the table."
      )
    )))
  }
}

# The design, with its columns called as the table calls them.
find_design_columns <- function(design, names) {
  earlier_columns(design, names)
  places <- Filter(length, find_places(design$named, names))
  replace(design, names(places), lapply(places, function(place) names[place]))
}

# A population whose rows are the cells, each of which stands for its units.
census_population <- function(census, design, ignore) {
  strata <- unname(Map(as_groups, census$values, design$strata))
  table <- list(columns = list(strata = strata), times = census$units, ignore = ignore)
  group_units(list(design = design, table = table))
}

# A fraction that the `sizes` lowest of so many `units`' tickets stay under, but once in 10^9 times.
# Few distinct limits make a short query, and a single one spares the engine from finding each row's
# cell. That is used unless it would let through many more rows.
ticket_limits <- function(sizes, units) {
  needed <- stats::qgamma(1e-9, pmax(sizes, 1), lower.tail = FALSE) / units
  limits <- pmin(2^ceiling(log2(needed)), 1)
  highest <- max(limits, 0)
  if (highest * sum(units) <= 8 * sum(limits * units)) rep(highest, length(limits)) else limits
}

# The `rows` of the sample in order, with what lowest_units() gives for each.
draw_database <- function(reader, population, sizes, key) {
  of_cell <- stratum_of(population, seq_along(reader$census$units))
  attempt <- function(limits) {
    lowest <- function(spelt) reader$lowest(sizes[of_cell], limits[of_cell], spelt)
    found <- lowest(character())
    if (!is.null(population$design$cluster)) {
      found <- with_row_order(found, if (reader$spells) lowest)
    }
    rank_found(found, of_cell[found$cells], population, sizes, key)
  }
  limits <- ticket_limits(sizes, as.double(population$units))
  drawn <- attempt(limits)
  # The low tickets may have been taken out, as by an earlier sample from the same seed.
  if (any(drawn$short & limits < 1)) {
    drawn <- attempt(replace(limits, drawn$short, 1))
  }
  if (any(drawn$short)) {
    abort_untrusted("it sent fewer rows than it had counted")
  }
  drawn
}

rank_found <- function(found, strata, population, sizes, key) {
  first <- which(!duplicated(found$ids))
  if (is.null(population$design$cluster) && length(first) < length(found$ids)) abort_changed()
  units <- lowest_units(found$ids[first], strata[first], population, sizes, key)
  drawn <- rows_of_units(units, match(found$ids, found$ids[first]), found$order)
  short <- tabulate(units$stratum, length(sizes)) < sizes
  c(drawn, list(rows = found$rows[drawn$row, , drop = FALSE], short = short))
}

# A cluster's rows have no order in a database, so they are given that of their values: the keys in
# `order`. If a driver may have rounded some, the rows are fetched `again` with the engine's digits.
with_row_order <- function(found, again) {
  vague <- which(vapply(found$rows, may_be_rounded, NA))
  if (length(vague) > 0L && !is.null(again)) found <- again(names(vague))
  keys <- lapply(unname(as.list(found$rows)), sort_key)
  for (j in seq_along(found$texts)) {
    keys[[vague[j]]] <- rank_digits(found$texts[[j]]) %||% keys[[vague[j]]]
  }
  c(found, list(order = Filter(Negate(is.null), keys)))
}

sort_key <- function(x) {
  if (inherits(x, "integer64")) {
    rank_digits(as.character(load_methods(x)))
  } else if (is.character(x) || is.factor(x)) {
    as_bytes(as.character(x))
  } else if (is.atomic(x) && is.null(dim(x)) && !is.raw(x)) {
    x
  }
}

database_sample <- function(table, drawn, population, groups) {
  rows <- drawn$rows
  rownames(rows) <- NULL
  stages <- earlier_columns(population$design, table$names)
  earlier <- earlier_stages(unname(Map(as_numbers, rows[stages], stages)))
  drawn$row <- rep(NA_integer_, nrow(rows))
  with_design(
    dplyr::grouped_df(with_frame_columns(rows, drawn, earlier), groups), population,
    if (!is.null(population$strata)) drawn$stratum,
    if (!is.null(earlier)) database_link(table, population, drawn)
  )
}
