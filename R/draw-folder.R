# The files in the folder of a public draw.

draw_files <- c("frame.csv", "plan.json", "record.json", "sample.csv", "report.html")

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

has_file <- function(folder, name) {
  file.exists(file.path(folder, name))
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
  connection <- naming_file(basename(path), reading(file(path, "rb", raw = TRUE)))
  on.exit(close(connection))
  readBin(connection, "raw", min(most, file.size(path)))
}

file_hashes <- function(path) {
  force(path)
  naming_file(basename(path), checked(rs_fingerprints(path_bytes(path))))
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

# `contents` has, for each file's name, its bytes or the path of a file to copy. All are written and
# checked under other names first, so that no file is ever there in part.
write_whole <- function(folder, contents) {
  partial <- tempfile(paste0(".", names(contents), "-"), folder)
  on.exit(unlink(partial))
  refuse <- function(cause) {
    abort(
      "Cannot write in ", quoted(folder), ": ", cause, ". Check its permissions and free space."
    )
  }
  attempt <- function(code) {
    outcome <- tryCatch(code, error = identity, warning = identity)
    if (inherits(outcome, "condition")) refuse(conditionMessage(outcome))
  }
  for (i in seq_along(contents)) {
    content <- contents[[i]]
    attempt(if (is.raw(content)) writeBin(content, partial[i]) else file.copy(content, partial[i]))
    wanted <- if (is.raw(content)) rs_sha256(content) else file_hashes(content)$sha256
    if (!file.exists(partial[i]) || file_hashes(partial[i])$sha256 != wanted) {
      refuse(paste(names(contents)[i], "did not arrive whole"))
    }
  }
  suspendInterrupts(for (i in seq_along(contents)) {
    attempt(file.rename(partial[i], file.path(folder, names(contents)[i])))
  })
}
