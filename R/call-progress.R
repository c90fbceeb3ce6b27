# A line of progress for long calls. It appears after `getOption("fairdraw.progress")` seconds: by
# default 1 in interactive use, and never in scripts.
new_progress <- function() {
  now <- function() proc.time()[["elapsed"]]
  delay <- getOption("fairdraw.progress", if (interactive()) 1 else Inf)
  due <- now() + if (is.numeric(delay) && isTRUE(delay >= 0)) delay else Inf
  width <- 0L
  list(
    show = function(...) {
      if (now() >= due) {
        text <- paste0(...)
        message("\r", formatC(text, width = -width), appendLF = FALSE)
        width <<- max(width, nchar(text))
        due <<- now() + 0.25
      }
    },
    clear = function() {
      if (width > 0L) {
        message("\r", strrep(" ", width), "\r", appendLF = FALSE)
      }
    }
  )
}
