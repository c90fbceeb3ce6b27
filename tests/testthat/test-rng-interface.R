status <- list(
  ok = 0L, unavailable = 1L, kind = 2L, seed = 3L, bound = 4L, argument = 5L, generator = 6L,
  moved = 7L, memory = 8L
)
kinds <- c("aes", "sha256", "sha256-wide", "cryptorandom")
clients <- install_clients("clientc")

# The arguments of a draw in C, and the same draw in R. Odd bytes put the words out of alignment,
# and the runs are long enough to cross from one buffer to the next.
pair <- function(arguments, call) list(arguments = arguments, call = substitute(call))
bounds <- c(1, 2, 6, 2^20 + 1, 2^32 - 1, 2^32, 2^32 + 1, 1e12, 2^53)
script <- c(
  unlist(recursive = FALSE, lapply(bounds, function(m) {
    call <- bquote(random_integers(700, 0, .(m - 1), rng))
    lapply(c("below", "fill_below"), function(f) list(arguments = list(f, 700, m), call = call))
  })),
  list(
    pair(list("fill_bytes", 3), random_bytes(3, rng)),
    pair(list("below", 3000, 5), random_integers(3000, 0, 4, rng)),
    pair(list("uniform", 1500), random_uniform(1500, rng)),
    pair(list("normal", 2000), random_normal(2000, rng = rng)),
    pair(list("exponential", 2000), random_exponential(2000, rng = rng)),
    pair(list("fill_uniform", 0), random_uniform(0, rng)),
    pair(list("fill_uniform", 1500), random_uniform(1500, rng)),
    pair(list("fill_normal", 500, 3, 0.1), random_normal(500, 3, 0.1, rng)),
    pair(list("fill_exponential", 500, 7), random_exponential(500, 7, rng)),
    pair(list("sample", 0, 0), sample_int_unbiased(0, 0, rng = rng)),
    pair(list("sample", 600, 600), sample_int_unbiased(600, rng = rng)),
    pair(list("sample", 50, 2^31 - 1), sample_int_unbiased(2^31 - 1, 50, rng = rng)),
    pair(list("sample", 50, 3, 1), sample_int_unbiased(3, 50, TRUE, rng = rng)),
    pair(list("sample_large", 50, 2^53), sample_int_unbiased(2^53, 50, rng = rng)),
    pair(list("sample_large", 50, 60), sample_int_unbiased(60, 50, rng = rng)),
    pair(list("sample_weighted", 5, 1:9 / 7), sample_int_unbiased(9, 5, FALSE, 1:9 / 7, rng = rng)),
    pair(list("sample_weighted", 9, 0:2 / 7, 1), sample_unbiased(3, 9, TRUE, 0:2 / 7, rng = rng)),
    pair(list("uniform"), random_uniform(1, rng))
  )
)
in_r <- function(rng) lapply(script, function(step) as.double(eval(step$call)))

