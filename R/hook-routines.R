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

# Other loaded libraries that supply a generator. On Windows, is.loaded() would make R keep the
# first that it found.
rivals <- function() {
  supplies <- function(library) {
    !is.null(tryCatch(getNativeSymbolInfo("user_unif_rand", library), error = function(e) NULL))
  }
  libraries <- getLoadedDLLs()
  names(Filter(supplies, libraries[!names(libraries) %in% c("base", hook_library)]))
}

# For the same reason, the library is loaded before R is asked what it finds. One that is already
# there may name the routines of an earlier load_all().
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

# See `Role` in src/rust/src/hook/routines.rs.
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

# Puts R on another library's generator, without restarting that.
yield_to_rival <- function(kinds = 0L) {
  withdraw_routines()
  on.exit(dyn.unload(hook_library_path()))
  with_role("silent", {
    dyn.load(hook_library_path())
    select_user_generator(kinds)
  })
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
