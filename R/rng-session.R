# R's own generator. Its kinds are handled as the one integer in `.Random.seed[1]`, because
# RNGkind() warns about some kinds, draws from the old generator, and drops states it cannot use.
#
# Each kind has its own decimal places in that integer, and later versions of R add more. Only the
# places that are named in a call are ever changed.

kind_fields <- list(
  kind = list(unit = 1L, span = 100L, names = c(
    "Wichmann-Hill", "Marsaglia-Multicarry", "Super-Duper", "Mersenne-Twister", "Knuth-TAOCP",
    "user-supplied", "Knuth-TAOCP-2002", "L'Ecuyer-CMRG"
  )),
  normal.kind = list(unit = 100L, span = 100L, names = c(
    "Buggy Kinderman-Ramage", "Ahrens-Dieter", "Box-Muller", "user-supplied", "Inversion",
    "Kinderman-Ramage"
  )),
  sample.kind = list(unit = 10000L, span = 10L, names = c("Rounding", "Rejection")),
  binom.kind = list(unit = 100000L, span = 10L, names = c("Buggy BTPE", "BTPE"))
)

kind_code <- function(kinds, field) {
  kinds %/% kind_fields[[field]]$unit %% kind_fields[[field]]$span
}

# A kind that a later R has added goes by its code.
kind_name <- function(kinds, field) {
  code <- kind_code(kinds, field)
  name <- kind_fields[[field]]$names[code + 1L]
  if (is.na(name)) paste("code", code) else name
}

with_kind <- function(kinds, field, name) {
  code <- match(name, kind_fields[[field]]$names) - 1L
  kinds + (code - kind_code(kinds, field)) * kind_fields[[field]]$unit
}

with_generator <- function(kinds, name) {
  with_kind(kinds, "kind", name)
}

# The kinds that the hook runs under, when R had these.
hook_kinds <- function(kinds) {
  if (kind_name(kinds, "normal.kind") == "user-supplied") {
    kinds <- with_kind(kinds, "normal.kind", "Inversion")
  }
  with_kind(with_generator(kinds, "user-supplied"), "sample.kind", "Rejection")
}

is_user_state <- function(state) {
  is.integer(state) && isTRUE(state[1L] >= 0L) && kind_name(state[[1L]], "kind") == "user-supplied"
}

# Those in `.Random.seed` if this R can use them, and else those in its memory.
current_kinds <- function() {
  seed <- get_random_seed()
  if (is.integer(seed) && isTRUE(seed[1L] >= 0L) && are_known_kinds(seed[[1L]])) {
    return(seed[[1L]])
  }
  live_state()[[1L]]
}

are_known_kinds <- function(kinds) {
  for (field in names(kind_fields)) {
    if (kind_code(kinds, field) >= length(kind_fields[[field]]$names)) {
      return(FALSE)
    }
  }
  kinds < 10^(length(formals(RNGkind)) + 2L)
}

# The state in R's memory, in the form of `.Random.seed`. Reading it changes nothing.
live_state <- function() {
  seed <- get_random_seed()
  on.exit(set_random_seed(seed))
  set_random_seed(NULL)
  checked(rs_copy_r_state(TRUE))
  get_random_seed()
}

load_state <- function(state) {
  set_random_seed(state)
  checked(rs_copy_r_state(FALSE))
}

# Has R look for a user-supplied generator and seed it, without drawing from the old one.
select_user_generator <- function(kinds = 0L) {
  set_random_seed(c(with_generator(kinds, "Wichmann-Hill"), 1L, 1L, 1L))
  RNGkind("user-supplied")
}

get_random_seed <- function() {
  globalenv()[[".Random.seed"]]
}

# An active binding is its owner's, so it is never removed.
set_random_seed <- function(seed) {
  workspace <- globalenv()
  if (!is.null(seed)) {
    workspace[[".Random.seed"]] <- seed
  } else if (exists(".Random.seed", workspace, inherits = FALSE)) {
    if (!bindingIsActive(".Random.seed", workspace)) rm(".Random.seed", envir = workspace)
  }
}
