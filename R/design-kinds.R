# A design says how to draw from a table, and has a class for its kind. A population is a source
# that has been read for a design. The private functions and the public draws both go through the
# generics below, so they cannot disagree.

# Each kind has a function that makes a `new` design of its arguments, any of those that are
# `internal`, the `form` of its fields in plan.json, and a function to turn them into `arguments`. A
# plan states no kind, so it is of the first whose `mark` is among its fields.
design_kind <- function(fields) {
  marked <- function(kind) kind$mark %in% names(fields)
  Find(marked, list(lottery_kind, manifest_kind)) %||% frame_kind
}

# `settings` are the checked arguments. `named` has the names of the columns that each of them
# names, and `added` are the columns that a draw adds. A public draw also needs to know:
#
# * `distinct`: whether rows are "units" or "batches", if no id shows that each is there once.
# * `listed`: the added column that the record lists.
# * `fixed`: why a further round is impossible, or NULL.
# * `nested`: whether a smaller sample is just the first rows of a larger one.
# * `discreet`: whether only the design's own columns are public, unless others are asked for.
# * `naming`: the added columns whose cells are the names of columns.
# * `results`: the words that a reader would take for the draw's own, as the name of a column.
new_design <- function(class, settings, named, added, distinct = NULL, listed = ".row",
                       fixed = NULL, nested = FALSE, discreet = FALSE, naming = NULL,
                       results = NULL) {
  traits <- mget(
    c("named", "added", "distinct", "listed", "fixed", "nested", "discreet", "naming", "results")
  )
  structure(c(settings, traits), class = class)
}

# Gives a list with the `design`, the `table` that was read, the `places` in it of the columns that
# each argument names, and any `strata`, each with its number of `units`. A kind adds its own.
read_population <- function(design, source) {
  UseMethod("read_population")
}

# How many units each stratum gives, for a `size` from as_sizes(). It is NULL if none was given.
settle_sizes <- function(population, size) {
  UseMethod("settle_sizes", population$design)
}

# The rows drawn, with the added columns.
draw_sample <- function(population, sizes, rng) {
  UseMethod("draw_sample", population$design)
}

# Named sentences, the first of which is the "Design". `rounds` has the sizes of each round, and
# `size` is the plan's.
describe_design <- function(population, rounds, size) {
  UseMethod("describe_design", population$design)
}

# The `bits` that it takes to number the outcomes, how many of them are `enough` for a seed, whether
# all is `keyed` by 256, and how many rows are `eligible`. So many units are `sure` to be drawn, and
# so many are `certain` by their size alone.
count_outcomes <- function(population, sizes) {
  UseMethod("count_outcomes", population$design)
}

# Named sentences on who has what chance, given those `outcomes`.
describe_chances <- function(population, outcomes) {
  UseMethod("describe_chances", population$design)
}

#' @export
describe_chances.default <- function(population, outcomes) {
  if (outcomes$sure > 0) {
    c(Certain = sentence(
      counted(outcomes$sure, "unit"), " would be in the sample whatever the seed",
      if (outcomes$certain > 0) ", and come first"
    ))
  }
}

# The text of the id from which each row has its ticket, or NULL.
ticket_texts <- function(population) {
  UseMethod("ticket_texts", population$design)
}

#' @export
ticket_texts.default <- function(population) {
  NULL
}

# The design's fields in plan.json, but for its size. `names` has those of each argument's columns.
plan_fields <- function(population, names) {
  UseMethod("plan_fields", population$design)
}

# All that a draw takes from the table. A plan is made only if its frame.csv gives the same.
draw_inputs <- function(population) {
  UseMethod("draw_inputs", population$design)
}

# The source's `columns`, as frame.csv must hold them for that to be so.
plan_columns <- function(population, columns) {
  UseMethod("plan_columns", population$design)
}

#' @export
plan_columns.default <- function(population, columns) {
  table <- population$table
  # A measure is written as the number that the draw uses, but an id is hashed as its text.
  for (i in which(!table$measured %in% population$places$id)) {
    j <- table$measured[i]
    if (!column_type(columns[[j]]) %in% c("integer", "double")) columns[[j]] <- table$numbers[[i]]
  }
  columns
}

# What a private function draws from its argument `arg`, with its `...` as `given`. A `replay` has a
# new generator of its own, and its rows are inspected as a plan's are.
draw_privately <- function(frame, arg, given, design, size, rng, replay = FALSE) {
  with_frame(frame, arg, given, distinct = if (replay) design$distinct, function(source) {
    population <- read_population(design, source)
    sizes <- settle_sizes(population, size)
    watch_population(rng, population, draw_sample(population, sizes, rng), whole = replay)
  })
}

# See watch_bytes().
watch_population <- function(rng, population, code, whole) {
  table <- population$table
  places <- population$places
  cluster <- if (length(places$cluster) == 1L) table$names[places$cluster]
  watch_bytes(
    rng, table, code, strata = table$names[places$strata], cluster = cluster, whole = whole
  )
}

find_places <- function(named, names) {
  Map(find_columns, named, names(named), list(names))
}

# A sample of everything is a ranking, whose outcomes are its orders.
sample_bits <- function(units, sizes, replace) {
  ordered <- !replace && all(sizes == units)
  sum(unlist(.mapply(log2_outcomes, list(units, sizes), list(replace, ordered))))
}

sentence <- function(...) {
  paste(c(..., "."), collapse = "")
}
