flags <- c(full = "", bare = "-DBARE", seeded = "-DSEEDED")
rivals <- lapply(flags, compile_rival, environment())

# What a rival gives when fairdraw has never been loaded.
alone <- lapply(rivals, function(rival) {
  in_new_r(attach = FALSE, rival = rival, {
    dyn.load(rival)
    set.seed(1, "user-supplied")
    list(draws = runif(2), length = length(.Random.seed))
  })
})

# On Windows, R remembers where it first found a routine, whatever is loaded later.
keeps_first <- in_new_r(attach = FALSE, rival = rivals$bare, {
  second <- sub("rival(\\.\\w+)$", "second\\1", rival)
  file.copy(rival, second)
  dyn.load(rival)
  is.loaded("user_unif_rand")
  dyn.load(second)
  getNativeSymbolInfo("user_unif_rand")$dll[["name"]] == "rival"
})

for (type in names(rivals)) {
  for (order in c("before the package", "before the hook", if (type != "full") "under the hook")) {
    test_that(paste("a", type, "rival loaded", order, "neither takes over nor is shut out"), {
      result <- in_new_r(attach = FALSE, rival = rivals[[type]], order = order, {
        if (order == "before the package") dyn.load(rival)
        library(fairdraw)
        if (order == "before the hook") dyn.load(rival)
        use_unbiased_rng(1, "sha256")
        saved <- .Random.seed
        if (order == "under the hook") dyn.load(rival)
        said <- capture.output(set.seed(42), type = "message")
        ours <- runif(2)
        restore_rng()
        assign(".Random.seed", saved, globalenv())
        replayed <- runif(1)
        set.seed(43)
        reseeded <- runif(1)
        restore_rng()
        set.seed(1, "user-supplied")
        list(
          said = said, ours = c(ours, replayed, reseeded), status = rng_status(),
          theirs = list(draws = runif(2), length = length(.Random.seed))
        )
      })
      first <- function(seed, n = 1) random_uniform(n, rng_new(seed, "sha256"))
      expect_identical(result$ours, c(first(42, 2), first(1), first(43)))
      expect_identical(result$theirs, alone[[type]])
      expect_identical(result$status$provider, "another library")
      expect_match(result$status$notes, "rival")
      announced <- any(grepl("now loaded \\(rival", result$said))
      expect_identical(announced, order == "under the hook" && !keeps_first)
    })
  }

  test_that(paste("a", type, "rival in use keeps its stream across loading and the hook"), {
    result <- in_new_r(attach = FALSE, rival = rivals[[type]], {
      dyn.load(rival)
      library(fairdraw)
      set.seed(1, "user-supplied")
      scope <- function() with_unbiased_rng(5, runif(1))
      list(runif(1), tryCatch(scope(), fairdraw_error = conditionMessage), runif(1))
    })
    expect_identical(unlist(result[-2]), alone[[type]]$draws)
    if (keeps_first) {
      expect_match(result[[2]], "already used another library's generator \\(rival\\)")
    } else {
      expect_identical(result[[2]], random_uniform(1, 5))
    }
  })

  test_that(paste("a", type, "rival loaded after the hook is off gets its own stream"), {
    result <- in_new_r(rival = rivals[[type]], {
      with_unbiased_rng(5, runif(1))
      dyn.load(rival)
      set.seed(1, "user-supplied")
      list(rng_status()$active, runif(2))
    })
    expect_identical(result, list(FALSE, alone[[type]]$draws))
  })
}

test_that("a rival does not take over from a state assigned by hand, or from none", {
  result <- in_new_r(rival = rivals$seeded, {
    assign(".Random.seed", with_unbiased_rng("s", .Random.seed), globalenv())
    dyn.load(rival)
    set.seed(1)
    by_hand <- runif(1)
    dyn.load(rival)
    rm(".Random.seed", envir = globalenv())
    list(by_hand, runif(1), rng_status()$seed)
  })
  expect_identical(result[[1]], random_uniform(1, 1))
  expect_match(result[[3]], "^[0-9]{78}$")
  expect_identical(result[[2]], random_uniform(1, result[[3]]))
})

test_that("a known rival is met as it loads, before it can crash R", {
  fragile <- compile_rival("-DSEEDED -DFRAGILE", environment())
  for (order in c("hook, load", "by hand, load", "load, by hand")) {
    result <- in_new_r(rival = fragile, order = order, {
      saved <- with_unbiased_rng("s", .Random.seed)
      if (order == "hook, load") use_unbiased_rng("s")
      if (order == "by hand, load") assign(".Random.seed", saved, globalenv())
      dyn.load(rival)
      for (on_load in getHook(packageEvent("randtoolbox", "onLoad"))) on_load("randtoolbox", "")
      if (order == "load, by hand") assign(".Random.seed", saved, globalenv())
      set.seed(1)
      ours <- runif(1)
      restore_rng()
      .C("set_up")
      set.seed(1, "user-supplied")
      c(ours, runif(2))
    })
    expect_identical(result, c(random_uniform(1, 1), alone$seeded$draws))
  }
})

