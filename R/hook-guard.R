# Keeps other libraries' generators from taking over in silence, and lets them in when they are
# meant.

# These are met as they load. For randtoolbox the next seeding is too late: its `user_unif_init`
# crashes until one of its generators has been chosen.
rival_events <- vapply(c("dqrng", "randtoolbox"), packageEvent, "", "onLoad")

watch_for_rivals <- function(watch = TRUE) {
  for (event in rival_events) {
    hooks <- getHook(event)
    if (!watch || !identical(hooks, list(on_rival_load))) {
      others <- Filter(function(f) !identical(f, on_rival_load), hooks)
      setHook(event, c(others, if (watch) on_rival_load), "replace")
    }
  }
}

on_rival_load <- function(...) {
  if (hook_library_loaded() && rs_hook_is_attached() && !is_rival_state(get_random_seed())) {
    come_first()
    if (hook_is_meant()) announce_rivals()
  }
}

announce_rivals <- function() {
  message(
    "Another user-supplied generator is now loaded (", toString(rivals()), "). ",
    "R keeps fairdraw's until restore_rng()."
  )
}

# Whether seeding a user-supplied generator now means ours.
hook_is_meant <- function() {
  if (!is.null(hook$previous)) {
    return(TRUE)
  }
  state <- get_random_seed() %||% live_state()
  is_user_state(state) && !is_rival_state(state)
}

# The hook calls this in the middle of every seeding that is not its own doing. `seed` is NULL if R
# has found another library's generator. Gives whether the seed came from the clock.
on_seeding <- function(seed) {
  # A simulation may call set.seed() in every round, so the plain case is settled first.
  if (!is.null(seed) && !is.null(hook$previous) && is_set_seed(sys.function(-1L))) {
    arguments <- sys.frame(-1L)
    if (is.null(arguments$normal.kind)) {
      return(is.null(hook$last_seed <- arguments$seed))
    }
  }
  request <- seeding_request(sys.nframe() - 1L)
  guard_seeding(seed, request)
}

# Ignoring either would take longer than the seeding.
is_set_seed <- function(f) {
  identical(f, set.seed, ignore.bytecode = FALSE, ignore.srcref = FALSE)
}

guard_seeding <- function(seed, request) {
  meant <- hook_is_meant()
  if (is.null(seed)) {
    if (meant) take_seeding_back(request)
  } else if (!meant && length(rivals()) > 0L) {
    pass_seeding_on(seed)
  } else {
    hook$last_seed <- request$seed
  }
  if (meant && request$foreign_normals) {
    warn(
      "R's uniforms still come from fairdraw's hook, but its normals now come from another ",
      "library. Call restore_rng() first to use that library, or use_unbiased_rng() to go back."
    )
  }
  is.null(request$seed) && !request$by_kind
}

# What the call in this frame asked for. R's C code does not say.
seeding_request <- function(frame) {
  caller <- if (frame > 0L) sys.function(frame)
  by_seed <- is_set_seed(caller)
  by_kind <- !by_seed && identical(caller, RNGkind) && !is.null(get_random_seed())
  arguments <- if (by_seed || by_kind) sys.frame(frame)
  list(
    seed = if (by_seed) arguments$seed, by_kind = by_kind,
    # By now both functions have turned the name into its code.
    foreign_normals = isTRUE(arguments$normal.kind == 3L) &&
      kind_name(current_kinds(), "normal.kind") != "user-supplied"
  )
}

# Has R look up the routines again, and repeats the request on ours.
take_seeding_back <- function(request) {
  state <- get_random_seed()
  on.exit(set_random_seed(state))
  kinds <- current_kinds()
  attach_routines(kinds)
  set_random_seed(state)
  if (request$by_kind || !is.null(state) && !is_user_state(state)) {
    RNGkind("user-supplied")
  }
  if (!request$by_kind) {
    set.seed(request$seed)
  }
  announce_rivals()
}

pass_seeding_on <- function(seed) {
  state <- get_random_seed()
  on.exit(set_random_seed(state))
  kinds <- current_kinds()
  yield_to_rival(kinds)
  set.seed(if (is.na(seed)) 0L else seed)
}
