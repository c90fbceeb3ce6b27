# A design in the form of plan.json, and frame.csv as the plan says to read it.

# The design, with its columns named as frame.csv names them. `columns` has the name there of each
# of the source's columns.
stored_design <- function(design, contents, columns) {
  several <- function(argument) I(columns[contents$places[[argument]]])
  one <- function(argument) if (!is.null(design[[argument]])) columns[contents$places[[argument]]]
  if (is_lottery(design)) {
    kinds <- names(design$places)
    reserved <- kinds[kinds != "open"]
    spelt <- marked_utf8(contents$table$names[contents$places$places])
    if (any(reserved != spelt)) {
      abort(
        "In a plan, `places` must spell the column ", quoted(spelt[reserved != spelt][1L]),
        " as it is."
      )
    }
    kinds[kinds != "open"] <- several("places")
    list(
      places = unname(Map(list, kind = kinds, count = unname(design$places))), id = one("id"),
      entries = one("entries"), priority = one("priority"),
      levels = I(as.character(contents$levels))
    )
  } else if (is_manifest(design)) {
    list(replace = design$replace, count = one("count"), method = design$method, id = several("id"))
  } else {
    list(
      replace = design$replace, strata = several("strata"), cluster = several("cluster"),
      proportional_to = one("proportional_to"), allocation = design$allocation, id = one("id")
    )
  }
}

# Undoes stored_design().
planned_design <- function(plan) {
  given <- Filter(length, plan$design[names(plan$design) != "size"])
  if (is_lottery(given)) {
    given$places <- vapply(given$places, function(place) as.double(place$count), 1)
    names(given$places) <- vapply(plan$design$places, `[[`, "", "kind")
  }
  named <- unlist(
    given[c("strata", "cluster", "proportional_to", "count", "id", "entries", "priority")]
  )
  unknown <- setdiff(c(named, setdiff(names(given$places), "open")), plan$frame$columns)
  if (length(unknown) > 0L) {
    abort("plan.json names ", quoted(unknown[1L]), ", which is not a column of frame.csv.")
  }
  if (anyDuplicated(given[["strata"]]) > 0L || anyDuplicated(given[["cluster"]]) > 0L) {
    abort("plan.json names a column twice for its strata or clusters.")
  }
  design <- do.call(design_maker(given), lapply(given, unclass), quote = TRUE)
  if (is_manifest(design)) c(design, padded = plan$version == 1) else design
}

# A plan settles how its file is read, so nothing is detected. Where fairdraw wrote the file, groups
# have the `cells`, their values as text, and the `type` that they were written from.
settled_source <- function(path, about) {
  input <- list(
    name = "frame.csv", path = path_bytes(path), encoding = about$encoding, show = identity
  )
  settled <- lapply(about[c("skip", "header", "skip_end")], as.double)
  reading <- c(
    about[c("sep", "dec", "spaced")], settled, columns = as.double(length(about$columns))
  )
  source <- file_source(input, reading)
  if (is.null(about$types)) {
    return(source)
  }
  read <- function(groups, ...) {
    table <- source$read(groups, ...)
    table$groups <- Map(table$groups, groups, f = function(column, j) {
      cells <- column$values
      own <- list(cells, decode_text(cells), about$types[[j]], FALSE)
      replace(column, c("cells", "values", "type", "untyped"), own)
    })
    table
  }
  list(names = source$names, read = read, empty_is_missing = FALSE)
}

# Its warnings were given when the plan was made.
planned_urn <- function(path, plan) {
  without_warnings({
    source <- settled_source(path, plan$frame)
    if (!identical(source$names, as.vector(plan$frame$columns))) {
      abort("The columns of frame.csv are not those that plan.json lists.")
    }
    urn <- new_urn(source, planned_design(plan))
  })
  if (urn$contents$table$rows != plan$frame$rows) {
    abort(
      "frame.csv has ", digits(urn$contents$table$rows), " rows, but plan.json says ",
      digits(plan$frame$rows), "."
    )
  }
  urn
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
