# What differs between the engines that can hash. Each function takes SQL and gives SQL.
#
# * `classes`: those of R's connections to the engine.
# * `quote`: the character that encloses a name. It is doubled inside one. A name may not hold
#   anything that is `unquotable`.
# * `text(x)`: a column as text.
# * `exact(x)`: the same in a form that is equal only where its bytes are, whatever the collation.
# * `bytes(e)`: the UTF-8 of such a form. `hex(b)` and `unhex(digits)` convert bytes.
# * `ticket(key, x, kind)`: the 32 bytes of a ticket. Hex would sort by a collation, and Danish puts
#   "aa" last.
# * `checksum(x, kind)`: a cheap hash of an id, as a number that can be summed.
# * `type(x)`: the name of a column's type. `kinds` has a pattern for each kind of id: a "whole"
#   number, "text", a "decimal", which must be seen to be whole in each row, or text of "fixed"
#   width, which no row may fill out with spaces (`padded(x)`). Any `closer_type(x)` is then asked
#   about a decimal.
# * `matches(text, pattern)`: whether a regular expression matches.
# * `by_value(x)`: whether the type spells one number in several ways, such as 0 and -0.
# * `partition(x)`: what to partition by, for equal values and all NULLs to be together.
# * `require(verdict)`: true if the one `fault` in that table is NULL, and otherwise an error.
#
# No backslash appears in any of it, since what one means depends on the engine's settings.

# Fills each %1, %2 and so on in `template`. What is filled in is never read as a template.
fill_sql <- function(template, ...) {
  places <- gregexpr("%[1-9]", template)
  between <- regmatches(template, places, invert = TRUE)[[1L]]
  values <- list(...)[as.integer(substring(regmatches(template, places)[[1L]], 2L))]
  do.call(paste0, c(rbind(as.list(between), c(values, "")), recycle0 = TRUE))
}

# A dialect, from where it departs from the commonest spellings.
new_dialect <- function(...) {
  usual <- list(
    bytes = identity, partition = identity,
    hex = function(b) fill_sql("lower(hex(%1))", b),
    unhex = function(digits) fill_sql("unhex('%1')", digits),
    matches = function(text, pattern) fill_sql("%1 RLIKE '%2'", text, pattern),
    type = function(x) fill_sql("typeof(%1)", x)
  )
  utils::modifyList(usual, list(...))
}

postgres_dialect <- function() {
  text <- function(x) fill_sql("CAST(%1 AS TEXT)", x)
  exact <- function(x) fill_sql("%1 COLLATE \"C\"", text(x))
  bytes <- function(e) fill_sql("convert_to(%1, 'UTF8')", e)
  new_dialect(
    classes = c("PqConnection", "PostgreSQLConnection"), quote = "\"",
    text = text, exact = exact, bytes = bytes,
    hex = function(b) fill_sql("encode(%1, 'hex')", b),
    unhex = function(digits) fill_sql("decode('%1', 'hex')", digits),
    ticket = function(key, x, kind) {
      message <- fill_sql("'%1,' || %2", key, text(x))
      # Digits need no conversion, which takes a fifth of the time.
      if (kind == "whole") {
        fill_sql("sha256(CAST(%1 AS BYTEA))", message)
      } else {
        fill_sql("sha256(%1)", bytes(message))
      }
    },
    checksum = function(x, kind) {
      if (kind == "whole") fill_sql("hashint8(%1)", x) else fill_sql("hashtext(%1)", exact(x))
    },
    matches = function(text, pattern) fill_sql("%1 COLLATE \"C\" ~ '%2'", text, pattern),
    # COALESCE() turns a domain into its base type.
    type = function(x) {
      fill_sql(paste(
        "(SELECT CASE typtype WHEN 'e' THEN 'enum' ELSE format_type(oid, NULL) END",
        "FROM pg_catalog.pg_type WHERE oid = pg_typeof(COALESCE(%1, NULL)))"
      ), x)
    },
    kinds = c(
      whole = "smallint|integer|bigint", decimal = "numeric", fixed = "character",
      text = "text|character varying|name|uuid|enum|(.*[.])*citext"
    ),
    padded = function(x) fill_sql("length(concat(%1)) > length(%2)", x, text(x)),
    by_value = function(x) {
      fill_sql("CAST(pg_typeof(%1) AS TEXT) IN ('numeric', 'real', 'double precision')", x)
    },
    require = function(verdict) fill_sql("(SELECT CAST(fault AS BOOLEAN) IS NULL FROM %1)", verdict)
  )
}

