# The rival sorts by radix, which is its quickest way, and the ids are text, which is our slowest.
# `then` is done to the tickets on both sides.
ranking <- function(name, least = 3, aim = 10, then = quote(identity)) {
  race( # nolint: object_usage_linter.
    paste("ranking 10^6 entrants,", name),
    bquote(.(then)(sample_lottery(entrants, 100, "id")$.ticket)),
    bquote({
      key <- paste(openssl::rand_bytes(32), collapse = "")
      tickets <- unclass(openssl::sha256(paste0(key, ",", entrants$id)))
      rows <- order(tickets, method = "radix")
      .(then)(cbind(entrants[rows, , drop = FALSE], ticket = tickets[rows])$ticket)
    }),
    "openssl", least, aim,
    quote(entrants <- data.frame(id = sprintf("A-%07d", sample.int(1e6))))
  )
}

list(
  ranking("by application number"),
  # fairdraw makes a ticket's string only when it is used.
  ranking("and reading every ticket", NA, NA, quote(nchar))
)
