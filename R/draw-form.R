# The fields that plan.json and record.json must have. An array of numbers or texts is read as a
# vector of the class AsIs, so that it can be told from one value.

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

is_array <- function(x) inherits(x, "AsIs") || identical(x, list())
is_text <- function(x) is_string(x) && !is_array(x)
is_texts <- function(x) is_array(x) && !is.numeric(x)
is_hash <- function(x) is_text(x) && grepl("^[0-9a-f]{64}\\z", x, perl = TRUE)
whole_to <- function(max, min = 0) {
  function(x) length(x) == 1L && !is_array(x) && all_whole(x, min, max)
}
one_of <- function(...) function(x) is_text(x) && x %in% c(...)
or_null <- function(test) function(x) is.null(x) || test(x)
fits <- function(...) function(x) is.null(first_misfit(x, list(...)))

each_fits <- function(..., most = Inf) {
  function(x) {
    is.list(x) && is.null(names(x)) && length(x) >= 1L && length(x) <= most &&
      all(vapply(x, fits(...), NA))
  }
}

is_stored_size <- function(x) {
  is_count <- whole_to(max_public_draws)
  is.null(x) || is_count(x) || each_fits(stratum = is_texts, size = is_count)(x)
}

# The tests of fields that came with format 2, if `fields` are in that.
since_2 <- function(fields, ...) {
  if (identical(fields[["version"]], 2)) list(...)
}

document_form <- function(...) {
  c(list(format = is_text, version = whole_to(draw_format, 1)), ..., list(checksum = is_text))
}

plan_form <- function(fields) {
  is_beacon <- fits(chain = one_of("quicknet"), round = whole_to(quicknet$last_round, 1))
  document_form(
    list(software = is_text, title = or_null(is_text), seed_source = or_null(is_text)),
    since_2(
      fields, dice = or_null(whole_to(1000, 1)),
      beacon = or_null(function(x) is.null(fields[["dice"]]) && is_beacon(x))
    ),
    list(frame = frame_form(fields), design = design_form(fields))
  )
}

# The names in the WHATWG standard, without their other labels.
encoding_names <- c(
  "UTF-8", "UTF-16BE", "UTF-16LE", "IBM866", "KOI8-R", "KOI8-U", "macintosh", "x-mac-cyrillic",
  paste0("ISO-8859-", c(2:8, "8-I", 10, 13:16)), paste0("windows-", c(874, 1250:1258)),
  "GBK", "gb18030", "Big5", "EUC-JP", "ISO-2022-JP", "Shift_JIS", "EUC-KR", "x-user-defined"
)

frame_form <- function(fields) {
  columns <- if (is.list(fields[["frame"]])) fields[["frame"]][["columns"]]
  is_count <- whole_to(2^31 - 1)
  is_types <- function(x) {
    is_texts(x) && length(x) == length(columns) && all(x %in% names(column_readers))
  }
  c(
    list(
      sha256 = is_hash, sha256_lf = is_hash, rows = is_count, encoding = one_of(encoding_names),
      sep = function(x) is_text(x) && grepl(separator_pattern, x, perl = TRUE, useBytes = TRUE),
      dec = one_of(".", ","), skip = is_count, header = whole_to(100), skip_end = is_count,
      columns = function(x) is_texts(x) && length(x) %in% seq_len(2^17), types = or_null(is_types)
    ),
    since_2(
      fields, spaced = is_flag,
      source = or_null(fits(withheld = is_count, skip = is_count, skip_end = is_count))
    )
  )
}

design_form <- function(fields) {
  lottery <- since_2(
    fields, size = is.null, places = each_fits(kind = is_text, count = whole_to(2^31 - 1)),
    id = is_text, entries = or_null(is_text), priority = or_null(is_text), levels = is_texts
  )
  if (is_lottery(fields[["design"]]) && !is.null(lottery)) {
    lottery
  } else if (is_manifest(fields[["design"]])) {
    list(
      size = whole_to(max_public_draws), replace = is_flag, count = is_text,
      method = one_of(manifest_methods), id = is_texts
    )
  } else {
    c(
      list(
        size = is_stored_size, replace = is_flag, strata = is_texts, cluster = is_texts,
        proportional_to = or_null(is_text), allocation = one_of("each", "proportional")
      ),
      since_2(fields, id = or_null(is_text))
    )
  }
}

record_form <- function(fields) {
  is_signature <- function(x) is_text(x) && grepl("^[0-9a-f]{96}\\z", x, perl = TRUE)
  document_form(
    list(
      plan = is_hash,
      seed = function(x) is_text(x) && nzchar(x) && nchar(x, "bytes") <= max_seed_bytes
    ),
    since_2(fields, signature = or_null(is_signature)),
    list(rounds = each_fits(
      most = max_rounds, size = is_stored_size, time = is_text, software = is_text,
      sample_sha256 = is_hash, draws = function(x) is_array(x) && !is.character(x)
    ))
  )
}
