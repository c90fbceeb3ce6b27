# What every engine must do. A data frame's sample is the reference: test-design-id.R checks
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
  words <- c("O'Neil", "a\\", "\\'; DROP TABLE held; --", "\"`", "%1 ?x", "*/\n${a}")
  data <- data.frame(paste0(rep(words, 5), 1:30), words, 1:30)
  names(data) <- c("i\"d`; -- \\", "it's %2?", "FAIRDRAW_ID")
  name <- "a\"b`c'; d\\"
  if (identical(engine$dialect, "spark")) {
    # Spark limits a table's name, and sparklyr cannot quote a column's if it has a backtick.
    name <- "held"
    names(data) <- sub("`", "", names(data), fixed = TRUE)
  }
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
  if (is.null(engine$unknown)) {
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
  table <- query_table(engine, "SELECT id, x * sign AS x FROM held")
  expect_same_sample(table, data[1:2], 3, strata = "x", id = "id")
  expect_same_query(engine, data[1:2], size = 3, id = "id", strata = "x", table = table)
})

test_each_engine("64-bit strata beside small ones keep their sizes and names", {
  data <- data.frame(id = 1:12, part = c("7", "3000000001", "-3000000001", NA))
  table <- store_table(engine, data, c(part = "big"))
  sizes <- c("7" = 1, "3000000001" = 3, "-3000000001" = 2, "NA" = 1)
  sample <- sample_quietly(table, sizes, strata = "part", id = "id", rng = "mixed")
  expected <- sample_quietly(data, sizes, strata = "part", id = "id", rng = "mixed")
  expect_identical(sample$.ticket, expected$.ticket)
  expect_identical(as.double(sample$part), as.double(expected$part))
})

test_each_engine("a cluster's rows are in the order of every digit", {
  serials <- c(
    "-9007199254740993", "-9007199254740992", "-1", "12", "9007199254740992", "9007199254740993",
    "9223372036854775806", "9223372036854775807", NA
  )
  data <- data.frame(office = 1L, serial = serials, place = 9:1)
  table <- store_table(engine, data[c(6, 2, 9, 8, 4, 1, 7, 3, 5), ], c(serial = "big"))
  sample <- suppressWarnings(sample_frame(table, 1, cluster = "office", id = "office"))
  expect_identical(as.integer(sample$place), 9:1)
})

test_each_engine("long ids and strata come back whole", {
  data <- data.frame(id = paste0(strrep("i", 500), 1:8), part = paste0(strrep("p", 500), 1:2))
  expect_same_sample(store_table(engine, data), data, 2, strata = "part", id = "id")
})

test_each_engine("an empty answer has the table's columns, dates and all", {
  store_table(engine, data[1:300, c("id", "region")])
  table <- query_table(engine, "SELECT id, region, CAST('2024-02-29' AS DATE) AS due FROM held")
  first <- sample_frame(table, 100, id = "id", rng = "twice")
  none <- sample_frame(table, 0, id = "id")
  expect_identical(dim(none), c(0L, ncol(first)))
  # These drivers tell a date by its values.
  if (!grepl("SQLite|unknown|RPostgreSQL", engine$name)) {
    expect_identical(lapply(none, class), lapply(first, class))
  }
  # No ticket that is left is low enough for the first query to find.
  rest <- dplyr::filter(table, !id %in% !!as.integer(first$id))
  expect_identical(
    as.integer(sample_frame(rest, 1, id = "id", rng = "twice")$id),
    sample_frame(data[1:300, ], 101, id = "id", rng = "twice")$id[101]
  )
})

test_each_engine("a name with a question mark is no placeholder", {
  data <- data.frame(id = 1:20, "paid?" = c("yes", "no"), "why?" = "?", check.names = FALSE)
  table <- store_table(engine, data)
  expect_same_sample(table, data, 3, strata = "paid?", id = "id")
  expect_identical(allocate_sample(table, "paid?", 4), c(no = 2L, yes = 2L))
})

# sparklyr refuses it before we see it.
test_each_engine("a bad query is not blamed on the connection", only = "^(?!Spark)", {
  table <- dplyr::mutate(store_table(engine, data[1:9, ]), key = no_such_function(id))
  error <- expect_error(sample_frame(table, 1, id = "key"), class = "fairdraw_database_error")
  expect_match(tolower(conditionMessage(error)), "could not run a query.*no_such_function")
  expect_no_match(conditionMessage(error), "connect again")
})

test_each_engine("two stages make the design that data frames make", {
  skip_if_not_installed("survey")
  data <- claims_data(1200L)[c("id", "office", "amount")]
  total <- function(first, frame) {
    second <- sample_frame(frame, 2, strata = "office", id = "id", rng = "second")
    total <- survey::svytotal(~amount, as_svydesign(list(first, second)))
    c(total, survey::SE(total))
  }
  draw <- function(frame) sample_frame(frame, 8, cluster = "office", id = "office", rng = "first")
  in_r <- draw(data)
  expected <- total(in_r, in_r)
  for (first in list(draw(store_table(engine, data)), in_r)) {
    expect_equal(total(first, store_table(engine, first, name = "first")), expected)
  }
  lacking <- store_table(engine, in_r[in_r$.draw != 3L, ], name = "first")
  expect_refused(total(in_r, lacking), "no row for 1 of the 8 units")
})

few <- claims_data(300L)[c("id", "region")]
draw <- function(table) sample_quietly(table, 2, strata = "region", id = "id", rng = "changes")

test_each_engine("only SELECT is sent, and only counts and the sample come back", {
  table <- store_table(engine, few)
  traffic <- traffic_of(draw(table))
  expect_match(traffic$sent, "^SELECT ")
  # An answer from Spark has one more row, of NULLs.
  most <- if (is.null(engine$dialect)) 300L else 8L + (engine$dialect == "spark")
  expect_identical(traffic$rows, most)
})

test_each_engine("a table that changes between queries is noticed", {
  swapped <- match(c("North", "East"), few$region)
  changes <- list(
    grown = rbind(few, data.frame(id = 1L, region = "East")),
    renamed = within(few, id[300L] <- 1L),
    moved = within(few, region[swapped] <- region[rev(swapped)])
  )
  for (changed in changes) {
    table <- store_table(engine, few)
    counted <- FALSE
    change <- function(sql, answer) {
      result <- answer(sql)
      if (!counted && nrow(result) > 2L) store_table(engine, changed)
      counted <<- counted || nrow(result) > 2L
      result
    }
    with_meddling(change, expect_refused(draw(table), "changed while it was being sampled"))
  }
})
