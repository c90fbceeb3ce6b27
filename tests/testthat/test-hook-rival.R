compile_rival <- function(flags, frame) {
  testthat::skip_if_not_installed("callr")
  folder <- withr::local_tempdir(.local_envir = frame)
  file.copy(testthat::test_path("fixtures", "rival.c"), folder)
  env <- c(callr::rcmd_safe_env(), PKG_CPPFLAGS = flags)
  callr::rcmd("SHLIB", "rival.c", wd = folder, env = env, fail_on_status = TRUE)
  file.path(folder, paste0("rival", .Platform$dynlib.ext))
}

rivals <- lapply(c(full = "", bare = "-DBARE"), compile_rival, environment())

for (type in names(rivals)) {
  for (order in c("before the package", "before the hook", "under the hook")) {
    test_that(paste("a", type, "rival loaded", order, "neither takes over nor is shut out"), {
      result <- in_new_r(attach = FALSE, rival = rivals[[type]], order = order, {
        said <- NULL
        if (order == "before the package") dyn.load(rival)
        library(fairdraw)
        if (order == "before the hook") dyn.load(rival)
        use_unbiased_rng(1)
        stale <- .Random.seed
        if (order == "under the hook") said <- capture.output(dyn.load(rival), type = "message")
        set.seed(42)
        ours <- runif(2)
        restore_rng()
        assign(".Random.seed", stale, globalenv())
        refusal <- tryCatch(runif(1), fairdraw_error = conditionMessage)
        set.seed(1)
        list(
          said = said, ours = ours, refusal = refusal, theirs = runif(2), status = rng_status(),
          length = length(.Random.seed)
        )
      })
      expect_identical(result$ours, random_uniform(2, 42))
      expect_match(result$refusal, "hook, which is off")
      expect_identical(result$theirs, c(0.01, 0.02))
      expect_identical(result$status$provider, "another library")
      expect_match(result$status$notes, "rival")
      expect_identical(result$length, c(full = 2L, bare = 1L)[[type]])
      if (order == "under the hook") expect_match(result$said, "generator is now loaded \\(rival")
    })
  }

  test_that(paste("a", type, "rival in use keeps its stream across loading and the hook"), {
    result <- in_new_r(attach = FALSE, rival = rivals[[type]], {
      dyn.load(rival)
      library(fairdraw)
      set.seed(1, "user-supplied")
      c(runif(1), with_unbiased_rng(5, runif(1)), runif(1))
    })
    expect_identical(result, c(0.01, random_uniform(1, 5), 0.02))
  })

  test_that(paste("a", type, "rival loaded after the hook is off gets its own stream"), {
    result <- in_new_r(rival = rivals[[type]], {
      with_unbiased_rng(5, runif(1))
      dyn.load(rival)
      set.seed(1, "user-supplied")
      list(rng_status()$active, runif(2))
    })
    expect_identical(result, list(FALSE, c(0.01, 0.02)))
  })
}
