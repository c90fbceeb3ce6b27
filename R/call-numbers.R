# The text of numbers. Seeds, ids and cells are made of these, so neither may change.

# Every digit of whole numbers. Adding 0 turns -0 into 0.
whole_text <- function(x) {
  sprintf("%.0f", as.double(x) + 0)
}

# The fewest digits that read back as the same double, as the specification has them. NaN has a
# text, and only NA is missing.
number_text <- function(x) {
  x <- as.double(x)
  replace(checked(rs_number_texts(x)), is.na(x) & !is.nan(x), NA)
}
