# Runs test files against the installed package without testthat, for an R so new that testthat has
# not been built for it. Run it from the package's root.
#
#   Rscript tools/plain-tests.R PATTERN
#
# It has only the parts of testthat that those files use, and a test that calls another part fails.
# So does one that gives a warning, expects nothing, or needs a package that does not load.

checks <- new.env()
checks$count <- 0L

# The first failure ends its test. It is no error, so expect_error() cannot take it for one.
expect <- function(holds) {
  checks$count <- checks$count + 1L
  if (!isTRUE(holds)) {
    invokeRestart("end_test", "failed", deparse1(sys.call(-1L)))
  }
}

skip_when <- function(condition, reason) {
  if (condition) invokeRestart("end_test", "skipped", reason)
}

matches <- function(text, pattern, ..., all = TRUE) {
  is.null(pattern) || sum(grepl(pattern, text, ...)) >= max(1L, if (all) length(text))
}

# As in testthat, the first condition that fits is taken, and any others pass on.
expect_condition_of <- function(type) {
  function(object, regexp = NULL, class = NULL, ...) {
    found <- NULL
    take <- function(condition) {
      if (is.null(found) && all(inherits(condition, c(type, class), which = TRUE) > 0L) &&
        matches(conditionMessage(condition), regexp, ...)) {
        found <<- condition
        invokeRestart(if (type == "error") "leave_code" else "muffleWarning")
      }
    }
    withRestarts(withCallingHandlers(object, condition = take), leave_code = function() NULL)
    expect(!is.null(found))
    invisible(found)
  }
}

printed <- function(code) {
  paste(utils::capture.output(invisible(code)), collapse = "\n")
}

expectations <- list(
  expect_identical = function(object, expected, ...) expect(identical(object, expected)),
  expect_equal = function(object, expected, tolerance = sqrt(.Machine$double.eps), ...) {
    expect(all.equal(expected, object, tolerance = tolerance))
  },
  expect_true = function(object, ...) expect(isTRUE(object)),
  expect_false = function(object, ...) expect(isFALSE(object)),
  expect_gt = function(object, expected, ...) expect(object > expected),
  expect_lt = function(object, expected, ...) expect(object < expected),
  expect_length = function(object, n) expect(length(object) == n),
  expect_type = function(object, type) expect(typeof(object) == type),
  expect_setequal = function(object, expected) expect(setequal(object, expected)),
  expect_match = function(object, regexp, ..., info = NULL) expect(matches(object, regexp, ...)),
  expect_output = function(object, regexp = ".", ...) expect(matches(printed(object), regexp, ...)),
  expect_silent = function(object) {
    expect(tryCatch(!nzchar(printed(object)), message = function(message) FALSE))
    invisible(object)
  },
  expect_invisible = function(call) {
    result <- withVisible(call)
    expect(!result$visible)
    invisible(result$value)
  },
  expect_error = expect_condition_of("error"),
  expect_warning = expect_condition_of("warning")
)

# Gives "passed", "skipped" or "failed", and the reason.
outcome_of <- function(code, parent) {
  before <- checks$count
  give_up <- function(condition) invokeRestart("end_test", "failed", conditionMessage(condition))
  withRestarts(end_test = c, {
    withCallingHandlers(eval(code, new.env(parent = parent)), error = give_up, warning = give_up)
    if (checks$count > before) c("passed", "") else c("failed", "It expects nothing.")
  })
}

outcomes <- character()
testthat <- c(expectations, list(
  test_that = function(desc, code) {
    outcome <- outcome_of(substitute(code), parent.frame())
    outcomes <<- c(outcomes, outcome[1L])
    if (outcome[1L] != "passed") cat(sprintf("  %s: %s\n    %s\n", outcome[1L], desc, outcome[2L]))
  },
  skip_if = function(condition, message = "") skip_when(condition, message),
  skip_if_not = function(condition, message = "") skip_when(!condition, message),
  skip_if_not_installed = function(pkg, ...) loadNamespace(pkg),
  skip_on_cran = function() NULL,
  skip_on_os = function(os) {
    here <- sub("darwin", "mac", tolower(Sys.info()[["sysname"]]))
    skip_when(here %in% os, paste("on", here))
  },
  test_path = file.path
))

shared <- list2env(testthat, parent = asNamespace("fairdraw"))
shared$`::` <- function(package, name) {
  package <- as.character(substitute(package))
  name <- as.character(substitute(name))
  if (package == "testthat") testthat[[name]] else getExportedValue(package, name)
}

# The runner first shows that each of these fails.
false_claims <- expression(
  expect_identical(1, 1L), expect_equal(1, 1.001), expect_true(NA), expect_false(NULL),
  expect_gt(1, 1), expect_lt(1, 1), expect_length(1:2, 1), expect_type(1, "integer"),
  expect_setequal(1:2, 1:3), expect_match(c("a", "b"), "a"), expect_match(character(), "a"),
  expect_output(1), expect_output(print(1), "2"), expect_silent(print(1)),
  expect_silent(message(1)), expect_silent(warning(1)), expect_invisible(1), expect_error(1),
  expect_error(stop("a"), "b"), expect_error(stop("a"), class = "b"), expect_warning(1),
  expect_warning(warning("a"), "b"), expect_error(testthat::expect_true(FALSE)),
  expect_true(is.character(warning("a"))), expect_true(stop("a")), "no expectation",
  expect_true(is.environment(skip_if_not_installed("no.such.package")))
)
for (claim in false_claims) {
  if (outcome_of(claim, shared)[1L] != "failed") stop("The runner passes ", deparse1(claim))
}
checks$count <- 0L

library(fairdraw)
setwd("tests/testthat")
for (file in list.files(pattern = "^helper.*\\.R$")) {
  eval(parse(file, encoding = "UTF-8"), shared)
}
for (file in list.files(pattern = commandArgs(TRUE))) {
  cat(file, "\n")
  eval(parse(file, encoding = "UTF-8"), new.env(parent = shared))
}

counts <- table(factor(outcomes, c("passed", "skipped", "failed")))
cat(R.version.string, ":", toString(paste(counts, names(counts))), "with", checks$count, "checks\n")
quit(status = as.integer(counts[["failed"]] > 0L || counts[["passed"]] == 0L))
