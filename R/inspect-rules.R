# Runs the rules that look for what is not a record, or not one group.

rule_names <- function() {
  c(
    "header", "second_header", "second_table", "repeated_header", "totals", "footnotes", "quotes",
    "empty_rows", "repeated_rows", "lookalikes", "blank_groups", workbook_rules
  )
}

as_ignored <- function(ignore) {
  if (!is.null(ignore) && (!is.character(ignore) || !all(ignore %in% rule_names()))) {
    wrong <- if (is.character(ignore)) setdiff(ignore, rule_names())[1L] else ignore
    known <- toString(vapply(rule_names(), quoted, ""))
    reject("ignore", wrong, "the names of rules", "They are ", known, ".")
  }
  as.character(ignore)
}

# `columns` are some of the `groups` of a source's `table`, and `role` is the argument that named
# them: "strata", "cluster" or "id".
inspect_groups <- function(table, columns, role) {
  if (!"lookalikes" %in% table$ignore) {
    warn_of_twins(list(columns = columns), role)
  }
}