duckdb_dialect <- function() {
  text <- function(x) fill_sql("CAST(%1 AS VARCHAR)", x)
  exact <- function(x) fill_sql("encode(%1)", text(x))
  new_dialect(
    classes = "duckdb_connection", quote = "\"",
    text = text, exact = exact,
    ticket = function(key, x, kind) fill_sql("unhex(sha256('%1,' || %2))", key, text(x)),
    checksum = function(x, kind) fill_sql("hash(%1)", exact(x)),
    matches = function(text, pattern) fill_sql("regexp_matches(%1, '%2')", text, pattern),
    kinds = c(
      whole = "U*(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)|DECIMAL[(][0-9]+, *0[)]",
      text = "VARCHAR( COLLATE .*)*|UUID|ENUM[(].*[)]"
    ),
    by_value = function(x) fill_sql("typeof(%1) IN ('FLOAT', 'DOUBLE')", x),
    require = function(verdict) {
      fill_sql("(SELECT CASE WHEN fault IS NULL THEN TRUE ELSE error(fault) END FROM %1)", verdict)
    }
  )
}

spark_dialect <- function() {
  text <- function(x) fill_sql("CAST(%1 AS STRING)", x)
  exact <- function(x) fill_sql("CAST(%1 AS BINARY)", text(x))
  new_dialect(
    classes = "spark_connection", quote = "`",
    # Spark replaces ${...} before it parses a statement, even between quotes.
    unquotable = "${",
    text = text, exact = exact,
    ticket = function(key, x, kind) {
      fill_sql("unhex(sha2(concat(CAST('%1,' AS BINARY), %2), 256))", key, exact(x))
    },
    checksum = function(x, kind) fill_sql("CAST(crc32(%1) AS DECIMAL(20, 0))", exact(x)),
    kinds = c(
      whole = "tinyint|smallint|int|bigint|decimal[(][0-9]+,0[)]",
      text = "(string|varchar[(][0-9]+[)])( collate .*)*"
    ),
    by_value = function(x) fill_sql("typeof(%1) IN ('float', 'double')", x),
    require = function(verdict) {
      fill_sql("(SELECT fault IS NULL OR raise_error(fault) IS NULL FROM %1)", verdict)
    }
  )
}

mysql_dialect <- function() {
  # COALESCE() drops the zeros of ZEROFILL.
  text <- function(x) fill_sql("CONVERT(COALESCE(%1) USING utf8mb4)", x)
  exact <- function(x) fill_sql("CAST(%1 AS BINARY)", text(x))
  new_dialect(
    classes = c("MariaDBConnection", "MySQLConnection"), quote = "`",
    text = text, exact = exact,
    ticket = function(key, x, kind) fill_sql("UNHEX(SHA2(CONCAT('%1,', %2), 256))", key, exact(x)),
    checksum = function(x, kind) fill_sql("CRC32(%1)", exact(x)),
    # No function names a type, but character sets tell three sorts apart. MySQL's times are text in
    # Latin-1 that mixes as a number does, and so are MariaDB's UUIDs.
    type = function(x) {
      fill_sql(paste(
        "CASE WHEN CHARSET(%1) = 'latin1' AND COERCIBILITY(%1) = COERCIBILITY(1)",
        "AND INSTR(VERSION(), 'MariaDB') = 0 THEN 'date or time'",
        "WHEN CHARSET(%1) <> 'binary' THEN 'text'",
        "WHEN CHARSET(CONCAT(%1)) = 'binary' THEN 'binary' ELSE 'number' END"
      ), x)
    },
    # A number that stands in for NULL takes on the column's type. For a UUID this is an error.
    closer_type = function(x) {
      fill_sql(paste(
        "CASE WHEN CHARSET(COALESCE(%1, 1)) <> 'binary' THEN 'date or time'",
        "WHEN CAST(COALESCE(%1, 100000000000000000001) AS CHAR) <> '100000000000000000001'",
        "THEN 'float or fraction' ELSE 'integer' END"
      ), x)
    },
    kinds = c(whole = "integer", decimal = "number", text = "text"),
    by_value = function(x) fill_sql("CHARSET(%1) = 'binary'", x),
    # MySQL gives each NULL of a TIME a partition of its own. Only MySQL reads the comment, which
    # MariaDB would refuse for a UUID.
    partition = function(x) fill_sql("%1 IS NULL, COALESCE(%1 /*!80000 , 0 */)", x),
    # A query cannot raise an error of its own, but it may not use two rows as one value.
    require = function(verdict) {
      fill_sql("(SELECT TRUE UNION ALL SELECT TRUE FROM %1 WHERE fault IS NOT NULL)", verdict)
    }
  )
}

