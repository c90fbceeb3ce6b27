# What was drawn from what, in words.

# Sentences, with the names that the specification gives them. `record` is NULL before the draw, and
# `rounds` has the sizes of each.
draw_facts <- function(plan, population, rounds, record = NULL,
                       outcomes = count_outcomes(population, rounds[[length(rounds)]])) {
  c(
    Title = shown_note(plan$title),
    describe_design(population, rounds, plan$design$size),
    describe_chances(population, outcomes),
    list_facts(plan, population, outcomes$eligible),
    seed_facts(plan, record)
  )
}

shown_note <- function(text) {
  if (isTRUE(nzchar(text))) shown_text(text, most = 1e4)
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
    } else {
      "The plan allows any text."
    },
    "Seed's source" = shown_note(plan$seed_source),
    Drawn = if (!is.null(record)) describe_rounds(record$rounds)
  )
}

# No fingerprint covers these words, so only those of a fixed form are shown.
describe_rounds <- function(rounds) {
  fitting <- function(field, form, otherwise) {
    texts <- vapply(rounds, `[[`, "", field)
    ifelse(grepl(paste0("^", form, "\\z"), texts, perl = TRUE, useBytes = TRUE), texts, otherwise)
  }
  each <- paste(
    fitting("time", "\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\dZ", "an unknown time"), "with",
    fitting("software", "fairdraw \\d{1,4}(\\.\\d{1,4}){1,3}", "other software")
  )
  sentence("By the organiser's account, which nothing checks, at ", some(each))
}

# `spanning` is from spanning_rows().
spanning_fact <- function(spanning) {
  count <- length(spanning$row)
  if (count > 0L) {
    c("Long rows" = paste(
      counted(count, "row runs", "rows run"), "over several lines. Each counts once."
    ))
  }
}

# In groups, for copying to a letter and from one.
grouped_fingerprint <- function(fingerprint) {
  groups <- substring(fingerprint, seq(1L, 61L, 4L), seq(4L, 64L, 4L))
  c(paste(groups[1:8], collapse = " "), paste(groups[9:16], collapse = " "))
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
