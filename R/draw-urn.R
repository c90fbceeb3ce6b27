# An urn is a frame, a manifest or a lottery's list, read for its design, behind the one interface
# that public draws need. A *stored* size is in the form of plan.json, and `sizes` has a number for
# each stratum.
#
# * `contents`: the population, the batches or the entrants. `essence()` is all that the draw needs
#   of them, and `measured` has the places of the columns that were read as numbers.
# * `wanted(size)` gives the sizes for the user's size, and `store(size, sizes)` the stored one.
#   `sizes(stored)` checks that and turns it back.
# * `draw(sizes, seed)` gives the `sample`, and for each of its rows the `stratum`, the number of
#   the `draw` within that, and the `key` that the record lists.
# * `fixed`: why a further round is impossible, or NULL. If `nested`, a smaller sample is just the
#   first rows of a larger one.
# * `bits(sizes)` are needed to number the outcomes. If `keyed`, all follows from a key of 256.
# * `certain(sizes)`: how many units of each stratum are in every sample. `eligible(sizes)`: how
#   many rows are in any.

is_manifest <- function(design) "count" %in% names(design)
is_lottery <- function(design) "places" %in% names(design)

# The function that makes a design of these arguments.
design_maker <- function(given) {
  if (is_lottery(given)) {
    as_lottery_design
  } else if (is_manifest(given)) {
    as_manifest_design
  } else if (!is.null(given[["id"]])) {
    as_id_design
  } else {
    as_design
  }
}

new_urn <- function(source, design) {
  make <- if (is_lottery(design)) lottery_urn else if (is_manifest(design)) manifest_urn
  (make %||% frame_urn)(source, design)
}

# A sample of everything is a ranking, whose outcomes are its orders.
sample_bits <- function(units, sizes, replace) {
  ordered <- !replace && all(sizes == units)
  sum(unlist(.mapply(log2_outcomes, list(units, sizes), list(replace, ordered))))
}

manifest_urn <- function(source, design) {
  batches <- read_batches(source, design)
  checked_size <- function(size) {
    check_item_count(batches, as_whole(size, "size", 0, max_public_draws))
    unname(size)
  }
  list(
    contents = batches, essence = function() batches[c("counts", "ids")],
    measured = batches$places$count, nested = TRUE, keyed = FALSE,
    wanted = checked_size, store = function(size, sizes) sizes, sizes = checked_size,
    draw = function(sizes, seed) {
      sample <- draw_items(batches, sizes, seed)
      list(sample = sample, stratum = rep(1L, sizes), draw = seq_len(sizes), key = sample$.item)
    },
    bits = function(sizes) sample_bits(batches$total, sizes, design$replace),
    certain = function(sizes) 0,
    eligible = function(sizes) sum(batches$counts > 0 & sizes > 0)
  )
}

lottery_urn <- function(source, design) {
  entrants <- read_entrants(source, design)
  rows <- entrants$table$rows
  sizes <- function(size) {
    if (!is.null(size)) {
      abort("A lottery ranks every entrant, so it has no `size`. `places` says how many win.")
    }
    if (rows > max_public_draws) {
      abort("`frame` has ", digits(rows), " entrants, but a public lottery may have 10^6.")
    }
    rows
  }
  list(
    contents = entrants,
    essence = function() {
      c(list(id_text(entrants$ids)), entrants[c("entries", "priority", "eligible")])
    },
    measured = c(entrants$places$entries, if (is.null(entrants$levels)) entrants$places$priority),
    fixed = "A lottery has one round.", nested = FALSE, keyed = TRUE,
    wanted = sizes, store = function(size, sizes) NULL, sizes = sizes,
    draw = function(sizes, seed) {
      sample <- draw_lottery(entrants, new_rng("sha256", seed))
      list(sample = sample, stratum = rep(1L, rows), draw = seq_len(rows), key = sample$.row)
    },
    bits = function(sizes) sum(lfactorial(priority_counts(entrants))) / log(2),
    certain = function(sizes) 0,
    eligible = function(sizes) rows
  )
}

# How many entrants have each priority, from first to last.
priority_counts <- function(entrants) {
  if (is.null(entrants$priority)) entrants$table$rows else rle(sort(entrants$priority))$lengths
}

