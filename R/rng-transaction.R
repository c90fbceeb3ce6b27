# Runs `code`, and puts the generator that `rng` stands for back unless it finishes. That holds for
# an error, an interrupt, or a warning that the caller stops at.
#
# A single Rust routine does this for itself (see transaction.rs). Every export that does more after
# drawing goes through here, with its arguments already evaluated, as they may draw too.
atomically <- function(rng, code) {
  before <- if (is.null(rng)) get_random_seed() else rng$state
  on.exit(if (is.null(rng)) set_random_seed(before) else rng$state <- before)
  result <- code
  on.exit()
  result
}
