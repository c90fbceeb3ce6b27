# plan.html and report.html: the blank verifier, with the draw's files inside. See inst/verifier/.

page_files <- list(
  plan.html = c("plan.json", "frame.csv"),
  report.html = c("plan.json", "frame.csv", "record.json", "sample.csv")
)

# The files that a folder has, with or without a `record`.
draw_contents <- function(record) {
  page_files[[if (is.null(record)) "plan.html" else "report.html"]]
}

max_held_bytes <- 2^25
max_page_bytes <- 2^28

file_line_start <- "<script type=\"text/plain\" data-file=\""

files_place <- "<!-- files -->\n"

# The blank verifier, as its bytes before and after the place of the files.
blank_page <- function() {
  bytes <- read_file_bytes(system.file("verifier.html", package = "fairdraw", mustWork = TRUE))
  place <- paste0("\n", files_place)
  at <- grepRaw(place, bytes, fixed = TRUE)
  list(before = bytes[seq_len(at)], after = bytes[(at + nchar(place)):length(bytes)])
}

# The line of one file, in pieces. `content` is its bytes or its path.
file_line <- function(name, content, held) {
  start <- paste0(file_line_start, name, "\" data-sha256=\"", content_hash(content), "\">")
  c(list(charToRaw(start)), if (held) base64_pieces(content), list(charToRaw("</script>\n")))
}

# Small pieces spare R whole copies of a large file.
base64_pieces <- function(content, piece = 3 * 2^18) {
  connection <- if (is.raw(content)) rawConnection(content) else file(content, "rb", raw = TRUE)
  on.exit(close(connection))
  lapply(seq_len(ceiling(content_size(content) / piece)), function(i) {
    checked(rs_base64(readBin(connection, "raw", piece)))
  })
}

# Which of a page's files it has in full.
are_held <- function(contents) {
  names(contents) == "plan.json" | sum(vapply(contents, content_size, 1)) <= max_held_bytes
}

has_content <- function(line, name) {
  length(line) > nchar(paste0(file_line_start, name, "\" data-sha256=\"\"></script>\n")) + 64L
}

# `contents` are as for write_whole().
page_bytes <- function(page, contents, fingerprint, rounds) {
  names <- page_files[[page]]
  lines <- do.call(c, unname(Map(file_line, names, contents[names], are_held(contents[names]))))
  blank <- blank_page()
  pieces <- c(list(blank$before), lines, list(blank$after))
  hash <- rs_sha256(pieces)
  c(pieces, list(charToRaw(sprintf("<!-- %s %04d %s -->\n", fingerprint, rounds, hash))))
}

# A page's `lines` of files, the pieces that are `between` and around them, and any `seal`.
read_page <- function(folder, name) {
  path <- file.path(folder, name)
  if (file.size(path) > max_page_bytes) {
    abort(name, " is too large: the limit is ", max_page_bytes / 2^20, " MiB.")
  }
  # A pipe or device has no size, and reading it might never end.
  bytes <- c(as.raw(10L), if (file.size(path) > 0) read_file_bytes(path))
  starts <- grepRaw(paste0("\n", file_line_start), bytes, fixed = TRUE, all = TRUE) + 1L
  # More lines than files cannot be right, whatever they hold.
  starts <- utils::head(starts, length(page_files$report.html) + 1L)
  line_end <- function(at) c(grepRaw("\n", bytes, at, fixed = TRUE), length(bytes))[1L]
  ends <- vapply(starts, line_end, 1L)
  part <- function(from, to) if (from <= to) bytes[from:to] else raw()
  seal_at <- max(2L, length(bytes) - 143L)
  seal <- read_seal(part(seal_at, length(bytes)))
  if (!is.null(seal)) {
    seal$intact <- seal$hash == rs_sha256(part(2L, seal_at - 1L))
  }
  last <- if (is.null(seal)) length(bytes) else seal_at - 1L
  between <- Map(part, c(2L, ends + 1L), c(starts - 1L, last))
  list(name = name, lines = Map(part, starts, ends), between = between, seal = seal)
}

read_seal <- function(bytes) {
  text <- rawToChar(bytes[bytes != 0L])
  form <- "^<!-- [0-9a-f]{64} [0-9]{4} [0-9a-f]{64} -->\n\\z"
  if (grepl(form, text, perl = TRUE, useBytes = TRUE)) {
    words <- strsplit(text, " ", fixed = TRUE)[[1L]]
    list(fingerprint = words[2L], rounds = as.integer(words[3L]), hash = words[4L])
  }
}

# For each of a page's lines, the name of the file among `contents` that it holds, or NA.
files_held <- function(page, contents) {
  vapply(page$lines, FUN.VALUE = "", function(line) {
    for (name in names(contents)) {
      start <- charToRaw(paste0(file_line_start, name, "\""))
      if (identical(line[seq_along(start)], start)) {
        if (identical(line, unlist(file_line(name, contents[[name]], has_content(line, name))))) {
          return(name)
        }
      }
    }
    NA_character_
  })
}

