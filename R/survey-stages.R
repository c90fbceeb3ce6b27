# Reads the design that a sample carries, and checks it against the rows that the user has.

# The stages of a sample, earliest first. In a list of samples, the earlier ones stand in for
# stages that a later one's frame had lost.
recorded_stages <- function(samples) {
  records <- lapply(samples, read_record)
  stages <- records[[length(records)]]
  for (record in rev(records)[-1L]) {
    known <- vapply(stages, identical, NA, record[[length(record)]])
    if (is.null(stages[[1L]]$link) && !any(known)) {
      abort(
        "`sample` lists a sample that is no earlier stage of the last. List the stages earliest ",
        "first. If they are, the later frame had no \".prob\" and \".row\" from the earlier, ",
        "so its weights cover only that frame. merge() the frame with the earlier sample, and ",
        "draw again from the same seed."
      )
    }
    if (!any(known)) stages <- c(record, stages)
  }
  links <- Filter(Negate(is.null), lapply(stages, `[[`, "link"))
  if (!all(vapply(links, function(link) any(c("row", "ticket") %in% names(link)), NA))) {
    abort(
      "This sample's frame had a \".prob\" from an earlier stage, but no \".row\" was read with ",
      "it, so the stages cannot be linked. Draw from a table that has the earlier ",
      "sample's added columns, or call survey::svydesign() yourself."
    )
  }
  if (!is.null(stages[[1L]]$link)) {
    abort(
      "This sample was drawn from an earlier one, whose design had been lost from the frame, as ",
      "happens in merge(), transform(), files and public draws. Give every stage, earliest first: ",
      "`as_svydesign(list(first, second), data)`."
    )
  }
  stages
}

read_record <- function(sample) {
  record <- attr(sample, "fairdraw_design", exact = TRUE)
  if (!is.list(record)) {
    abort(
      "`sample` carries no design. It must be a result of sample_frame() as it was drawn, and ",
      "merge(), transform() and CSV files lose the design. Give the original, or draw it again ",
      "from its seed, and pass the rows that you have as `data`."
    )
  }
  if (!identical(record$version, design_version)) {
    abort("`sample` carries a design from a later version of fairdraw. Update the package.")
  }
  record$stages
}

# Adds to each stage, for each of its rows:
# * `unit`, and `group`: its stratum, with the certain units apart. No two stages share a number.
# * `chance` at this stage, `prob` over all so far, and whether it is `certain`. `drawn_prob` is the
#   ".prob" that it got, which differs if reserves were left out.
# * `fraction`: the chance if it is without replacement, and otherwise 0.
# * `count`: the number of units drawn in its group.
# * `parent`: its row in the stage before.
# A later stage is `nested` if none of its strata spans the earlier stage's units, and its frame
# had `dropped` some number of the earlier rows.
resolve_stages <- function(stages) {
  used <- 0
  for (k in seq_along(stages)) {
    stage <- stages[[k]]
    stage$stratum <- stage$stratum %||% rep(1L, length(stage$draw))
    unit <- number_pairs(stage$stratum, stage$draw)
    stage$sizes <- tabulate(stage$stratum[!duplicated(unit)], length(stage$units))
    before <- list(prob = 1, drawn_prob = 1)
    if (k > 1L) {
      stage <- c(stage, link_stage(stage$link, stages[[k - 1L]], k))
      before <- lapply(stages[[k - 1L]][names(before)], `[`, stage$parent)
    }
    stage <- with_chances(stage, before)
    group <- number_pairs(stage$stratum, stage$certain)
    stage$count <- tabulate(group[!duplicated(unit)])[group]
    stage$unit <- used + unit
    stage$group <- used + group
    used <- used + length(unit)
    stages[[k]] <- stage
  }
  stages
}

with_chances <- function(stage, before) {
  size <- stage$sizes[stage$stratum]
  stage$unequal <- !is.null(stage$prob)
  used <- size / (stage$drawn_sizes %||% stage$sizes)[stage$stratum]
  stage$chance <- if (stage$unequal) {
    stage$prob / (stage$link$prob[stage$link$place] %||% 1) * used
  } else {
    size / stage$units[stage$stratum]
  }
  stage$prob <- stage$chance * before$prob
  stage$drawn_prob <- stage$chance / used * before$drawn_prob
  stage$certain <- stage$chance == 1 & (!stage$replace | size == 1L)
  stage$fraction <- if (stage$replace) as.double(stage$certain) else stage$chance
  stage
}

number_pairs <- function(left, right) {
  checked(rs_number_pairs(as.integer(left), as.integer(right)))$number
}

