# Fails if Rust modules import each other, directly or round a longer loop.
#
#   Rscript tools/rust-cycles.R [each crate's source folder]
#
# A name counts for the module that defines it, whatever `pub use` it is reached through. An import
# into or out of a folder counts for the whole folder. Comments and unit tests do not count.

# The code of a file, without its comments, literals and unit tests.
read_code <- function(file) {
  text <- paste(readLines(file, warn = FALSE, encoding = "UTF-8"), collapse = "\n")
  ignored <- c(
    "//[^\n]*", "(?s:/\\*.*?\\*/)", "(?s:\\bb?r(#*)\".*?\"\\1)", "(?s:\"(?:[^\"\\\\]|\\\\.)*+\")",
    "'(?:[^'\\\\]|\\\\.)'"
  )
  text <- gsub(paste(ignored, collapse = "|"), " ", text, perl = TRUE)
  gsub("#\\[cfg\\(test\\)\\][^{;]*\\bmod \\w+ (\\{(?:[^{}]++|(?1))*\\})", "", text, perl = TRUE)
}

matches <- function(pattern, text) {
  regmatches(text, gregexpr(pattern, text, perl = TRUE))[[1L]]
}

# "a::{b, c::{d, e}}" as "a::b", "a::c::d" and "a::c::e".
expand <- function(tree) {
  innermost <- "([\\w:]*)\\{([^{}]*)\\}"
  while (length(group <- regmatches(tree, regexec(innermost, tree, perl = TRUE))[[1L]]) > 0L) {
    members <- paste0(group[2L], trimws(strsplit(trimws(group[3L]), ",")[[1L]]))
    tree <- sub(group[1L], toString(members), tree, fixed = TRUE)
  }
  trimws(unlist(strsplit(tree, ",")))
}

# The paths that a module exports again, named as it exports them, and those that it uses.
read_module <- function(file) {
  code <- read_code(file)
  statement <- "\\b(pub(\\([^)]*\\))? )?use [^;]+;"
  statements <- matches(statement, code)
  paths <- function(statements) unlist(lapply(gsub("^.*?use |;$", "", statements), expand))
  exported <- grep("::", paths(statements[startsWith(statements, "pub")]), value = TRUE)
  imported <- paths(statements[!startsWith(statements, "pub")])
  rest <- gsub(statement, "", code, perl = TRUE)
  exports <- stats::setNames(sub(" as .*", "", exported), sub(".*(::| as )", "", exported))
  called <- exports[names(exports) %in% matches("\\w+", gsub("\\bmod \\w+;", "", rest))]
  written <- matches("(?<![\\w:])\\w+(::\\w+)+", rest)
  list(exports = exports, uses = unique(c(sub(" as .*", "", imported), called, written)))
}

read_crate <- function(folder) {
  files <- list.files(folder, "\\.rs$", recursive = TRUE)
  files <- files[basename(files) != "tests.rs"]
  names <- sub("(/mod|^crate/lib)?\\.rs$", "", paste0("crate/", files))
  stats::setNames(lapply(file.path(folder, files), read_module), sub("^$", "crate", names))
}

# The module that defines what `path` names in the module `at`. A path out of the crate gives `at`.
resolve <- function(path, at, modules) {
  for (name in strsplit(path, "::", fixed = TRUE)[[1L]]) {
    child <- paste0(at, "/", name)
    exports <- modules[[at]]$exports
    if (name %in% c("crate", "super", "self")) {
      at <- c(crate = "crate", super = dirname(at), self = at)[[name]]
    } else if (child %in% names(modules)) {
      at <- child
    } else {
      return(if (name %in% names(exports)) resolve(exports[[name]], at, modules) else at)
    }
  }
  at
}

# An import as one between two members of the same folder, whose own module is a member too.
between_siblings <- function(from, to) {
  parts <- strsplit(c(from, to), "/", fixed = TRUE)
  common <- seq_len(min(lengths(parts)))
  shared <- sum(cumprod(parts[[1L]][common] == parts[[2L]][common]))
  folder <- paste(parts[[1L]][seq_len(shared)], collapse = "/")
  vapply(parts, function(part) paste0(folder, "/", c(part, "(itself)")[shared + 1L]), "")
}

imports <- function(modules) {
  do.call(rbind, lapply(names(modules), function(from) {
    uses <- modules[[from]]$uses
    targets <- vapply(uses, resolve, "", from, modules)
    do.call(rbind, Map(
      function(to, path) c(between_siblings(from, to), paste(from, "uses", path)),
      targets[targets != from], uses[targets != from]
    ))
  }))
}

# The imports that lie on a loop.
on_loops <- function(edges) {
  nodes <- unique(c(edges[, 1:2]))
  reaches <- matrix(FALSE, length(nodes), length(nodes), dimnames = list(nodes, nodes))
  reaches[edges[, 1:2, drop = FALSE]] <- TRUE
  for (node in nodes) {
    reaches <- reaches | outer(reaches[, node], reaches[node, ], `&`)
  }
  edges[reaches[edges[, 2:1, drop = FALSE]], , drop = FALSE]
}

folders <- commandArgs(TRUE)
if (length(folders) == 0L) {
  folders <- c("src/rust/src", Sys.glob("src/rust/*/src"))
}
failed <- FALSE
for (folder in folders) {
  loops <- on_loops(imports(read_crate(folder)))
  loops <- loops[!duplicated(loops[, 1:2, drop = FALSE]), , drop = FALSE]
  writeLines(sprintf("%s: %s -> %s, as %s", folder, loops[, 1L], loops[, 2L], loops[, 3L]))
  failed <- failed || NROW(loops) > 0L
}
if (failed) {
  stop("These Rust modules import each other. Move what they share into one of its own.")
}
