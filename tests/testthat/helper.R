expect_refused <- function(code, pattern) {
  testthat::expect_error({{ code }}, pattern, class = "fairdraw_error")
}

hex <- function(bytes) {
  paste(bytes, collapse = "")
}

# Runs `code` in a new R process and gives its value. A crash or a hang is an error.
# Named arguments become variables there.
in_new_r <- function(code, ..., attach = TRUE, env = character(), stderr = NULL) {
  testthat::skip_if_not_installed("callr")
  run <- function(code, variables, attach) {
    if (attach) library(fairdraw)
    eval(code, list2env(variables, parent = globalenv()))
  }
  callr::r(
    run, list(substitute(code), list(...), attach),
    env = c(callr::rcmd_safe_env(), env), stderr = stderr, timeout = 120
  )
}

# The peak resident memory of the process that calls it, in MB.
peak_memory <- local(envir = new.env(parent = baseenv()), function() {
  status <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
  as.numeric(gsub("\\D", "", status)) * 1024 / 1e6
})

skip_unless_linux <- function() {
  testthat::skip_on_os(c("windows", "mac", "solaris"))
}

# The plain definition of an integer below m, made from the generator's bytes alone.
integer_from_bytes <- function(m, rng) {
  bits <- sum(2^(0:53) <= m - 1)
  while (bits > 0) {
    word <- random_bytes(if (m <= 2^32) 4 else 8, rng)
    top <- rev(as.integer(rawToBits(rev(word))))[seq_len(bits)]
    candidate <- sum(top * 2^((bits - 1):0))
    if (candidate < m) {
      return(candidate)
    }
  }
  0
}
