# The cases of the benchmark. `scale` multiplies every size.
#
# A case has calls for fairdraw, base R and perhaps dqrng. Its targets, `least` and `aim`, are for
# the ratio to dqrng if it has that call, and to base R otherwise.

case <- function(name, fairdraw, base, least, aim, dqrng = NULL, hook = FALSE, bulk = TRUE) {
  calls <- c(fairdraw = fairdraw, base = base, dqrng = dqrng)
  list(name = name, calls = calls, least = least, aim = aim, hook = hook, bulk = bulk)
}

plain <- function(name, n, size, replace, least = 1.5, aim = 3) {
  call_to <- function(f) call(f, n, size, replace)
  case(
    name, call_to("sample_int_unbiased"), call_to("sample.int"), least, aim, call_to("dqsample.int")
  )
}

hooked <- function(name, f, n, aim = NA, bulk = TRUE) {
  case(paste(name, "under the hook"), call(f, n), call(f, n), 1, aim, hook = TRUE, bulk = bulk)
}

make_cases <- function(scale = 1) {
  k <- 1e6 * scale
  weighted <- function(name, size, replace, least, aim) {
    call_to <- function(f) call(f, k / 10, size, replace, quote(weights))
    case(name, call_to("sample_int_unbiased"), call_to("sample.int"), least, aim)
  }
  list(
    plain("10^6 with replacement from 10^6", k, k, TRUE),
    plain("10^6 with replacement from 2^20 + 1", 2^ceiling(log2(k)) + 1, k, TRUE),
    plain("10^6 with replacement from 10^12", 1e6 * k, k, TRUE),
    plain("permutation of 10^4", k / 100, k / 100, FALSE),
    plain("permutation of 10^6", k, k, FALSE),
    plain("10^6 of 10^9", 1000 * k, k, FALSE),
    plain("10^3 of 10^6", k, k / 1000, FALSE, NA, NA),
    case(
      "`sample_unbiased(100, 10)`", call("sample_unbiased", 100 * scale, 10 * scale),
      call("sample", 100 * scale, 10 * scale), 1, 2,
      bulk = FALSE
    ),
    case(
      "sha256, 10^6 with replacement from 10^6",
      call("sample_int_unbiased", k, k, TRUE, rng = quote(sha256)),
      call("sample.int", k, k, TRUE), 3, 6
    ),
    weighted("10^5 weights, 10^6 draws with replacement", k, TRUE, 3, 8),
    weighted("10^5 weights, 10^4 draws without", k / 100, FALSE, 50, 200),
    case(
      "`sample_many(100, 50, 10^4)`", call("sample_many", 100, 50, k / 100),
      call("replicate", k / 100, quote(sample.int(100, 50))), 10, 40
    ),
    hooked("`runif(10^6)`", "runif", k, 1.3),
    hooked("`rnorm(10^6)`", "rnorm", k),
    hooked("`runif(1)`", "runif", scale, bulk = FALSE),
    hooked("`rnorm(1)`", "rnorm", scale, bulk = FALSE)
  )
}

# The variables that the calls use.
make_data <- function(scale = 1) {
  set.seed(1)
  variables <- list(weights = runif(1e5 * scale), sha256 = fairdraw::rng_new(1, "sha256"))
  list2env(variables, parent = globalenv())
}
