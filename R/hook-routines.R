# Decides whose `user_unif_*` routines R finds. See src/hook/register.c.
#
# The functions that seed R leave an arbitrary `.Random.seed`, which their callers then set.

hook_library <- "fairdrawhook"

# Under pkgload::load_all(), the library lies where it was built.
hook_library_path <- function() {
  file <- paste0(hook_library, .Platform$dynlib.ext)
  folders <- c(file.path("libs", .Platform$r_arch), "src")
  paths <- file.path(getNamespaceInfo("fairdraw", "path"), folders, file)
  normalizePath(paths[which.max(file.exists(paths))])
}

hook_library_loaded <- function() {
  is.loaded("user_unif_init", PACKAGE = hook_library)
}

# The address of a routine in one loaded library, or NULL. On Windows, is.loaded() would make R keep
# the first that it found.
routine_address <- function(name, library) {
  tryCatch(getNativeSymbolInfo(name, library)$address, error = function(e) NULL)
}

# Other loaded libraries that supply a generator.
rival_libraries <- function() {
  libraries <- unclass(getLoadedDLLs())
  Filter(
    function(library) !is.null(routine_address("user_unif_rand", library)),
    libraries[!names(libraries) %in% c("base", hook_library)]
  )
}

rivals <- function() {
  names(rival_libraries())
}

rival_paths <- function() {
  vapply(rival_libraries(), `[[`, "", "path")
}

# For Windows too, the library is loaded before R is asked what it finds. One that is already there
# may name the routines of an earlier load_all().
come_first <- function() {
  if (hook_library_loaded()) {
    if (rs_hook_is_first()) {
      return()
    }
    dyn.unload(getLoadedDLLs()[[hook_library]][["path"]])
  }
  dyn.load(hook_library_path())
}

# Refuses before any seeding, which would restart the other library's generator.
ensure_first <- function() {
  come_first()
  if (!rs_hook_is_first()) {
    dyn.unload(hook_library_path())
    abort(
      "R has already used another library's generator (", toString(rivals()), "), and on Windows ",
      "it keeps to that one. Restart R, and switch the hook on before that generator is selected."
    )
  }
}

# See `Role` in src/rust/src/r/hook/routines.rs.
with_role <- function(role, code) {
  on.exit(rs_hook_role("guard"))
  rs_hook_role(role)
  code
}

# The routines stay once the hook is off, so that a state saved under it can still be replayed.
attach_routines <- function(kinds = 0L) {
  come_first()
  with_role("attach", select_user_generator(kinds))
}

withdraw_routines <- function() {
  come_first()
  with_role("detach", select_user_generator())
  dyn.unload(hook_library_path())
}

# R does not say whose generator it holds, and a test draw would move that generator. So there is a
# way back only if there is just one that it can be.
ensure_way_back <- function(state) {
  if (length(state$rival) > 1L) {
    abort(
      "R is on another library's generator, but does not say which of these it is (",
      toString(names(state$rival)), "), so fairdraw could not put it back afterwards. Nothing has ",
      "changed. Call RNGkind(\"default\") first, or give `rng` to fairdraw's own functions."
    )
  }
}

# Puts R on the generator of the library at `path`, whatever has been loaded since, and without
# restarting it. R goes on calling the routines after the library that named them has gone.
yield_to_rival <- function(path) {
  library <- rival_libraries()[[match(path, rival_paths())]]
  addresses <- lapply(paste0("user_unif_", c("rand", "nseed", "seedloc")), routine_address, library)
  withdraw_routines()
  on.exit(rs_hook_stand_ins(NULL, NULL, NULL))
  do.call(rs_hook_stand_ins, addresses)
  dyn.load(hook_library_path())
  on.exit(dyn.unload(hook_library_path()), add = TRUE)
  with_role("detach", select_user_generator())
}

# Leaves R as if it had never had a user-supplied generator. That takes a search that finds none,
# so it cannot be done beside a rival.
forget_routines <- function() {
  if (length(rivals()) > 0L) {
    return(FALSE)
  }
  withdraw_routines()
  tryCatch(select_user_generator(), error = function(e) NULL)
  TRUE
}
