# plan.json and record.json. vignette("specification") defines both. They are data, and nothing in
# them is evaluated.

draw_format <- 1L

document_limits <- c(plan = 2^24, record = 2^26)
max_public_draws <- 1e6
max_rounds <- 1000L

software <- function() {
  paste("fairdraw", getNamespaceVersion("fairdraw"))
}

# The last field is a checksum of all the bytes before it, so that any change shows.
document_bytes <- function(kind, fields) {
  header <- list(format = paste("fairdraw", kind), version = draw_format)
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
  wrong <- first_misfit(fields, if (kind == "plan") plan_form(fields) else record_form)
  if (!is.null(wrong)) {
    damaged(paste(quoted(wrong), "is missing, unknown or invalid"))
  }
  list(name = name, bytes = bytes, fields = fields)
}

# A form has a test, or another form, for each field. Gives the name of the first that fails.
first_misfit <- function(fields, form) {
  odd <- c(setdiff(names(form), names(fields)), setdiff(names(fields), names(form)))
  if (!is.list(fields) || length(odd) > 0L) {
    return(c(odd, names(form))[1L])
  }
  for (name in names(form)) {
    test <- form[[name]]
    wrong <- if (is.list(test)) {
      first_misfit(fields[[name]], test)
    } else {
      if (!test(fields[[name]])) name
    }
    if (!is.null(wrong)) {
      return(wrong)
    }
  }
}

whole_to <- function(max) function(x) length(x) == 1L && all_whole(x, 0, max)
one_of <- function(...) function(x) is_string(x) && x %in% c(...)
or_null <- function(test) function(x) is.null(x) || test(x)
is_hash <- function(x) is_string(x) && grepl("^[0-9a-f]{64}$", x)
is_texts <- function(x) is.character(x) || identical(x, list())

each_fits <- function(form, most = Inf) {
  function(x) {
    is.list(x) && is.null(names(x)) && length(x) >= 1L && length(x) <= most &&
      all(vapply(x, function(item) is.null(first_misfit(item, form)), NA))
  }
}

is_stored_size <- function(x) {
  is_count <- whole_to(max_public_draws)
  is.null(x) || is_count(x) || each_fits(list(stratum = is.character, size = is_count))(x)
}

document_form <- function(...) {
  list(format = is_string, version = function(x) identical(x, 1), ..., checksum = is_string)
}

plan_form <- function(fields) {
  frame <- if (is.list(fields[["frame"]])) fields[["frame"]]
  has_counts <- "count" %in% names(fields[["design"]])
  is_types <- function(x) {
    is.character(x) && length(x) == length(frame[["columns"]]) && all(x %in% names(column_readers))
  }
  document_form(
    software = is_string, title = or_null(is_string), seed_source = or_null(is_string),
    frame = list(
      sha256 = is_hash, sha256_lf = is_hash, rows = whole_to(2^31 - 1), encoding = is_string,
      sep = function(x) is_string(x) && grepl(separator_pattern, x, perl = TRUE, useBytes = TRUE),
      dec = one_of(".", ","),
      skip = whole_to(2^31 - 1), header = whole_to(100), skip_end = whole_to(2^31 - 1),
      columns = function(x) is.character(x) && length(x) <= 2^17, types = or_null(is_types)
    ),
    design = if (has_counts) {
      list(
        size = whole_to(max_public_draws), replace = is_flag, count = is_string,
        method = one_of(manifest_methods), id = is_texts
      )
    } else {
      list(
        size = is_stored_size, replace = is_flag, strata = is_texts, cluster = is_texts,
        proportional_to = or_null(is_string), allocation = one_of("each", "proportional")
      )
    }
  )
}

record_form <- document_form(
  plan = is_hash,
  seed = function(x) is_string(x) && nzchar(x) && nchar(x, "bytes") <= max_seed_bytes,
  rounds = each_fits(most = max_rounds, list(
    size = is_stored_size, time = is_string, software = is_string, sample_sha256 = is_hash,
    draws = function(x) is.numeric(x) || identical(x, list())
  ))
)

# The plan's fields and its `fingerprint`.
read_plan <- function(folder) {
  document <- read_document(folder, "plan")
  check_checksum(document)
  c(document$fields, fingerprint = rs_sha256(document$bytes))
}

# A size that has been read, in the form in which it is written.
size_to_write <- function(size) {
  if (!is.list(size)) {
    return(size)
  }
  lapply(size, function(entry) list(stratum = I(entry$stratum), size = entry$size))
}

record_bytes <- function(plan, seed, rounds) {
  rounds <- lapply(rounds, function(round) {
    list(
      size = size_to_write(round$size), time = round$time, software = round$software,
      sample_sha256 = round$sample_sha256, draws = I(as.double(unlist(round$draws)))
    )
  })
  document_bytes("record", list(plan = plan$fingerprint, seed = seed, rounds = rounds))
}
