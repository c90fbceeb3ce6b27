# The design of sample_frame(): by stratum, by cluster and in proportion to size.

frame_columns <- c(".row", ".prob", ".weight", ".fpc", ".draw")

frame_design <- function(replace = FALSE, strata = NULL, cluster = NULL, proportional_to = NULL,
                         allocation = "each", id = NULL) {
  replace <- as_flag(replace, "replace")
  named <- list(
    strata = as_column_names(strata, "strata"), cluster = as_column_names(cluster, "cluster"),
    proportional_to = as_column_names(proportional_to, "proportional_to", several = FALSE)
  )
  allocation <- as_choice(allocation, "allocation", c("each", "proportional"))
  settings <- c(named, replace = replace, allocation = allocation)
  if (!is.null(id)) {
    return(id_design(settings, named, id))
  }
  fixed <- if (!replace && !is.null(proportional_to)) {
    paste(
      "A sample in proportion to size without replacement cannot be extended, since a larger one",
      "does not hold the smaller."
    )
  }
  new_design("frame_design", settings, named, frame_columns, distinct = "units", fixed = fixed)
}

frame_kind <- list(
  new = frame_design, arguments = function(fields, version) fields,
  form = function(plan) {
    c(
      list(
        size = is_stored_size, replace = is_flag, strata = is_texts, cluster = is_texts,
        proportional_to = or_null(is_text), allocation = one_of("each", "proportional")
      ),
      since_2(plan, id = or_null(is_text))
    )
  }
)

# nolint start: object_name_linter.

# It adds the rows' `measures`, the `earlier` stages' probabilities, and how many of each stratum's
# units are `drawable`.
#' @export
read_population.frame_design <- function(design, source) {
  earlier <- find_columns(earlier_columns(design, source$names), "frame", source$names)
  population <- read_units(design, source, list(earlier = earlier))
  columns <- population$table$columns
  population$earlier <- earlier_stages(columns$earlier)
  if (!is.null(design$proportional_to)) {
    what <- paste("Column", quoted(design$proportional_to))
    population$measures <- check_measures(columns$proportional_to[[1L]], what, credits = TRUE)
    positive <- which(population$measures > 0)
    if (!is.null(population$clusters)) {
      positive <- positive[!duplicated(population$clusters$number[positive])]
    }
    population$drawable <- count_units(population, positive)
  }
  population
}

#' @export
settle_sizes.frame_design <- function(population, size) {
  stratum_sizes(size, population)
}

#' @export
draw_sample.frame_design <- function(population, sizes, rng) {
  rows_drawn(population, draw_units(population, sizes, rng))
}

#' @export
describe_design.frame_design <- function(population, rounds, size) {
  design <- population$design
  sizes <- rounds[[length(rounds)]]
  clustered <- !is.null(design$cluster)
  shared_out <- design$allocation == "proportional" && length(sizes) > 1L && !is.list(size)
  by <- function(words, columns) if (!is.null(columns)) c(words, shown_columns(columns))
  words <- sentence(
    with_commas(sum(sizes)), " of ",
    counted(sum(population$units), if (clustered) "cluster" else "row"), by(" by ", design$cluster),
    describe_replacement(design),
    by(c(", from ", counted(length(sizes), "stratum", "strata"), " by "), design$strata),
    if (shared_out) " with proportional allocation",
    by(", in proportion to ", design$proportional_to), by(", by the tickets of ", design$id),
    if (!is.null(design$id)) ". This is no lottery: the rest are unranked"
  )
  c(Design = words, describe_sizes(population, rounds))
}

#' @export
count_outcomes.frame_design <- function(population, sizes) {
  design <- population$design
  certain <- 0
  if (!is.null(population$measures) && !design$replace) {
    drawn <- draw_units(population, sizes, new_rng("aes", "any seed"))
    stratum <- stratum_of(population, drawn$row)
    certain <- tabulate(stratum[drawn$prob == 1 & starts_draw(stratum, drawn$draw)], length(sizes))
  }
  drawable <- population$drawable
  whole <- if (design$replace) drawable == 1 & sizes > 0 else sizes == drawable
  list(
    bits = sample_bits(drawable - certain, sizes - certain, design$replace),
    enough = Inf, keyed = !is.null(c(design$id, design$strata)), certain = sum(certain),
    sure = sum(as.double(ifelse(whole, drawable, certain))),
    eligible = eligible_rows(population, sizes)
  )
}

#' @export
plan_fields.frame_design <- function(population, names) {
  list(
    replace = population$design$replace, strata = I(names$strata), cluster = I(names$cluster),
    proportional_to = one_name(names$proportional_to), allocation = population$design$allocation,
    id = one_name(names$id)
  )
}

#' @export
draw_inputs.frame_design <- function(population) {
  list(
    population$measures, population$earlier, population$strata$number, population$clusters$number
  )
}

# nolint end

# The columns that give the chances in earlier stages. Without ".prob" there were none.
earlier_columns <- function(design, names) {
  if (".prob" %in% names) {
    return(intersect(c(".prob", ".weight"), names))
  }
  check_unused(design$added, names, "frame")
  character()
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

# For each row drawn: its `row`, its `prob`, its stratum's `units` and the number of its `draw`.
draw_units <- function(population, sizes, rng) {
  checked(rs_sample_frame(
    population$table$rows, population$strata$number, population$clusters$number,
    population$measures, sizes, population$design$replace, rng
  ))
}

rows_drawn <- function(population, drawn) {
  rows <- with_frame_columns(population$table$take(drawn$row), drawn, population$earlier[drawn$row])
  stratum <- population$strata$number[drawn$row]
  with_design(rows, population, stratum, earlier_design(drawn$row, population))
}

# The `rows` that were `drawn`, with the added columns. `earlier` has their chances so far, if any.
with_frame_columns <- function(rows, drawn, earlier) {
  prob <- drawn$prob * (earlier %||% 1)
  added <- stats::setNames(list(drawn$row, prob, 1 / prob, drawn$units, drawn$draw), frame_columns)
  added$.ticket <- drawn$ticket
  add_columns(rows, added)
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
