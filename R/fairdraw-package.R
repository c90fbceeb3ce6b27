#' @description
#' Random sampling that is exactly unbiased, given fair bits, and that anyone can redo from the
#' seed.
#'
#' | If you | Start with | Then | Worked example |
#' | --- | --- | --- | --- |
#' | simulate | [sample_unbiased()] | [use_unbiased_rng()] | `vignette("fairdraw")` |
#' | survey | [sample_frame()] | [as_svydesign()] | `vignette("designs")` |
#' | audit | [sample_frame()], [sample_manifest()] | [draw_plan()] | `vignette("checking")` |
#' | run trials | [assign_arms()] | [permutation_test()] | `vignette("designs")` |
#' | hold lotteries | [sample_lottery()] | [draw_plan()] | `vignette("lottery")` |
#'
#' The examples below have a line for each. `vignette("fairdraw")` lists every function, and says
#' how to choose a seed. `vignette("specification")` defines every draw.
#'
#' @section Promises:
#' A seed gives the same draws on every platform and in every later release. Saved generators,
#' reservoirs, states of the hook, samples and the folders of public draws open in every later
#' release.
#'
#' A table gives the same sample whether it is a data frame, a file, a workbook, a database's table
#' or the list of a public draw. "Where routes differ" in the specification has the exceptions.
#'
#' @section Errors and warnings:
#' Bad input raises an error of class `fairdraw_error`. Neither an error nor an interrupt moves the
#' generator. Warnings have the class `fairdraw_warning`. Each condition has the call that you made.
#' One that comes from a rule of [table_files] also has the fields `rule` and `rows`.
#'
#' @section A seed used twice:
#' A seed as `rng` starts afresh in every call. If you draw rows with a seed, and then draw from
#' them or assign them with the same seed, the second result depends on the first. Its chances are
#' then wrong. So make one generator with [rng_new()], and give it to every call of a study.
#'
#' The functions that draw from a table, and [assign_arms()], warn of this. They do so for an equal
#' generator and a repeated [set.seed()] too. Running a call again or extending a sample is no
#' fault, and gets no warning.
#'
#' A sample holds nothing that tells of its seed, so the warning rests on what R remembers. That is
#' the last 256 draws from tables in this R process, up to 4 million cells. It misses a sample that
#' was drawn in another process, and rows that were picked by a function for vectors, such as
#' [sample_unbiased()]. A sample that has lost `.row` and `.draw` is known by its ids, and is missed
#' if it has only a few or they were changed. So do not rely on the warning.
#'
#' There is one exception to the advice. To extend a sample or a trial's list, the call must start
#' from the same bytes as before. Give that step a seed of its own, such as `rng_stream(seed, 2)`,
#' and write that out afresh in each call.
#'
#' @section Naming columns:
#' Wherever an argument takes the names of columns, it also takes a one-sided formula. So
#' `strata = ~ site + sex` means `strata = c("site", "sex")`. Put a name with spaces in backticks.
#'
#' @section Settings:
#' * The option `fairdraw.progress` is the number of seconds after which a long call shows its
#'   progress: reading a file, hashing a manifest or running a permutation test. The default is 1 in
#'   interactive use and `Inf` otherwise.
#' * The option `fairdraw.relay` is where [draw_run()] fetches a beacon's round.
#' * The environment variable `FAIRDRAW_KERNEL`, if set before the first draw, picks the
#'   instructions for bulk draws: `avx512`, `avx2` or `portable`. The default is the fastest that
#'   the processor has. The draws are the same with all.
#'
#' @references
#' Ottoboni, K. and Stark, P. B. (2018). Random problems with R. \doi{10.48550/arXiv.1809.06520}
#'
#' Stark, P. B. and Ottoboni, K. (2018). Random sampling: practice makes imperfect.
#' \doi{10.48550/arXiv.1810.10985}
#' @examples
#' sample_unbiased(100, 5, rng = "my seed")
#' sample_frame(iris, 2, strata = "Species", rng = "survey")
#' sample_frame(mtcars, 4, proportional_to = "hp", rng = "audit")
#' assign_arms(8, c("drug", "placebo"), block_sizes = 4, rng = "trial")
#' sample_lottery(data.frame(id = 1:6), places = 2, id = "id", rng = "lottery")
"_PACKAGE"
