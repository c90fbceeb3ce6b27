#' Put all of R on the cryptographic generator
#'
#' After `use_unbiased_rng()`, unchanged code draws from a fairdraw generator: [sample()],
#' [runif()], [rnorm()], and any package that uses R's generator, compiled or not. `restore_rng()`
#' puts back what R had before. `with_unbiased_rng()` does both around one piece of code.
#'
#' @section What R lets a package replace:
#' R lets a package replace one thing, the uniform numbers from which everything else is made. Each
#' becomes one value of [random_uniform()]. The hook also sets `sample.kind = "Rejection"`, even if
#' the script had chosen `"Rounding"`. R then makes integers by mask-and-reject from the top 16 bits
#' of each uniform, so `sample()` without `prob` is exact, given fair bits, for up to 2^49 items.
#' (Just above larger powers of two, R takes one bit too few.)
#'
#' R does not let a package replace:
#'
#' * its sampling algorithms. `sample()` and [sample_unbiased()] give different samples from the
#'   same seed. `sample(prob = )` still rounds, where `sample_unbiased(prob = )` does not.
#' * code such as `ceiling(runif(k) * m)`. It is still the floor method, though on 52 bits and not
#'   32. See [floor_bias()].
#' * generators that packages bring with them.
#' * later calls to [RNGkind()], [RNGversion()] or `set.seed(kind = )`, which win over the hook. So
#'   do the tools that move workers to L'Ecuyer-CMRG. [rng_status()] shows what is in force.
#'
#' The method for normals stays as it was.
#'
#' @section Seeds and saved states:
#' Under the hook, `set.seed(s)` restarts the current kind with the seed `s`. So `set.seed(42);
#' runif(3)` equals `random_uniform(3, rng_new(42, kind))`. R allows only 32 bits there; give longer
#' seeds to `use_unbiased_rng()`. fairdraw's own functions share the stream when `rng` is `NULL`.
#'
#' The whole state is in `.Random.seed`, so saving and assigning it replays the draws. (R keeps a
#' spare normal elsewhere under `normal.kind = "Box-Muller"`, for every generator.) In a new R
#' process, switch the hook on first and assign the saved state second: R drops it otherwise. Every
#' later release will read a saved state. Drawing from a damaged one is an error.
#'
#' Where `.Random.seed` is absent, as in the children of [parallel::mclapply()], the seed comes from
#' the operating system.
#'
#' @section Other user-supplied generators:
#' At every `set.seed()`, R takes the user-supplied generator of the most recently loaded library
#' that has one, and says nothing. To stay in charge, the hook puts a [trace()] on [dyn.load()] for
#' as long as it is on. If such a library is loaded, you get a message and the draws stay
#' fairdraw's. After `restore_rng()`, R finds the other library's generator again. Its state comes
#' back too, if it keeps that in `.Random.seed`.
#'
#' Loading fairdraw changes nothing about R's generator. Unloading it calls `restore_rng()`. If the
#' hook has been on, its compiled code stays in memory, so restart R after an upgrade.
#'
#' @param seed A seed of up to 2,048 bytes (see [random_seed()]), or `NULL` for one from the
#'   operating system. It may also be a generator, which gives the kind and position too.
#'   `use_unbiased_rng()` takes a copy of a generator. `with_unbiased_rng()` moves it past what
#'   `code` drew, unless `code` fails or leaves its stream by reseeding.
#' @param kind `"aes"`, `"sha256"` or `"sha256-wide"`. See [rng_new()].
#' @param code The code to run.
#' @return `with_unbiased_rng()` gives the value of `code`. The others give [rng_status()],
#'   invisibly. However often the hook was switched on, one `restore_rng()` goes back to the three
#'   kinds and the `.Random.seed`, or its absence, from before the first time.
#' @export
#' @examples
#' use_unbiased_rng("77310 45862 09914 23578")
#' sample(10)
#' rnorm(2)
#' rng_status()
#' restore_rng()
#'
#' with_unbiased_rng("a seed", mean(rexp(1000)))
use_unbiased_rng <- function(seed = NULL, kind = "aes") {
  switch_on(hook_generator(seed, kind, !missing(kind)))
  invisible(rng_status())
}

