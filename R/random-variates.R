#' Normal and exponential variates
#'
#' Draws by Marsaglia and Tsang's ziggurat, with 1,024 layers. The draws are the same on every
#' platform and in every later release, and two calls on a generator give what one longer call
#' gives. They are not those of [rnorm()] or [rexp()], even under [the hook][use_unbiased_rng()].
#'
#' The method is exact but for the rounding of doubles. Each value has 52 random bits within its
#' layer, and the tails have a method of their own. A standard normal is never 0 and stays within
#' 12.7 of it. A standard exponential is positive and below 46.
#'
#' @inheritSection sample_unbiased With no `rng`
#' @inheritParams random_bytes
#' @param mean,sd,rate One finite number, or one for each value. `sd` may be 0, and `rate` must be
#'   positive.
#' @return A double vector of length `n`.
#' @references Marsaglia, G. and Tsang, W. W. (2000). The ziggurat method for generating random
#'   variables. *Journal of Statistical Software* 5(8). \doi{10.18637/jss.v005.i08}
#' @export
#' @examples
#' rng <- rng_new("variates")
#' random_normal(3, mean = 100, sd = 15, rng = rng)
#' random_exponential(3, rate = c(1, 10, 100), rng = rng)
random_normal <- function(n, mean = 0, sd = 1, rng = NULL) {
  drawn <- if (!missing(n)) .Call(quick_normal, n, mean, sd, rng)
  if (!is.null(drawn)) {
    return(drawn)
  }
  n <- as_count(n, "n")
  if (!missing(mean)) mean <- as_parameter(mean, "mean", n, -.Machine$double.xmax, "")
  if (!missing(sd)) sd <- as_parameter(sd, "sd", n, 0, " of at least 0")
  checked(rs_normal(n, mean, sd, as_rng(rng)))
}

#' @rdname random_normal
#' @export
random_exponential <- function(n, rate = 1, rng = NULL) {
  drawn <- if (!missing(n)) .Call(quick_exponential, n, rate, rng)
  if (!is.null(drawn)) {
    return(drawn)
  }
  n <- as_count(n, "n")
  if (!missing(rate)) rate <- as_parameter(rate, "rate", n, 2^-1074, " above 0")
  checked(rs_exponential(n, rate, as_rng(rng)))
}

as_parameter <- function(x, arg, n, least, limit) {
  fits <- is.numeric(load_methods(x)) && (length(x) == 1L || length(x) == n)
  values <- if (fits) as_double(x)
  if (!fits || length(x) > 0L && !isTRUE(min(values) >= least && max(values) < Inf)) {
    reject(
      arg, x, paste0("one finite number", limit, ", or one for each of the ", digits(n), " values")
    )
  }
  values
}