sql_dialects <- function() {
  list(
    postgres = postgres_dialect(), duckdb = duckdb_dialect(), spark = spark_dialect(),
    mysql = mysql_dialect()
  )
}

# The name of a connection's dialect, or NULL. Redshift has PostgreSQL's class but not its SQL.
dialect_of <- function(connection) {
  if (is_odbc(connection)) {
    # Redshift calls itself PostgreSQL 8, and sha256() came with 11.
    engine <- paste(connection@info$dbms.name, connection@info$db.version)
    return(if (grepl("^PostgreSQL (1[1-9]|[2-9][0-9])[.]", engine)) "postgres")
  }
  speaks <- function(dialect) any(vapply(dialect$classes, inherits, NA, x = connection))
  found <- names(Filter(speaks, sql_dialects()))
  if (length(found) > 0L && !inherits(connection, "RedshiftConnection")) found[1L]
}

is_odbc <- function(connection) {
  isS4(connection) && inherits(connection, "OdbcConnection")
}

quote_names <- function(names, dialect) {
  for (mark in dialect$unquotable) {
    unsafe <- grepl(mark, names, fixed = TRUE, useBytes = TRUE)
    if (any(unsafe)) {
      abort(
        "The name ", quoted(names[unsafe][1L]), " cannot be quoted for this engine, which acts on ",
        quoted(mark), " wherever it stands. Rename it."
      )
    }
  }
  doubled <- gsub(dialect$quote, strrep(dialect$quote, 2L), names, fixed = TRUE, useBytes = TRUE)
  if (length(names) > 0L) Encoding(doubled) <- Encoding(names)
  paste0(dialect$quote, doubled, dialect$quote, recycle0 = TRUE)
}

# A start for names of our own that none of the user's `texts` has.
unused_prefix <- function(texts) {
  prefix <- "fairdraw_"
  while (any(grepl(prefix, texts, ignore.case = TRUE, useBytes = TRUE))) {
    prefix <- paste0(prefix, "x")
  }
  prefix
}

# The UTF-8 of a column's text, in hexadecimal.
hex_text_sql <- function(dialect, x) {
  dialect$hex(dialect$bytes(dialect$exact(x)))
}

# Whether an id is missing, as is_missing_id() has it. Few get as far as the pattern.
missing_id_sql <- function(dialect, x) {
  fill_sql(
    "%1 IS NULL OR (%2 NOT BETWEEN '!' AND '~' AND %3)", x, dialect$exact(x),
    dialect$matches(hex_text_sql(dialect, x), "^([01][0-9a-f]|20|c2a0)*$")
  )
}

# Whether an id of this `kind` has no fixed text after all, or NULL if that cannot be.
flawed_id_sql <- function(dialect, x, kind) {
  switch(kind,
    decimal = fill_sql("NOT (%1)", dialect$matches(dialect$text(x), "^-*[0-9]+$")),
    fixed = dialect$padded(x)
  )
}

count_if_sql <- function(condition) {
  fill_sql("COUNT(CASE WHEN %1 THEN 1 END)", condition)
}

# One row of NULLs with the types of the table `from`, called t.
null_row_sql <- function(from) {
  fill_sql(
    "(SELECT 1 AS one) AS one LEFT JOIN (SELECT * FROM %1 AS t WHERE 1 = 0) AS t ON TRUE", from
  )
}
