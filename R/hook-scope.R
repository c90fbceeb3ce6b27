# The hook for one piece of code, or for the rest of a function.

#' @rdname use_unbiased_rng
#' @export
with_unbiased_rng <- function(seed, code, kind = "aes") {
  if (missing(seed) || missing(code)) {
    abort("with_unbiased_rng() needs both `seed` and `code`.")
  }
  rng <- hook_generator(seed, kind, !missing(kind))
  start <- rng_info(rng)
  before <- switch_on(rng)
  outcome <- new_outcome()
  on.exit(tryCatch(
    if (outcome$succeeded()) finish_scope(if (is_rng(seed)) rng, start, "with"),
    finally = put_back(before)
  ))
  outcome$run(code)
}

#' @rdname use_unbiased_rng
#' @export
local_unbiased_rng <- function(seed, kind = "aes", .local_envir = parent.frame()) {
  if (missing(seed)) {
    reject("seed", seed, "a seed, a generator, or NULL for a seed from the operating system")
  }
  in_function <- is_function_scope(.local_envir)
  rng <- hook_generator(seed, kind, !missing(kind))
  start <- rng_info(rng)
  before <- switch_on(rng)
  # R tells whether a function has returned, but not whether eval() has.
  end <- function(value) {
    succeeded <- !in_function || !identical(value, end)
    tryCatch(
      if (succeeded) finish_scope(if (is_rng(seed)) rng, start, "local"),
      finally = put_back(before)
    )
  }
  ending <- bquote(.(end)(returnValue(.(end))))
  # Before version 3, withr runs all its handlers last. One of them could put the hook back.
  if (requireNamespace("withr", quietly = TRUE) && utils::packageVersion("withr") < "3.0.0") {
    do.call(withr::defer, list(ending, .local_envir))
  } else {
    do.call(on.exit, list(ending, TRUE, FALSE), envir = .local_envir)
  }
  invisible(rng_status())
}

# TRUE for a running function, and FALSE for a block that eval() runs, as in local() or test_that().
# source() and knitr evaluate one statement at a time, so a scope there would end at once.
is_function_scope <- function(envir) {
  frame <- Position(function(frame) identical(frame, envir), sys.frames(), right = TRUE)
  if (!is.na(frame) && typeof(sys.function(frame)) == "closure") {
    return(TRUE)
  }
  if (is.na(frame) || identical(envir, globalenv()) || !is_block(sys.frame(frame - 1L)$expr)) {
    abort(
      "local_unbiased_rng() lasts until a function ends, but `.local_envir` is not that of a ",
      "running function or of a block such as local({ }). In a script, call use_unbiased_rng(), ",
      "and later restore_rng()."
    )
  }
  FALSE
}

is_block <- function(code) {
  if (is.expression(code) && length(code) == 1L) code <- code[[1L]]
  is.call(code) && identical(code[[1L]], quote(`{`))
}

# `rng`, if any, stood at `start` when the hook copied it. It moves to where the hook now stands.
finish_scope <- function(rng, start, prefix) {
  scope <- paste0("the scope of ", prefix, "_unbiased_rng()")
  if (is_rival_state(get_random_seed()) && length(rivals()) > 0L) {
    warn(
      "Another library's generator (", toString(rivals()), ") took over from fairdraw's in ",
      scope, ". Load that library beforehand."
    )
  }
  if (is.null(rng)) {
    return()
  }
  now <- hook_info()
  if (!on_same_stream(now, start)) {
    warn(
      "The code reseeded R or changed its generator, so the next call with the generator `seed` ",
      "will repeat these numbers. Leave set.seed() out of ", scope, "."
    )
    return()
  }
  position <- rng_position(rng)
  if (position > start$position && now$position > start$position) {
    warn(
      "The code drew from the generator `seed` both directly and through the hook, so it used the ",
      "same random bytes twice. Leave out `rng` in ", scope, "."
    )
  }
  if (now$position > position) {
    rng_jump(rng, now$position - position)
  }
}

on_same_stream <- function(now, start) {
  identical(now[c("kind", "seed")], start[c("kind", "seed")]) &&
    now$position >= start$position && !identical(whole_text(hook$last_seed), start$seed)
}
