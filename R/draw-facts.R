# What was drawn from what, in words.

describe_draw <- function(plan, urn, sizes) {
  design <- plan$design
  describe <- if (is_lottery(design)) describe_lottery else if (is_manifest(design)) describe_items
  paste0(collapse = "", c((describe %||% describe_units)(design, urn$contents, sizes), "."))
}

describe_replacement <- function(design) {
  if (design$replace) ", with replacement" else ", without replacement"
}

describe_items <- function(design, batches, sizes) {
  c(
    with_commas(sizes), " of ", counted(batches$total, "item"), " in ",
    counted(batches$table$rows, "batch", "batches"), ", counted by ", shown_columns(design$count),
    describe_replacement(design), ", by the method ", shown_columns(design$method),
    if (length(design$id) > 0L) c(" on the ids ", shown_columns(design$id))
  )
}

describe_units <- function(design, population, sizes) {
  clustered <- length(design$cluster) > 0L
  c(
    with_commas(sum(sizes)), " of ",
    counted(sum(population$units), if (clustered) "cluster" else "row"),
    if (clustered) c(" by ", shown_columns(design$cluster)),
    describe_replacement(design),
    if (length(design$strata) > 0L) {
      c(
        ", from ", counted(length(sizes), "stratum", "strata"), " by ", shown_columns(design$strata)
      )
    },
    if (design$allocation == "proportional" && length(sizes) > 1L && !is.list(design$size)) {
      " with proportional allocation"
    },
    if (!is.null(design$proportional_to)) {
      c(", in proportion to ", shown_columns(design$proportional_to))
    },
    if (!is.null(design[["id"]])) {
      c(
        ", by the tickets of ", shown_columns(design$id),
        ". This is no lottery: the rest are unranked"
      )
    }
  )
}

describe_lottery <- function(design, entrants, sizes) {
  c(
    "A lottery for ", counted(sum(entrants$design$places), "place"), " that ranks ",
    counted(sizes, "entrant"), " by ",
    if (!is.null(design$priority)) c(shown_columns(design$priority), " and then by "),
    "the tickets of ", shown_columns(design$id)
  )
}

# Named sentences. `record` is NULL before the draw, and `sizes` has those of each round.
draw_facts <- function(plan, urn, sizes, record = NULL) {
  last <- sizes[[length(sizes)]]
  c(
    Title = if (!is.null(plan$title)) shown_text(plan$title, most = 1e4),
    Design = describe_draw(plan, urn, last),
    if (is_lottery(plan$design)) lottery_facts(urn$contents) else size_facts(urn, sizes),
    list_facts(plan, urn, last),
    seed_facts(plan, record)
  )
}

size_facts <- function(urn, sizes) {
  last <- sizes[[length(sizes)]]
  strata <- urn$contents[["strata"]]
  first <- seq_len(min(length(last), 20L))
  certain <- sum(urn$certain(last))
  c(
    Size = paste0(
      with_commas(sum(sizes[[1L]])), " planned",
      if (length(sizes) > 1L) {
        paste(", and", with_commas(sum(last)), "after", counted(length(sizes), "round"))
      } else {
        ", and none added"
      },
      "."
    ),
    Strata = if (!is.null(strata) && length(last) > 0L) {
      each <- paste0(
        shown_text(vapply(stratum_cells(strata)[first], paste, "", collapse = " / ")), ": ",
        with_commas(last[first]), " of ", with_commas(urn$contents$units[first]),
        ifelse(last == sizes[[1L]], "", paste0(" (", with_commas(sizes[[1L]]), " planned)"))[first]
      )
      paste0(some(each, 20L, length(last)), ".")
    },
    Certain = if (certain > 0) {
      paste(counted(certain, "unit"), "would be in the sample whatever the seed, and come first.")
    }
  )
}

lottery_facts <- function(entrants) {
  places <- entrants$design$places
  eligible <- vapply(entrants$eligible, function(yes) sum(yes %||% entrants$table$rows), 1)
  each <- paste0(
    shown_text(names(places)), ": ", with_commas(places), " among ", with_commas(eligible)
  )
  priorities <- sort(unique(entrants$priority))
  first <- utils::head(priorities, 20L)
  c(
    Places = paste0(toString(each), if (length(places) > 1L) ", filled in that order", "."),
    Priorities = if (length(priorities) > 0L) {
      labels <- if (is.null(entrants$levels)) digits(first) else shown_text(entrants$levels[first])
      counts <- counted(priority_counts(entrants)[seq_along(first)], "entrant")
      paste0(
        "From first to last, ", some(paste0(labels, ": ", counts), 20L, length(priorities)), "."
      )
    },
    Entries = if (length(entrants$entries) > 0L) {
      paste0(
        with_commas(sum(entrants$entries)), " in all, by ", shown_columns(entrants$design$entries),
        ", from ", paste(with_commas(range(entrants$entries)), collapse = " to "), " each."
      )
    }
  )
}

list_facts <- function(plan, urn, sizes) {
  frame <- plan$frame
  eligible <- urn$eligible(sizes)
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
    left_out(frame, urn),
    "Not public" = if (!is.null(frame$source)) describe_source(frame$source)
  )
}

# `skipped` has the `skip` and `skip_end` of the file that the `urn` was read from.
left_out <- function(skipped, urn) {
  reading <- urn$contents$table$reading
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
draw_cautions <- function(plan, urn, record) {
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
    if (is_padded(urn$contents)) {
      "Some ids have space around them, which this plan keeps and Arlo strips. Arlo's draw differs."
    }
  )
}

is_padded <- function(contents) {
  isTRUE(contents$design[["padded"]]) &&
    !identical(contents$ids, lapply(contents$ids, as_arlo_reads))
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
