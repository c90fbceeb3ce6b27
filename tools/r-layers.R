# Fails if a room of R/ uses one that is not below it. A file's first word names its room.
#
#   Rscript tools/r-layers.R [the folder of R code]

# From the bottom up. Rooms in one layer may not use each other.
layers <- list(
  c("extendr", "fairdraw"), "call", c("cell", "rng"), c("file", "hook", "random"), "source",
  "design", "database", "sample", c("draw", "judge", "permutation", "reservoir", "survey", "trial")
)

# What each file defines at its top level, as expressions by name.
definitions <- function(file) {
  is_assignment <- function(x) is.call(x) && identical(x[[1L]], quote(`<-`))
  assignments <- Filter(is_assignment, as.list(parse(file, keep.source = FALSE)))
  names <- vapply(assignments, function(x) deparse1(x[[2L]], backtick = FALSE), "")
  stats::setNames(lapply(assignments, `[[`, 3L), names)
}

# The names that an expression takes from outside itself.
globals <- function(expression) {
  codetools::findGlobals(as.function(list(expression), baseenv()))
}

files <- list.files(c(commandArgs(TRUE), "R")[1L], "\\.R$", full.names = TRUE)
rooms <- sub("[-.].*", "", basename(files))
height <- stats::setNames(rep(seq_along(layers), lengths(layers)), unlist(layers))
defined <- lapply(files, definitions)
home <- stats::setNames(rep(rooms, lengths(defined)), unlist(lapply(defined, names)))

faults <- c(
  sprintf("%s is in no layer.", files[!rooms %in% names(height)]),
  # R keeps only the last of two definitions, without a word.
  sprintf("%s is defined twice.", names(home)[duplicated(names(home))]),
  unlist(Map(files, rooms, defined, f = function(file, room, own) {
    used <- home[intersect(unlist(lapply(own, globals)), names(home))]
    wrong <- used[which(used != room & height[used] >= height[room])]
    sprintf("%s uses %s, of the room %s.", file, names(wrong), wrong)
  }))
)
writeLines(faults)
if (length(faults) > 0L) {
  stop("The rooms of R/ are not in layers. Move what two of them share to a lower one.")
}
