# Real engines, through R's own drivers. tools/databases.sh starts the servers, and sets the
# variables that are read here. SQLite and DuckDB need only their packages.

skip_without <- function(...) {
  for (package in c("dbplyr", ...)) testthat::skip_if_not_installed(package)
}

engine_setting <- function(variable, driver) {
  testthat::skip_if(Sys.getenv(variable) == "", paste(variable, "is not set"))
  skip_without(driver)
  Sys.getenv(variable)
}

connect_postgres <- function(database = "postgres") {
  folder <- engine_setting("FAIRDRAW_POSTGRES", "RPostgreSQL")
  DBI::dbConnect(
    RPostgreSQL::PostgreSQL(), host = folder, port = 5432, user = "fairdraw", dbname = database
  )
}

connect_odbc <- function(database = "postgres") {
  driver <- engine_setting("FAIRDRAW_ODBC", "odbc")
  DBI::dbConnect(
    odbc::odbc(), Driver = driver, Servername = engine_setting("FAIRDRAW_POSTGRES", "odbc"),
    Port = 5432, Username = "fairdraw", Database = database
  )
}

# PostgreSQL under a name that has no dialect, as SQL Server's has none.
connect_other_odbc <- function() {
  connection <- connect_odbc()
  connection@info$dbms.name <- "Other"
  connection
}

connect_mysql <- function(variable, package, driver) {
  socket <- engine_setting(variable, package)
  connection <- DBI::dbConnect(
    driver, host = "localhost", unix.socket = socket, username = "fairdraw", password = ""
  )
  run_sql(connection, "SET NAMES utf8mb4", "CREATE DATABASE IF NOT EXISTS tests", "USE tests")
  connection
}

connect_sqlite <- function(...) {
  skip_without("RSQLite")
  DBI::dbConnect(RSQLite::SQLite(), ...)
}

connect_duckdb <- function(...) {
  skip_without("duckdb")
  DBI::dbConnect(duckdb::duckdb(config = list(autoinstall_known_extensions = "false")), ...)
}

# There can be only one connection, so all share it and set what they need before each test.
connect_spark <- local({
  connection <- NULL
  function() {
    home <- engine_setting("FAIRDRAW_SPARK", "sparklyr")
    if (is.null(connection)) {
      config <- sparklyr::spark_config()
      config[c("spark.driver.host", "spark.driver.bindAddress")] <- "127.0.0.1"
      config$spark.ui.enabled <- FALSE
      config$spark.sql.catalogImplementation <- "in-memory"
      config$spark.sql.warehouse.dir <- tempfile()
      config$sparklyr.connect.enablehivesupport <- FALSE
      # It warns that Spark has no web page.
      withr::with_dir(tempdir(), suppressWarnings(
        connection <<- sparklyr::spark_connect("local[2]", spark_home = home, config = config)
      ))
      withr::defer(sparklyr::spark_disconnect(connection), testthat::teardown_env())
    }
    connection
  }
})

# sparklyr fetches through Arrow whenever that package is attached.
prepare_spark <- function(partitions, arrow) {
  function(connection, envir) {
    run_sql(connection, paste("SET spark.sql.shuffle.partitions =", partitions))
    if (arrow) suppressMessages(withr::local_package("arrow", .local_envir = envir))
  }
}

send_sql <- function(connection, sql) {
  if (inherits(connection, "spark_connection")) {
    DBI::dbSendQuery(connection, "?query", query = DBI::SQL(sql))
  } else {
    DBI::dbSendQuery(connection, sql)
  }
}

run_sql <- function(connection, ...) {
  for (sql in c(...)) DBI::dbClearResult(send_sql(connection, sql))
}

select_sql <- function(connection, sql) {
  result <- suppressWarnings(send_sql(connection, sql))
  on.exit(DBI::dbClearResult(result))
  suppressWarnings(DBI::dbFetch(result, n = -1))
}

enclose <- function(text, mark) {
  paste0(mark, gsub(mark, strrep(mark, 2), text, fixed = TRUE), mark, recycle0 = TRUE)
}

# SQLite behind a class that the package has never heard of.
connect_unknown <- function(...) {
  inner <- connect_sqlite(...)
  if (!methods::isClass("unknown_connection")) define_unknown(globalenv())
  methods::new("unknown_connection", inner = inner)
}

define_unknown <- function(where) {
  class <- "unknown_connection"
  methods::setClass(class, contains = "DBIConnection", slots = c(inner = "ANY"), where = where)
  method <- function(name, signature, f) {
    methods::setMethod(getExportedValue("DBI", name), signature, f, where = where)
  }
  method("dbSendQuery", c(class, "character"), function(conn, statement, ...) {
    DBI::dbSendQuery(conn@inner, statement)
  })
  method("dbDisconnect", class, function(conn, ...) DBI::dbDisconnect(conn@inner))
  registerS3method("dbplyr_edition", class, function(con) 2L, asNamespace("dbplyr"))
}

