# Who wins or loses a lottery whatever the seed.

max_prospect_kinds <- 16L

# 1 for each entrant who is sure of a place, -1 for one who cannot win, and otherwise 0.
entrants_prospects <- function(entrants) {
  places <- entrants$design$places
  kinds <- integer(entrants$table$rows)
  if (length(places) > max_prospect_kinds) {
    return(kinds)
  }
  for (eligible in rev(entrants$eligible)) {
    kinds <- 2L * kinds + (eligible %||% 1L)
  }
  tiers <- priority_tiers(entrants) %||% integer(length(kinds))
  checked(rs_prospects(tiers, kinds, as.double(places)))
}

prospects_are_exact <- function(places) {
  sum(names(places) != "open") <= 1L
}

# `among` tells which entrants have this `fate`.
describe_prospect <- function(entrants, among, fate) {
  count <- sum(among)
  if (count > 0L) {
    ids <- id_text(entrants$ids[utils::head(which(among), 10L)])
    sentence(
      if (!prospects_are_exact(entrants$design$places)) "At least ", counted(count, "entrant"), " ",
      fate, " whatever the seed: ", shown_list(ids, 10L, count)
    )
  }
}

describe_priorities <- function(entrants, prospects) {
  tiers <- priority_tiers(entrants)
  shown <- min(50L, max(tiers))
  values <- entrants$priority[match(seq_len(shown), tiers)]
  labels <- if (is.null(entrants$levels)) digits(values) else shown_text(entrants$levels[values])
  counts <- tabulate(tiers, shown)
  sure <- tabulate(tiers[prospects > 0L], shown)
  hopeless <- tabulate(tiers[prospects < 0L], shown)
  each <- paste0(
    labels, ": ", counted(counts, "entrant"), ifelse(sure + hopeless > 0L, ", of whom ", ""),
    ifelse(sure > 0L, paste(with_commas(sure), "must win"), ""),
    ifelse(sure > 0L & hopeless > 0L, " and ", ""),
    ifelse(hopeless > 0L, paste(with_commas(hopeless), "cannot win"), "")
  )
  more <- if (max(tiers) > shown) paste("and", with_commas(max(tiers) - shown), "more")
  sentence("From first to last, ", paste(c(each, more), collapse = "; "))
}
