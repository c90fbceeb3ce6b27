# plan.json and record.json. vignette("specification") defines both. They are data, and nothing in
# them is evaluated.

draw_format <- 2L

document_limits <- c(plan = 2^24, record = 2^26)
max_rounds <- 1000L

software <- function() {
  paste("fairdraw", getNamespaceVersion("fairdraw"))
}

# The last field is a checksum of all the bytes before it, so that any change shows.
document_bytes <- function(kind, fields, version = draw_format) {
  header <- list(format = paste("fairdraw", kind), version = version)
  bytes <- checked(rs_to_json(c(header, fields, checksum = strrep("0", 64L))))
  if (length(bytes) > document_limits[[kind]]) {
    abort(
      kind, ".json would pass its limit of ", document_limits[[kind]] / 2^20, " MiB. Name fewer ",
      "strata in `size`, or shorten the text."
    )
  }
  with_checksum(bytes)
}

with_checksum <- function(bytes) {
  body <- utils::head(bytes, -68L)
  c(body, charToRaw(paste0(rs_sha256(body), "\"\n}\n")))
}

check_checksum <- function(document) {
  if (!identical(with_checksum(document$bytes), document$bytes)) {
    unix <- with_lf(document$bytes)
    if (identical(with_checksum(unix), unix)) {
      refuse_line_endings(document$name)
    }
    abort(document$name, " has been changed since it was written: its checksum does not match.")
  }
}

# The file's `name`, `bytes` and `fields`, which have the right form.
read_document <- function(folder, kind) {
  name <- paste0(kind, ".json")
  path <- existing_file(folder, name)
  if (file.size(path) > document_limits[[kind]]) {
    abort(name, " is too large: the limit is ", document_limits[[kind]] / 2^20, " MiB.")
  }
  bytes <- read_file_bytes(path)
  damaged <- function(why) abort(name, " is damaged or has been changed: ", why, ".")
  fields <- tryCatch(checked(rs_from_json(bytes)), fairdraw_error = function(e) damaged(e$message))
  if (!is.list(fields) || !identical(fields[["format"]], paste("fairdraw", kind))) {
    damaged(paste("it is not a fairdraw", kind))
  }
  if (whole_to(2^53)(fields[["version"]]) && fields[["version"]] > draw_format) {
    abort(
      name, " is in format version ", digits(fields[["version"]]), ", from a newer fairdraw. ",
      "Upgrade the package to read it."
    )
  }
  wrong <- first_misfit(fields, if (kind == "plan") plan_form(fields) else record_form(fields))
  if (!is.null(wrong)) {
    damaged(paste(quoted(wrong), "is missing, unknown or invalid"))
  }
  list(name = name, bytes = bytes, fields = rapply(fields, unclass, "AsIs", how = "replace"))
}

# The plan's fields and its `fingerprint`.
read_plan <- function(folder) {
  document <- read_document(folder, "plan")
  check_checksum(document)
  plan <- c(document$fields, fingerprint = rs_sha256(document$bytes))
  plan$frame$spaced <- isTRUE(plan$frame$spaced)
  plan
}

# `bound` has the `seed` and the `signature`. A record has the version of its plan.
record_bytes <- function(plan, bound, rounds) {
  rounds <- lapply(rounds, function(round) {
    list(
      size = size_to_write(round$size), time = round$time, software = round$software,
      sample_sha256 = round$sample_sha256, draws = I(as.double(unlist(round$draws)))
    )
  })
  fields <- c(
    list(plan = plan$fingerprint, seed = bound$seed),
    if (plan$version > 1) list(signature = bound$signature), list(rounds = rounds)
  )
  document_bytes("record", fields, plan$version)
}