#' @rdname use_unbiased_rng
#' @export
restore_rng <- function() {
  if (!is.null(hook$previous)) {
    put_back(hook$previous)
  } else if (hook_is_on()) {
    # A state saved under the hook was assigned after the hook had been switched off.
    put_back(list(kinds = with_generator(current_kinds(), "Mersenne-Twister")))
  }
  invisible(rng_status())
}

#' @rdname use_unbiased_rng
#' @export
with_unbiased_rng <- function(seed, code, kind = "aes") {
  if (missing(seed) || missing(code)) {
    abort("with_unbiased_rng() needs both `seed` and `code`.")
  }
  rng <- hook_generator(seed, kind, !missing(kind))
  start <- rng_info(rng)
  before <- capture_rng()
  switch_on(rng)
  # `code` may also leave by return(), which is a success.
  failed <- FALSE
  fail <- function(condition) failed <<- TRUE
  on.exit(tryCatch(if (!failed && is_rng(seed)) catch_up(rng, start), finally = put_back(before)))
  withCallingHandlers(code, error = fail, interrupt = fail)
}

# `previous` is what restore_rng() goes back to. It is NULL when the hook has not been switched on.
hook <- new.env(parent = emptyenv())

hook_is_on <- function() {
  checked(rs_hook_is_on())
}

# The kind, seed and position of the hook, or NULL if it is off or its state is damaged.
hook_info <- function() {
  tryCatch(checked(rs_hook_info()), fairdraw_error = function(e) NULL)
}

hook_generator <- function(seed, kind, kind_given) {
  kind <- as_choice(kind, "kind", stream_kinds)
  if (!is_rng(seed)) {
    return(rng_new(seed, kind))
  }
  if (kind_given && kind != rng_info(seed)$kind) {
    reject("kind", kind, paste("left out or", quoted(rng_info(seed)$kind), "for this generator"))
  }
  seed
}

switch_on <- function(rng) {
  words <- checked(rs_hook_words(rng))
  before <- capture_rng()
  kinds <- with_rejection(with_generator(before$kinds, "user-supplied"))
  on.exit(put_back(before))
  claim_routines()
  select_kinds(kinds)
  set_random_seed(c(kinds, words))
  if (!hook_is_on()) {
    abort("R did not take up fairdraw's generator. Restart R and switch the hook on first.")
  }
  on.exit()
  if (is.null(hook$previous) || !before$ours) {
    hook$previous <- before[c("kinds", "seed")]
  }
}

capture_rng <- function() {
  kinds <- current_kinds()
  list(kinds = kinds, seed = get_random_seed(), ours = hook_is_on(), previous = hook$previous)
}

put_back <- function(state) {
  hook$previous <- state$previous
  if (is.null(state$previous)) yield_routines() else claim_routines()
  select_kinds(state$kinds)
  set_random_seed(state$seed)
}

# Moves `rng`, which stood at `start` when the hook copied it, to where the hook now stands.
catch_up <- function(rng, start) {
  now <- hook_info()
  if (!identical(now[c("kind", "seed")], start[c("kind", "seed")])) {
    return()
  }
  position <- rng_position(rng)
  if (position > start$position && now$position > start$position) {
    warn(
      "`code` drew from the generator `seed` both directly and through the hook, so it used the ",
      "same random bytes twice. Leave out `rng` inside with_unbiased_rng()."
    )
  }
  if (now$position > position) {
    rng_jump(rng, now$position - position)
  }
}

.onUnload <- function(libpath) {
  while (!is.null(hook$previous) || hook_is_on()) {
    restore_rng()
  }
  if (hook_library_loaded()) {
    state <- capture_rng()
    withdraw_routines()
    put_back(state)
  }
  library.dynam.unload("fairdraw", libpath)
}
