# Makes a tarball of the last commit that holds the Rust crates, and so installs with no network.
# Run it from the package's root. It needs what tools/test.sh installs.
#
#   Rscript tools/release.R [folder for the tarball]

run <- function(command, ...) {
  output <- system2(command, shQuote(c(...)), stdout = TRUE)
  if (!is.null(attr(output, "status"))) {
    stop(command, " failed:\n", paste(output, collapse = "\n"), call. = FALSE)
  }
  invisible(output)
}

# The Rust tests need crates that users do not.
drop_rust_tests <- function() {
  unlink("fuzz", recursive = TRUE)
  for (path in Sys.glob("*/Cargo.toml")) {
    manifest <- readLines(path)
    section <- cumsum(startsWith(manifest, "["))
    writeLines(manifest[!section %in% section[manifest == "[dev-dependencies]"]], path)
  }
  unlink(Sys.glob(c("*/tests", "*/examples")), recursive = TRUE)
}

# CRAN takes 10 MB, and the crates' own tests and their data are never built. Cargo checks only the
# files that a crate's list of checksums names.
trim_crate <- function(folder) {
  unused <- c(
    "tests", "benches", "examples", "src/tests", "src/test_data", ".github", "Cargo.lock",
    "Cargo.toml.orig"
  )
  unlink(file.path(folder, unused), recursive = TRUE)
  path <- file.path(folder, ".cargo-checksum.json")
  checksums <- jsonlite::read_json(path)
  checksums$files <- checksums$files[file.exists(file.path(folder, names(checksums$files)))]
  jsonlite::write_json(checksums, path, auto_unbox = TRUE)
}

# Cargo no longer asks for authors, so many crates name them only in their licence texts.
crate_authors <- function(crate, licences) {
  authors <- unlist(crate$authors)
  if (length(authors) == 0L) {
    lines <- trimws(unlist(lapply(licences, readLines, warn = FALSE, encoding = "UTF-8")))
    notice <- "^Copyright +(\\([Cc]\\) *|\u00a9 *)?[-0-9, ]*|^.*\\([Cc]\\) *[0-9][-0-9, ]*"
    authors <- sub("[.]$", "", sub(notice, "", grep(notice, lines, value = TRUE)))
    # The Apache licence has a blank notice as an example.
    authors <- grep("yyyy|^$", authors, value = TRUE, invert = TRUE)
  }
  if (length(authors) == 0L) {
    authors <- paste("the contributors to", crate$name)
  }
  unique(sub(" *<.*", "", authors))
}

# Each vendored crate's licence, authors and licence texts.
licence_notes <- function() {
  metadata <- run("cargo", "metadata", "--format-version=1", "--locked")
  crates <- Filter(function(crate) !is.null(crate$source), jsonlite::parse_json(metadata)$packages)
  notes <- lapply(crates, function(crate) {
    folder <- file.path("vendor", paste0(crate$name, "-", crate$version))
    files <- list.files(folder, "^((UN)?LICEN[CS]E|COPYING|COPYRIGHT|AUTHORS)", ignore.case = TRUE)
    authors <- crate_authors(crate, file.path(folder, files))
    c(
      "", paste(crate$name, crate$version), paste("  Licence:", crate$license),
      paste("  Authors:", toString(authors)),
      if (!is.null(crate$repository)) paste("  Source:", crate$repository),
      if (length(files) > 0L) paste("  Licence texts:", toString(file.path(folder, files)))
    )
  })
  c(
    "fairdraw's own code is under the MIT licence. The source tarball also holds these Rust",
    "crates, in src/rust/vendor.tar.xz, each under its own licence.", unlist(notes)
  )
}

destination <- normalizePath(c(commandArgs(TRUE), ".")[1L], mustWork = TRUE)
work <- tempfile("release")
dir.create(work)
archive <- file.path(work, "source.tar")
run("git", "archive", "--prefix=fairdraw/", "--output", archive, "HEAD")
untar(archive, exdir = work)

setwd(file.path(work, "fairdraw", "src", "rust"))
drop_rust_tests()
run("cargo", "vendor", "--quiet", "--versioned-dirs", "vendor")
for (folder in list.dirs("vendor", recursive = FALSE)) trim_crate(folder)
writeLines(licence_notes(), "../../inst/COPYRIGHTS", useBytes = TRUE)
run("tar", "-cJf", "vendor.tar.xz", "--owner=0", "--group=0", "vendor")
unlink("vendor", recursive = TRUE)
write("Copyright: See inst/COPYRIGHTS for the Rust crates.", "../../DESCRIPTION", append = TRUE)

setwd(destination)
writeLines(run(file.path(R.home("bin"), "R"), "CMD", "build", file.path(work, "fairdraw")))
