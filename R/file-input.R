# Turns a path or a connection into the input that src/rust/src/tables/input.rs reads.

# Calls `use` on the input, which messages `name` after the argument `arg`. `doing` labels progress.
# For a table, `table` has the arguments for reading it: `use` may then read the input more than
# once, and a workbook gives its sheet.
with_input <- function(file, arg, encoding, doing, use, table = NULL) {
  progress <- new_progress()
  on.exit(progress$clear())
  show <- function(bytes) progress$show(doing, ": ", digits(floor(bytes / 1e6)), " MB read")
  input <- list(name = paste0("`", arg, "`"), encoding = encoding, show = show)
  if (missing(file) || !inherits(file, "connection")) {
    return(from_path(as_file_path(file, arg), NULL, input, guessing(use), table))
  }
  if (reading(input$name, isOpen(file))) {
    return(from_reader(file, NULL, input, guessing(use), table))
  }
  with_closing(file, input$name, from_unopened(file, input, use, table))
}

from_path <- function(path, member, input, use, table) {
  connection <- unpacking_connection(path, input$name)
  if (!is.null(connection)) {
    return(with_closing(connection, input$name, from_reader(connection, "rb", input, use, table)))
  }
  input <- c(input, list(path = path_bytes(path), member = member))
  if (is.null(table) || !is.null(member)) {
    return(use(input))
  }
  check_not_markup(path, input$name)
  with_sheet(input, table, use)
}

from_reader <- function(connection, mode, input, use, table) {
  read <- chunk_reader(connection, mode, input$name)
  if (is.null(table)) {
    return(use(c(input, read = read)))
  }
  copy <- tempfile("fairdraw")
  on.exit(unlink(copy))
  checked(rs_spool(c(input, read = read), path_bytes(copy)))
  use(c(input, list(path = path_bytes(copy))))
}

from_unopened <- function(connection, input, use, table) {
  behind <- file_behind(connection)
  if (is.null(behind)) {
    return(from_reader(connection, "rb", input, guessing(use), table))
  }
  by_path <- function(use) from_path(behind$path, behind$member, input, use, table)
  # R does not tell a connection's encoding, but applies it to text.
  tryCatch(by_path(use), fairdraw_undecodable = function(e) {
    if (!is.null(input$encoding)) stop(e)
    tryCatch(
      from_reader(connection, "rt", input, use, table),
      fairdraw_undecodable = function(...) by_path(guessing(use))
    )
  })
}

# `use`, with a second try in a likely encoding if none was given and the input can be read again.
guessing <- function(use) {
  function(input) {
    if (!is.null(input$encoding) || is.null(input$path)) {
      return(use(input))
    }
    tryCatch(use(input), fairdraw_undecodable = function(e) {
      guess <- checked(rs_guess_encoding(input))
      if (length(guess) == 0L) stop(e)
      warn(
        input$name, " is not in UTF-8, and was read as ", guess[1L], ", which gives ",
        toString(vapply(guess[-1L], quoted, "")), ". If that is right, pass `encoding = \"",
        guess[1L], "\"`. If not, name its encoding."
      )
      use(replace(input, "encoding", guess[1L]))
    })
  }
}

as_encoding <- function(encoding) {
  if (!is.null(encoding) && (!is_string(encoding) || !grepl("^[ -~]+$", encoding))) {
    reject("encoding", encoding, "NULL or the name of an encoding")
  }
  if (!is.null(encoding)) toupper(encoding)
}

as_file_path <- function(file, arg) {
  if (missing(file) || !is_string(file)) {
    reject(arg, file, "one path or a connection")
  }
  if (!file.exists(file)) {
    reject(arg, file, "the path of a file that exists")
  }
  if (dir.exists(file)) {
    abort("`", arg, "` must be a file that exists, but ", quoted(file), " is a folder (directory).")
  }
  with_folder(file)
}

# With a folder in front, "stdin" is an ordinary name.
with_folder <- function(file) {
  file.path(dirname(file), basename(file))
}

path_bytes <- function(path) {
  path <- path.expand(path)
  charToRaw(if (.Platform$OS.type == "windows") enc2utf8(path) else enc2native(path))
}

# NULL if the Rust code can read this file. R has to unpack xz, and to read a pipe, which has no
# size and cannot be looked at beforehand.
unpacking_connection <- function(path, name) {
  piped <- isTRUE(file.size(path) == 0)
  connection <- reading(name, file(path, raw = piped))
  if (piped || !summary(connection)$class %in% c("file", "gzfile", "bzfile")) {
    return(connection)
  }
  close(connection)
  NULL
}

# R unpacks a damaged gzip, bzip2 or zip file without a word, so such a file is read by its path.
file_behind <- function(connection) {
  about <- summary(connection)
  path <- about$description
  member <- NULL
  if (about$class == "unz") {
    member <- enc2utf8(sub(".*:", "", path))
    path <- sub(":[^:]*$", "", path)
  }
  known <- about$class %in% c("file", "gzfile", "bzfile", "xzfile", "unz") && path != "stdin"
  if (known && isTRUE(file.size(path) > 0)) list(path = with_folder(path), member = member)
}

with_closing <- function(connection, name, code) {
  on.exit(close(connection))
  result <- code
  on.exit()
  piped <- inherits(connection, "pipe")
  if (isTRUE(close(connection) != 0L) && piped) {
    warn("The command behind ", name, " failed, so what was sampled may be incomplete.")
  }
  result
}

# R reports a broken xz file or undecodable text with a warning, and carries on without the rest.
reading <- function(name, code) {
  result <- tryCatch(code, error = identity, warning = identity)
  if (inherits(result, "condition")) {
    abort(
      "Cannot read ", name, ": ", conditionMessage(result), ". Check that it is whole.",
      class = "fairdraw_undecodable"
    )
  }
  result
}

# A function that gives the connection's next bytes, and none at the end. It opens it in `mode`.
chunk_reader <- function(connection, mode, name) {
  if (identical(mode, "rt") && !l10n_info()[["UTF-8"]]) {
    # Only readLines() can have a connection give UTF-8 here, and only if it opens that itself.
    rest <- read_text(connection, -1L, name)
    return(function(bytes) {
      on.exit(rest <<- raw())
      rest
    })
  }
  if (!is.null(mode)) {
    reading(name, open(connection, mode))
  }
  binary <- summary(connection)$text == "binary"
  garbage <- 0
  function(bytes) {
    # Left alone, R would let spent chunks pile up to 64 MB or more.
    if (garbage > 2^23) {
      gc(FALSE, full = FALSE)
      garbage <<- 0
    }
    chunk <- if (binary) {
      reading(name, readBin(connection, "raw", bytes))
    } else {
      read_text(connection, 2^12, name)
    }
    garbage <<- garbage + length(chunk)
    chunk
  }
}

# R gives only lines from a connection that is open for text.
read_text <- function(connection, lines, name) {
  harmless <- gettextf(
    "incomplete final line found on '%s'", summary(connection)$description,
    domain = "R"
  )
  lines <- reading(name, withCallingHandlers(
    readLines(connection, lines),
    warning = function(w) if (conditionMessage(w) == harmless) invokeRestart("muffleWarning")
  ))
  text_bytes(lines)
}

text_bytes <- function(lines) {
  buffer <- rawConnection(raw(), "wb")
  on.exit(close(buffer))
  writeLines(lines, buffer, useBytes = TRUE)
  rawConnectionValue(buffer)
}
