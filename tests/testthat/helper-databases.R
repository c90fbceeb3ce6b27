# Real engines for the tests. tools/databases.sh starts them, and sets the variables that are read
# here. Without those, only SQLite runs.

engine_setting <- function(variable, packages) {
  testthat::skip_if(Sys.getenv(variable) == "", paste(variable, "is not set"))
  # An engine that was asked for must run.
  for (package in c("dbplyr", packages)) loadNamespace(package)
  Sys.getenv(variable)
}

connect_postgres <- function(database = "postgres") {
  folder <- engine_setting("FAIRDRAW_POSTGRES", "RPostgreSQL")
  DBI::dbConnect(
    RPostgreSQL::PostgreSQL(), host = folder, port = 5432, user = "fairdraw", dbname = database
  )
}

connect_mariadb <- function() {
  socket <- engine_setting("FAIRDRAW_MARIADB", "RMySQL")
  connection <- DBI::dbConnect(
    RMySQL::MySQL(), host = "localhost", unix.socket = socket, username = "root", password = ""
  )
  run_sql(connection, "SET NAMES utf8mb4", "CREATE DATABASE IF NOT EXISTS tests", "USE tests")
  connection
}

connect_sqlite <- function(path = ":memory:") {
  for (package in c("dbplyr", "RSQLite")) testthat::skip_if_not_installed(package)
  DBI::dbConnect(RSQLite::SQLite(), path)
}

run_sql <- function(connection, ...) {
  for (sql in c(...)) DBI::dbClearResult(DBI::dbSendQuery(connection, sql))
}

select_sql <- function(connection, sql) {
  result <- DBI::dbSendQuery(connection, sql)
  on.exit(DBI::dbClearResult(result))
  suppressWarnings(DBI::dbFetch(result, n = -1))
}

# A DBI connection of this `class` whose queries are answered by `answer(sql)`, with a data frame.
relay_connection <- function(class, quote, answer, close = function() NULL) {
  loadNamespace("DBI")
  if (!methods::isClass("relay_connection")) define_relay(globalenv())
  if (!methods::isClass(class)) {
    methods::setClass(class, contains = "relay_connection", where = globalenv())
  }
  methods::new(class, quote = quote, answer = answer, close = close)
}

define_relay <- function(where) {
  slots <- c(quote = "character", answer = "function", close = "function")
  methods::setClass("relay_connection", contains = "DBIConnection", slots = slots, where = where)
  methods::setClass(
    "relay_result", contains = "DBIResult", slots = c(state = "environment"), where = where
  )
  method <- function(name, signature, f) {
    methods::setMethod(getExportedValue("DBI", name), signature, f, where = where)
  }
  method("dbSendQuery", c("relay_connection", "character"), function(conn, statement, ...) {
    methods::new("relay_result", state = list2env(list(rows = conn@answer(statement))))
  })
  method("dbFetch", "relay_result", function(res, n = -1, ...) {
    rows <- res@state$rows
    taken <- n < 0 | seq_len(nrow(rows)) <= n
    res@state$rows <- rows[!taken, , drop = FALSE]
    rows[taken, , drop = FALSE]
  })
  method("dbHasCompleted", "relay_result", function(res, ...) nrow(res@state$rows) == 0L)
  method("dbClearResult", "relay_result", function(res, ...) TRUE)
  method("dbDisconnect", "relay_connection", function(conn, ...) conn@close())
  method("dbQuoteIdentifier", c("relay_connection", "character"), function(conn, x, ...) {
    DBI::SQL(enclose(x, conn@quote), names = names(x))
  })
  registerS3method("dbplyr_edition", "relay_connection", function(con) 2L, asNamespace("dbplyr"))
}

enclose <- function(text, mark) {
  paste0(mark, gsub(mark, strrep(mark, 2), text, fixed = TRUE), mark, recycle0 = TRUE)
}

# The engine in engine.py, behind the class of its R driver. As in both drivers, a 64-bit integer
# reaches R as a double.
connect_python <- function(engine, class, quote) {
  python <- engine_setting(paste0("FAIRDRAW_", toupper(engine)), c("jsonlite", "processx"))
  folder <- tempfile()
  dir.create(folder)
  log <- file.path(folder, "log")
  # R's own library path can lead Python to the wrong libpython.
  process <- processx::process$new(
    python, c(normalizePath(testthat::test_path("engine.py")), engine, folder),
    stdin = "|", stdout = "|", stderr = log, wd = folder, env = c("current", LD_LIBRARY_PATH = ""),
    cleanup_tree = TRUE
  )
  answer <- function(sql) {
    unsent <- paste0(jsonlite::toJSON(as.character(sql), auto_unbox = TRUE), "\n")
    while (length(unsent) > 0L) unsent <- process$write_input(unsent)
    line <- character()
    while (length(line) == 0L) {
      if (!process$is_alive() || process$poll_io(3e5)[["output"]] == "timeout") {
        stop("The engine has stopped: ", paste(utils::tail(readLines(log)), collapse = "\n"))
      }
      line <- process$read_output_lines(1L)
    }
    python_result(jsonlite::fromJSON(line, simplifyMatrix = FALSE))
  }
  relay_connection(class, quote, answer, function() {
    close(process$get_input_connection())
    process$wait(1e4)
    process$kill_tree()
  })
}

