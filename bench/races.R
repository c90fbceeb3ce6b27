# The races of the benchmark. `least` and `aim` are targets for the rival's time over fairdraw's.
# `setup` runs first, in the race's own process, after set.seed(1).

race <- function(name, ours, theirs, against, least = NA, aim = NA, setup = NULL) {
  list(
    name = name, ours = ours, theirs = theirs, against = against, least = least, aim = aim,
    setup = setup
  )
}

indices <- function(name, n, size, replace, least, aim, ...) {
  ours <- as.call(list(quote(sample_int_unbiased), n, size, replace, ...))
  race(
    name, ours, call("dqsample.int", n, size, replace), "dqrng", least, aim,
    quote(rng <- rng_new(1))
  )
}

weighted <- function(name, size, replace, least, aim) {
  call_to <- function(f) call(f, 1e5, size, replace, quote(weights))
  setup <- quote(weights <- runif(1e5))
  race(name, call_to("sample_int_unbiased"), call_to("sample.int"), "base R", least, aim, setup)
}

# Both sides run the same call, each from its own `.Random.seed`.
hooked <- function(name, call, aim = NA) {
  c(race(paste(name, "under the hook"), call, call, "Mersenne Twister", 1, aim), hook = TRUE)
}

regrouping <- function(name, each) {
  race(
    paste("9,999 rearrangements,", name, "a group"),
    quote(permutation_test(y ~ group, data = data)),
    quote(coin::oneway_test(y ~ group, data, distribution = coin::approximate(9999))), "coin", 2, 5,
    bquote(data <- data.frame(y = rnorm(2 * .(each)), group = gl(2, .(each))))
  )
}

write_ledger <- function(path, bytes = 5e8) {
  words <- function(n) paste(sample(state.name, n, TRUE), sample(month.name, n, TRUE))
  written <- 0
  while (!isTRUE(file.size(path) >= bytes)) {
    n <- 1e5
    rows <- data.frame(
      id = sprintf("%09d", written + seq_len(n)), name = words(n),
      address = paste0(sample(9999, n, TRUE), " ", words(n), " St, Suite ", sample(99, n, TRUE)),
      region = sample(state.abb, n, TRUE), amount = round(rlnorm(n, 5), 2), items = rpois(n, 20)
    )
    data.table::fwrite(rows, path, append = written > 0, quote = TRUE)
    written <- written + n
  }
}

# The seconds that the Python package takes, once it has its ids.
python_consistent <- function() {
  code <- paste(
    "import time, consistent_sampler as c", "ids = ['id-%07d' % i for i in range(1, 1000001)]",
    "start = time.perf_counter()", "list(c.sampler(ids, 'seed', take=100))",
    "print(time.perf_counter() - start)",
    sep = "; "
  )
  # R's own library path can lead Python to the wrong libpython.
  printed <- system2("python3", c("-c", shQuote(code)), stdout = TRUE, env = "LD_LIBRARY_PATH=")
  stopifnot("the Python package consistent-sampler is needed" = length(printed) == 1L)
  structure(as.numeric(printed), class = "seconds")
}

