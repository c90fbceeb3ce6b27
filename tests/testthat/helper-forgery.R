# Seeded changes to the folder of a draw, with its hashes made to fit again.

one_among <- function(choices, rng) choices[[sample_int_unbiased(length(choices), 1, rng = rng)]]

text_of <- function(folder, name) rawToChar(file_bytes(file.path(folder, name)))

put_text <- function(folder, name, text) writeBin(charToRaw(text), file.path(folder, name))

# Passes one match of `pattern` in a file through `change`, and says what it did.
change_match <- function(folder, name, pattern, change, rng) {
  bytes <- file_bytes(file.path(folder, name))
  found <- gregexpr(pattern, rawToChar(bytes), perl = TRUE, useBytes = TRUE)[[1]]
  if (found[1] < 0) {
    return("nothing")
  }
  i <- one_among(seq_along(found), rng)
  before <- utils::head(bytes, found[i] - 1)
  old <- bytes[found[i] - 1 + seq_len(attr(found, "match.length")[i])]
  new <- change(rawToChar(old))
  after <- utils::tail(bytes, length(bytes) - length(before) - length(old))
  writeBin(c(before, charToRaw(new), after), file.path(folder, name))
  paste0(name, ": after ", rawToChar(utils::tail(before, 24)), " ", rawToChar(old), " -> ", new)
}

forge_checksum <- function(folder, name) {
  path <- file.path(folder, name)
  writeBin(with_checksum(file_bytes(path)), path)
}

set_hash <- function(folder, name, field, of) {
  hash <- rs_sha256(file_bytes(file.path(folder, of)))
  pattern <- paste0("(\"", field, "\": \")[0-9a-f]{64}")
  put_text(folder, name, sub(pattern, paste0("\\1", hash), text_of(folder, name), useBytes = TRUE))
  forge_checksum(folder, name)
}

forge_seal <- function(folder, name) {
  bytes <- file_bytes(file.path(folder, name))
  bytes[length(bytes) - 68:5] <- charToRaw(rs_sha256(utils::head(bytes, -144)))
  writeBin(bytes, file.path(folder, name))
}

odd_values <- c(
  "null", "true", "false", "0", "-0", "1", "2", "3", "-1", "1.5", "101", "1000001", "1e400",
  "2147483648", "[]", "{}", "[[]]", "[null]", "\"\"", "\" \"", "\"x\"", "\"1\"", "\",\"", "\".\"",
  "\";\"", "\"NA\"", "\"id\"", "\"region\"", "\"office\"", "\"amount\"", "\"count\"", "\"points\"",
  "\"chances\"", "\"veteran\"", "\"open\"", "[\"id\"]", "[\"office\"]", "[\"region\", \"region\"]",
  "\"text\"", "\"double\"", "\"integer\"", "\"date\"", "\"logical\"", "\"row.names\"", "\"arlo\"",
  "\"rivest\"", "\"indices\"", "\"each\"", "\"proportional\"", "\"latin1\"", "\"UTF-16LE\"",
  "\"a\\u0000\"", "\"\\ud800\"", "\"\\ud83c\\udfb2\"", "\"a\\u200bb\""
)

odd_cells <- c(
  "", " ", "NA", " NA", "'NA", "\"NA\"", "NaN", "Inf", "0", "-0", "-1", "1", "+2", "3.", ".5",
  "1.5", "\"1,5\"", "\"1,500\"", "1 500", "1'500", "1e2", "1E-5", "1e999", "1e-999", "0x10",
  "007", "$4", "4 EUR", "(4)", "-", "'-3", "5%", " 2 ", "\u00a02", "\u0662", "1e15", "100000000",
  "yes", " Y ", "TRUE", "ja", "near", "Near", "A001", "a001", "west", "west ", "'=East", "=East",
  "\"\"", "\"a\"b", "a\"b", " \"a,b\"", "\"", "\"a\r\nb\"", "a,b", "a\nb", "\r", "\ufeff",
  "\u2003x\u0085", "\U0001f3b2", "\uffff", ".prob", ".weight", ".row", ".ticket", ".draw", ".rank"
)

json_text <- "\"(?:[^\"\\\\]|\\\\.)*\""
json_scalar <- paste0("(?:", json_text, "|[-\\d.]+|true|false|null)")

change_json <- function(folder, name, rng) {
  odd <- function(old) one_among(odd_values, rng)
  value <- paste0("(?<=: |  )", json_scalar, "(?=,?\n)")
  field <- paste0(json_text, ": ", json_scalar, ",\n")
  array <- "(?<=: )\\[[^][{}]*\\]"
  # Another value of its kind gets past the check of the form.
  alike <- function(start) function(old) one_among(grep(start, odd_values, value = TRUE), rng)
  change <- one_among(rng = rng, list(
    list(value, odd), list(array, odd), list(value, function(old) paste0("[", old, "]")),
    list(paste0("(?<=: |  )", json_text, "(?=,?\n)"), alike("^\"")),
    list("(?<=: |  )\\d+(?=,?\n)", alike("^[0-3]$")), list("null", alike("^(\"|[1-3])")),
    list("true|false", function(old) if (old == "true") "false" else "true"),
    list("(?<=: )\\[\\]", alike("^\\[\"")),
    list("(?<=: |  )\\d+(?=,?\n)", function(old) paste0(old, one_among(c(".0", "e0", ".5"), rng))),
    list(array, function(old) sub("(?s)^\\[\\s*([^\n]*?),?\n.*", "\\1", old, perl = TRUE)),
    list(field, function(old) one_among(c("", strrep(old, 2), paste0("\"x\": 1, ", old)), rng)),
    list(field, function(old) {
      escaped <- sprintf("\"\\u%04x%s", utf8ToInt(substr(old, 2, 2)), substring(old, 3))
      paste0(escaped, one_among(c("", old), rng))
    }),
    list(paste0(field, " *", field), function(old) sub("(.*\n)(.*\n)", "\\2\\1", old, perl = TRUE)),
    list("[0-9a-f]{64}(?=\",)", function(old) one_among(c(toupper(old), strrep("0", 64)), rng)),
    list("^|\\{", function(old) paste0(one_among(c("\ufeff", " ", "\f", "//\n"), rng), old))
  ))
  done <- change_match(folder, name, change[[1]], change[[2]], rng)
  forge_checksum(folder, name)
  done
}