frame_urn <- function(source, design) {
  by_id <- !is.null(design[["id"]])
  population <- (if (by_id) read_id_population else read_population)(source, design)
  strata <- population$strata
  pivotal <- !is.null(population$measures) && !design$replace
  stratum_of <- function(rows) if (is.null(strata)) rep(1L, length(rows)) else strata$number[rows]
  certain <- function(sizes) {
    if (!pivotal) {
      return(0)
    }
    drawn <- draw_population(population, sizes, new_rng("aes", "any seed"))
    stratum <- stratum_of(drawn$row)
    tabulate(stratum[drawn$prob == 1 & starts_draw(stratum, drawn$draw)], length(sizes))
  }
  list(
    contents = population,
    essence = function() {
      list(
        population$measures, population$earlier, strata$number, population$clusters$number,
        population$tie_order, if (by_id) id_text(population$ids)
      )
    },
    measured = c(population$places$proportional_to, population$places$frame),
    fixed = if (pivotal) {
      paste(
        "A sample in proportion to size without replacement cannot be extended, since a larger one",
        "does not hold the smaller."
      )
    },
    nested = FALSE, keyed = by_id || !is.null(strata),
    wanted = function(size) id_sizes(with_full_times(size, strata), with_typed_strata(population)),
    store = function(size, sizes) {
      if (is.null(names(size)) || is.null(strata)) {
        return(unname(size))
      }
      Map(list, stratum = stratum_cells(strata), size = as.double(sizes))
    },
    sizes = function(stored) check_public_limits(stored_sizes(stored, population), population),
    draw = function(sizes, seed) {
      rng <- new_rng("sha256", seed)
      drawn <- (if (by_id) draw_by_id else draw_population)(population, sizes, rng)
      sample <- (if (by_id) id_rows_drawn else rows_drawn)(population, drawn)
      list(
        sample = with_population_design(sample, population, source),
        stratum = stratum_of(drawn$row), draw = drawn$draw, key = drawn$row
      )
    },
    bits = function(sizes) {
      taken <- certain(sizes)
      sample_bits(population$drawable - taken, sizes - taken, design$replace)
    },
    certain = certain,
    eligible = function(sizes) eligible_rows(population, sizes)
  )
}

eligible_rows <- function(population, sizes) {
  chance <- if (is.null(population$strata)) sizes > 0 else (sizes > 0)[population$strata$number]
  if (!is.null(population$measures)) {
    positive <- population$measures > 0
    cluster <- population$clusters$number
    chance <- chance & if (is.null(cluster)) positive else cluster %in% cluster[positive]
  }
  if (length(chance) == 1L) chance * population$table$rows else sum(chance)
}

# So that `size` can name the strata as R writes them.
with_typed_strata <- function(population) {
  for (j in seq_along(population$strata$columns)) {
    column <- population$strata$columns[[j]]
    if (!is.null(column[["type"]])) {
      population$strata$columns[[j]]$values <- restore_column(column$cells, column$type)
    }
  }
  population
}

# frame.csv holds a time in full, with its zone, where R leaves off the zone and a midnight.
with_full_times <- function(size, strata) {
  if (is.null(names(size)) || is.null(strata)) {
    return(size)
  }
  labels <- group_labels(strata)
  for (rest in c("( \\d\\d:\\d\\d:\\d\\d) [-+]\\d{4}", "() 00:00:00 [-+]\\d{4}")) {
    short <- gsub(paste0("(?<=\\d{4}-\\d\\d-\\d\\d)", rest), "\\1", labels, perl = TRUE)
    short[short %in% c(labels, short[duplicated(short)])] <- NA
    at <- match(names(size), short, incomparables = NA)
    names(size)[!is.na(at)] <- labels[at[!is.na(at)]]
  }
  size
}

# Which rows of a sample are the first of their unit.
starts_draw <- function(stratum, draw) {
  diff(c(0L, stratum)) != 0L | diff(c(0L, draw)) != 0L
}

# For each stratum, its cells as the file has them.
stratum_cells <- function(strata) {
  cells <- lapply(strata$columns, function(column) {
    (column$cells %||% column$values)[column$number[strata$first]]
  })
  do.call(Map, c(list(c), cells, USE.NAMES = FALSE))
}

stored_sizes <- function(stored, population) {
  if (!is.list(stored)) {
    return(id_sizes(stored, population))
  }
  if (is.null(population$strata) ||
    !identical(lapply(stored, `[[`, "stratum"), stratum_cells(population$strata))) {
    abort("The sizes are not for the strata of frame.csv, in the order in which those appear.")
  }
  sizes <- vapply(stored, function(entry) as.integer(entry$size), 1L)
  check_enough(sizes, population)
  sizes
}

check_public_limits <- function(sizes, population) {
  if (sum(sizes) > max_public_draws) {
    abort("`size` comes to ", digits(sum(sizes)), " draws, but a public draw may have 10^6.")
  }
  if (population$design$replace && !is.null(population$clusters) &&
    sum(sizes) * max(0, tabulate(population$clusters$number)) > 1e7) {
    abort(
      "These clusters could give more than 10^7 rows, the limit for a public draw. Lower `size`."
    )
  }
  sizes
}
