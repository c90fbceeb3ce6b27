# An urn is a frame or a manifest, read for its design, behind the one interface that public draws
# need. A *stored* size is in the form of plan.json, and `sizes` has a number for each stratum.
#
# * `contents`: the population or the batches, and `units`, each stratum's number of them.
# * `store(size)` turns the user's size into a stored one, and `sizes(stored)` checks that.
# * `draw(sizes, seed)` gives the `sample`, and for each of its rows the `stratum`, the number of
#   the `draw` within that, and the `key` that the record lists.
# * `certain(sizes)`: how many units of each stratum are in every sample.

# The function that makes a design of these arguments.
design_maker <- function(given) {
  if ("count" %in% names(given)) as_manifest_design else as_design
}

new_urn <- function(source, design) {
  if (is.null(design[["count"]])) frame_urn(source, design) else manifest_urn(source, design)
}

manifest_urn <- function(source, design) {
  batches <- read_batches(source, design)
  list(
    contents = batches, units = batches$total, extensible = TRUE, certain = function(sizes) 0,
    store = function(size) as_whole(size, "size", 0, max_public_draws),
    sizes = function(stored) {
      check_item_count(batches, as_whole(stored, "size", 0, max_public_draws))
      stored
    },
    draw = function(sizes, seed) {
      sample <- draw_items(batches, sizes, seed)
      list(sample = sample, stratum = rep(1L, sizes), draw = seq_len(sizes), key = sample$.item)
    }
  )
}

frame_urn <- function(source, design) {
  population <- read_population(source, design)
  strata <- population$strata
  pivotal <- !is.null(population$measures) && !design$replace
  stratum_of <- function(rows) if (is.null(strata)) rep(1L, length(rows)) else strata$number[rows]
  list(
    contents = population, units = population$drawable, extensible = !pivotal,
    store = function(size) {
      if (is.null(names(size)) || is.null(strata)) {
        stratum_sizes(size, population)
        return(unname(size))
      }
      Map(list, stratum = stratum_cells(strata), size = as.double(stratum_sizes(size, population)))
    },
    sizes = function(stored) check_public_limits(stored_sizes(stored, population), population),
    draw = function(sizes, seed) {
      drawn <- draw_population(population, sizes, new_rng("sha256", seed))
      sample <- rows_drawn(population, drawn)
      list(sample = sample, stratum = stratum_of(drawn$row), draw = drawn$draw, key = drawn$row)
    },
    certain = function(sizes) {
      if (!pivotal) {
        return(0)
      }
      drawn <- draw_population(population, sizes, new_rng("aes", "any seed"))
      stratum <- stratum_of(drawn$row)
      tabulate(stratum[drawn$prob == 1 & starts_draw(stratum, drawn$draw)], length(sizes))
    }
  )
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
    return(stratum_sizes(stored, population))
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

# The bits needed to number the samples, whatever their order.
sample_bits <- function(urn, sizes) {
  certain <- urn$certain(sizes)
  rest <- list(urn$units - certain, sizes - certain)
  sum(unlist(.mapply(log2_outcomes, rest, list(urn$contents$design$replace, FALSE))))
}

# A plan settles how its file is read, so nothing is detected.
settled_source <- function(path, about) {
  input <- list(path = path_bytes(path), encoding = about$encoding, show = identity)
  settled <- lapply(about[c("skip", "header", "skip_end")], as.double)
  reading <- c(about[c("sep", "dec")], settled, columns = as.double(length(about$columns)))
  source <- file_source(input, reading)
  if (is.null(about$types)) {
    return(source)
  }
  read <- function(groups, numbers) {
    table <- source$read(groups, numbers)
    table$groups <- Map(table$groups, about$types[groups], f = function(column, type) {
      list(
        number = column$number, values = restore_column(column$values, type), cells = column$values
      )
    })
    table
  }
  list(names = source$names, read = read, empty_is_missing = FALSE)
}

# Its warnings were given when the plan was made.
planned_urn <- function(path, plan) {
  given <- lapply(plan$design[names(plan$design) != "size"], function(x) if (length(x) > 0L) x)
  naming_file("frame.csv", without_warnings({
    source <- settled_source(path, plan$frame)
    if (!identical(source$names, as.vector(plan$frame$columns))) {
      abort("The columns of frame.csv are not those that plan.json lists.")
    }
    urn <- new_urn(source, do.call(design_maker(given), given, quote = TRUE))
  }))
  if (urn$contents$table$rows != plan$frame$rows) {
    abort(
      "frame.csv has ", digits(urn$contents$table$rows), " rows, but plan.json says ",
      digits(plan$frame$rows), "."
    )
  }
  urn
}

without_warnings <- function(code) {
  suppressWarnings(code, classes = "fairdraw_warning")
}

check_frame <- function(folder, plan) {
  hashes <- file_hashes(existing_file(folder, "frame.csv"))
  if (hashes$sha256 != plan$frame$sha256) {
    if (hashes$sha256_lf == plan$frame$sha256_lf) {
      refuse_line_endings("frame.csv")
    }
    abort(
      "frame.csv has been changed since the plan was made: its SHA-256 is ", hashes$sha256,
      ", not ", plan$frame$sha256, "."
    )
  }
}

# The frame is checked first, so that nothing is drawn from another.
open_urn <- function(folder, plan) {
  check_frame(folder, plan)
  planned_urn(file.path(folder, "frame.csv"), plan)
}
