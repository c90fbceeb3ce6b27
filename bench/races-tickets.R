# The rival sorts by radix, which is its quickest way. `then` is done to the tickets on both sides.
ranking <- function(name, ids, least = 3, aim = 10, then = quote(identity)) {
  race( # nolint: object_usage_linter.
    paste("ranking 10^6 entrants,", name),
    bquote(.(then)(sample_lottery(entrants, 100, "id")$.ticket)),
    bquote({
      key <- paste(openssl::rand_bytes(32), collapse = "")
      tickets <- unclass(openssl::sha256(paste0(key, ",", entrants$id)))
      rows <- order(tickets, method = "radix")
      .(then)(cbind(entrants[rows, , drop = FALSE], ticket = tickets[rows])$ticket)
    }),
    "openssl", least, aim, bquote(entrants <- data.frame(id = .(ids)))
  )
}

application_numbers <- quote(sprintf("A-%07d", sample.int(1e6)))

list(
  ranking("ids as text", application_numbers),
  ranking("ids as integers", quote(sample.int(1e6))),
  # fairdraw makes a ticket's string only when it is used.
  ranking("and reading every ticket", application_numbers, NA, NA, quote(nchar))
)
