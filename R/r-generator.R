# R's own generator. Its three kinds are handled as the one integer in `.Random.seed[1]`, because
# RNGkind() warns about some kinds, draws from the old generator, and drops states it cannot use.

generator_names <- c(
  "Wichmann-Hill", "Marsaglia-Multicarry", "Super-Duper", "Mersenne-Twister", "Knuth-TAOCP",
  "user-supplied", "Knuth-TAOCP-2002", "L'Ecuyer-CMRG"
)
normal_names <- c(
  "Buggy Kinderman-Ramage", "Ahrens-Dieter", "Box-Muller", "user-supplied", "Inversion",
  "Kinderman-Ramage"
)
sampler_names <- c("Rounding", "Rejection")

kind_names <- function(kinds) {
  c(
    generator_names[kinds %% 100L + 1L],
    normal_names[kinds %/% 100L %% 100L + 1L],
    sampler_names[kinds %/% 10000L + 1L]
  )
}

current_kinds <- function() {
  seed <- get_random_seed()
  if (is.integer(seed) && isTRUE(seed[1L] >= 0L) && !anyNA(kind_names(seed[1L]))) {
    return(seed[[1L]])
  }
  codes <- mapply(match, RNGkind(), list(generator_names, normal_names, sampler_names)) - 1L
  sum(codes * c(1L, 100L, 10000L))
}

with_generator <- function(kinds, name) {
  kinds - kinds %% 100L + match(name, generator_names) - 1L
}

with_rejection <- function(kinds) {
  kinds %% 10000L + 10000L
}

# Puts R on these kinds with an arbitrary state, and never draws from the old generator.
select_kinds <- function(kinds) {
  user_supplied <- kind_names(kinds)[1L] == "user-supplied"
  # A `.Random.seed` of the kinds alone asks R to seed from the clock.
  set_random_seed(if (user_supplied) with_generator(kinds, "Wichmann-Hill") else kinds)
  RNGkind(if (user_supplied && is.loaded("user_unif_rand")) "user-supplied")
}

get_random_seed <- function() {
  globalenv()[[".Random.seed"]]
}

set_random_seed <- function(seed) {
  workspace <- globalenv()
  if (!is.null(seed)) {
    workspace[[".Random.seed"]] <- seed
  } else if (exists(".Random.seed", workspace, inherits = FALSE)) {
    rm(".Random.seed", envir = workspace)
  }
}
