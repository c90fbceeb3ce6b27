# `fields` are any facts that a script could act on.
abort <- function(..., class = NULL, fields = NULL) {
  stop(new_condition(c(...), c(class, "fairdraw_error", "error"), fields))
}

warn <- function(..., fields = NULL) {
  warning(new_condition(c(...), c("fairdraw_warning", "warning"), fields))
}

new_condition <- function(words, class, fields) {
  own <- list(message = paste(words, collapse = ""), call = users_call())
  structure(c(own, fields), class = c(class, "condition"))
}

# The innermost call that other code has made to an export or a method, or NULL if there is none.
users_call <- function() {
  namespace <- topenv()
  parents <- sys.parents()
  for (frame in rev(seq_along(parents))) {
    called <- sys.function(frame)
    if (identical(environment(called), namespace) && !called_by_us(frame, parents)) {
      entries <- c(getNamespaceExports(namespace), getNamespaceInfo(namespace, "S3methods")[, 3L])
      is_entry <- vapply(mget(entries, namespace), identical, NA, called, ignore.srcref = FALSE)
      if (any(is_entry)) {
        return(`attributes<-`(sys.call(frame), NULL))
      }
    }
  }
}

# Our own code may call through lapply() or do.call().
called_by_us <- function(frame, parents) {
  parent <- parents[frame]
  if (parent == 0L || parent >= frame) {
    return(FALSE)
  }
  home <- topenv(environment(sys.function(parent)) %||% baseenv())
  identical(home, topenv()) || identical(home, .BaseNamespaceEnv) && called_by_us(parent, parents)
}

without_warnings <- function(code) {
  suppressWarnings(code, classes = "fairdraw_warning")
}

# Runs some of the user's `code`, and calls `explain` on the message of an error from stop() or from
# R itself. The user's own conditions pass on unchanged, so that they can still be caught by class.
explaining_errors <- function(code, explain) {
  r_errors <- c(
    "simpleError", "evalError", "getvarError", "missingArgError", "MissingSubscriptError",
    "notSubsettableError", "subscriptOutOfBoundsError"
  )
  withCallingHandlers(code, error = function(e) {
    if (inherits(e, r_errors)) explain(conditionMessage(e))
  })
}

# Refuses the value `x` of the argument `arg`. What follows `wanted` is the remedy.
reject <- function(arg, x, wanted, ...) {
  if (missing(x)) {
    abort("`", arg, "` is missing. It must be ", wanted, ".")
  }
  remedy <- uncollected_remedy(x) %||% c(...)
  abort("`", arg, "` must be ", wanted, ", not ", describe(x), ".", if (length(remedy)) " ", remedy)
}

# Every Rust routine that can fail is called through this.
checked <- function(result) {
  if (inherits(result, "fairdraw_failure")) {
    if (length(result) == 0L) rs_resume() else abort(result[[1L]], class = unlist(result[-1L]))
  }
  result
}
