# One of each thing that users can store, part-way through its work. tools/make-fixtures.R saves
# these, so changing this function would orphan the fixtures: add to it only.
make_storables <- function() {
  kinds <- c("aes", "sha256", "sha256-wide", "cryptorandom")
  classics <- c("randu", "minstd", "super-duper", "wichmann-hill", "kiss", "mt19937")
  generators <- c(
    sapply(kinds, rng_new, seed = "Zo\u00eb"), sapply(classics, rng_classic, seed = 7),
    lcg = rng_lcg(137, 187, 256, 1)
  )
  lapply(generators, function(rng) sample_by(100, 9, "floyd", 80, rng = rng))
  filled <- function(...) Reduce(reservoir_add, list(...), reservoir_new(20, "stored"))
  list(
    generators = generators,
    reservoirs = list(vector = filled(1:60, 61:70), rows = filled(iris[1:60, ], iris[61:70, ])),
    hooks = lapply(kinds[1:3], function(kind) {
      with_unbiased_rng("Zo\u00eb", list(runif(5), get(".Random.seed", globalenv()))[[2]], kind)
    })
  )
}

# More kinds and states of format 1.
make_more_storables <- function() {
  generators <- c(
    sapply(c("pcg32", "xorshift", "lagged-fibonacci"), rng_classic, seed = 7),
    stream = rng_stream("stored", 3)
  )
  lapply(generators, function(rng) sample_by(100, 9, "floyd", 80, rng = rng))
  chunks <- lapply(1:20, function(i) factor(10 * i + 1:10))
  list(generators = generators, levels = Reduce(reservoir_add, chunks, reservoir_new(5, "stored")))
}
