#' Put all of R on the cryptographic generator
#'
#' After `use_unbiased_rng()`, unchanged code draws from a fairdraw generator: [sample()],
#' [runif()], [rnorm()], and any package that uses R's generator, compiled or not. `restore_rng()`
#' puts back what R had before. `with_unbiased_rng()` does both around one piece of code.
#' `local_unbiased_rng()` switches the hook on for the rest of the function that calls it, or of a
#' block such as `local({ })` or `test_that()`. A later [on.exit()] there needs `add = TRUE`, or
#' the hook stays on.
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
#' R's other kinds, such as those for normals and binomials, stay as they were. The exception is
#' `normal.kind = "user-supplied"`, which need not use R's uniforms, and so becomes `"Inversion"`.
#'
#' @section Seeds and saved states:
#' Under the hook, `set.seed(s)` restarts the current kind with the seed `s`. So `set.seed(42);
#' runif(3)` equals `random_uniform(3, rng_new(42, kind))`. R allows only 32 bits there; give longer
#' seeds to `use_unbiased_rng()`. fairdraw's own functions share the stream when `rng` is `NULL`.
#'
#' The whole state is in `.Random.seed`, so saving and assigning it replays the draws. In a new R
#' process, switch the hook on first and assign the saved state second: R drops it otherwise. Every
#' later release will read a saved state. Drawing from a damaged one is an error.
#'
#' Under `normal.kind = "Box-Muller"`, R keeps a spare normal outside `.Random.seed`, where no
#' package can save it. Switching the hook on or off drops it, as `set.seed()` does.
#'
#' Where R would seed from the clock, the hook takes 256 bits from the operating system. That is so
#' after `set.seed(NULL)`, and where `.Random.seed` is absent, as in the children of
#' [parallel::mclapply()].
#'
#' @section Other user-supplied generators:
#' At every seeding, R takes the user-supplied generator of the most recently loaded library that
#' has one, and says nothing. Whenever R is on fairdraw's generator, also through a state that you
#' assigned, the hook stays in charge and you get a message. It notices dqrng and randtoolbox as
#' they load, and other libraries at the next seeding. Once the hook is off, another library's
#' generator can be selected as usual, and one that was in use carries on where it stood, whatever
#' was loaded under the hook.
#'
#' R does not say whose generator it is using. So if it is on another library's while two or more
#' such libraries are loaded, there is no sure way back, and switching the hook on is an error that
#' changes nothing. Call `RNGkind("default")` first.
#'
#' Under the hook, `RNGkind("user-supplied")` leaves the seed and position as they are. If another
#' library's generator is loaded, you get a warning that it has not been selected: call
#' `restore_rng()` first. A call from withr, or one that names `sample.kind` too, is taken to be
#' putting back what `RNGkind()` gave, and gets no warning.
#'
#' These cases remain uncovered. [rng_status()] reports the first three once they have happened.
#'
#' * A library that is loaded under the hook and has its own `user_unif_nseed` takes over at the
#'   next seeding. Load it before you switch the hook on.
#' * `RNGkind(normal.kind = "user-supplied")` under the hook, as in `dqrng::register_methods()`,
#'   gives the normals to that library. You get a warning if the call names `kind` too.
#' * Once another library's generator has been selected, R calls it even if you assign a state of
#'   fairdraw's. Switch the hook on before you assign. Likewise, select another library's generator
#'   again before you assign a state of its own.
#' * A library may take it that a user-supplied generator is its own, and not select it. Under the
#'   hook, `randtoolbox::set.generator("congruRand")` is therefore ignored, with no warning.
#' * Any other library's `user_unif_init` runs once before the hook can step in.
#' * On Windows, R keeps the first generator that it finds until that library is unloaded. If it is
#'   another library's, switching the hook on is an error, and that generator carries on.
#'
#' Loading fairdraw changes nothing about R's generator. Unloading it calls `restore_rng()`. If the
#' hook has been on, its compiled code stays in memory, so restart R after an upgrade.
#'
#' @param seed A seed of up to 2,048 bytes (see [random_seed()]), or `NULL` for one from the
#'   operating system. It may also be a generator, which gives the kind and position too.
#'   `use_unbiased_rng()` takes a copy of a generator. `with_unbiased_rng()` moves it past what
#'   `code` drew if `code` succeeds, by finishing or by `return()`. An error, an interrupt or any
#'   other condition that stops `code` leaves it unmoved. So does reseeding inside, with a warning.
#'   `local_unbiased_rng()` does the same when its function ends. At the end of a block, it moves
#'   the generator even after an error.
#' @param kind `"aes"`, `"sha256"` or `"sha256-wide"`. See [rng_new()].
#' @param code The code to run.
#' @param .local_envir The environment of the function or block at whose end the hook goes off.
#' @return `with_unbiased_rng()` gives the value of `code`. The others give [rng_status()],
#'   invisibly. However often the hook was switched on, one `restore_rng()` goes back to the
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
#'
#' simulate <- function(seed) {
#'   local_unbiased_rng(seed)
#'   mean(rexp(1000))
#' }
#' simulate("a seed")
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
    put_back(list(live = with_generator(current_kinds(), "Mersenne-Twister")))
  }
  invisible(rng_status())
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