# For each engine and driver: how to `connect`, its `dialect`, how it writes text from `hex`, its
# `types`, of which `folded` is text that ignores case, any `setup`, and any `prepare` for each
# test. If it is `unknown`, the package sees only the driver's types.
test_engines <- local({
  types <- function(...) {
    usual <- list(integer = "INTEGER", double = "DOUBLE", character = "TEXT", big = "BIGINT")
    unlist(utils::modifyList(usual, list(...)))
  }
  engine <- function(base, connect, ...) utils::modifyList(base, list(connect = connect, ...))
  sqlite <- list(
    quote = "\"", hex = "CAST(X'%s' AS TEXT)", types = types(folded = "TEXT COLLATE NOCASE")
  )
  postgres <- list(
    dialect = "postgres", quote = "\"", hex = "convert_from(decode('%s', 'hex'), 'UTF8')",
    types = types(double = "DOUBLE PRECISION", folded = "TEXT COLLATE folded"),
    setup = c("SET client_min_messages = warning", paste(
      "CREATE COLLATION IF NOT EXISTS folded",
      "(provider = icu, locale = 'und-u-ks-level1', deterministic = false)"
    ))
  )
  duckdb <- list(
    dialect = "duckdb", quote = "\"", hex = "decode(unhex('%s'))",
    types = types(folded = "TEXT COLLATE NOCASE")
  )
  mysql <- function(variable, package, driver) {
    list(
      connect = function() connect_mysql(variable, package, driver), dialect = "mysql",
      quote = "`", hex = "CONVERT(X'%s' USING utf8mb4)",
      types = types(
        character = "VARCHAR(600) COLLATE utf8mb4_bin",
        folded = "VARCHAR(600) COLLATE utf8mb4_general_ci"
      )
    )
  }
  # Spark 3 has no collations.
  spark <- function(partitions, arrow) {
    list(
      connect = connect_spark, shared = TRUE, prepare = prepare_spark(partitions, arrow),
      dialect = "spark", quote = "`", hex = "CAST(X'%s' AS STRING)", partitions = partitions,
      types = types(character = "STRING", folded = "STRING")
    )
  }
  list(
    SQLite = engine(sqlite, connect_sqlite),
    "SQLite with doubles" = engine(sqlite, function() connect_sqlite(bigint = "numeric")),
    "an unknown engine" = engine(sqlite, connect_unknown, unknown = TRUE),
    "PostgreSQL by RPostgreSQL" = engine(postgres, connect_postgres),
    "PostgreSQL by odbc" = engine(postgres, connect_odbc),
    "an unknown engine by odbc" = engine(
      postgres, connect_other_odbc, dialect = NULL, unknown = TRUE
    ),
    DuckDB = engine(duckdb, connect_duckdb),
    "DuckDB with integer64" = engine(duckdb, function() connect_duckdb(bigint = "integer64")),
    "MariaDB by RMariaDB" = mysql("FAIRDRAW_MARIADB", "RMariaDB", RMariaDB::MariaDB()),
    "MariaDB by RMySQL" = mysql("FAIRDRAW_RMYSQL", "RMySQL", RMySQL::MySQL()),
    "MySQL by RMariaDB" = mysql("FAIRDRAW_MYSQL", "RMariaDB", RMariaDB::MariaDB()),
    "Spark on 1 partition" = spark(1, arrow = FALSE),
    "Spark on 7 partitions, with arrow" = spark(7, arrow = TRUE)
  )
})

# An engine with a `connection` of its own, which closes when `envir` ends.
local_engine <- function(name, envir = parent.frame()) {
  engine <- test_engines[[name]]
  engine$connection <- engine$connect()
  if (is.null(engine$shared)) {
    withr::defer(try(suppressWarnings(DBI::dbDisconnect(engine$connection)), TRUE), envir)
  }
  run_sql(engine$connection, engine$setup)
  if (!is.null(engine$prepare)) engine$prepare(engine$connection, envir)
  c(engine, list(name = name))
}

# Runs a test once for each `engine` whose name matches `only`.
test_each_engine <- function(description, code, only = "") {
  for (name in grep(only, names(test_engines), perl = TRUE, value = TRUE)) {
    eval(envir = parent.frame(), bquote(testthat::test_that(.(paste0(name, ": ", description)), {
      engine <- local_engine(.(name))
      .(substitute(code))
    })))
  }
}
