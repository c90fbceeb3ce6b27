#' Which generator is R using?
#'
#' Reports whose generator R really calls, without moving it. Printed, the report points out
#' `sample.kind = "Rounding"`, the biased floor method, whether or not the hook is on.
#'
#' @return A list of class `fairdraw_status`:
#' * `active`: whether R draws from fairdraw's generator.
#' * `provider`: `"fairdraw"`, `"R"` or `"another library"`.
#' * `kind`: fairdraw's kind if it is active, and otherwise R's.
#' * `seed` and `position`: those of fairdraw's generator, or `NA`.
#' * `normal.kind` and `sample.kind`, and `binom.kind` if R has it: as in [RNGkind()].
#' * `notes`: sentences about anything that needs attention.
#' @seealso [use_unbiased_rng()]
#' @export
#' @examples
#' rng_status()
#' with_unbiased_rng(NULL, rng_status())
rng_status <- function() {
  kinds <- current_kinds()
  live <- live_state()
  active <- hook_is_on()
  kind <- kind_name(kinds, "kind")
  stranded <- !active && is_stranded(kind, live)
  own <- stranded || kind != "user-supplied"
  provider <- if (active) "fairdraw" else if (own) "R" else other_provider
  info <- if (!is.null(get_random_seed())) hook_info()
  if (is.null(info)) {
    kind <- if (stranded) "Mersenne-Twister" else kind
    info <- list(kind = kind, seed = NA_character_, position = NA_real_)
  }
  others <- intersect(names(kind_fields)[-1L], names(formals(RNGkind)))
  status <- c(
    list(active = active, provider = provider), info,
    sapply(others, kind_name, kinds = kinds, simplify = FALSE)
  )
  notes <- c(character(), kind_notes(status), provider_notes(status, stranded))
  structure(c(status, list(notes = notes)), class = "fairdraw_status")
}

# R drops a state that no loaded library can use, and goes back to its default.
is_stranded <- function(kind, live) {
  kind == "user-supplied" && length(rivals()) == 0L ||
    is_hook_state(get_random_seed()) && !is_rival_state(live)
}

other_provider <- "another library"

kind_notes <- function(status) {
  c(
    if (status$sample.kind == "Rounding") {
      paste(
        "sample.kind is \"Rounding\", the biased floor method.",
        "Use RNGkind(sample.kind = \"Rejection\") or use_unbiased_rng()."
      )
    },
    if (identical(status$binom.kind, "Buggy BTPE")) {
      paste(
        "binom.kind is \"Buggy BTPE\", as in a state saved before R 4.7.",
        "Use RNGkind(binom.kind = \"default\") unless you are repeating old results."
      )
    },
    if (status$active && status$normal.kind == "user-supplied") {
      paste(
        "normal.kind is \"user-supplied\", so normals come from another library and may bypass",
        "the hook. Use RNGkind(normal.kind = \"default\") or use_unbiased_rng()."
      )
    }
  )
}

provider_notes <- function(status, stranded) {
  c(
    if (status$active && is.na(status$seed)) {
      "`.Random.seed` is absent or damaged. Call set.seed() or use_unbiased_rng()."
    },
    if (!status$active && !is.null(hook$previous)) {
      "The hook was switched on, but R has since moved to another generator."
    },
    if (!status$active && is_hook_state(get_random_seed())) {
      paste(
        "`.Random.seed` is a state of fairdraw's hook, which is off. No loaded library will carry",
        "it on. Call use_unbiased_rng(), then assign it again."
      )
    } else if (stranded) {
      "No loaded library can use `.Random.seed`. Switch its generator on, then assign it again."
    },
    if (status$provider == other_provider) {
      paste0("User-supplied generators are loaded from: ", toString(rivals()), ".")
    }
  )
}

#' @export
print.fairdraw_status <- function(x, ...) {
  kinds <- unlist(x[names(kind_fields)[-1L]])
  writeLines(c(
    paste0("R is drawing from ", if (x$provider == "R") "its own" else paste0(x$provider, "'s"),
           " generator."),
    if (is.na(x$seed)) paste("kind:    ", x$kind) else format_generator(x),
    paste0(names(kinds), ": ", kinds, collapse = "; "),
    strwrap(sprintf("Note: %s", x$notes))
  ))
  invisible(x)
}