test_that("a rival's normals are kept out, or pointed out", {
  skip_if(keeps_first, "this R keeps to a rival that it has used")
  result <- in_new_r(rival = rivals$seeded, {
    dyn.load(rival)
    RNGkind("user-supplied", "user-supplied")
    inside <- with_unbiased_rng("s", rnorm(1))
    after <- rnorm(1)
    use_unbiased_rng("s")
    said <- NULL
    withCallingHandlers(RNGkind("user", "user"), fairdraw_warning = function(w) said <<- w)
    list(inside, after, conditionMessage(said), rng_status()$notes)
  })
  expect_identical(result[1:2], list(with_unbiased_rng("s", rnorm(1)), 7))
  expect_match(result[[3]], "normals now come from another library")
  expect_match(result[[4]], "may bypass")
})

test_that("a takeover that cannot be stopped is reported", {
  skip_if(keeps_first, "no rival can take over on this R")
  result <- in_new_r(rival = rivals$full, {
    take_over <- function() {
      dyn.load(rival)
      set.seed(1)
    }
    said <- tryCatch(with_unbiased_rng(1, take_over()), fairdraw_warning = conditionMessage)
    use_unbiased_rng(1)
    take_over()
    list(said, rng_status())
  })
  expect_match(result[[1]], "took over")
  expect_false(result[[2]]$active)
  expect_match(result[[2]]$notes, "since moved", all = FALSE)
})

test_that("base R and the user's own hooks and traces are left alone", {
  result <- in_new_r({
    event <- packageEvent("dqrng", "onLoad")
    setHook(event, identity)
    suppressMessages(trace("dyn.load", quote(NULL), print = FALSE, where = baseenv()))
    traced <- base::dyn.load
    use_unbiased_rng(1)
    during <- identical(base::dyn.load, traced)
    unloadNamespace("fairdraw")
    c(during, identical(base::dyn.load, traced), identical(getHook(event), list(identity)))
  })
  expect_identical(result, rep(TRUE, 3))
})

test_that("R goes back to the rival in use, with its state, and not to one loaded under the hook", {
  skip_if(keeps_first, "this R keeps to a rival that it has used")
  result <- in_new_r(rivals = rivals, {
    dyn.load(rivals$full)
    set.seed(1, "user-supplied")
    first <- runif(1)
    before <- .Random.seed
    with_unbiased_rng(1, c(dyn.load(rivals$seeded), suppressMessages(set.seed(2))))
    kept <- identical(.Random.seed, before)
    refusal <- tryCatch(use_unbiased_rng(1), fairdraw_error = conditionMessage)
    second <- runif(1)
    assign(".Random.seed", before, globalenv())
    replayed <- runif(1)
    RNGkind("default")
    list(c(first, second, replayed), kept, refusal, with_unbiased_rng(1, runif(1)))
  })
  expect_identical(result[-3], list(alone$full$draws[c(1, 2, 2)], TRUE, random_uniform(1, 1)))
  expect_match(result[[3]], "could not put it back.*RNGkind")
})

test_that("a rival that is unloaded under the hook is not gone back to", {
  skip_if(keeps_first, "this R keeps to a rival that it has used")
  result <- in_new_r(rivals = rivals, {
    dyn.load(rivals$full)
    set.seed(1, "user-supplied")
    swap <- function() c(dyn.unload(rivals$full), dyn.load(rivals$bare))
    said <- tryCatch(with_unbiased_rng(1, swap()), fairdraw_warning = conditionMessage)
    list(said, length(runif(1)), RNGkind()[1])
  })
  expect_match(result[[1]], "has been unloaded")
  expect_identical(result[-1], list(1L, "Mersenne-Twister"))
})

test_that("unloading fairdraw leaves R on the rival that it was using", {
  result <- in_new_r(rivals = rivals, {
    with_unbiased_rng(1, NULL)
    dyn.load(rivals$seeded)
    set.seed(1, "user-supplied")
    dyn.load(rivals$bare)
    unloadNamespace("fairdraw")
    runif(2)
  })
  expect_identical(result, alone$seeded$draws)
})

test_that("naming the generator under the hook warns once, unless it puts kinds back", {
  result <- in_new_r(rival = rivals$seeded, {
    dyn.load(rival)
    use_unbiased_rng("a long seed")
    warnings <- function(code) {
      count <- 0
      suppressWarnings(withCallingHandlers(code, warning = function(w) count <<- count + 1))
      count
    }
    restore <- function() c(withr::with_seed(1, runif(1)), do.call(RNGkind, as.list(RNGkind())))
    kept <- c(warnings(RNGkind("user")), warnings(restore()), runif(1))
    c(kept, warnings(set.seed(2, "user")), runif(1))
  })
  expect_identical(result, c(1, 0, random_uniform(1, "a long seed"), 1, random_uniform(1, 2)))
})