# Gives what put_back() needs to undo it.
switch_on <- function(rng) {
  words <- checked(rs_hook_words(rng))
  before <- capture_rng()
  ensure_way_back(before)
  ensure_first()
  on.exit(put_back(before))
  rs_hook_guard(on_seeding)
  watch_for_rivals()
  attach_routines()
  set_random_seed(c(hook_kinds(before$kinds), words))
  if (!hook_is_on()) {
    abort("R did not take up fairdraw's generator. Restart R and switch the hook on first.")
  }
  on.exit()
  if (is.null(hook$previous) || !before$ours) {
    hook$previous <- before[names(before) != "previous"]
  }
  hook$last_seed <- NULL
  before
}

# `live` is the state in R's memory. It differs from `seed` while compiled code that draws is
# calling back into R. If R is on another library's generator, `rival` has the path of each library
# that it may be.
capture_rng <- function() {
  live <- live_state()
  seed <- get_random_seed()
  ours <- hook_is_on()
  list(
    live = live, seed = seed, kinds = current_kinds(), ours = ours, previous = hook$previous,
    rival = if (!ours && (is_rival_state(live) || is_rival_state(seed))) rival_paths()
  )
}

put_back <- function(state) {
  hook$previous <- state$previous
  if (length(state$rival) > 0L) put_rival_back(state) else put_own_back(state)
}

put_rival_back <- function(state) {
  if (state$rival %in% rival_paths()) {
    yield_to_rival(state$rival)
    load_state(state$live)
    set_random_seed(state$seed)
  } else {
    put_own_back(list(live = with_generator(hook_kinds(state$kinds), "Mersenne-Twister")))
    warn(
      "The library whose generator R was using (", names(state$rival), ") has been unloaded, so ",
      "R is now on Mersenne-Twister, with no seed."
    )
  }
}

# For a state of R's own generators or of the hook.
put_own_back <- function(state) {
  dormant <- is_hook_state(state$seed) && !state$ours && is.null(state$previous)
  if (!dormant) {
    attach_routines()
  } else if (!forget_routines()) {
    state$seed <- NULL
    on.exit(warn(
      "`.Random.seed` held a state of fairdraw's hook, which was off, so it has been dropped. ",
      "To carry on from a saved state, call use_unbiased_rng() and then assign it."
    ))
  }
  usable <- !is_user_state(state$live) || !dormant && length(state$live) == hook_state_length
  load_state(if (usable) state$live else with_generator(state$live[1L], "Mersenne-Twister"))
  set_random_seed(state$seed)
}

.onUnload <- function(libpath) {
  while (!is.null(hook$previous) || hook_is_on()) {
    restore_rng()
  }
  watch_for_rivals(FALSE)
  if (hook_library_loaded()) {
    state <- capture_rng()
    if (length(state$rival) > 0L) {
      dyn.unload(getLoadedDLLs()[[hook_library]][["path"]])
    } else {
      withdraw_routines()
      load_state(state$live)
      set_random_seed(state$seed)
    }
  }
  rs_hook_guard(NULL)
  library.dynam.unload("fairdraw", libpath)
}
