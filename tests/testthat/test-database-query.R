# test-database-engines.R runs the statements. These tests need no engine, but for the first.

test_each_engine("the known answer, worked out without this package", only = "^[PDM]|^Spark", {
  digit <- paste0("(", paste("SELECT", 0:9, "AS n", collapse = " UNION ALL "), ")")
  table <- query_table(engine, switch(engine$dialect,
    postgres = "SELECT n AS id FROM generate_series(1, 3000000) AS n",
    duckdb = "SELECT range AS id FROM range(1, 3000001)",
    spark = sprintf("SELECT id FROM range(1, 3000001, 1, %d)", engine$partitions),
    mysql = sprintf(
      "SELECT 1 + %s AS id FROM %s WHERE d6.n < 3",
      paste(sprintf("%d * d%d.n", 10L^(0:6), 0:6), collapse = " + "),
      toString(paste0(digit, " AS d", 0:6))
    )
  ))
  known <- c(1961396, 2517312, 993904, 1912010, 2126681)
  rng <- function() rng_new("07418552931086739442", "sha256")
  sample <- suppressWarnings(sample_frame(table, 5, id = "id", rng = rng()))
  expect_identical(as.double(sample$id), known)
  # The five are also the lowest of any part that has them.
  part <- dplyr::filter(table, id %% 100L == 0L | id %in% !!as.integer(known))
  rows <- select_sql(engine$connection, sample_query(part, 5, "id", rng = rng()))
  expect_identical(as.double(rows$id), known)
})

test_that("a statement holds the key, and moves the generator as a sample does", {
  rng <- rng_new("07418552931086739442", "sha256")
  query <- sample_query("claims", 5, "id", dialect = "postgres", rng = rng)
  expect_match(query, "'bf0dc89c[0-9a-f]{56},'")
  other <- rng_new("07418552931086739442", "sha256")
  sample_frame(data.frame(id = 1:9), 5, id = "id", rng = other)
  expect_identical(random_bytes(8, rng), random_bytes(8, other))
})

test_that("names are quoted, and a stratum's name cannot leave its comment", {
  query <- function(dialect) {
    sizes <- c("x\n'; DELETE FROM t; --" = 1e5)
    sample_query(c("my.schema", "a\"b`c"), sizes, "id", "s", dialect, rng = "quotes")
  }
  expect_match(query("postgres"), "FROM \"my.schema\".\"a\"\"b`c\" AS t", fixed = TRUE)
  expect_match(query("mysql"), "FROM `my.schema`.`a\"b``c` AS t", fixed = TRUE)
  expect_match(query("duckdb"), "THEN 100000 -- x___ DELETE FROM t_ --\n", fixed = TRUE)
  expect_no_match(query("spark"), ";")
})

test_that("bad arguments are refused, and the generator stays", {
  rng <- rng_new("bad")
  refuse <- function(pattern, ...) expect_refused(sample_query(..., rng = rng), pattern)
  refuse("`dialect` is missing", "t", 1, "id")
  refuse("`dialect` must be one of", "t", 1, "id", dialect = "sqlite")
  refuse("`table` is missing", size = 1, id = "id", dialect = "mysql")
  refuse("`table` must be a name", iris, 1, "id", dialect = "mysql")
  refuse("`table` must be a name", "", 1, "id", dialect = "mysql")
  refuse("`size` is missing", "t", id = "id", dialect = "mysql")
  refuse("`size` must be one number", "t", 1:2, "id", "s", "mysql")
  refuse("`size` must be whole", "t", 1.5, "id", dialect = "mysql")
  refuse("\"a\" twice", "t", c(a = 1, a = 2), "id", "s", "mysql")
  refuse("`id` is missing", "t", 1, dialect = "mysql")
  refuse("cannot be quoted", "t", 1, "${env:HOME}", dialect = "spark")
  expect_identical(random_bytes(8, rng), random_bytes(8, rng_new("bad")))
})

test_that("each driver's class has its dialect", {
  dialect <- function(...) dialect_of(structure(list(), class = c(..., "DBIConnection")))
  expect_identical(dialect("PqConnection"), "postgres")
  expect_identical(dialect("MySQLConnection", "MariaDBConnection"), "mysql")
  expect_identical(dialect("spark_connection", "spark_shell_connection"), "spark")
  expect_null(dialect("RedshiftConnection", "PqConnection"))
})

test_each_engine("Redshift and old servers have no dialect", only = "PostgreSQL by odbc", {
  dialect <- function(version) {
    engine$connection@info$db.version <- version
    dialect_of(engine$connection)
  }
  versions <- c("8.0.2", "10.0.23", "11.0.0", "17.0.4")
  expect_identical(lapply(versions, dialect), list(NULL, NULL, "postgres", "postgres"))
})
