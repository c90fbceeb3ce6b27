# What a reader should weigh although the files agree. The specification lists the names.

# `found` is what draw_verify() has read.
draw_cautions <- function(folder, found) {
  plan <- found$plan
  record <- found$record$fields
  population <- found$population
  ids <- ticket_texts(population)
  c(
    seed_cautions(plan, record),
    enlarged = if (length(record$rounds) > 1L) {
      paste(
        "The sample was enlarged after the plan was made, when the organiser could know what each",
        "size would add."
      )
    },
    alike_ids = alike_ids_caution(unique(ids %||% first_cells(folder, plan$frame)), !is.null(ids)),
    swallowed_lines = swallowed_caution(found$spanning, plan$frame, ids),
    imitating_column = imitation_caution(plan$frame$columns, population),
    population$cautions,
    found$pages$cautions,
    unchecked_files = unchecked_caution(found$unchecked)
  )
}

seed_cautions <- function(plan, record) {
  unseen <- if (!is.null(record)) unseen_in(record$seed)
  c(
    unseen_seed = if (!is.null(unseen)) {
      paste0(
        "The seed has what a reader cannot see: ", unseen, ". By trying such characters, an ",
        "organiser could have chosen the result."
      )
    },
    free_seed = if (is.null(plan$dice) && is.null(plan$beacon)) {
      "The plan does not bind the seed's spelling, and each spelling gives another draw."
    },
    few_dice = if (isTRUE(plan$dice < 10)) {
      "With so few dice, an organiser could have tried out lists against every possible seed."
    },
    round_out = if (is.null(record) && isTRUE(round_time(plan$beacon$round) < Sys.time())) {
      paste(
        "By this computer's clock the beacon's round is already out, so the result can be known.",
        "A fingerprint first published now proves nothing."
      )
    }
  )
}

# Where no ids have tickets, the first column is the likeliest to say who each row is.
first_cells <- function(folder, about) {
  if (about$rows <= 1e6) {
    source <- do.call(file_source, settled_file(file.path(folder, "frame.csv"), about))
    source$read(1L, integer())$groups[[1L]]$values
  }
}

# Texts that are not `ticketed` ids may be any labels, so those in plain ASCII are let pass.
alike_ids_caution <- function(ids, ticketed) {
  looks <- checked(rs_looks(as.character(ids)))
  first <- match(looks, looks)
  sizes <- tabulate(first, length(looks))
  if (!ticketed) {
    odd <- first[grepl("[^ -~]", ids, perl = TRUE, useBytes = TRUE) & nzchar(looks)]
    sizes[!seq_along(sizes) %in% odd] <- 0L
  }
  if (any(sizes > 1L)) {
    largest <- ids[first == which.max(sizes)]
    paste0(
      with_commas(sum(sizes[sizes > 1L])), " ids look like another on the list, but each has a ",
      "chance of its own. If they are one person's, that person has extra chances. The most that ",
      "look alike are ", with_commas(max(sizes)), ": ",
      some(shown_text(utils::head(largest, 5L), is_not_plain), 5L, length(largest)), "."
    )
  }
}

# Such cells in most rows are addresses or notes.
swallowed_caution <- function(spanning, about, ids) {
  broken <- if (length(spanning$row) > 0L) grep("[\r\n]", ids, useBytes = TRUE)
  rows <- spanning$row[spanning$separators >= length(about$columns) - 1L]
  rows <- sort(union(if (2 * length(rows) <= about$rows) rows, broken))
  if (length(rows) > 0L) {
    paste0(
      "A cell runs over several lines that could be rows of their own, ", in_places(rows),
      ". If a stray quote joined them, those lines had no chance."
    )
  }
}

# The columns that some design adds.
result_columns <- c(
  "row", "prob", "weight", "fpc", "draw", "ticket", "rank", "place", "position", "item"
)

# `columns` are the names in frame.csv.
imitation_caution <- function(columns, population) {
  design <- population$design
  plain <- checked(rs_plain_letters(as.character(columns)))
  word <- gsub("^[^a-z0-9]+|[(].*|[^a-z0-9]", "", plain, perl = TRUE, useBytes = TRUE)
  dotted <- grepl("^ *[._]", plain, perl = TRUE, useBytes = TRUE)
  earlier <- ".prob" %in% columns & columns %in% c(frame_columns, ".ticket")
  own <- columns %in% unlist(design$named)
  like <- dotted & word %in% result_columns & !earlier | word %in% design$results & !own
  if (any(like)) {
    paste0(
      "The list has a column that could be taken for part of the result: ",
      some(shown_text(columns[like], is_not_plain)),
      ". It is the organiser's, and did not come from this draw."
    )
  }
}

unchecked_caution <- function(names) {
  if (length(names) > 0L) {
    # Runs of spaces could lay out a name as a notice.
    hidden <- function(codes) is_unseen(codes) | codes == 32L & c(codes[-1L], 32L) == 32L
    paste0(
      "These files were not checked, and may say anything: ",
      some(shown_text(utils::head(names, 200L), hidden, 100L), 200L, length(names)), "."
    )
  }
}
