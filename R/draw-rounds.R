# The rounds of a public draw. Each has the draws that its size adds to the one before.

# The `sample` for the last of the `stored` sizes, with sample.csv as `csv`, and each round's
# `sizes`, `draws` and `hashes` of sample.csv.
draw_rounds <- function(population, stored, seed) {
  design <- population$design
  sizes <- lapply(stored, planned_sizes, population)
  for (i in seq_along(sizes)[-1L]) {
    check_extension(population, sizes[[i - 1L]], sizes[[i]])
  }
  draw <- function(sizes) draw_sample(population, sizes, new_rng("sha256", seed))
  sample <- draw(sizes[[length(sizes)]])
  stratum <- stratum_of(population, sample$.row)
  number <- if (".draw" %in% design$added) sample$.draw else seq_along(stratum)
  passed <- function(round, sizes) round + (number > sizes[stratum])
  round <- Reduce(passed, sizes, rep(1L, length(number)))
  first <- starts_draw(stratum, number)
  draws <- split(as.double(sample[[design$listed]][first]), factor(round[first], seq_along(sizes)))
  csv <- csv_bytes(sample)
  earlier <- vapply(utils::head(sizes, -1L), FUN.VALUE = "", function(sizes) {
    rs_sha256(csv_bytes(if (design$nested) lapply(sample, utils::head, sizes) else draw(sizes)))
  })
  list(
    sample = sample, csv = csv, sizes = sizes, draws = unname(draws),
    hashes = c(earlier, rs_sha256(csv))
  )
}

check_extension <- function(population, old, new) {
  if (!is.null(population$design$fixed)) {
    abort(population$design$fixed, " Make a new plan in a new folder.")
  }
  smaller <- which(new < old)
  strata <- population[["strata"]]
  if (length(smaller) > 0L || all(new == old)) {
    first <- c(smaller, 1L)[1L]
    abort(
      "A new round must keep every earlier draw and add more, but this `size` gives ",
      digits(new[first]), if (!is.null(strata)) c(" to the stratum ", name_groups(strata, first)),
      " where there were ", digits(old[first]), ". Choose a larger `size`.",
      if (sum(new) > sum(old)) {
        " Under proportional allocation, a larger total can shrink a stratum."
      }
    )
  }
}

check_record_belongs <- function(record, plan) {
  if (record$plan != plan$fingerprint) {
    abort(
      "record.json is for the plan ", record$plan, ", but the fingerprint of plan.json is ",
      plan$fingerprint, ". One of them has been changed."
    )
  }
  if (record$version != plan$version) {
    abort("record.json is not in the format of plan.json.")
  }
  if (!identical(size_to_write(record$rounds[[1L]]$size), size_to_write(plan$design$size))) {
    abort("The size of the first round in record.json is not the one in plan.json.")
  }
}

# `draws` may have further rounds.
check_draws <- function(record, draws) {
  for (i in seq_along(record$rounds)) {
    listed <- as.double(unlist(record$rounds[[i]]$draws))
    at <- first_difference(listed, draws[[i]])
    if (!is.na(at)) {
      shown <- function(x) if (at > length(x)) "nothing" else digits(x[at])
      abort(
        "Draw ", digits(at), " of round ", i, " is ", shown(listed),
        " in record.json, but the seed ",
        shown_seed(record$seed), " gives ", shown(draws[[i]]),
        ". The seed or the record has been changed."
      )
    }
  }
}

# `hashes` may have further rounds.
check_hashes <- function(record, hashes) {
  listed <- vapply(record$rounds, `[[`, "", "sample_sha256")
  wrong <- which(listed != hashes[seq_along(listed)])
  if (length(wrong) > 0L) {
    abort("record.json has been changed: its hash of sample.csv in round ", wrong[1L], " is wrong.")
  }
}

first_difference <- function(a, b) {
  common <- seq_len(min(length(a), length(b)))
  c(which(a[common] != b[common]), if (length(a) != length(b)) length(common) + 1, NA)[1L]
}

check_sample_file <- function(folder, expected) {
  # More than this cannot be the same sample with other line endings.
  found <- read_file_bytes(existing_file(folder, "sample.csv"), 2 * length(expected) + 1)
  if (identical(found, expected)) {
    return()
  }
  found <- with_lf(found)
  expected <- with_lf(expected)
  at <- first_difference(found, expected)
  if (is.na(at)) {
    refuse_line_endings("sample.csv")
  }
  ends <- which(expected[seq_len(at - 1)] == 10L)
  line <- function(bytes) {
    bytes <- utils::head(utils::tail(c(as.raw(0L), bytes), -1L - max(0L, ends)), 200L)
    bytes <- bytes[cumsum(bytes == 10L | bytes == 0L) == 0L]
    quoted(iconv(list(bytes), "UTF-8", "UTF-8", sub = "?"))
  }
  abort(
    "sample.csv has been changed: line ", length(ends) + 1L, " is ", line(found),
    ", but the draw gives ", line(expected), "."
  )
}
