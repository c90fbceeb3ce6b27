# What every engine must do. A data frame's sample is the reference: test-ticket-sample.R checks
# that against other implementations.

data <- claims_data(1000L)
backwards <- data[rev(seq_len(nrow(data))), ]

test_each_engine("rows are those of the data frame", {
  table <- store_table(engine, backwards)
  expect_s3_class(expect_same_sample(table, data, 25, id = "id"), "tbl_df")
  expect_same_sample(table, data, 25, id = "code")
  expect_same_sample(table, data, id = "id")
  expect_identical(dim(sample_frame(table, 0, id = "id")), c(0L, ncol(data) + 6L))
  expect_same_query(engine, data, size = 25, id = "id")
})

test_each_engine("strata are those of the data frame", {
  table <- store_table(engine, backwards)
  sizes <- c(South = 40, North = 0, "NA" = 3, East = 200)
  expect_same_sample(table, data, sizes, strata = "region", id = "code")
  expect_same_sample(table, data, 2, strata = c("region", "band"), id = "id")
  # North, East and NA tie.
  expect_same_sample(table, data, 11, strata = "region", allocation = "proportional", id = "id")
  expect_refused(sample_frame(table, 13, strata = "band", id = "id"), "\"0\", which has 12")

  expect_same_query(engine, data, size = sizes, id = "code", strata = "region")
  crossed <- c(table(paste(data$region, data$band, sep = ".")) %/% 50 + 1)
  expect_same_query(engine, data, size = crossed, id = "id", strata = c("region", "band"))
  expect_query_fails(engine, "too few rows", 13, "id", "band")
  expect_query_fails(engine, "do not name the strata", sizes[-2], "id", "region")
  expect_query_fails(engine, "do not name the strata", c(sizes, West = 1), "id", "region")
})

test_each_engine("clusters come whole", {
  table <- store_table(engine, backwards)
  expect_same_sample(table, data, 6, cluster = "office", id = "office")
  expect_same_sample(table, data, 3, strata = "region", cluster = "office", id = "office")
  expect_refused(
    sample_frame(table, 1, strata = "band", cluster = "office", id = "office"), "spans several"
  )
})

test_each_engine("a filtered and joined table is sampled as it stands", {
  table <- store_table(engine, backwards)
  offices <- data.frame(office = 0:149, town = paste("town", 0:149 %% 3L))
  narrow <- function(claims, offices) {
    dplyr::inner_join(dplyr::filter(claims, amount > 100), offices, by = "office")
  }
  joined <- narrow(table, store_table(engine, offices, name = "offices"))
  expect_same_sample(joined, narrow(data, offices), 4, strata = "town", id = "id")
  expect_same_query(engine, narrow(data, offices), size = 4, id = "id", table = joined)

  none <- dplyr::filter(table, amount < 0)
  expect_refused(sample_frame(none, 1, id = "id"), "Cannot draw")
  expect_refused(sample_frame(none, 1, strata = "region", id = "id"), "Cannot draw")
  expect_identical(nrow(sample_frame(none, 0, strata = "region", id = "id")), 0L)
})

test_each_engine("a table without its low tickets still gives its lowest", {
  rest <- data[!data$id %in% sample_frame(data, 500, id = "id", rng = "databases")$id, ]
  expect_same_sample(store_table(engine, rest), rest, 3, strata = "region", id = "id")
})

test_each_engine("text that a collation merges stays apart", {
  words <- c("a", "A", "a ", "\u00e1", "a\u0301", "\U0001f600", "\U0001f601", "ss", "\u00df")
  data <- data.frame(id = paste0(rep(1:8, each = 9), words), word = c(words, "", NA, "NA"))
  table <- store_table(engine, data, c(id = "folded", word = "folded"))
  withCallingHandlers(fairdraw_warning = function(w) invokeRestart("muffleWarning"), {
    expect_same_sample(table, data, 2, strata = "word", id = "id")
    expect_same_query(engine, data, size = 2, id = "id", strata = "word")
  })
  expect_warning(sample_quietly(table, 1, strata = "word", id = "id"), "look alike")
})