# The `editions` that a verifier's `bytes` list, with its own first, and where they are `at`.
listed_editions <- function(bytes) {
  start <- "<meta name=\"editions\" content=\""
  at <- grepRaw(start, bytes, fixed = TRUE) + nchar(start)
  listed <- if (length(at) > 0L) utils::head(bytes[-seq_len(at - 1L)], 2^16)
  listed <- listed[cumsum(listed == 0L | listed == 34L | listed > 126L) == 0L]
  list(editions = strsplit(rawToChar(as.raw(listed)), " ", fixed = TRUE)[[1L]], at = at)
}

# The hash by which a blank verifier is known, or NA if it claims to be another edition.
edition_of <- function(bytes) {
  own <- listed_editions(bytes)
  if (length(own$at) == 0L) {
    return(rs_sha256(bytes))
  }
  hash <- rs_sha256(replace(bytes, own$at + 0:63, charToRaw("0")))
  if (identical(hash, own$editions[1L])) hash else NA
}

# Whether a page is just what some release writes for this draw. It has the files that are `held`.
is_known_page <- function(page, held, plan, record) {
  rounds <- if (identical(held, page_files$plan.html)) 0L else length(record$rounds)
  sealed <- identical(
    page$seal[c("fingerprint", "rounds", "intact")],
    list(fingerprint = plan$fingerprint, rounds = rounds, intact = TRUE)
  )
  ends <- c(1L, length(page$between))
  blank <- c(page$between[[1L]], charToRaw(files_place), page$between[[ends[2L]]])
  sealed && any(vapply(page_files, identical, NA, held)) &&
    all(lengths(page$between[-ends]) == 0L) &&
    edition_of(blank) %in% listed_editions(blank_page()$before)$editions
}

# Fails if a page in the folder holds another draw. Gives the `names` of those that are known in
# every byte, and `cautions`.
check_pages <- function(folder, plan, record) {
  names <- list.files(folder, all.files = TRUE)
  names <- names[grepl("\\.html$", names, ignore.case = TRUE, useBytes = TRUE) & validEnc(names)]
  names <- names[utils::file_test("-f", file.path(folder, names))]
  contents <- folder_files(folder, draw_contents(record))
  kinds <- vapply(names, FUN.VALUE = "", function(name) {
    page_kind(read_page(folder, name), contents, plan, record)
  })
  cautions <- c(
    unknown_page = if (any(kinds == "unknown")) {
      paste0(
        "This draw's files are inside ", shown_list(names[kinds == "unknown"]), ", but not all ",
        "else in it is as fairdraw writes it. It has been edited, or is from a later release. Do ",
        "not rely on what it shows."
      )
    },
    old_report = if (any(kinds == "tabled")) {
      paste(
        "report.html is from an earlier release. Nothing checks its tables, so take the sample",
        "from sample.csv."
      )
    }
  )
  list(names = names[kinds == "known"], cautions = cautions)
}

# A page is "known" or "unknown" if it holds the draw, and otherwise "tabled" or "other".
page_kind <- function(page, contents, plan, record) {
  own <- page_files[[page$name]]
  if (length(page$lines) == 0L && (is.null(own) || plan$version == 1)) {
    if (page$name != "report.html") {
      return("other")
    }
    check_tabled_report(page, plan, record)
    return("tabled")
  }
  held <- files_held(page, contents)
  check_held(page, held, own)
  as_due <- all(mapply(has_content, page$lines, held) == are_held(contents[held]))
  if (as_due && is_known_page(page, held, plan, record)) "known" else "unknown"
}

# `own` are the files that a page of this name must hold, if it is one of ours.
check_held <- function(page, held, own) {
  if (anyNA(held) || length(held) > length(page_files$report.html)) {
    refuse_page(page, "holds another draw, or another round of this one")
  }
  if (!is.null(own) && !(identical(held, own) && isTRUE(page$seal$intact))) {
    refuse_page(page, "has been changed since it was written")
  }
}

refuse_page <- function(page, why) {
  abort(
    shown_text(page$name), " ", why, ". Do not rely on what it shows. The organiser can move it ",
    "away, and have draw_run() write the pages again."
  )
}

# In format 1, R wrote the draw into the report as tables.
check_tabled_report <- function(page, plan, record) {
  bytes <- page$between[[1L]]
  text <- rawToChar(bytes[bytes != 0L])
  pattern <- "(?s)<dd id=\"shown-seed\"[^>]*>\\K[^<]*"
  shown <- regmatches(text, regexpr(pattern, text, perl = TRUE, useBytes = TRUE))
  other_seed <- length(shown) > 0L && !same_text(shown, escape_html(record$seed))
  if (other_seed || isTRUE(page$seal$fingerprint != plan$fingerprint)) {
    refuse_page(page, "holds another draw")
  }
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
