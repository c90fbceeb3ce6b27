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
#' * `normal.kind` and `sample.kind`: as in [RNGkind()].
#' * `notes`: sentences about anything that needs attention.
#' @seealso [use_unbiased_rng()]
#' @export
#' @examples
#' rng_status()
#' with_unbiased_rng(NULL, rng_status())
rng_status <- function() {
  kinds <- kind_names(current_kinds())
  active <- hook_is_on()
  provider <- if (active) "fairdraw" else if (kinds[1L] != "user-supplied") "R" else other_provider
  info <- if (!is.null(get_random_seed())) hook_info()
  if (is.null(info)) {
    info <- list(kind = kinds[1L], seed = NA_character_, position = NA_real_)
  }
  status <- c(
    list(active = active, provider = provider), info,
    list(normal.kind = kinds[2L], sample.kind = kinds[3L])
  )
  structure(c(status, list(notes = status_notes(status))), class = "fairdraw_status")
}

other_provider <- "another library"

status_notes <- function(status) {
  foreign <- status$provider == other_provider
  others <- if (foreign) rivals()
  c(
    character(),
    if (status$sample.kind == "Rounding") {
      paste(
        "sample.kind is \"Rounding\", the biased floor method.",
        "Use RNGkind(sample.kind = \"Rejection\") or use_unbiased_rng()."
      )
    },
    if (status$active && is.na(status$seed)) {
      "`.Random.seed` is absent or damaged. Call set.seed() or use_unbiased_rng()."
    },
    if (!status$active && !is.null(hook$previous)) {
      "The hook was switched on, but R has since moved to another generator."
    },
    if (length(others) > 0L) {
      paste0("User-supplied generators are loaded from: ", toString(others), ".")
    } else if (foreign) {
      "No loaded library can use `.Random.seed`. Switch its generator on, then assign it again."
    }
  )
}

#' @export
print.fairdraw_status <- function(x, ...) {
  writeLines(c(
    paste0("R is drawing from ", if (x$provider == "R") "its own" else paste0(x$provider, "'s"),
           " generator."),
    if (is.na(x$seed)) paste("kind:    ", x$kind) else format_generator(x),
    paste0("normal.kind: ", x$normal.kind, "; sample.kind: ", x$sample.kind),
    strwrap(sprintf("Note: %s", x$notes))
  ))
  invisible(x)
}
