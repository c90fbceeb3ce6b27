# The seed of a public draw, in whose spelling the organiser must have no say.

# What a reader cannot see in a seed, in words, or NULL.
unseen_in <- function(seed) {
  codes <- utf8ToInt(seed)
  space <- codes == 32L
  extra <- space & (c(TRUE, space[-length(space)]) | seq_along(space) == length(space))
  at <- which(is_unseen(codes) | extra)
  if (length(at) > 0L) {
    first <- utils::head(at, 8L)
    names <- ifelse(space[first], "an extra space", sprintf("U+%04X", codes[first]))
    some(paste(names, "at position", first), count = length(at))
  }
}

# Look-alike letters and digits show too.
shown_seed <- function(seed) {
  paste0(
    shown_text(seed, is_not_plain, 2000L),
    " (", counted(length(utf8ToInt(seed)), "character"), ")"
  )
}

same_text <- function(a, b) {
  identical(charToRaw(a), charToRaw(b))
}

without_spaces <- function(text) {
  gsub("[ \t\n\f\r\u00a0]", "", text)
}

as_dice <- function(dice) {
  if (!is.null(dice)) as_whole(dice, "dice", 1, 1000)
}

is_dice_seed <- function(seed, dice) {
  grepl("^[0-9]+\\z", seed, perl = TRUE) && nchar(seed) == dice
}

# The `seed` and `signature` for the record, from what draw_run() was given.
bound_seed <- function(given, plan, record) {
  if (!is.null(record) && (is.null(given) || same_text(given, record$seed))) {
    return(list(seed = record$seed, signature = record$signature))
  }
  if (!is.null(plan$beacon)) {
    return(beacon_seed(given, plan$beacon$round))
  }
  if (is.null(given)) {
    abort("`seed` is missing. Only a plan with a `beacon` can fetch its own.")
  }
  seed <- if (is.null(plan$dice)) visible_seed(given) else dice_seed(given, plan$dice)
  list(seed = seed, signature = NULL)
}

visible_seed <- function(seed) {
  unseen <- unseen_in(seed)
  if (!is.null(unseen)) {
    abort(
      "`seed` has what a reader cannot see: ", unseen, ". Each such character gives another ",
      "draw. Type the seed afresh, without pasting it."
    )
  }
  seed
}

dice_seed <- function(given, dice) {
  seed <- without_spaces(given)
  if (!is_dice_seed(seed, dice)) {
    others <- setdiff(utf8ToInt(seed), 48:57)
    abort(
      "The plan calls for ", counted(dice, "digit"), " from dice, but `seed` is ", shown_seed(seed),
      if (length(others) > 0L) {
        c(". Only digits and spaces will do, and it has ", some(sprintf("U+%04X", others)), ".")
      } else {
        ". Give one digit for each roll, and put them in quotes so that leading zeros stay."
      }
    )
  }
  seed
}

# Fails unless the record's seed is of the planned kind, and says what it has shown.
check_seed_kind <- function(record, plan) {
  if (!is.null(plan$beacon)) {
    round <- plan$beacon$round
    if (!identical(rs_beacon_randomness(round, record$signature %||% ""), record$seed)) {
      abort("The seed in record.json is not that of round ", digits(round), " of the beacon.")
    }
    return(paste0("The beacon signed this seed as round ", digits(round), "."))
  }
  if (!is.null(record$signature)) {
    abort("record.json has a beacon's signature, but the plan has no beacon.")
  }
  if (!is.null(plan$dice)) {
    if (!is_dice_seed(record$seed, plan$dice)) {
      abort(
        "The plan calls for ", counted(plan$dice, "digit"), " from dice, but the seed in ",
        "record.json is ", shown_seed(record$seed), "."
      )
    }
    return(paste0("The seed is ", counted(plan$dice, "digit"), ", as planned."))
  }
  if (plan$version > 1 && !is.null(unseen_in(record$seed))) {
    abort("The seed in record.json has what a reader cannot see: ", unseen_in(record$seed), ".")
  }
  "The plan allows any seed."
}

# The seed as text, or NULL. A relay's JSON may come as several lines.
as_public_seed <- function(seed) {
  if (is.character(seed) && length(seed) > 1L && grepl("^\\s*[{]", seed[1L], useBytes = TRUE)) {
    seed <- paste(seed, collapse = "\n")
  }
  if (!is.null(seed)) without_warnings(as_seed(seed))
}

short_seed_caution <- function(seed, outcomes) {
  bits <- count_bits(generator_states(list(kind = "sha256", seed = seed))$states)
  if (outcomes$keyed) {
    bits <- min(bits, 256)
  }
  needed <- outcomes$bits
  if (bits < min(needed, outcomes$enough) * (1 - 1e-12)) {
    paste0(
      "The seed is too short to reach every possible outcome: it gives at most ",
      sprintf("%.1f", bits), " bits, and numbering the outcomes takes ", sprintf("%.1f", needed),
      ". The draw stands, and nobody could foresee it if the seed was random."
    )
  }
}