races <- list(
  indices("10 of 100, after `set.seed()`", 100, 10, FALSE, 1.2, 2),
  indices("10 of 100, on a generator", 100, 10, FALSE, 1.2, 2, rng = quote(rng)),
  race(
    "`sample_unbiased(100, 10)`", quote(sample_unbiased(100, 10)), quote(sample(100, 10)), "base R",
    1, 2
  ),
  indices("1,000 of 1,000 with replacement", 1000, 1000, TRUE, 1.5, 3),
  indices("1,000 of 10^6", 1e6, 1000, FALSE, 1.5, 3),
  indices("permutation of 1,000", 1000, 1000, FALSE, 1.2, 2),
  indices("permutation of 10^4", 1e4, 1e4, FALSE, 1.5, 2.5),
  indices("permutation of 10^5", 1e5, 1e5, FALSE, 1.5, 2.5),
  indices("permutation of 10^6", 1e6, 1e6, FALSE, 1.5, 2.5),
  indices("10^6 of 10^9", 1e9, 1e6, FALSE, 1.5, 3),
  indices("10^5 of 10^6", 1e6, 1e5, FALSE, NA, NA),
  indices("10^6 of 10^7", 1e7, 1e6, FALSE, NA, NA),
  indices("10^6 with replacement from 10^6", 1e6, 1e6, TRUE, 1.5, 3),
  indices("10^6 with replacement from 2^20 + 1", 2^20 + 1, 1e6, TRUE, 1.5, 3),
  indices("10^6 with replacement from 10^12", 1e12, 1e6, TRUE, 1.5, 3),
  race("10 normals", quote(random_normal(10)), quote(dqrnorm(10)), "dqrng"),
  race("1,000 normals", quote(random_normal(1000)), quote(dqrnorm(1000)), "dqrng"),
  race("10^6 normals", quote(random_normal(1e6)), quote(dqrnorm(1e6)), "dqrng", 1.5, 3),
  race("10^6 exponentials", quote(random_exponential(1e6)), quote(dqrexp(1e6)), "dqrng", 1.5, 3),
  race(
    "sha256, 10^6 with replacement from 10^6",
    quote(sample_int_unbiased(1e6, 1e6, TRUE, rng = rng)),
    quote(sample.int(1e6, 1e6, TRUE)), "base R", 3, 6, quote(rng <- rng_new(1, "sha256"))
  ),
  weighted("10^5 weights, 10^6 draws with replacement", 1e6, TRUE, 3, 8),
  weighted("10^5 weights, 10^4 draws without", 1e4, FALSE, 50, 200),
  weighted("10^5 weights, 1 draw", 1, TRUE, NA, NA),
  race(
    "`sample_many(100, 50, 10^4)`", quote(sample_many(100, 50, 1e4)),
    quote(replicate(1e4, sample.int(100, 50))), "base R", 10, 40
  ),
  hooked("`runif(10^6)`", quote(runif(1e6)), 1.3),
  hooked("`rnorm(10^6)`", quote(rnorm(1e6))),
  hooked("`runif(1)`", quote(runif(1))),
  hooked("`rnorm(1)`", quote(rnorm(1))),
  race(
    "100 rows from each of 1,000 strata, of 10^6",
    quote(sample_frame(frame, 100, strata = "stratum")),
    quote(frame[frame[, .I[sample.int(.N, 100)], by = stratum]$V1]), "data.table", 1.5, 3,
    quote(frame <- data.table::data.table(stratum = sample(rep(1:1000, 1000)), y = runif(1e6)))
  ),
  # On a table of this size, every cell is inspected.
  race(
    "10 rows from each of 5 strata, of 10^4 by 30 columns",
    quote(sample_frame(frame, 10, strata = "stratum")),
    quote(frame[frame[, .I[sample.int(.N, 10)], by = stratum]$V1]), "data.table",
    setup = quote(frame <- data.table::data.table(stratum = 1:5, matrix(runif(29e4), 1e4)))
  ),
  race(
    "10 of 50 in proportion to size", quote(sample_pps(sizes, 10)),
    quote(sampling::UPsystematic(shares)), "sampling, systematic",
    setup = quote(shares <- sampling::inclusionprobabilities(sizes <- rlnorm(50), 10))
  ),
  race(
    "1,000 of 10^5 in proportion to lognormal sizes", quote(sample_pps(sizes, 1000)),
    quote(sampling::UPpivotal(shares)), "sampling", 50, 150,
    quote(shares <- sampling::inclusionprobabilities(sizes <- rlnorm(1e5), 1000))
  ),
  race(
    "1,000 records of a 500 MB CSV with quotes", quote(sample_frame(path, 1000)),
    quote(data.table::fread(path, showProgress = FALSE)[sample.int(.N, 1000)]), "data.table", 3, 8,
    quote(write_ledger(path <- tempfile()))
  ),
  race(
    "consistent sample of 100 of 10^6 ids", quote(sample_consistent(ids, 100, "seed")),
    quote(python_consistent()), "Python", 20, 60, quote(ids <- sprintf("id-%07d", 1:1e6))
  ),
  regrouping("10", 10),
  regrouping("100", 100),
  regrouping("1,000", 1000)
)

# Each further file gives a list of races.
for (file in Sys.glob("bench/races-*.R")) {
  races <- c(races, source(file)$value)
}
