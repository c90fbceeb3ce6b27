# A design in the form of plan.json, and frame.csv as the plan says to read it.

planned_design <- function(plan) {
  kind <- design_kind(plan$design)
  fields <- lapply(Filter(length, plan$design[names(plan$design) != "size"]), unclass)
  design <- do.call(kind$new, kind$arguments(fields, plan$version), quote = TRUE)
  # A plan must spell its columns exactly, where a call need not.
  unknown <- setdiff(unlist(design$named), plan$frame$columns)
  if (length(unknown) > 0L) {
    abort("plan.json names ", quoted(unknown[1L]), ", which is not a column of frame.csv.")
  }
  if (anyDuplicated(fields[["strata"]]) > 0L || anyDuplicated(fields[["cluster"]]) > 0L) {
    abort("plan.json names a column twice for its strata or clusters.")
  }
  design
}

# A plan settles how its file is read, so nothing is detected.
settled_file <- function(path, about) {
  input <- list(
    name = "frame.csv", path = path_bytes(path), encoding = about$encoding, show = identity
  )
  settled <- lapply(about[c("skip", "header", "skip_end")], as.double)
  reading <- c(
    about[c("sep", "dec", "spaced")], settled, columns = as.double(length(about$columns))
  )
  list(input = input, reading = reading)
}

# Each `row` that runs over several lines, and the most `separators` in a cell of it that does.
spanning_rows <- function(path, about) {
  found <- checked(do.call(rs_spanning_rows, settled_file(path, about)))
  lapply(found, `[`, found$row <= about$rows)
}

# Where fairdraw wrote the file, groups have the `cells`, their values as text, and the `type` that
# they were written from.
settled_source <- function(path, about) {
  source <- do.call(file_source, settled_file(path, about))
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
  list(names = source$names, read = read)
}

# Its warnings were given when the plan was made.
planned_population <- function(path, plan) {
  without_warnings({
    source <- settled_source(path, plan$frame)
    if (!identical(source$names, as.vector(plan$frame$columns))) {
      abort("The columns of frame.csv are not those that plan.json lists.")
    }
    population <- read_population(planned_design(plan), source)
  })
  if (population$table$rows != plan$frame$rows) {
    abort(
      "frame.csv has ", digits(population$table$rows), " rows, but plan.json says ",
      digits(plan$frame$rows), "."
    )
  }
  population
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
open_population <- function(folder, plan) {
  check_frame(folder, plan)
  planned_population(file.path(folder, "frame.csv"), plan)
}