# Finds the rows of stage `k`'s frame in the `earlier` stage.
link_stage <- function(link, earlier, k) {
  frame <- paste("The frame of stage", k)
  keys <- row_keys(link, earlier, frame)
  parents <- match(keys$given, keys$drawn)
  if (anyNA(parents)) {
    abort(
      frame, " had rows that stage ", k - 1L, " did not draw, so the design is not known. Was it ",
      "made of several samples, or is this the wrong earlier stage?"
    )
  }
  if (any(differs(link$prob, earlier$drawn_prob[parents]))) {
    abort(
      frame, " had a \".prob\" that is not the one from stage ", k - 1L, ", so the design is not ",
      "known. Leave the probabilities as drawn, and adjust the weights of the finished design."
    )
  }
  units <- earlier$unit[parents]
  lost <- setdiff(earlier$unit, units)
  if (length(lost) > 0L) {
    abort(
      frame, " had no row for ", digits(length(lost)), " of the ", digits(sum(earlier$sizes)),
      " units of stage ", k - 1L, ", which are ", in_places(match(lost, earlier$unit)), " of that ",
      "sample. They may have been empty or have refused, and the estimate depends on which. Keep ",
      "a row for each in the frame, as a left join does. ", reserves_advice(earlier)
    )
  }
  stratum <- link$stratum %||% rep(1L, length(parents))
  list(
    parent = parents[link$place], nested = all(units == units[match(stratum, stratum)]),
    dropped = sum(!keys$drawn %in% keys$given)
  )
}

# Allows for the rounding in a file.
differs <- function(given, drawn) {
  is.na(given) | abs(given / drawn - 1) > 1e-6
}

# What identifies each of the rows `given`, and each that the `stage` has `drawn`.
row_keys <- function(given, stage, what) {
  needed <- if (is.null(stage[["row"]])) {
    "ticket"
  } else {
    c("row", if (!is.null(given[["draw"]]) || anyDuplicated(stage[["row"]]) > 0L) "draw")
  }
  absent <- Find(function(name) is.null(given[[name]]), needed)
  if (!is.null(absent)) {
    abort(
      what, " lacks the column \".", absent, "\", by which rows are matched to those drawn. Keep ",
      "it under that name: a join renames a column that both tables have."
    )
  }
  key <- function(columns) {
    read <- if (identical(needed, "ticket")) as.character else cell_numbers
    do.call(paste, lapply(unname(columns[needed]), read))
  }
  list(given = key(given), drawn = key(stage))
}

# Numbers that may have been through a file, and come back as text or a factor.
cell_numbers <- function(column) {
  if (is.numeric(column)) {
    return(as.double(column))
  }
  suppressWarnings(as.double(sub(",", ".", as.character(column), fixed = TRUE, useBytes = TRUE)))
}

fieldwork_keys <- function(data) {
  lapply(c(row = ".row", draw = ".draw", ticket = ".ticket"), function(name) .subset2(data, name))
}

# For each row of `data`, its row in the last `stage`. The rows of a cluster may share a ticket.
match_fieldwork <- function(data, stage) {
  keys <- row_keys(fieldwork_keys(data), stage, "`data`")
  rows <- match(keys$given, keys$drawn)
  if (anyNA(rows)) {
    abort(
      "`data` has what this sample did not draw, ", in_places(which(is.na(rows))), ". Samples ",
      "cannot be added to or joined by rbind(): a substitute or a second draw has no known chance."
    )
  }
  first <- match(keys$drawn, keys$drawn)
  surplus <- tabulate(rows, length(first)) - tabulate(first, length(first))
  if (any(surplus > 0L)) {
    abort(
      "`data` repeats rows of the sample, ", in_places(which(surplus[rows] > 0L)), ". Each must ",
      "be there once for each time that it was drawn, so check the join for repeated keys."
    )
  }
  if (any(surplus < 0L)) {
    abort(
      "`data` lacks ", digits(-sum(surplus)), " of the ", digits(length(first)), " rows drawn",
      if (!is.null(stage$kept)) " before the reserves", ", ",
      in_places((stage$kept %||% seq_along(first))[surplus < 0L]),
      " of the sample. For non-response, keep the rows with NA, ",
      "as a left join does. ", reserves_advice(stage), " For a part of the population, use ",
      "subset() on the design."
    )
  }
  rows
}

# For each stage, the rows of it that these `rows` of the last stage came from.
trace_rows <- function(rows, stages) {
  traced <- list(rows)
  for (stage in rev(stages[-1L])) {
    traced <- c(list(stage$parent[traced[[1L]]]), traced)
  }
  traced
}
