#' Run a lottery, with a waiting list
#'
#' Ranks every entrant, and gives out the places. Some groups may come first, some entrants may have
#' several entries, and some places may be reserved. To hold it in public, give the same arguments
#' to [draw_plan()], with `places` by name.
#'
#' @section Tickets:
#' One *key* of 64 hexadecimal digits is drawn from `rng`. An entrant's *ticket* is the SHA-256 of
#' the key, a comma and their id, and the lowest ticket comes first. So the order of the list does
#' not matter, and adding or removing an entrant leaves the others in the same order. With
#' `rng = rng_new(seed, "sha256")`, as in a public draw, the key is the SHA-256 of the seed followed
#' by `,0`, and an entrant can work out their own ticket:
#'
#' ```sh
#' key=$(printf '%s' '07418552931086739442,0' | sha256sum | cut -c 1-64)
#' printf '%s' "$key,A-1017" | sha256sum
#' ```
#'
#' An entrant with several entries also holds the tickets of `key/2,id`, `key/3,id` and so on, and
#' their lowest counts. That ranks entrants as drawing slips from a drum does, with a slip for each
#' entry. Two entries double the chance of being drawn next, which is less than doubling the chance
#' of a place. The chances are exact if SHA-256 is taken to give fair bits.
#'
#' @section Ids:
#' An id is text or a whole number. Text is hashed as it stands, so `007`, `7` and `7` with a space
#' after it have different tickets. A file's ids are always text, whereas [read.csv()] would turn
#' `007` into 7. A number is hashed in plain decimal and must be below 2^53 in size, unless it is an
#' `integer64`. A factor counts as its text.
#'
#' Repeated and missing ids are errors. An id is missing if it is `NA` or blank, or is the cell `NA`
#' in a file. Ids that differ only in case or spacing get a warning.
#'
#' **Fix the ids before anyone knows the seed.** Whoever can choose or respell an id afterwards can
#' choose its ticket. Use a new seed for each lottery too: under one seed, an id always has the
#' same ticket.
#'
#' @section Priorities and places:
#' Entrants are ranked by `priority`, and by ticket among those of equal priority. So extra entries
#' never lift anyone above a better priority.
#'
#' The kinds of place are filled in the order in which `places` names them. Each goes to the
#' best-ranked entrants who may have it and have no place yet. Reserved places that are left
#' unfilled are given last, as open ones. There may be more places than entrants.
#'
#' **The order of the kinds is a policy.** Under `c(veteran = 5, open = 25)`, the five best-ranked
#' veterans use up the reserve even if they would have won open places, so five is a floor. Under
#' `c(open = 25, veteran = 5)`, the five go to veterans on top of those who won open places.
#'
#' @section Lines that hold nobody:
#' A form often has more numbered lines than applicants, and such a line would win as often as a
#' person. If lines have only a number and what the form came with, you get an error or a
#' warning that names them. Delete them, or see `skip` in [table_files]. A list of numbers alone
#' cannot show this, so check the count. For a list with no header, pass `header = FALSE` and
#' `id = "V1"`.
#'
#' @section What a lottery cannot show:
#' No check reveals an invented entrant, or one person under two ids. In a published list, a rare
#' priority, number of entries or right to a reserved place can identify someone without a name.
#'
#' @inheritParams sample_frame
#' @param frame The entrants, one in each row: a data frame, or a file as [table_files] describes.
#' @param places How many places there are: one whole number, or a named vector such as
#'   `c(veteran = 5, open = 25)`. Each name but `open` is a column that says who may have that kind
#'   of place. Its cells are `yes`, `y`, `true`, `t` or `1`, and `no`, `n`, `false`, `f` or `0`, in
#'   any case. A blank is an error.
#' @param id The name of the column of ids, such as application numbers. Here and below, a formula
#'   such as `~ number` can name the column too.
#' @param entries `NULL` for one entry each, or the name of a column of whole numbers, each at least
#'   1. They may come to 10^8 in all.
#' @param priority `NULL`, or the name of a column of finite numbers, of which **the lowest comes
#'   first**, or of an ordered factor, of which the first level does. Priorities of just 0 and 1 get
#'   a warning, since 1 often means yes. Words have no order, so in a file, number the groups.
#' @return Every row of `frame`, in its class, from the first in rank to the last. A file gives a
#'   data frame of text. These columns are added:
#' * `.row`: the row's number in `frame`.
#' * `.ticket`: the entrant's lowest ticket.
#' * `.rank`: 1 for the first, and so on.
#' * `.place`: the kind of place won, or `NA` for none. A plain count of places is of the kind
#'   `"open"`. The rows with `NA` are the waiting list, in order.
#' @seealso `vignette("lottery")`, which takes a school's admissions from a spreadsheet to the page
#'   that a parent sees.
#' @export
#' @examples
#' applicants <- data.frame(
#'   number = paste0("A-", 1011:1018),
#'   group = c(2, 2, 1, 2, 2, 2, 2, 2),
#'   entries = c(1, 3, 1, 1, 2, 1, 1, 1),
#'   veteran = c("no", "no", "no", "yes", "no", "no", "yes", "no")
#' )
#' result <- sample_lottery(
#'   applicants, c(veteran = 1, open = 3),
#'   id = "number", entries = "entries", priority = "group",
#'   rng = rng_new("07418552931086739442", "sha256")
#' )
#' result[c("number", "group", "veteran", ".rank", ".place")]
#' result$.ticket[result$number == "A-1017"]
#'
#' # The waiting list
#' result$number[is.na(result$.place)]
sample_lottery <- function(frame, places, id, entries = NULL, priority = NULL, ..., rng = NULL) {
  design <- lottery_design(places, id, entries, priority)
  given <- list(...)
  rng <- as_rng(rng)
  if (!missing(frame)) force(frame)
  atomically(rng, draw_privately(frame, "frame", given, design, NULL, rng))
}
