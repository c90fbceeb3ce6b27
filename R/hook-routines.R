# Decides whose `user_unif_*` routines R finds. See src/hook/register.c.

hook_library <- "fairdrawhook"

hook_library_path <- function() {
  file <- paste0(hook_library, .Platform$dynlib.ext)
  system.file("libs", .Platform$r_arch, file, package = "fairdraw", mustWork = TRUE)
}

hook_library_loaded <- function() {
  is.loaded("user_unif_rand", PACKAGE = hook_library)
}

# Other loaded libraries that supply a generator.
rivals <- function() {
  libraries <- setdiff(names(getLoadedDLLs()), hook_library)
  Filter(function(name) is.loaded("user_unif_rand", PACKAGE = name), libraries)
}

come_first <- function() {
  if (!rs_hook_is_first()) {
    dyn.load(hook_library_path())
  }
}

# Makes R find our routines, now and after any library is loaded.
claim_routines <- function() {
  rs_hook_want(TRUE)
  come_first()
  if (!isTRUE(hook$tracing)) {
    tracer <- as.call(list(after_library_load))
    suppressMessages(trace("dyn.load", exit = tracer, print = FALSE, where = baseenv()))
    hook$tracing <- TRUE
  }
}

after_library_load <- function() {
  if (!rs_hook_is_first()) {
    come_first()
    message(
      "Another user-supplied generator is now loaded (", toString(rivals()), "). ",
      "R keeps fairdraw's until restore_rng()."
    )
  }
}

# With no rival, the routines stay, so that a state saved under the hook can still be replayed.
# This may change R's generator, which the caller then sets.
yield_routines <- function() {
  if (isTRUE(hook$tracing)) {
    suppressMessages(untrace("dyn.load", where = baseenv()))
    hook$tracing <- FALSE
  }
  if (hook_library_loaded() && length(rivals()) > 0L) {
    withdraw_routines()
  }
}

# Seeds R on our routines once more, so that it reads a state length of zero, then removes them.
withdraw_routines <- function() {
  rs_hook_want(FALSE)
  come_first()
  select_kinds(with_generator(0L, "user-supplied"))
  dyn.unload(hook_library_path())
}
