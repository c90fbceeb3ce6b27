# Tells an on.exit() handler whether some code succeeded.
#
# Code that does not finish has left either by return(), which is a success, or because of a
# condition. So a condition that the code does not handle counts as open until one of the calls
# that signalled it returns, as those behind a message or a warning do.
new_outcome <- function() {
  finished <- FALSE
  open <- 0L
  watch <- function(depth) {
    function(condition) {
      open <<- open + 1L
      closed <- FALSE
      close <- function(value) {
        if (!closed && !identical(value, close)) {
          closed <<- TRUE
          open <<- open - 1L
        }
      }
      # R puts up to three calls between withRestarts() and a handler. The one that it puts before
      # the handler of a simple error returns although the error goes on.
      frames <- sys.nframe() - 1:4
      if (identical(sys.function(frames[1L]), .handleSimpleError)) {
        frames <- frames[-1L]
      }
      for (frame in lapply(frames[frames > depth], sys.frame)) {
        do.call(on.exit, list(bquote(.(close)(returnValue(.(close)))), TRUE), envir = frame)
      }
    }
  }
  list(
    run = function(code) {
      depth <- sys.nframe()
      handler <- watch(depth)
      result <- withCallingHandlers(withVisible(code), condition = handler)
      finished <<- TRUE
      if (result$visible) result$value else invisible(result$value)
    },
    succeeded = function() finished || open == 0L
  )
}
