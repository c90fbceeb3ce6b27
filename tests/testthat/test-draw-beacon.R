skip_if_not_installed("jsonlite")

chain <- jsonlite::read_json(test_path("fixtures", "drand-quicknet.json"))
known <- chain$rounds[[2]]

answer <- function(round = known$round, signature = known$signature) {
  sprintf(
    "{\"round\":%d,\"randomness\":\"%s\",\"signature\":\"%s\"}", round, strrep("0", 64), signature
  )
}

# Starts a relay that gives these replies in turn and then stops. Its result is the requests.
local_relay <- function(replies, env = parent.frame()) {
  testthat::skip_if_not_installed("callr")
  ready <- withr::local_tempfile(.local_envir = env)
  relay <- callr::r_bg(args = list(replies, ready), function(replies, ready) {
    for (port in 20000 + (Sys.getpid() + 0:99) %% 10000) {
      server <- try(serverSocket(port), silent = TRUE)
      if (!inherits(server, "try-error")) break
    }
    writeLines(format(port), paste0(ready, ".part"))
    file.rename(paste0(ready, ".part"), ready)
    vapply(replies, FUN.VALUE = "", function(reply) {
      client <- socketAccept(server, TRUE, "r+b", timeout = 60)
      on.exit(close(client))
      request <- readLines(client, 1)
      while (nzchar(trimws(readLines(client, 1)))) next
      head <- paste0("HTTP/1.1 ", reply[1], "\r\nContent-Length: ", nchar(reply[2]), "\r\n\r\n")
      writeBin(charToRaw(paste0(head, reply[2])), client)
      trimws(request)
    })
  })
  withr::defer(relay$kill(), env)
  while (!file.exists(ready) && relay$is_alive()) Sys.sleep(0.05)
  withr::local_envvar(no_proxy = "127.0.0.1", .local_envir = env)
  withr::local_options(
    fairdraw.relay = paste0("http://127.0.0.1:", readLines(ready)), .local_envir = env
  )
  relay
}

test_that("real rounds give their published randomness, and are due at their published times", {
  for (round in chain$rounds) {
    folder <- withr::local_tempdir()
    expect_warning(plan <- draw_plan(folder, mtcars, 4, beacon = round$time), "rehearsal")
    expect_equal(plan$round, round$round)
    expect_identical(
      run_quietly(folder, toupper(round$signature)),
      plain_call(mtcars, list(size = 4), round$randomness)
    )
    verdict <- draw_verify(folder, plan)
    expect_identical(verdict[c("state", "seed")], list(state = "passed", seed = round$randomness))
    expect_match(printed(verdict), paste("public before", chartr("TZ", "  ", round$time)))
  }
  expect_identical(draw_verify(folder)$state, "consistent")
  expect_true(draw_verify(folder, seed = round$signature)$ok)
  expect_false(draw_verify(folder, seed = known$randomness)$ok)
  expect_identical(nrow(run_quietly(folder, size = 6)), 6L)
})

test_that("a time stands for the first round due at or after it", {
  round <- function(time) as_beacon(time)$round
  due <- as.POSIXct("2023-08-23 15:59:24", "UTC")
  expect_identical(
    vapply(c(-3, -2.5, 0, 0.5, 3), function(x) round(due + x), 1), c(999, 1e3, 1e3, 1001, 1001)
  )
  expect_identical(round("2023-08-23 10:59:24 -05:00"), 1000)
  expect_identical(round("2023-08-23 15:59 UTC"), 992)
  for (vague in list(
    "2031-01-12 18:00", "2031-02-30 18:00 UTC", Sys.Date(), 0, 1.5, NA, TRUE, 1:2
  )) {
    expect_refused(draw_plan(tempfile(), mtcars, 1, beacon = vague), "`beacon`")
  }
  expect_silent(draw_plan(withr::local_tempdir(), mtcars, 1, beacon = Sys.time() + 3600))
  expect_warning(draw_plan(withr::local_tempdir(), mtcars, 1, beacon = 1.8e9), "not due until 2194")
  expect_refused(draw_plan(tempfile(), mtcars, 1, beacon = 1, dice = 20), "not both")
})

test_that("false signatures are refused, in a run and in a record", {
  honest <- drawn_folder(
    mtcars, list(size = 2, beacon = known$round), strsplit(answer(), "(?<=,)", perl = TRUE)[[1]]
  )
  expect_identical(draw_verify(honest)$seed, known$randomness)
  for (bad in chain$must_fail) {
    folder <- planned(mtcars, list(size = 2, beacon = bad$round))
    expect_refused(draw_run(folder, bad$signature), "false signature")
    expect_length(folder_contents(folder), 3)
    if (bad$signature != known$signature) {
      forged <- tampered(honest, list("", "record.json", known$signature, bad$signature, TRUE))
      expect_match(first_failure(draw_verify(forged)), "not that of round 1000")
    }
  }
  expect_refused(draw_run(folder, known$randomness), "`randomness` will not do")
})

test_that("a relay is not trusted, and a failure writes nothing", {
  other <- chain$rounds[[3]]
  replies <- list(
    "425.*too early" = c("425 Too Early", ""), "503.*down" = c("503 Service Unavailable", ""),
    "for round 1001 .* names round 1000" = c("200 OK", answer(other$round, other$signature)),
    "false signature" = c("200 OK", answer(signature = other$signature)),
    "not a round of the beacon" = c("200 OK", "<html>Log in</html>")
  )
  relay <- local_relay(c(replies, list(c("200 OK", answer()))))
  folder <- planned(mtcars, list(size = 2, beacon = known$round))
  down <- copy_of(folder)
  before <- folder_contents(folder)
  for (cause in names(replies)) {
    expect_refused(draw_run(folder), cause)
    expect_identical(folder_contents(folder), before)
  }
  expect_refused(draw_run(planned(mtcars, list(size = 2, beacon = Sys.time() + 3600))), "too early")
  expect_identical(run_quietly(folder), plain_call(mtcars, list(size = 2), known$randomness))
  relay$wait(10000)
  expect_setequal(relay$get_result(), paste0("GET /", chain$hash, "/public/1000 HTTP/1.1"))
  expect_refused(draw_run(down), "Cannot fetch round 1000")
  expect_identical(folder_contents(down), before)
})
