# Hands data frames and groups to the rules in src/rust/tables/src/inspection, and raises what they
# find. A file's rows get there as it is read.

rule_names <- function() {
  c(checked(rs_rule_names()), workbook_rules)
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

# Conditions have the name of their `rule`. The error is raised alone, if there is one.
report_findings <- function(findings, can_ignore = TRUE) {
  certain <- which(findings$certain)
  for (i in if (length(certain) > 0L) certain[1L] else seq_along(findings$rule)) {
    rule <- findings$rule[i]
    way_out <- if (can_ignore) paste0(" To turn this rule off, pass `ignore = \"", rule, "\"`.")
    message <- paste0(findings$message[i], way_out)
    if (findings$certain[i]) {
      stop(errorCondition(message, rule = rule, class = "fairdraw_error"))
    }
    warning(warningCondition(message, rule = rule, class = "fairdraw_warning"))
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
  if (!is.null(table$times)) {
    return(inspect_counted_groups(columns, table$ignore))
  }
  for (column in columns) {
    values <- without_missing_codes(column$values)
    if (is.character(values) || is.factor(values)) {
      values <- enc2utf8(as.character(values))
    } else if (!is.double(values) || is.object(values)) {
      # These can be missing, but cannot look alike.
      values <- if (anyNA(values)) replace(as.double(seq_along(values)), is.na(values), NA)
    }
    if (!is.null(values)) {
      found <- rs_inspect_groups(values, column$number, role, list(ignore = table$ignore))
      report_findings(checked(found), !is.null(table))
    }
  }
}

# The rules for a database's strata, which have their `name`. That for blank ones would name rows,
# which have no numbers there.
inspect_counted_groups <- function(columns, ignore) {
  inspect_groups(list(ignore = union(ignore, "blank_groups")), columns, "strata")
  blank <- Find(function(column) any(is_missing_id(column$values)), columns)
  if (!is.null(blank) && !"blank_groups" %in% ignore) {
    message <- paste0(
      "`strata` (column ", quoted(blank$name), ") is blank or NULL in some rows, and that ",
      "counts as a stratum of its own. A left join leaves NULL where a row has no match."
    )
    report_findings(list(rule = "blank_groups", message = message, certain = FALSE))
  }
}
