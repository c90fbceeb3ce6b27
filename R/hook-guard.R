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

# Where the hook's state after a seeding comes from. See `SeedSource` in routines.rs.
seeding_sources <- list(given = 0L, system = 1L, unchanged = 2L)

# The hook calls this in the middle of every seeding that is not its own doing. `seed` is NULL if R
# has found another library's generator. Gives one of `seeding_sources`.
on_seeding <- function(seed) {
  # A simulation may call set.seed() in every round, so the plain case is settled first.
  if (!is.null(seed) && !is.null(hook$previous) && is_set_seed(sys.function(-1L))) {
    arguments <- sys.frame(-1L)
    if (is.null(arguments$kind) && !is.null(hook$last_seed <- arguments$seed)) {
      return(seeding_sources$given)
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
  if (!hook_is_meant()) {
    if (!is.null(seed) && length(rivals()) > 0L) pass_seeding_on(seed)
    return(request$source)
  }
  hook$last_seed <- request$seed
  if (is.null(seed)) {
    take_seeding_back(request)
  } else if (request$source == seeding_sources$unchanged) {
    # R has drawn a uniform to make its seed from.
    load_state(get_random_seed())
  }
  warn_of_choice(request)
  request$source
}

# What the call in this frame asked for. R's C code does not say.
seeding_request <- function(frame) {
  caller <- if (frame > 0L) sys.function(frame)
  by_seed <- is_set_seed(caller)
  by_kind <- identical(caller, RNGkind)
  arguments <- if (by_seed || by_kind) sys.frame(frame)
  seed <- if (by_seed) arguments$seed
  list(
    seed = seed, by_kind = by_kind, arguments = arguments, source = seeding_source(seed, by_kind),
    restoring = by_kind && restores_kinds(frame)
  )
}

seeding_source <- function(seed, by_kind) {
  state <- get_random_seed()
  if (by_kind && is_hook_state(state)) {
    seeding_sources$unchanged # R would swap the hook's seed for one of 32 bits.
  } else if (!is.null(seed) || by_kind && !is.null(state)) {
    seeding_sources$given
  } else {
    seeding_sources$system # The clock gives so few bits that forked children can collide.
  }
}

# Whether the RNGkind() in this frame is putting back what an earlier one gave. Such a call names
# every kind, except that withr makes two calls of it.
restores_kinds <- function(frame) {
  caller <- topenv(sys.frame(sys.parents()[frame]))
  !is.null(sys.frame(frame)$sample.kind) || environmentName(caller) == "withr"
}

# Says so if a call that names a generator may have meant another library's. One call can seed more
# than once, so its frame is marked.
warn_of_choice <- function(request) {
  arguments <- request$arguments
  # By now R has turned the names into codes.
  if (!identical(arguments$i.knd, 5L) || isTRUE(arguments$.fairdraw_warned)) {
    return()
  }
  arguments$.fairdraw_warned <- TRUE
  foreign_normals <- isTRUE(arguments$normal.kind == 3L) &&
    kind_name(current_kinds(), "normal.kind") != "user-supplied"
  if (foreign_normals) {
    warn(
      "R's uniforms still come from fairdraw's hook, but its normals now come from another ",
      "library. Call restore_rng() first to use that library, or use_unbiased_rng() to go back."
    )
  } else if (!request$restoring && length(rivals()) > 0L) {
    warn(
      "R stays on fairdraw's generator, because the hook is on. To select another library's (",
      toString(rivals()), "), call restore_rng() first."
    )
  }
}

# Has R look up the routines again, and repeats the request on ours.
take_seeding_back <- function(request) {
  state <- get_random_seed()
  on.exit(set_random_seed(state))
  kinds <- current_kinds()
  attach_routines(kinds)
  set_random_seed(state)
  if (request$by_kind || !is.null(state) && !is_user_state(state)) {
    suppressWarnings(RNGkind("user-supplied"), classes = "fairdraw_warning")
  }
  if (!request$by_kind) {
    set.seed(request$seed)
  }
  announce_rivals()
}

# Steps aside and repeats the seeding, so that R finds what it would have found without the hook.
pass_seeding_on <- function(seed) {
  state <- get_random_seed()
  on.exit(set_random_seed(state))
  kinds <- current_kinds()
  withdraw_routines()
  set_random_seed(with_generator(kinds, "user-supplied"))
  set.seed(if (is.na(seed)) 0L else seed)
}
