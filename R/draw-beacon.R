# Seeds from drand's quicknet. Its key is pinned in the core, which checks every signature.

quicknet <- list(
  hash = "52db9ba70e0cc0f6eaf7803dd07447a1f5477735fd3f661792ba94600c84e971",
  genesis = 1692803367, period = 3, last_round = 1e10
)

round_time <- function(round) {
  .POSIXct(quicknet$genesis + (round - 1) * quicknet$period, "UTC")
}

round_due <- function(round) {
  format(round_time(round), "%Y-%m-%d %H:%M:%S UTC")
}

# The plan's `beacon`.
as_beacon <- function(beacon) {
  if (is.null(beacon)) {
    return(NULL)
  }
  time <- if (is_string(beacon)) parse_time(beacon) else beacon
  round <- if (inherits(time, "POSIXt")) {
    pmax(1, ceiling((as.double(as.POSIXct(time)) - quicknet$genesis) / quicknet$period) + 1)
  } else if (is_numbers(beacon) && is.numeric(beacon)) {
    as.double(beacon)
  }
  if (length(round) != 1L || !all_whole(round, 1, quicknet$last_round)) {
    reject(
      "beacon", beacon, "the number of a round, or a time with its zone",
      "Write a time as \"2031-01-12 18:00 UTC\" or \"2031-01-12 13:00 -05:00\"."
    )
  }
  list(chain = "quicknet", round = round)
}

# NULL unless the text is a date, a time and a zone.
parse_time <- function(text) {
  form <- "^(\\d{4}-\\d\\d-\\d\\d)[T ](\\d\\d:\\d\\d)(:\\d\\d)? ?(Z|UTC|GMT|[-+][01]\\d:?[0-5]\\d)$"
  parts <- regmatches(text, regexec(form, text, perl = TRUE, useBytes = TRUE))[[1L]]
  if (length(parts) > 0L) {
    zone <- if (grepl("\\d", parts[5L])) sub(":", "", parts[5L]) else "+0000"
    seconds <- if (nzchar(parts[4L])) parts[4L] else ":00"
    whole <- paste0(parts[2L], " ", parts[3L], seconds, zone)
    suppressWarnings(as.POSIXct(whole, "UTC", format = "%Y-%m-%d %H:%M:%S%z"))
  }
}

warn_of_round <- function(round, numbered) {
  days <- as.double(round_time(round) - Sys.time(), units = "days")
  if (days <= 0) {
    warn(
      "Round ", digits(round), " of the beacon was due at ", round_due(round), ", so its seed is ",
      "known already and this is a rehearsal. For a real draw, name a later time."
    )
  } else if (numbered && days > 1000) {
    warn(
      "Round ", digits(round), " of the beacon is not due until ", round_due(round), ". A number ",
      "in `beacon` is a round. If you meant a time, give it as text or by as.POSIXct()."
    )
  }
}

# `given` is the round's signature, a relay's JSON, or NULL to fetch that.
beacon_seed <- function(given, round) {
  from <- "`seed`"
  signature <- if (is.null(given)) {
    from <- "The relay's answer"
    signature_in(fetch_round(round), round, from)
  } else if (grepl("^\\s*[{]", given)) {
    signature_in(charToRaw(given), round, from)
  } else {
    without_spaces(given)
  }
  if (!grepl("^[0-9a-fA-F]{96}\\z", signature, perl = TRUE)) {
    abort(
      from, " must have the signature of round ", digits(round), " of the beacon, which is 96 ",
      "hexadecimal digits, not ", shown_seed(substr(signature, 1L, 200L)),
      ". The `randomness` will ",
      "not do, as it cannot be checked."
    )
  }
  seed <- rs_beacon_randomness(round, signature)
  if (is.null(seed)) {
    abort(
      from, " has a false signature: it is not the beacon's for round ", digits(round), ". Get ",
      "that round from another relay."
    )
  }
  list(seed = seed, signature = tolower(signature))
}

signature_in <- function(json, round, from) {
  force(json)
  fields <- tryCatch(checked(rs_from_json(json)), fairdraw_error = function(e) NULL)
  if (!is.list(fields) || !is_text(fields[["signature"]]) || !whole_to(2^53)(fields[["round"]])) {
    abort(from, " is not a round of the beacon: that is JSON with a `round` and a `signature`.")
  }
  if (fields[["round"]] != round) {
    abort(
      from, " is for round ", digits(fields[["round"]]),
      " of the beacon, but the plan names round ",
      digits(round), "."
    )
  }
  fields[["signature"]]
}

fetch_round <- function(round) {
  if (round_time(round) > Sys.time()) {
    abort(
      "It is too early: round ", digits(round), " of the beacon is due at ", round_due(round), "."
    )
  }
  address <- paste0(relay(), "/", quicknet$hash, "/public/", whole_text(round))
  old <- options(timeout = min(getOption("timeout", 60), 20))
  on.exit(options(old))
  connection <- url(address, method = "libcurl")
  on.exit(close(connection), add = TRUE)
  fetch <- function() {
    open(connection, "rb")
    readBin(connection, "raw", 2^16)
  }
  answer <- tryCatch(fetch(), warning = conditionMessage, error = conditionMessage)
  if (!is.raw(answer)) {
    abort(
      "Cannot fetch round ", digits(round), " of the beacon: ", answer, ". The relay may be down, ",
      "or it may be too early if this computer's clock is fast. Try again, name another relay in ",
      "options(fairdraw.relay), or pass the round's signature as `seed`."
    )
  }
  answer
}

relay <- function() {
  host <- getOption("fairdraw.relay", "https://api.drand.sh")
  if (!is_string(host) || !grepl("^(https?://)?[^/: ]+(:\\d+)?(/[!-~]*)?$|^https?://\\[", host)) {
    reject("options(fairdraw.relay)", host, "a relay's address, such as \"https://api.drand.sh\"")
  }
  sub("/+$", "", if (grepl("^https?://", host)) host else paste0("https://", host))
}
