# Pipes generators into dieharder (Debian's package of that name) and prints every result.
# It needs fairdraw installed, and is not part of CI.
#
#   Rscript tools/dieharder.R                  the four cryptographic kinds, and RANDU as a control
#   Rscript tools/dieharder.R aes mt19937      only these; any name from rng_new() or rng_classic()
#   TESTS="0 17" Rscript tools/dieharder.R     only these tests; `dieharder -l` lists them

library(fairdraw)

kinds <- commandArgs(TRUE)
cryptographic <- eval(formals(rng_new)$kind)
if (length(kinds) == 0L) {
  kinds <- c(cryptographic, "randu")
}

# All that dieharder rates as good. The thousands give the tuple size, for tests that need one.
tests <- c(0:4, 8:13, 15:17, 100:102, 200 + 1000 * 1:3, outer(201:203, 1000 * 2:4, `+`), 204:209)
if (nzchar(Sys.getenv("TESTS"))) {
  tests <- scan(text = Sys.getenv("TESTS"), quiet = TRUE)
}
if (!nzchar(Sys.which("dieharder"))) {
  stop("dieharder is missing. On Debian: apt-get install dieharder", call. = FALSE)
}

# Each test gets a stream of its own.
writer <- function(kind, test) {
  if (kind %in% cryptographic) {
    rng <- rng_stream(rng_new("dieharder", kind), test)
    return(function(to) writeBin(random_bytes(2^20, rng), to))
  }
  rng <- rng_classic(kind, 2 * test + 1)
  function(to) {
    words <- floor(random_uniform(2^18, rng) * 2^32)
    writeBin(as.integer(rbind(words %% 2^16, words %/% 2^16)), to, size = 2L)
  }
}

run_test <- function(kind, test) {
  write <- writer(kind, test)
  report <- tempfile()
  flags <- paste("-g 200 -d", test %% 1000, "-n", test %/% 1000)
  to <- pipe(paste("dieharder", flags, ">", shQuote(report)), "wb")
  # The pipe breaks when dieharder has read enough.
  tryCatch(repeat write(to), error = identity, warning = identity)
  try(close(to), silent = TRUE)
  results <- grep("PASSED|WEAK|FAILED", readLines(report), value = TRUE)
  if (length(results) == 0L) {
    stop("dieharder gave no result for test ", test, " on ", kind, ".", call. = FALSE)
  }
  writeLines(paste(format(kind, width = 12L), "|", results))
  trimws(sub(".*\\|", "", results))
}

for (kind in kinds) {
  verdicts <- unlist(lapply(tests, run_test, kind = kind))
  counts <- table(factor(verdicts, c("PASSED", "WEAK", "FAILED")))
  cat(kind, ": ", toString(paste(counts, tolower(names(counts)))), "\n\n", sep = "")
}