test_each_engine("quotes, semicolons and backslashes stay text", {
  words <- c("O'Neil", "a\\", "\\'; DROP TABLE stored; --", "\"`", "%1 ?x", "*/\n${a}")
  data <- data.frame(paste0(rep(words, 5), 1:30), words, 1:30)
  names(data) <- c("i\"d`; -- \\", "it's %2", "FAIRDRAW_ID")
  name <- if (identical(engine$dialect, "spark")) "stored" else "a\"b`c'; d\\"
  table <- store_table(engine, data, name = name)
  sizes <- stats::setNames(c(5, 1, 2, 3, 4, 2), words)
  expect_same_sample(table, data, sizes, strata = names(data)[2], id = names(data)[1])
  expect_same_query(
    engine, data, size = sizes, id = names(data)[1], strata = names(data)[2], table = name
  )
})

test_each_engine("missing and repeated ids are refused, and the generator stays", {
  rng <- rng_new("refused")
  refuse <- function(ids, pattern, fault) {
    table <- store_table(engine, data.frame(id = ids))
    expect_refused(sample_frame(table, 1, id = "id", rng = rng), pattern)
    expect_query_fails(engine, fault, 1, "id")
  }
  refuse(c(1:50, NA), "missing in 1 row,", "an id is missing")
  refuse(c("a", "", " \t", "\u00a0 ", NA, " b", "\u00a0c"), "missing in 4 rows", "is missing")
  refuse(c(1:50, 17L), "repeats \"17\"[.]", "an id is repeated")
  refuse(c(letters, "q"), "repeats \"q\"[.]", "an id is repeated")
  refuse(c(1, 2.5), "not fixed|not whole", "not fixed")
  expect_identical(random_bytes(8, rng), random_bytes(8, rng_new("refused")))
})

test_each_engine("floats are no ids, even whole ones", {
  table <- store_table(engine, data.frame(id = c(1, 2, 3)))
  if (!inherits(engine$connection, "unknown_connection")) {
    expect_refused(sample_frame(table, 1, id = "id"), "whose text is not fixed")
  } else {
    expect_same_sample(table, data.frame(id = c(1, 2, 3)), 2, id = "id")
  }
})

test_each_engine("64-bit ids and strata keep every digit", {
  data <- data.frame(
    id = c(paste0("90071992547409", 90:99), "-9223372036854775807", "9223372036854775807"),
    part = c("9007199254740992", "9007199254740993")
  )
  table <- store_table(engine, data, c(id = "big", part = "big"))
  sample <- sample_frame(table, 4, strata = "part", id = "id", rng = "wide")
  expected <- sample_frame(data, 4, strata = "part", id = "id", rng = "wide")
  expect_identical(as.character(sample$id), expected$id)
  expect_identical(as.character(sample$part), expected$part)
  expect_identical(sample$.ticket, expected$.ticket)
})

test_each_engine("one number is one stratum, however it is written", {
  data <- data.frame(id = 1:12, x = c(0, 0, 0.5), sign = c(1, -1, 1))
  store_table(engine, data)
  table <- lazy_table(engine$connection, dbplyr::sql("SELECT id, x * sign AS x FROM stored"))
  expect_same_sample(table, data[1:2], 3, strata = "x", id = "id")
  expect_same_query(engine, data[1:2], size = 3, id = "id", strata = "x", table = table)
})

few <- claims_data(300L)[c("id", "region")]
draw <- function(table) sample_quietly(table, 2, strata = "region", id = "id", rng = "changes")

test_each_engine("only SELECT is sent, and only counts and the sample come back", {
  store_table(engine, few)
  sent <- character()
  rows <- integer()
  draw(meddled_table(engine, function(sql, answer) {
    result <- answer(sql)
    sent <<- c(sent, sql)
    rows <<- c(rows, nrow(result))
    result
  }))
  expect_match(sent, "^SELECT ")
  expect_identical(max(rows), if (is.null(engine$dialect)) 300L else 8L)
})

test_each_engine("a table that changes between queries is noticed", {
  swapped <- match(c("North", "East"), few$region)
  changes <- list(
    grown = rbind(few, data.frame(id = 1L, region = "East")),
    renamed = within(few, id[300L] <- 1L),
    moved = within(few, region[swapped] <- region[rev(swapped)])
  )
  for (changed in changes) {
    store_table(engine, few)
    counted <- FALSE
    table <- meddled_table(engine, function(sql, answer) {
      result <- answer(sql)
      if (!counted && nrow(result) > 1L) store_table(engine, changed)
      counted <<- counted || nrow(result) > 1L
      result
    })
    expect_refused(draw(table), "changed while it was being sampled")
  }
})
