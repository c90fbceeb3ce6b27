# Two other libraries' generators, in every order of loading them, choosing one, and switching the
# hook on and off. R without the hook says what each draw outside it must be.

skip_on_cran()
skip_on_os("windows") # It cannot fork, and keeps to the first generator that it finds.

arrangements <- function(steps) {
  if (length(steps) == 1L) {
    return(list(steps))
  }
  unlist(recursive = FALSE, lapply(unique(steps), function(step) {
    lapply(arrangements(steps[-match(step, steps)]), append, step, 0L)
  }))
}

# "choose" selects the user-supplied generator, which under the hook is the hook's own.
under_hook <- function(order) {
  seq_along(order) >= match("on", order) & seq_along(order) < match("off", order)
}
loaded <- function(order) cumsum(order %in% c("first", "second"))
is_possible <- function(order) {
  match("on", order) < match("off", order) &&
    all(order != "choose" | under_hook(order) | loaded(order) > 0)
}
orders <- Filter(is_possible, arrangements(c("first", "second", "choose", "choose", "on", "off")))

# Whether R is on one of two rivals when the hook is asked for.
must_refuse <- function(order) {
  before <- order[seq_len(match("on", order))]
  all(c("first", "second", "choose") %in% before)
}

# Takes the steps of an order, with a draw after each. `scope` runs those that are `inside`. It runs
# in another process, so it uses nothing from this file.
follow <- local(envir = new.env(parent = globalenv()), function(order, inside, actions, scope) {
  draws <- warned <- NULL
  take <- function(steps) {
    for (step in steps) {
      said <- FALSE
      note <- function(warning) said <<- TRUE
      action <- actions[[step]]
      suppressWarnings(withCallingHandlers(eval(action), fairdraw_warning = note))
      draws <<- c(draws, runif(1))
      warned <<- c(warned, said)
    }
  }
  set.seed(1)
  take(order[cumsum(inside) == 0])
  refusal <- tryCatch(eval(scope), fairdraw_error = identity)
  take(order[cumsum(inside) > 0 & (inherits(refusal, "error") | !inside)])
  list(draws = draws, warned = warned, refused = inherits(refusal, "error"))
})

scopes <- list(
  with = quote(with_unbiased_rng("hook", take(order[inside]))),
  use = quote({
    use_unbiased_rng("hook")
    take(order[inside])
    restore_rng()
  })
)

# What R does alone. Of the steps under a hook, only the loading lasts. dqrng draws as it loads, so
# one of R's own generators stands in for the hook.
alone <- list(
  refused = quote(take(order[inside])),
  allowed = quote({
    before <- .Random.seed
    assign(".Random.seed", c(10400L, 1L, 2L, 3L), globalenv())
    lapply(actions[intersect(order[inside], c("first", "second"))], eval)
    assign(".Random.seed", before, globalenv())
  })
)

# Each order has a fork of its own, where a crash gives NULL. The packages `needs` load only once.
follow_all <- function(actions, needs, scope_of) {
  jobs <- lapply(orders, function(order) list(order, under_hook(order), actions, scope_of(order)))
  in_new_r(follow = follow, jobs = jobs, needs = needs, {
    compiler::enableJIT(0)
    for (package in c("parallel", needs)) loadNamespace(package)
    run <- function(job) parallel::mccollect(parallel::mcparallel(do.call(follow, job, TRUE)))[[1]]
    lapply(jobs, run)
  })
}

expect_every_order <- function(actions, needs = NULL) {
  expected <- follow_all(actions, needs, function(order) alone[[2L - must_refuse(order)]])
  expected <- Map(orders, expected, f = function(order, plain) {
    inside <- under_hook(order) & !must_refuse(order)
    draws <- numeric(length(order))
    draws[inside] <- random_uniform(sum(inside), "hook")
    draws[!inside] <- plain$draws
    warned <- inside & order == "choose" & loaded(order) > 0
    list(draws = draws, warned = warned, refused = must_refuse(order))
  })
  names(expected) <- vapply(orders, toString, "")
  for (scope in scopes) {
    found <- follow_all(actions, needs, function(order) scope)
    testthat::expect_identical(stats::setNames(found, names(expected)), expected)
  }
}

loading <- function(flags, step, frame) {
  bquote(dyn.load(.(compile_rival(paste0(flags, " -DSTEP=", step), frame, paste0("by", step)))))
}

for (flags in list(c("-DSEEDED", "-DSEEDED"), c("-DSEEDED", "-DBARE"))) {
  test_that(paste("rivals built with", toString(flags), "are put back in every order"), {
    expect_every_order(list(
      first = loading(flags[1], 1, environment()), second = loading(flags[2], 7, environment()),
      choose = quote(RNGkind("user-supplied"))
    ))
  })
}

test_that("dqrng and randtoolbox are put back in every order", {
  skip_if(Sys.getenv("FAIRDRAW_REAL_RIVALS") != "true", "FAIRDRAW_REAL_RIVALS is not set")
  # Neither is in Suggests, so each is named as text.
  expect_every_order(needs = c("Rcpp", "rngWELL"), list(
    first = quote(getExportedValue("dqrng", "dqset.seed")(1)),
    second = quote(getNamespace("randtoolbox")),
    # Each is chosen in its own way, when it is the one that R would find. Under the hook, that of
    # randtoolbox would also restart the stream that R is to go back to.
    choose = quote({
      last <- rev(c("", intersect(names(getLoadedDLLs()), c("dqrng", "randtoolbox"))))[1]
      if (last == "dqrng") {
        getExportedValue(last, "register_methods")("rng")
      } else if (last == "randtoolbox" && !rng_status()$active) {
        getExportedValue(last, "set.generator")("WELL", version = "19937a", seed = 5)
      } else {
        RNGkind("user-supplied")
      }
    })
  ))
})
