# report.html: the blank verifier, with the draw in its empty place. See inst/verifier/.

report_rows <- 5000L

report_bytes <- function(plan, seed, rounds, urn, drawn, caution) {
  page <- readLines(
    system.file("verifier.html", package = "fairdraw", mustWork = TRUE), encoding = "UTF-8"
  )
  title <- plan$title %||% "A public random draw"
  page[startsWith(page, "<title>")] <- element("title", title)
  parts <- list(
    heading = c(
      element("h1", title), element("p", describe_draw(plan, urn, drawn$sizes), "class=\"lead\"")
    ),
    facts = report_facts(plan, seed, rounds, caution),
    sample = report_sample(drawn, plan$frame$types)
  )
  for (name in names(parts)) {
    ends <- match(paste0("<!-- ", c("", "/"), name, " -->"), page)
    page <- c(utils::head(page, ends[1L] - 1L), parts[[name]], utils::tail(page, -ends[2L]))
  }
  body <- text_bytes(page)
  c(body, report_seal(body, plan, length(rounds)))
}

# The last line says which draw and round a report is for, and shows whether it has been edited.
report_seal <- function(body, plan, round) {
  charToRaw(sprintf("<!-- %s %04d %s -->\n", plan$fingerprint, round, rs_sha256(body)))
}

is_report_of <- function(folder, plan, rounds = seq_len(max_rounds)) {
  bytes <- read_file_bytes(existing_file(folder, "report.html"), 2^30)
  length <- length(report_seal(raw(), plan, 1L))
  seal <- utils::tail(bytes, length)
  round <- sum((as.integer(seal[71:74]) - 48L) * c(1000L, 100L, 10L, 1L))
  round %in% rounds && identical(seal, report_seal(utils::head(bytes, -length), plan, round))
}

escape_html <- function(text) {
  entities <- c(
    "&" = "&amp;", "<" = "&lt;", ">" = "&gt;", "\"" = "&quot;", "'" = "&#39;", "\r" = "&#13;"
  )
  for (character in names(entities)) {
    text <- gsub(character, entities[[character]], text, fixed = TRUE)
  }
  text
}

# The only way that text gets into the page.
element <- function(name, text, attributes = NULL) {
  paste0(
    "<", paste(c(name, attributes), collapse = " "), ">", escape_html(text), "</", name, ">",
    recycle0 = TRUE
  )
}

with_commas <- function(count) {
  gsub("(?<=\\d)(?=(\\d{3})+$)", ",", digits(count), perl = TRUE)
}

describe_draw <- function(plan, urn, sizes) {
  design <- plan$design
  columns <- function(names) paste0("\"", names, "\"", collapse = " and ")
  unit <- if (!is.null(design[["count"]])) {
    "item"
  } else {
    if (length(design$cluster) > 0L) "cluster" else "row"
  }
  paste0(collapse = "", c(
    with_commas(sum(sizes)), " of ", with_commas(sum(urn$contents[["units"]] %||% urn$units)), " ",
    unit, "s",
    if (unit == "item") {
      c(" in ", with_commas(plan$frame$rows), " batches, counted by ", columns(design$count))
    },
    if (unit == "cluster") c(" by ", columns(design$cluster)),
    if (design$replace) ", with replacement" else ", without replacement",
    if (length(design[["strata"]]) > 0L) {
      c(", from ", with_commas(length(sizes)), " strata by ", columns(design$strata))
    },
    if (identical(design[["allocation"]], "proportional") && length(sizes) > 1L) {
      " with proportional allocation"
    },
    if (!is.null(design[["proportional_to"]])) {
      c(", in proportion to ", columns(design$proportional_to))
    },
    if (unit == "item") c(", by the method ", columns(design$method)), "."
  ))
}

report_facts <- function(plan, seed, rounds, caution) {
  fact <- function(name, value, attributes = NULL) {
    if (!is.null(value)) {
      paste0(element("dt", name), paste(element("dd", value, attributes), collapse = ""))
    }
  }
  describe_round <- function(round, number) {
    paste0(
      if (length(rounds) > 1L) paste0("Round ", number, ": "), with_commas(length(round$draws)),
      " drawn at ", sub("T(.*)Z", " \\1 UTC", round$time), ", by ", round$software
    )
  }
  frame <- plan$frame
  c(
    "<section><h2>The plan and the seed</h2><dl>",
    fact("Fingerprint of the plan", plan$fingerprint, "id=\"shown-fingerprint\" class=\"code\""),
    fact("Seed", seed, "id=\"shown-seed\" class=\"code seed\""),
    fact("Source of the seed", plan$seed_source),
    fact("The list", paste0(
      "frame.csv, with ", with_commas(frame$rows), " rows",
      if (frame$skip > 0) paste(". Lines passed over at the top:", with_commas(frame$skip)),
      if (frame$skip_end > 0) paste(". Rows left out at the end:", with_commas(frame$skip_end))
    )),
    fact("SHA-256 of the list", frame$sha256, "class=\"code\""),
    if (is.list(plan$design$size)) fact("Planned sizes", planned_sizes(plan$design$size)),
    fact("The draw", unlist(Map(describe_round, rounds, seq_along(rounds)))),
    fact("Note", caution),
    "</dl></section>"
  )
}

planned_sizes <- function(size) {
  each <- function(entry) {
    paste0(paste(entry$stratum, collapse = " / "), ": ", with_commas(entry$size))
  }
  some(vapply(utils::head(size, 50L), each, ""), 50L, length(size))
}

report_sample <- function(drawn, types) {
  shown <- seq_len(min(length(drawn$key), report_rows))
  cells <- lapply(drawn$sample, function(column) {
    column <- column[shown]
    if (!is.character(column)) {
      return(ifelse(column == trunc(column), digits(column), sprintf("%.6g", column)))
    }
    if (!is.null(types)) column[column != "NA"] <- decode_text(column[column != "NA"])
    ifelse(nchar(column) > 500L, paste0(substr(column, 1L, 500L), "..."), column)
  })
  key <- if (".item" %in% names(cells) && !".draw" %in% names(cells)) ".item" else ".row"
  cells <- c(
    cells[key], if (max(1L, drawn$round) > 1L) list(round = digits(drawn$round[shown])),
    cells[names(cells) != key]
  )
  names(cells)[1L] <- substring(key, 2L)
  rows <- do.call(paste0, c(unname(lapply(cells, element, name = "td")), recycle0 = TRUE))
  c(
    "<section><h2>The sample</h2>",
    if (length(drawn$key) > report_rows) {
      element(
        "p",
        paste(
          "These are the first", with_commas(report_rows), "of", with_commas(length(drawn$key)),
          "rows. All are in sample.csv."
        )
      )
    },
    "<div class=\"scroll\" tabindex=\"0\"><table id=\"shown-sample\"><thead><tr>",
    paste(element("th", names(cells), "scope=\"col\""), collapse = ""),
    "</tr></thead><tbody>", paste0("<tr>", rows, "</tr>", recycle0 = TRUE),
    "</tbody></table></div></section>"
  )
}