for (header in names(clients)) {
  library <- clients[[header]]

  test_that(paste("draws through", header, "are those of the R functions"), {
    drawn <- in_client(library, script = script, kinds = kinds, {
      client("c_init")
      lapply(kinds, function(kind) {
        stream <- client("c_open", kind, "Zo\u00eb", 2^53)
        on.exit(client("c_close", stream))
        lapply(script, function(step) as.double(do.call(draw, c(stream, step$arguments))))
      })
    })
    expected <- lapply(kinds, function(kind) in_r(rng_stream(rng_new("Zo\u00eb", kind), 2^53)))
    expect_identical(drawn, expected)
  })

  test_that(paste("draws made ahead never show through", header), {
    # Runs end at the edge of a batch and inside one, and the long ones get past any pause.
    steps <- withr::with_seed(1, data.frame(
      what = sample(c("below", "normal", "exponential", "uniform", "fill_bytes"), 600, TRUE, 5:1),
      count = sample(c(1:3, 15:17, 32, 129, 200:210, 3000, 9000), 600, TRUE),
      m = sample(c(1, 6, 6, 7, 2^32 + 1, 2^53), 600, TRUE)
    ))
    result <- in_client(library, steps = steps, {
      client("c_init")
      rng <- rng_new("ahead")
      stream <- client("c_borrow", rng)
      drawn <- Map(draw, list(stream), steps$what, steps$count, steps$m)
      # No bound may be taken for the tag of a variate.
      stray <- lapply(c("normal", "exponential"), function(what) {
        draw(stream, what, 9000)
        draw(stream, "below_past_limit", 4)
      })
      client("c_give_back", stream, rng)
      list(drawn, unique(unlist(stray)), rng_position(rng))
    })
    rng <- rng_new("ahead")
    expected <- Map(function(what, count, m) {
      switch(what,
        below = as.double(random_integers(count, 0, m - 1, rng)),
        fill_bytes = random_bytes(count, rng),
        get(paste0("random_", what))(count, rng = rng)
      )
    }, steps$what, steps$count, steps$m, USE.NAMES = FALSE)
    random_normal(9000, rng = rng)
    random_exponential(9000, rng = rng)
    expect_identical(result, list(expected, 2^64, rng_position(rng)))
  })

  test_that(paste("one thread and four agree through", header), {
    result <- in_client(library, {
      client("c_init")
      c(
        lapply(c(1, 4), function(threads) client("c_tasks", "sha256", "tasks", 40, threads)),
        list(client("c_tasks", "aes", "", 8, 4))
      )
    })
    expected <- sapply(0:39, function(task) {
      rng <- rng_stream(rng_new("tasks", "sha256"), task)
      c(
        random_integers(3000, 0, 5, rng), random_uniform(1, rng), random_normal(1, rng = rng),
        sample_int_unbiased(1000, 5, rng = rng)
      )
    })
    expect_identical(result[[1]][[1]], expected)
    expect_identical(result[[2]][[1]], expected)
    failed <- c(rep(2^64, 3000), NaN, NaN, rep(-status$argument, 5))
    expect_identical(result[[3]][[1]], matrix(failed, length(failed), 8))
    skip_if(result[[2]][[2]] == 1L, "this compiler has no OpenMP")
  })

  test_that(paste("a generator borrowed through", header, "carries on from where C left it"), {
    result <- in_client(library, script = script, kinds = kinds, {
      client("c_init")
      lapply(kinds, function(kind) {
        rng <- rng_new("loan", kind)
        random_integers(5, 1, 9, rng)
        copy <- rng_clone(rng)
        stream <- client("c_borrow", rng)
        drawn <- lapply(script, function(step) as.double(do.call(draw, c(stream, step$arguments))))
        list(copy, drawn, client("c_give_back", stream, rng), rng)
      })
    })
    for (each in result) {
      expect_identical(each[2:3], list(in_r(each[[1]]), status$ok))
      expect_identical(each[[4]]$state, each[[1]]$state)
    }
  })

  test_that(paste("bad input through", header, "gives its status and draws nothing"), {
    result <- in_client(library, {
      early <- client("c_open", "aes", "s", 0)
      client("c_init")
      open <- function(kind = "aes", seed = "s", task = 0) client("c_open", kind, seed, task)
      stream <- open(seed = strrep("s", 2^20 - 2))
      on.exit(client("c_close", stream))
      first <- draw(stream, "uniform")
      list(
        unavailable = early,
        kind = c(open("AES"), open("randu"), open(""), open(NULL)),
        seed = c(
          open(seed = ""), open(seed = NULL), open(seed = rawToChar(as.raw(0xff))),
          open(seed = strrep("s", 2^20 - 1))
        ),
        bound = c(
          open(task = 2^53 + 2), draw(stream, "fill_below", 1, 0),
          draw(stream, "fill_below", 1, 2^53 + 2), draw(stream, "sample", 4, 3),
          draw(stream, "sample", 1, 0, 1), draw(stream, "sample", 1, 2^31),
          draw(stream, "sample_large", 1, 2^53 + 2), draw(stream, "sample_weighted", 3, c(1, 1))
        ),
        argument = c(
          draw(NULL, "fill_bytes"), draw(stream, "fill_nowhere"), client("c_give_back", NULL, NULL),
          draw(stream, "fill_normal", 1, NA), draw(stream, "fill_normal", 1, 0, -1),
          draw(stream, "fill_exponential", 1, 0), draw(stream, "sample_weighted", 1, c(1, -1)),
          draw(stream, "sample_weighted", 1, c(1, NA)), draw(stream, "sample_weighted", 2, c(1, 0))
        ),
        integers = c(
          sapply(c(0, 2^53 + 2, -1), function(m) draw(stream, "below", 1, m)),
          draw(NULL, "below", 1, 6)
        ),
        doubles = sapply(c("uniform", "normal", "exponential"), draw, stream = NULL),
        uniforms = c(first, draw(stream, "uniform"))
      )
    })
    for (name in intersect(names(status), names(result))) {
      expect_identical(unique(result[[name]]), list(status[[name]]), label = name)
    }
    expect_identical(result$integers, rep(2^64, 4))
    expect_true(all(is.nan(result$doubles)))
    expect_identical(result$uniforms, random_uniform(2, rng_stream(strrep("s", 2^20 - 2), 0)))
  })
}

