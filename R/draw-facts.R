# What was drawn from what, in words.

# Named sentences. `record` is NULL before the draw, and `rounds` has the sizes of each.
draw_facts <- function(plan, population, rounds, record = NULL,
                       outcomes = count_outcomes(population, rounds[[length(rounds)]])) {
  c(
    Title = if (!is.null(plan$title)) shown_text(plan$title, most = 1e4),
    describe_design(population, rounds, plan$design$size),
    Certain = if (outcomes$certain > 0) {
      paste(
        counted(outcomes$certain, "unit"),
        "would be in the sample whatever the seed, and come first."
      )
    },
    list_facts(plan, population, outcomes$eligible),
    seed_facts(plan, record)
  )
}

list_facts <- function(plan, population, eligible) {
  frame <- plan$frame
  c(
    List = paste0(
      counted(frame$rows, "row"), ", of which ", if (eligible == frame$rows) {
        "every one takes part."
      } else {
        paste(
          with_commas(eligible), "could be drawn. The rest have a size, count or share of zero."
        )
      }
    ),
    Header = paste0(
      if (frame$header == 0) "None. The columns are called " else counted(frame$header, "row"),
      if (frame$header > 0) ", taken as the columns' names: ", shown_list(frame$columns, 50L), "."
    ),
    left_out(frame, population),
    "Not public" = if (!is.null(frame$source)) describe_source(frame$source)
  )
}

# `skipped` has the `skip` and `skip_end` of the file that the `population` was read from.
left_out <- function(skipped, population) {
  reading <- population$table$reading
  lines <- function(count, noun, where, texts) {
    if (count > 0) {
      shown <- if (length(texts) > 0L) c(": ", shown_list(texts), if (length(texts) == 20L) "...")
      paste0(collapse = "", c(counted(count, noun), where, shown, "."))
    }
  }
  c(
    "Left out" = lines(skipped$skip, "line", " at the top", reading$title),
    "Left out" = lines(skipped$skip_end, "row", " at the end, with no chance", reading$left_out)
  )
}

# Only the organiser can be shown what was left out of a list that is not itself public.
unpublished_lines <- function(plan, plain) {
  if (!is.null(plan$frame$source)) left_out(plan$frame$source, plain)
}

describe_source <- function(source) {
  counts <- unlist(source[c("withheld", "skip", "skip_end")])
  parts <- paste0(
    counted(counts, c("more column", "line", "more row")), c("", " at the top", " at the end")
  )
  parts <- if (any(counts > 0)) toString(parts[counts > 0]) else "nothing more"
  paste0("The plan says that the organiser's list had ", parts, ". Nothing checks that.")
}

seed_facts <- function(plan, record) {
  c(
    Seed = if (!is.null(record)) shown_seed(record$seed),
    "Seed's rule" = if (!is.null(plan$beacon)) {
      paste0(
        "Round ", digits(plan$beacon$round),
        " of the beacon drand quicknet. The fingerprint counts ",
        "only if it was public before ", round_due(plan$beacon$round), "."
      )
    } else if (!is.null(plan$dice)) {
      paste(counted(plan$dice, "digit"), "from dice.")
    },
    "Seed's source" = if (!is.null(plan$seed_source)) shown_text(plan$seed_source, most = 1e4)
  )
}

# What a reader should weigh although the files agree.
draw_cautions <- function(plan, population, record) {
  unseen <- if (!is.null(record)) unseen_in(record$seed)
  c(
    if (!is.null(unseen)) {
      paste0(
        "The seed has what a reader cannot see: ", unseen, ". By trying such characters, an ",
        "organiser could have chosen the result."
      )
    } else if (is.null(plan$dice) && is.null(plan$beacon)) {
      "The plan does not bind the seed's spelling, and each spelling gives another draw."
    } else if (isTRUE(plan$dice < 10)) {
      "With so few dice, an organiser could have tried out lists against every possible seed."
    },
    if (length(record$rounds) > 1L) {
      paste(
        "The sample was enlarged after the plan was made, when the organiser could know what each",
        "size would add."
      )
    },
    population$cautions
  )
}

# Facts as lines, with the names in a margin. Only the spaces between words are broken.
format_facts <- function(facts) {
  margin <- format(c(paste0(names(facts), ":"), ""))
  width <- max(30L, getOption("width") - nchar(margin[1L]) - 2L)
  unlist(lapply(seq_along(facts), function(i) {
    lines <- wrap(facts[[i]], width)
    paste(margin[c(i, rep(length(margin), length(lines) - 1L))], lines)
  }))
}

# Unlike strwrap(), this keeps repeated spaces, which may be what a reader must see.
wrap <- function(text, width = getOption("width") - 2L) {
  line <- paste0("\\S.{0,", width - 1L, "}(?<! )(?= (?! )|$)|\\S.*?(?<! )(?= (?! )|$)")
  unlist(regmatches(text, gregexpr(line, text, perl = TRUE)))
}
