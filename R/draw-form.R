# The fields that plan.json and record.json must have. design-fields.R has the tests.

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
    list(frame = frame_form(fields), design = design_kind(fields[["design"]])$form(fields))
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