python_result <- function(answer) {
  if (!is.null(answer$error)) stop(answer$error)
  convert <- function(values, type) {
    values <- as.character(unlist(values))
    switch(sub("[( ].*", "", tolower(type)),
      int = , integer = as.integer(values),
      bigint = , hugeint = , decimal = , double = as.double(values),
      boolean = values == "True",
      date = as.Date(values),
      values
    )
  }
  columns <- Map(convert, answer$columns, answer$types)
  list2DF(stats::setNames(columns, unlist(answer$names)))
}

connect_spark <- function(partitions) {
  connection <- connect_python("spark", "spark_connection", "`")
  run_sql(connection, paste("SET spark.sql.shuffle.partitions =", partitions))
  connection
}

# SQLite behind a class that the package has never heard of.
connect_unknown <- function() {
  inner <- connect_sqlite()
  relay_connection(
    "unknown_connection", "\"", function(sql) select_sql(inner, sql),
    function() DBI::dbDisconnect(inner)
  )
}

# For each engine: how to `connect`, its `dialect`, how it writes text from `hex`, its `types`, of
# which `folded` is text that ignores case, and any `setup`.
test_engines <- local({
  types <- function(...) {
    usual <- list(integer = "INTEGER", double = "DOUBLE", character = "TEXT", big = "BIGINT")
    unlist(utils::modifyList(usual, list(...)))
  }
  sqlite <- list(
    quote = "\"", hex = "CAST(X'%s' AS TEXT)", types = types(folded = "TEXT COLLATE NOCASE")
  )
  spark <- function(partitions) {
    list(
      connect = function() connect_spark(partitions), dialect = "spark", quote = "`",
      hex = "CAST(X'%s' AS STRING)", partitions = partitions,
      types = types(character = "STRING", folded = "STRING COLLATE UTF8_LCASE")
    )
  }
  list(
    SQLite = c(list(connect = connect_sqlite), sqlite),
    "an unknown engine" = c(list(connect = connect_unknown), sqlite),
    PostgreSQL = list(
      connect = connect_postgres, dialect = "postgres", quote = "\"",
      hex = "convert_from(decode('%s', 'hex'), 'UTF8')",
      types = types(double = "DOUBLE PRECISION", folded = "TEXT COLLATE folded"),
      setup = paste(
        "SET client_min_messages = warning; CREATE COLLATION IF NOT EXISTS folded",
        "(provider = icu, locale = 'und-u-ks-level1', deterministic = false)"
      )
    ),
    DuckDB = list(
      connect = function() connect_python("duckdb", "duckdb_connection", "\""), dialect = "duckdb",
      quote = "\"", hex = "decode(unhex('%s'))", types = types(folded = "TEXT COLLATE NOCASE")
    ),
    MariaDB = list(
      connect = connect_mariadb, dialect = "mysql", quote = "`",
      hex = "CONVERT(X'%s' USING utf8mb4)",
      types = types(
        character = "VARCHAR(200) COLLATE utf8mb4_bin",
        folded = "VARCHAR(200) COLLATE utf8mb4_general_ci"
      )
    ),
    "Spark on 1 partition" = spark(1),
    "Spark on 7 partitions" = spark(7)
  )
})

# An engine with its `connection`, which closes when `envir` ends.
local_engine <- function(name, envir = parent.frame()) {
  engine <- test_engines[[name]]
  engine$connection <- engine$connect()
  withr::defer(suppressWarnings(DBI::dbDisconnect(engine$connection)), envir)
  run_sql(engine$connection, engine$setup)
  engine
}

# Runs a test once for each `engine`. Connections stay open, since Spark is slow to start.
test_each_engine <- local({
  open <- list()
  engine_called <- function(name) {
    if (is.null(open[[name]])) open[[name]] <<- local_engine(name, testthat::teardown_env())
    open[[name]]
  }
  function(description, code) {
    for (name in names(test_engines)) {
      eval(envir = parent.frame(), bquote(testthat::test_that(.(paste0(name, ": ", description)), {
        engine <- .(engine_called)(.(name))
        .(substitute(code))
      })))
    }
  }
})