change_cell <- function(folder, name, rng) {
  cell <- one_among(c(rep("[^,\r\n]+", 6), "^[^,\n]+", "(?<=\n)[^\n]*\n", "\n", "\\z"), rng)
  change_match(folder, name, cell, function(old) one_among(odd_cells, rng), rng)
}

without_files <- function(folder, pattern) unlink(list.files(folder, pattern, full.names = TRUE))

# What R draws from a changed plan, the page must draw too.
draw_afresh <- function(folder, seed, rng) {
  if (one_among(1:6, rng) > 1) {
    tryCatch(run_quietly(folder, seed), fairdraw_error = function(e) NULL)
  }
}

# Each changes `folder`, which was drawn with `seed`, and says how. `other` is another draw's.
forgeries <- list(
  plan = function(folder, seed, other, rng) {
    without_files(folder, "html$|^record|^sample")
    on.exit(draw_afresh(folder, seed, rng))
    change_json(folder, "plan.json", rng)
  },
  frame = function(folder, seed, other, rng) {
    without_files(folder, "html$|^record|^sample")
    done <- change_cell(folder, "frame.csv", rng)
    spacing <- function(old) one_among(c("true", "false"), rng)
    change_match(folder, "plan.json", "(?<=spaced\": )\\w+", spacing, rng)
    set_hash(folder, "plan.json", "sha256", "frame.csv")
    draw_afresh(folder, seed, rng)
    done
  },
  plan_under_record = function(folder, seed, other, rng) {
    without_files(folder, "html$")
    on.exit(set_hash(folder, "record.json", "plan", "plan.json"))
    change_json(folder, "plan.json", rng)
  },
  record = function(folder, seed, other, rng) {
    without_files(folder, one_among(c("html$", "^report", "^report", "^$"), rng))
    change_json(folder, "record.json", rng)
  },
  round_hash = function(folder, seed, other, rng) {
    without_files(folder, "^report")
    on.exit(forge_checksum(folder, "record.json"))
    wrong <- function(old) strrep("0", 64)
    change_match(folder, "record.json", "(?<=sample_sha256\": \")\\w+", wrong, rng)
  },
  sample = function(folder, seed, other, rng) {
    without_files(folder, "^report")
    on.exit(set_hash(folder, "record.json", "sample_sha256", "sample.csv"))
    respelt <- function(old) sprintf(one_among(c("\"%s\"", "%s.0", "%s ", "0%s", "%s"), rng), old)
    change_match(folder, "sample.csv", "[^,\n]+", respelt, rng)
  },
  page = function(folder, seed, other, rng) {
    name <- one_among(c("report.html", "report.html", "plan.html", "copy.html", "OLD.HTML"), rng)
    from <- one_among(list.files(c(folder, other), "html$", full.names = TRUE), rng)
    writeBin(file_bytes(from), file.path(folder, name))
    line <- "(?<=\n)<script type=\"text/plain\"[^\n]*\n"
    change <- one_among(rng = rng, list(
      list("^", identity), list("<h1", function(old) "<h2"), list(line, function(old) ""),
      list(line, function(old) strrep(old, 2)), list(line, function(old) sub(">.+<", "><", old)),
      list(line, function(old) sub(">.", ">A", old)), list(line, function(old) paste0(" ", old)),
      list(line, function(old) sub(">\n", ">", old))
    ))
    done <- change_match(folder, name, change[[1]], change[[2]], rng)
    if (one_among(c(TRUE, TRUE, FALSE), rng)) forge_seal(folder, name)
    paste(from, "as", substr(done, 1, 150))
  },
  file = function(folder, seed, other, rng) {
    without_files(folder, one_among(c("html$", "^report", "^$"), rng))
    path <- one_among(files_in(folder), rng)
    bytes <- file_bytes(path)
    at <- one_among(seq_along(bytes), rng)
    changed <- list(
      removed = NULL, emptied = raw(), cut = bytes[seq_len(at)],
      flipped = replace(bytes, at, xor(bytes[at], as.raw(1))),
      crlf = charToRaw(gsub("\n", "\r\n", rawToChar(bytes), useBytes = TRUE))
    )
    how <- one_among(c("removed", names(changed)), rng)
    if (how == "removed") unlink(path) else writeBin(changed[[how]], path)
    paste(basename(path), how)
  }
)

# Rewrites an undrawn plan in format 1.
as_format_1 <- function(folder) {
  plan <- jsonlite::read_json(file.path(folder, "plan.json"))
  plan$version <- 1
  plan[c("dice", "beacon")] <- plan$frame[c("spaced", "source")] <- NULL
  if (is.null(plan$design$count)) plan$design["id"] <- NULL
  text <- jsonlite::toJSON(plan, auto_unbox = TRUE, null = "null", digits = NA, pretty = TRUE)
  put_text(folder, "plan.json", paste0(text, "\n"))
  forge_checksum(folder, "plan.json")
  without_files(folder, "html$")
}
