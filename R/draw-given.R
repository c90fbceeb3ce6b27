# The fingerprint and the seed that a reader gives. A slip in copying one is no sign of fraud, so it
# gets a hint and not a verdict.

as_fingerprint <- function(fingerprint) {
  if (inherits(fingerprint, "fairdraw_plan")) {
    fingerprint <- fingerprint$fingerprint
  }
  if (is.null(fingerprint)) {
    return(NULL)
  }
  if (!is.character(fingerprint) || anyNA(fingerprint) || !all(validEnc(fingerprint))) {
    reject("fingerprint", fingerprint, "NULL or 64 hexadecimal digits")
  }
  plain <- checked(rs_plain_letters(enc2utf8(paste(fingerprint, collapse = ""))))
  plain <- sub("^fingerprint", "", gsub("[-:., ]", "", plain))
  if (!is_hash(plain)) {
    abort(
      "`fingerprint` must be 64 hexadecimal digits, which are 0 to 9 and a to f, but ",
      slip_in(plain, c(0:9, letters[1:6])),
      ". Nothing has been compared. Check it against what was published."
    )
  }
  plain
}

# The first character that is none of the `allowed`, or else the length.
slip_in <- function(plain, allowed) {
  characters <- intToUtf8(utf8ToInt(plain), TRUE)
  at <- which(!characters %in% allowed)[1L]
  if (is.na(at)) {
    return(paste("it has", length(characters)))
  }
  meant <- c(o = "0", i = "1", l = "1")[tolower(characters[at])]
  paste0(
    "it has ", shown_text(characters[at], is_not_plain), " as character ", at,
    if (!is.na(meant)) paste(", which may be meant as the digit", meant)
  )
}

check_fingerprint <- function(given, plan) {
  wrong <- which(charToRaw(given) != charToRaw(plan$fingerprint))
  if (length(wrong) > 0L) {
    abort(
      "The fingerprint of plan.json is ",
      paste(grouped_fingerprint(plan$fingerprint), collapse = " "), ", not the one given.",
      if (length(wrong) <= 4L) {
        c(
          " They differ only ", in_places(unique(ceiling(wrong / 4)), "group"),
          ", so it was probably miscopied."
        )
      }
    )
  }
}

# The ways to read the seed that a reader `witnessed`.
seed_spellings <- function(witnessed, plan) {
  if (!is.null(plan$beacon)) {
    chartr("ABCDEF", "abcdef", without_spaces(witnessed))
  } else if (!is.null(plan$dice)) {
    without_spaces(witnessed)
  } else {
    c(witnessed, trimws(witnessed, whitespace = "[ \t\n\f\r]"))
  }
}

# Why the `witnessed` seed cannot be one of the planned kind, or NULL.
seed_slip <- function(witnessed, plan) {
  if (is.null(witnessed)) {
    return(NULL)
  }
  plain <- seed_spellings(witnessed, plan)[1L]
  wanted <- if (!is.null(plan$dice) && !is_dice_seed(plain, plan$dice)) {
    paste(counted(plan$dice, "digit"), "from dice")
  } else if (!is.null(plan$beacon) && !grepl("^([0-9a-f]{32}){2,3}\\z", plain, perl = TRUE)) {
    "a beacon's seed, which is 64 hexadecimal digits and need not be given"
  }
  if (!is.null(wanted)) {
    paste0(
      "The plan calls for ", wanted, ". `seed` is not that: ",
      slip_in(plain, c(0:9, if (is.null(plan$dice)) letters[1:6])), ". Check it against your notes."
    )
  }
}

check_witnessed <- function(witnessed, record, plan) {
  if (!any(seed_spellings(witnessed, plan) %in% c(record$seed, record$signature))) {
    abort(
      "The seed in record.json is ", shown_seed(record$seed), ", not the one given, ",
      shown_seed(witnessed), ".",
      if (without_spaces(witnessed) == without_spaces(record$seed)) {
        " They differ only in their spaces, but each spelling gives another draw."
      }
    )
  }
}
