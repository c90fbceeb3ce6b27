# Puts the verifier's own edition at the head of the list in inst/verifier/page.html. Run it from
# the package's root after any change in that folder. The edition that was there stays in the list,
# so that its pages are still known. With --unreleased it is dropped, which is right only if it has
# never been released.

path <- "inst/verifier/page.html"
page <- readLines(path)
at <- grep("<meta name=\"editions\"", page, fixed = TRUE)
listed <- regmatches(page[at], gregexpr("[0-9a-f]{64}", page[at]))[[1L]]

# Gives the hash of the verifier that lists these.
build <- function(editions) {
  page[at] <- sprintf("<meta name=\"editions\" content=\"%s\">", paste(editions, collapse = " "))
  writeLines(page, path)
  stopifnot(system2("sh", "tools/inline-verifier.sh") == 0L)
  as.character(openssl::sha256(file("inst/verifier.html")))
}

zeros <- strrep("0", 64L)
kept <- listed[-1L]
own <- build(c(zeros, kept))
if (own != listed[1L] && !"--unreleased" %in% commandArgs(TRUE)) {
  kept <- listed
  own <- build(c(zeros, kept))
}
invisible(build(c(own, kept)))