# Stores a data frame, and gives it as a dbplyr table. `types` replaces some columns' usual types.
store_table <- function(engine, data, types = NULL, name = "stored") {
  kinds <- replace(vapply(data, typeof, ""), names(types), types)
  declared <- ifelse(kinds %in% names(engine$types), engine$types[kinds], kinds)
  literals <- Map(function(column, kind) {
    text <- as.character(column)
    if (is.character(column) && kind %in% c("character", "folded")) {
      awkward <- !grepl("^[A-Za-z0-9 -]+$", text)
      text[!awkward] <- enclose(text[!awkward], "'")
      text[awkward] <- sprintf(engine$hex, vapply(lapply(text[awkward], charToRaw), hex, ""))
    }
    replace(text, is.na(column), "NULL")
  }, data, kinds)
  table <- enclose(name, engine$quote)
  rows <- paste0("(", do.call(paste, c(unname(literals), sep = ", ")), ")", collapse = ", ")
  if (!is.null(engine$partitions)) {
    rows <- sprintf("SELECT /*+ REPARTITION(%d) */ * FROM VALUES %s", engine$partitions, rows)
  }
  run_sql(
    engine$connection, paste("DROP TABLE IF EXISTS", table),
    sprintf(
      "CREATE TABLE %s (%s)%s",
      table, toString(paste(enclose(names(data), engine$quote), declared)),
      if (is.null(engine$partitions)) "" else " USING parquet"
    ),
    if (nrow(data) > 0L) paste("INSERT INTO", table, if (is.null(engine$partitions)) "VALUES", rows)
  )
  lazy_table(engine$connection, name)
}

# dbplyr warns that the older drivers are old.
lazy_table <- function(connection, from) {
  suppressWarnings(dplyr::tbl(connection, from))
}

# The stored table, through a connection that calls `meddle(sql, answer)` in place of `answer(sql)`.
meddled_table <- function(engine, meddle) {
  class <- c(
    postgres = "PqConnection", duckdb = "duckdb_connection", spark = "spark_connection",
    mysql = "MariaDBConnection"
  )[engine$dialect]
  active <- FALSE
  answer <- function(sql) select_sql(engine$connection, sql)
  relay <- relay_connection(
    c(class, "unknown_connection")[[1L]], engine$quote,
    function(sql) if (active) meddle(sql, answer) else answer(sql)
  )
  table <- lazy_table(relay, "stored")
  active <- TRUE
  table
}

# A sample as plain columns, without `.row`, which a database lacks.
comparable <- function(sample) {
  lapply(as.list(sample)[setdiff(names(sample), ".row")], function(column) {
    if (is.character(column)) column <- as_utf8(column, "A column")
    if (is.numeric(column)) as.double(column) else as.vector(column)
  })
}

# The tests' tables have blank strata on purpose.
sample_quietly <- function(...) {
  sample_frame(..., ignore = "blank_groups")
}

# The same call on a database's `table` and on the `data` that it holds.
expect_same_sample <- function(table, data, ..., rng = "databases") {
  sample <- sample_quietly(table, ..., rng = rng)
  testthat::expect_identical(comparable(sample), comparable(sample_quietly(data, ..., rng = rng)))
  testthat::expect_identical(sample$.row, rep(NA_integer_, nrow(sample)))
  invisible(sample)
}

# The same for the statement of sample_query(), on engines that have a dialect.
expect_same_query <- function(engine, data, ..., table = "stored", rng = "databases") {
  if (!is.null(engine$dialect)) {
    query <- sample_query(table, ..., dialect = engine$dialect, rng = rng)
    expected <- sample_quietly(data, ..., rng = rng)[c(names(data), ".ticket", ".draw")]
    rows <- select_sql(engine$connection, query)
    testthat::expect_identical(comparable(rows), comparable(expected))
  }
}

expect_query_fails <- function(engine, pattern, ...) {
  if (!is.null(engine$dialect)) {
    query <- sample_query("stored", ..., dialect = engine$dialect, rng = "databases")
    if (engine$dialect == "mysql") pattern <- "more than 1 row"
    testthat::expect_error(select_sql(engine$connection, query), pattern)
  }
}

claims_data <- function(rows) {
  i <- seq_len(rows)
  data.frame(
    id = i * 7L - 50L, code = sprintf("c-%05d", i),
    region = c("North", "South", "South", "East", NA)[i %% 5L + 1L],
    band = ifelse(i <= 12L, 0L, i %% 2L + 1L), office = i %% 200L, amount = i / 4
  )
}
