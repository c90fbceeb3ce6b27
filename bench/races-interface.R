# The C interface, against R's, dqrng's and our own R functions. Those against dqrng need the
# headers of BH, Rcpp and sitmo.

# Compiles a file of bench/ with R's usual flags, and makes a variable for each of these routines.
load_routines <- function(file, packages, routines) {
  file.copy(file.path("bench", file), tempdir())
  includes <- vapply(packages, function(package) system.file("include", package = package), "")
  includes <- includes[nzchar(includes)] # Debian's BH leaves its headers to the system.
  flags <- c(callr::rcmd_safe_env(), PKG_CPPFLAGS = paste0("-I'", includes, "'", collapse = " "))
  callr::rcmd("SHLIB", file, wd = tempdir(), env = flags, fail_on_status = TRUE)
  library <- dyn.load(file.path(tempdir(), sub("\\.\\w+$", .Platform$dynlib.ext, file)))
  list2env(sapply(routines, getNativeSymbolInfo, library, simplify = FALSE), globalenv())
}

header_race <- function(name, ours, theirs, against, least = NA, aim = NA) {
  setup <- bquote({
    load_routines("interface.c", "fairdraw", c(
      outer(c("our_", "r_"), c("integers", "falling"), paste0), "our_normals", "bulk_sample",
      "bulk_normals"
    ))
    .Call("open_stream")
    rng <- rng_new(1)
    if (.(against == "dqrng in C++")) {
      load_routines(
        "interface-dqrng.cpp", c("dqrng", "BH", "Rcpp", "sitmo"),
        c("dqrng_integers", "dqrng_falling", "dqrng_normals")
      )
    }
  })
  race(paste("C:", name), ours, theirs, against, least, aim, setup) # nolint: object_usage_linter.
}

single_integers <- function(name, kind, ...) {
  loop <- function(whose) as.call(list(quote(.Call), as.name(paste0(whose, "_", kind)), 1e5, ...))
  name <- paste("10^5 single integers below", name)
  list(
    header_race(name, loop("our"), loop("r"), "R_unif_index()", 3),
    header_race(name, loop("our"), loop("dqrng"), "dqrng in C++", aim = 1)
  )
}

in_bulk <- function(name, ours, theirs) {
  header_race(paste(name, "in bulk"), ours, theirs, "our R function", 0.9)
}

# Mask-and-reject throws away half its tries just above a power of two. Under a changing bound, no
# draws can be made ahead.
c(
  single_integers("10^6", "integers", 1e6),
  single_integers("2^14 + 1", "integers", 2^14 + 1),
  single_integers("a falling bound", "falling"),
  list(
    header_race(
      "10^5 single normals", quote(.Call(our_normals, 1e5)), quote(.Call(dqrng_normals, 1e5)),
      "dqrng in C++"
    ),
    in_bulk(
      "10^6 with replacement", quote(.Call(bulk_sample, 1e6, 1e6, TRUE)),
      quote(sample_int_unbiased(1e6, 1e6, TRUE, rng = rng))
    ),
    in_bulk(
      "permutation of 10^5", quote(.Call(bulk_sample, 1e5, 1e5, FALSE)),
      quote(sample_int_unbiased(1e5, rng = rng))
    ),
    in_bulk("10^6 normals", quote(.Call(bulk_normals, 1e6)), quote(random_normal(1e6, rng = rng)))
  )
)
