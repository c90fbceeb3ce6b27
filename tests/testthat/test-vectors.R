# fixtures/streams.tsv holds draws from an independent implementation of the specification.

run_call <- function(call, rng) {
  words <- strsplit(call, " ")[[1]]
  n <- as.numeric(words[2])
  k <- as.numeric(words[3])
  switch(words[1],
    bytes = paste(random_bytes(n, rng), collapse = ""),
    uniform = random_uniform(n, rng),
    replace = as.numeric(sample_int_unbiased(n, k, TRUE, rng = rng)),
    indices = as.numeric(sample_int_unbiased(n, k, rng = rng)),
    as.numeric(sample_by(n, k, words[1], rng = rng))
  )
}

rows <- utils::read.delim(
  test_path("fixtures", "streams.tsv"),
  quote = "", colClasses = "character", encoding = "UTF-8"
)

for (kind in unique(rows$kind)) {
  test_that(paste(kind, "gives the reference draws"), {
    for (i in which(rows$kind == kind)) {
      rng <- rng_new(rows$seed[i], kind)
      calls <- strsplit(rows$calls[i], ";")[[1]]
      results <- strsplit(rows$expected[i], ";")[[1]]
      for (j in seq_along(calls)) {
        expected <- results[j]
        if (!startsWith(calls[j], "bytes")) {
          expected <- as.numeric(strsplit(expected, " ")[[1]])
        }
        expect_identical(run_call(calls[j], rng), expected, info = paste(rows$seed[i], calls[j]))
      }
    }
  })
}

test_that("every kernel gives the same draws through R", {
  draws <- quote(list(
    sample_int_unbiased(2^20 + 1, 5000, TRUE, rng = 1),
    sample_int_unbiased(1e12, 5000, rng = 1),
    sample_int_unbiased(5000, rng = 1)
  ))
  for (kernel in c("portable", "avx2")) {
    elsewhere <- in_new_r(eval(draws), draws = draws, env = c(FAIRDRAW_KERNEL = kernel))
    expect_identical(elsewhere, eval(draws))
  }
  chosen <- in_new_r(fairdraw:::rs_kernel(), env = c(FAIRDRAW_KERNEL = "portable"))
  expect_identical(chosen, "portable")
})
