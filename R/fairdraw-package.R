#' @description
#' Random sampling that is exactly unbiased, given fair bits, and that anyone can redo from the
#' seed.
#'
#' | Your job | Function |
#' | --- | --- |
#' | Replace `sample()` | [sample_unbiased()] |
#' | Draw rows of a table or file, by stratum, cluster or size | [sample_frame()] |
#' | Assign patients to a trial's arms | [assign_arms()] |
#' | Make a draw that the public can verify | [draw_plan()] |
#' | Draw ballots from batches | [sample_manifest()] |
#' | Draw thousands of bootstrap samples | [sample_many()] |
#' | Run a permutation test | [permutation_test()] |
#' | Simulate normals | [random_normal()] |
#' | Put all of R on the same generator | [use_unbiased_rng()] |
#'
#' `vignette("fairdraw")` lists the rest, and says how to choose a seed.
#' `vignette("specification")` defines every draw.
#'
#' @section Promises:
#' A seed gives the same draws on every platform and in every later release. Saved generators,
#' reservoirs, states of the hook and the folders of public draws open in every later release.
#'
#' Bad input raises an error of class `fairdraw_error`. Neither an error nor an interrupt moves the
#' generator. Warnings have the class `fairdraw_warning`.
#'
#' @section Settings:
#' * The option `fairdraw.progress` is the number of seconds after which a long call shows its
#'   progress: reading a file, hashing a manifest or running a permutation test. The default is 1 in
#'   interactive use and `Inf` otherwise.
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
"_PACKAGE"