library <- clients[[1]]

test_that("the header compiles without a warning", {
  expect_identical(attr(library, "warnings"), character())
})

test_that("a seed and NULL stand for what they do in R", {
  result <- in_client(library, {
    client("c_init")
    through <- function(rng) {
      stream <- client("c_borrow", rng)
      c(draw(stream, "uniform", 2), client("c_give_back", stream, rng))
    }
    unseeded <- c(through(NULL)[1] != through(NULL)[1], !exists(".Random.seed"))
    set.seed(1)
    keyed <- c(through(NULL), runif(1))
    hooked <- with_unbiased_rng("h", c(runif(1), through(NULL), runif(1)))
    use_unbiased_rng(1)
    rm(".Random.seed", envir = globalenv())
    list(through(1e5), keyed, hooked, unseeded, through(NULL)[3])
  })
  expect_identical(result[[1]], c(random_uniform(2, "100000"), 0))
  keyed <- withr::with_seed(1, c(random_uniform(2), 0, runif(1)), .rng_kind = "Mersenne-Twister")
  expect_identical(result[-1], list(keyed, append(random_uniform(4, "h"), 0, 3), c(TRUE, TRUE), 0))
})

test_that("a loan that goes wrong gives a status, and no condition", {
  log <- withr::local_tempfile()
  result <- in_client(library, stderr = log, {
    client("c_init")
    heard <- 0
    withCallingHandlers(condition = function(e) heard <<- heard + 1, {
      damaged <- rng_new(1)
      damaged$state[20] <- as.raw(255)
      unusable <- list(rng_classic("randu", 1), damaged, NA, "", 1.5, quote(stop()), globalenv())
      refused <- lapply(unusable, function(rng) client("c_borrow", rng)[[1]])
      rng <- rng_new(1)
      lend <- function(meanwhile = NULL, from = rng, to = from) {
        stream <- client("c_borrow", from)
        draw(stream, "uniform", 5)
        meanwhile
        client("c_give_back", stream, to)
      }
      closed <- client("c_borrow", rng)
      draw(closed, "uniform")
      client("c_close", closed)
      returned <- c(
        lend(random_uniform(1, rng)), with_unbiased_rng(1, lend(runif(1), NULL)),
        lend(to = rng_new(2)), lend(to = NULL), lend(from = 1, to = rng),
        client("c_give_back", client("c_open", "aes", "s", 0), rng), lend(lockBinding("state", rng))
      )
      list(unique(refused), returned, rng_position(rng), heard)
    })
  })
  returned <- unname(unlist(status[rep(c("moved", "argument", "generator"), c(3, 3, 1))]))
  expect_identical(result, list(list(status$generator), returned, 8, 0))
  expect_identical(readLines(log), character())
})

test_that("fairdraw_init() loads the package, and streams outlast it", {
  result <- in_client(library, attach = FALSE, {
    loaded <- isNamespaceLoaded("fairdraw")
    started <- client("c_init")
    stream <- client("c_open", "aes", "s", 0)
    unloadNamespace("fairdraw")
    list(loaded, started, draw(stream, "normal", 3), sapply(0:9, client, routine = "c_message"))
  })
  expect_identical(result[1:3], list(FALSE, 0L, random_normal(3, rng = rng_stream("s", 0))))
  expect_length(unique(result[[4]]), 10)
})

test_that("a later header, or no fairdraw, is refused quietly", {
  later <- sub("(define FAIRDRAW_INTERFACE_VERSION) 1", "\\1 1000", released_header(1))
  log <- withr::local_tempfile()
  result <- in_client(install_client("clientc", later), stderr = log, {
    list(client("c_init"), client("c_open", "aes", "s", 0), draw(NULL, "below", 1, 6))
  })
  expect_identical(result, list(status$unavailable, list(status$unavailable), 2^64))
  expect_identical(readLines(log), character())

  skip_if(dirname(find.package("fairdraw")) %in% .Library)
  result <- in_client(library, attach = FALSE, stderr = log, {
    .libPaths(character(), include.site = FALSE)
    client("c_init")
  })
  expect_identical(result, status$unavailable)
  expect_identical(readLines(log), character())
})
