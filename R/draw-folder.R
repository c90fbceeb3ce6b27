# The files in the folder of a public draw.

draw_files <- c("frame.csv", "plan.json", "record.json", "sample.csv", "plan.html", "report.html")

as_folder <- function(folder, existing = TRUE) {
  if (missing(folder)) {
    reject("folder", folder, "the path of a folder")
  }
  if (inherits(folder, "fairdraw_plan")) {
    folder <- folder$folder
  }
  if (!is_string(folder) || !nzchar(folder)) {
    reject("folder", folder, "the path of a folder")
  }
  if (!dir.exists(folder) && any(existing, file.exists(folder))) {
    reject("folder", folder, if (existing) "a folder that draw_plan() made" else "a folder")
  }
  as.vector(folder)
}

# The paths of these files, by name.
folder_files <- function(folder, names) {
  stats::setNames(as.list(file.path(folder, names)), names)
}

has_file <- function(folder, name) {
  file.exists(file.path(folder, name))
}

# The paths of all in the folder but the `known` files. Those at the top come first. A folder
# inside it that has more than 20 files is given as one, and no link is followed.
other_files <- function(folder, known) {
  inside <- function(path) list.files(paste0(folder, "/", path), all.files = TRUE, no.. = TRUE)
  is_folder <- function(paths) {
    whole <- paste0(folder, "/", paths, recycle0 = TRUE)
    dir.exists(whole) & Sys.readlink(whole) %in% c("", NA)
  }
  files_under <- function(top) {
    files <- character()
    waiting <- top
    while (length(waiting) > 0L && length(files) <= 20L) {
      paths <- paste0(waiting[1L], "/", inside(waiting[1L]), recycle0 = TRUE)
      deeper <- is_folder(paths)
      files <- c(files, paths[!deeper])
      waiting <- c(waiting[-1L], paths[deeper])
    }
    if (length(files) > 20L || file.access(paste0(folder, "/", top), 4L) != 0L) {
      return(paste0(top, "/"))
    }
    files
  }
  names <- setdiff(inside(""), known)
  deeper <- is_folder(names)
  c(names[!deeper], unlist(lapply(names[deeper], files_under)))
}

# A pipe or device has no size, and reading it might never end.
existing_file <- function(folder, name) {
  path <- file.path(folder, name)
  if (!file.exists(path) || dir.exists(path)) {
    abort(name, " is missing from ", quoted(folder), ".")
  }
  if (file.size(path) == 0) {
    abort(name, " is empty.")
  }
  path
}

read_file_bytes <- function(path, most = file.size(path)) {
  force(path)
  connection <- reading(basename(path), file(path, "rb", raw = TRUE))
  on.exit(close(connection))
  readBin(connection, "raw", min(most, file.size(path)))
}

file_hashes <- function(path) {
  checked(rs_fingerprints(path_bytes(path)))
}

with_lf <- function(bytes) {
  returns <- which(bytes == 13L)
  paired <- returns[bytes[returns + 1L] == 10L]
  bytes[returns] <- as.raw(10L)
  if (length(paired) > 0L) bytes[-paired] else bytes
}

refuse_line_endings <- function(name) {
  abort(
    name, " has been changed, but only in its line endings, as git and mail programs do. Get the ",
    "original. To have git leave it alone, put `* -text` in the folder's .gitattributes."
  )
}

# A path may carry the `sha256` that its file is known to have.
content_hash <- function(content) {
  if (!is.character(content)) {
    return(rs_sha256(content))
  }
  attr(content, "sha256") %||% file_hashes(content)$sha256
}

content_size <- function(content) {
  if (is.character(content)) {
    return(file.size(content))
  }
  if (is.list(content)) sum(as.double(lengths(content))) else length(content)
}

# Runs `code`, which writes in the folder, and refuses if that fails.
writing_in <- function(folder, code) {
  outcome <- tryCatch(code, error = identity, warning = identity)
  if (inherits(outcome, "condition")) {
    abort(
      "Cannot write in ", quoted(folder), ": ", conditionMessage(outcome), ". Check its ",
      "permissions and free space, and close any program that has one of its files open."
    )
  }
  outcome
}

# Runs `code` while no other process can write in the folder. So whatever is there in part was left
# by one that was killed. Where the file system has no locks, such files may be a live run's, and
# they stay.
with_sole_use <- function(folder, code) {
  lock <- writing_in(folder, checked(rs_lock(path_bytes(file.path(folder, ".fairdraw-lock")))))
  if (is.null(lock)) {
    abort("Another process is writing in ", quoted(folder), ". Wait until it has finished.")
  }
  on.exit(rs_unlock(lock$handle))
  if (lock$sole) {
    names <- list.files(folder, "^\\..*-[0-9a-f]{6,}$", all.files = TRUE)
    file.remove(file.path(folder, names[sub("^\\.(.*)-.*", "\\1", names) %in% draw_files]))
  }
  code
}

# `contents` has, for each file's name, its bytes, a list of pieces of them, or the path of a file
# to copy. All are written, checked and synced under other names first, so that no file is ever
# there in part. Only those that are `replaced` may exist already.
write_whole <- function(folder, contents, replaced = NULL) {
  partial <- tempfile(paste0(".", names(contents), "-"), folder)
  on.exit(unlink(path.expand(partial), expand = FALSE))
  for (i in seq_along(contents)) {
    writing_in(folder, {
      write_content(contents[[i]], partial[i])
      if (!isTRUE(file.size(partial[i]) == content_size(contents[[i]]))) {
        stop(names(contents)[i], " did not arrive whole")
      }
    })
  }
  suspendInterrupts(for (i in seq_along(contents)) {
    name <- names(contents)[i]
    paths <- lapply(c(partial[i], file.path(folder, name)), path_bytes)
    writing_in(folder, checked(rs_commit(paths[[1L]], paths[[2L]], name %in% replaced)))
  })
}

write_content <- function(content, path) {
  if (is.character(content)) {
    return(file.copy(content, path, copy.mode = FALSE))
  }
  connection <- file(path, "wb")
  on.exit(close(connection))
  for (piece in if (is.list(content)) content else list(content)) {
    writeBin(piece, connection)
  }
}
