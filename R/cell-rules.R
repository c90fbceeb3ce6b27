# Hands data frames and groups to the rules in src/rust/tables/src/inspection, and raises what they
# find. A file's rows get there as it is read.

rule_names <- function() {
  checked(rs_rule_names())
}

as_ignored <- function(ignore) {
  if (is.null(ignore)) {
    return(character())
  }
  wrong <- if (is.character(ignore)) setdiff(ignore, c(rule_names(), "all"))
  if (!is.character(ignore) || length(wrong) > 0L) {
    known <- toString(vapply(rule_names(), quoted, ""))
    reject("ignore", wrong[1L] %||% ignore, "\"all\" or names of rules", "They are ", known, ".")
  }
  if ("all" %in% ignore) rule_names() else as.vector(ignore)
}

# A finding has its `rule`, `message` and `rows`, and whether it is `certain` and so an error. The
# error is raised alone, if there is one.
report_findings <- function(findings, can_ignore = TRUE) {
  certain <- Find(function(finding) finding$certain, findings)
  for (finding in if (is.null(certain)) findings else list(certain)) {
    raise <- if (finding$certain) abort else warn
    way_out <- c(" To turn this rule off, pass `ignore = \"", finding$rule, "\"`.")
    raise(finding$message, if (can_ignore) way_out, fields = finding[c("rule", "rows")])
  }
}

inspect_frame <- function(frame, ignore, distinct) {
  if (length(frame) > 0L && !all(rule_names() %in% ignore)) {
    columns <- unclass(frame)
    count <- nrow(frame)
    names <- enc2utf8(as.character(names(frame)))
    starts <- c(NA, "", "NA", "Total", "TOTAL", "total", "Subtotal", "SUBTOTAL", names(frame)[1L])
    rows <- checked(rs_extract_rows(columns, count, starts))
    cells <- lapply(columns, plain_cells, rows, count)
    asked <- list(ignore = ignore, distinct = distinct)
    whole <- function(j) plain_cells(columns[[j]], NULL, count)
    report_findings(checked(rs_inspect_frame(names, cells, rows, count, whole, columns, asked)))
  }
}

# The cells in some `rows` of a column, or in all `count`, as text or numbers. Anything else is TRUE
# where it is not missing.
plain_cells <- function(column, rows, count) {
  if (!is.atomic(column) || length(column) != count) {
    return(rep(TRUE, if (is.null(rows)) count else length(rows)))
  }
  cells <- if (is.null(rows)) column else .subset(column, rows)
  if (is.character(cells)) {
    enc2utf8(cells)
  } else if (is.factor(column)) {
    enc2utf8(levels(column))[cells]
  } else if (inherits(column, "integer64")) {
    suppressWarnings(as.double(structure(cells, class = "integer64")))
  } else if (is.numeric(column)) {
    cells
  } else {
    !is.na(cells) | NA
  }
}

# `columns` are some of the `groups` of a source's `table`, which is NULL if the caller takes no
# `ignore`. `role` is the argument that named them, such as "strata", "cluster" or "id".
inspect_groups <- function(table, columns, role) {
  for (column in columns) {
    values <- without_missing_codes(column$values)
    if (is.character(values) || is.factor(values)) {
      values <- enc2utf8(as.character(values))
    } else if (!is.double(values) || is.object(values)) {
      # These can be missing, but cannot look alike.
      values <- if (anyNA(values)) replace(as.double(seq_along(values)), is.na(values), NA)
    }
    if (!is.null(values)) {
      # A database's rows have no numbers.
      rows <- if (is.null(table$times)) column$number else integer()
      name <- enc2utf8(quoted(column$name))
      found <- rs_inspect_groups(values, rows, role, name, list(ignore = table$ignore))
      report_findings(checked(found), !is.null(table))
    }
  }
}
