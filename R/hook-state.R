# What is known about the hook.

# `previous` is what restore_rng() goes back to. It is NULL when the hook has not been switched on.
# `last_seed` is the last one that set.seed() gave it.
hook <- new.env(parent = emptyenv())

hook_is_on <- function() {
  checked(rs_hook_is_on())
}

# The kind, seed and position of the hook, or NULL if it is off or its state is damaged.
hook_info <- function() {
  tryCatch(checked(rs_hook_info()), fairdraw_error = function(e) NULL)
}

# The kinds, then the words of snapshot.rs, which begin with "FDRW" in every format.
hook_state_length <- 523L
hook_state_mark <- 0x46445257L

is_hook_state <- function(state) {
  is_user_state(state) && identical(state[2L], hook_state_mark)
}

is_rival_state <- function(state) {
  is_user_state(state) && !is_hook_state(state) && length(state) != hook_state_length
}
