# Whether a chunk can join the items that a reservoir holds.

check_alike <- function(old, new, what) {
  kinds <- c(record_kind(old), record_kind(new))
  mixable <- all(kinds %in% c("logical", "number")) || all(kinds %in% c("logical", "character"))
  if (kinds[1L] != kinds[2L] && !mixable) {
    abort(what, " holds ", kinds[2L], " items, but earlier ones were ", kinds[1L], ". Convert it.")
  }
  if (length(dim(old)) == 2L && !identical(column_names(old), column_names(new))) {
    abort(
      what, " has the columns (", toString(column_names(new), width = 200L),
      "), but earlier chunks had (", toString(column_names(old), width = 200L),
      "). Make them the same."
    )
  }
  if (is.data.frame(old)) {
    Map(check_alike, old, new, paste0("Column `", names(old), "` of `chunk`"))
  } else {
    check_joinable(old, new, what)
  }
}

check_joinable <- function(old, new, what) {
  if (is.ordered(old) && !are_nested(levels(old), levels(new))) {
    abort(
      what, " has the ordered levels (", some(levels(new)), "), but earlier chunks had (",
      some(levels(old)), "). Give every chunk all the levels."
    )
  } else if (inherits(old, "sfc") && sf::st_crs(old) != sf::st_crs(new)) {
    abort(what, " has another coordinate reference system than earlier chunks. Transform it.")
  } else if (is.object(old) && !is.factor(old)) {
    tryCatch(bind_records(list(old, new)), error = function(e) {
      abort(what, " cannot be joined to earlier chunks: ", conditionMessage(e), ". Convert it.")
    })
  }
}

# Whether one set of levels holds the other, in the same order.
are_nested <- function(old, new) {
  identical(intersect(old, new), new) || identical(intersect(new, old), old)
}

# A reservoir moves items by `[` and c(). For a class that is not known to allow that, this tries it
# on two items of the chunk `x` and one of those `held`. Time series, for one, sort themselves.
check_movable <- function(x, held, what = "`chunk`") {
  if (is.data.frame(x)) {
    for (j in which(!vapply(x, is_plain, NA) | vapply(x, is.data.frame, NA))) {
      earlier <- if (is.data.frame(held) && j <= length(held)) .subset2(held, j)
      check_movable(.subset2(x, j), earlier, paste0("Column `", names(x)[j], "` of `chunk`"))
    }
  } else if (!is_plain(x) && (inherits(x, "zoo") || !is_movable(x, held))) {
    abort(
      what, " is ", describe(x), ", which sorts or changes its items when they are moved. ",
      "Convert it to a data frame or a plain vector."
    )
  }
}

is_movable <- function(x, held) {
  ends <- function(x) lapply(unique(c(count_items(x), 1L)), subset_items, x = x)
  same <- function(a, b) isTRUE(all.equal(a, b, tolerance = 0))
  tryCatch(error = function(e) FALSE, {
    items <- c(if (count_items(held) > 0L) ends(held), if (count_items(x) > 0L) ends(x))
    orders <- if (length(items) > 0L) list(items, rev(items))
    all(vapply(orders, function(items) {
      joined <- bind_records(items)
      places <- seq_along(items)
      count_items(joined) == length(items) && !reorders(joined, places, subset_items) &&
        all(mapply(same, lapply(places, subset_items, x = joined), items))
    }, NA))
  })
}
