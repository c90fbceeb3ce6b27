# 1,000 of 3 million rows in PostgreSQL, against fetching them all. The rival does best where the
# table is narrow, since it then has least to fetch, and fairdraw does worst where ids are text.

in_postgres <- function(name, id, strata, least = NA, aim = NA, ...) {
  size <- if (is.null(strata)) 1000 else 20
  rows <- quote(dplyr::collect(claims))
  if (!is.null(strata)) rows <- bquote(dplyr::group_by(.(rows), .(as.name(strata))))
  race( # nolint: object_usage_linter.
    paste("1,000 of 3 million rows in PostgreSQL,", name),
    bquote(sample_frame(claims, .(size), strata = .(strata), id = .(id))),
    bquote(dplyr::slice_sample(.(rows), n = .(size))), "`collect()`, `slice_sample()`", least, aim,
    bquote(splice = TRUE, {
      source("bench/scratch-postgres.R")
      claims <- store_claims(connect_scratch(scratch_postgres()), 3e6, ..(list(...)))
    })
  )
}

short <- c("id", "region", "code", "amount", "items")

list(
  in_postgres("7 columns", "id", NULL, 2, 4),
  in_postgres("7 columns, 50 strata", "id", "region", 2, 4),
  in_postgres("5 short columns, 50 strata", "id", "region", 2, 4, columns = short),
  in_postgres("2 columns, ids as text", "code", NULL, columns = c("code", "region"))
)
