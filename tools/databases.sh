# Scratch database engines for the tests and the benchmark. Source it after prerequisites.sh.
#
# Each start_*() installs what is missing, and exports the variable by which the tests find the
# engine. A server listens only on a socket in a private folder. The caller must run stop_databases
# on exit, which stops the servers and removes the folder.

databases=
server_pids=

# The folder is in /tmp whatever TMPDIR says: a socket's path must be short, and under root the
# server's user must be able to reach it.
make_databases_folder() {
  [ -z "$databases" ] || return 0
  databases=$(mktemp -d /tmp/fairdraw-databases.XXXXXX)
  chmod 711 "$databases"
}

# Servers refuse to run as root.
make_server_folder() {
  make_databases_folder
  mkdir -m 700 "$databases/$1"
  [ "$(id -u)" -ne 0 ] || chown nobody "$databases/$1"
}

run_postgres() (
  program="$(postgres_programs)/$1"
  shift
  cd "$databases/postgres"
  [ "$(id -u)" -eq 0 ] || exec "$program" "$@"
  exec setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups "$program" "$@"
)

fail_with_log() {
  cat "$databases/$1.log" >&2
  fail "The scratch $1 did not start."
}

start_postgres() {
  need postgresql
  # These would send a client to another server, or change what it sees.
  unset PGHOSTADDR PGSERVICE PGPORT PGOPTIONS PGCLIENTENCODING
  make_server_folder postgres
  {
    run_postgres initdb --pgdata data --username fairdraw --auth trust --encoding UTF8 \
      --locale C --no-sync &&
      run_postgres pg_ctl start --pgdata data --wait --options \
        "-c listen_addresses= -c unix_socket_directories=$databases/postgres -c fsync=off"
  } >"$databases/postgres.log" 2>&1 </dev/null || fail_with_log postgres
  export FAIRDRAW_POSTGRES="$databases/postgres"
}

# PostgreSQL's ODBC driver, for the server that start_postgres() starts.
start_odbc() {
  need odbc-postgresql
  FAIRDRAW_ODBC=$(postgres_odbc_driver)
  export FAIRDRAW_ODBC
}

# serve NAME PROGRAM OPTION...: runs a server of MySQL's kind in its folder, until it is ready.
serve() {
  name=$1
  shift
  "$@" --skip-networking --socket="$databases/$name/socket" >>"$databases/$name.log" 2>&1 \
    </dev/null &
  server_pids="$server_pids $!"
  waited=0
  until grep -q "ready for connections" "$databases/$name.log"; do
    waited=$((waited + 1))
    { [ $waited -le 120 ] && kill -0 $!; } || fail_with_log "$name"
    sleep 1
  done
}

# mysql_options NAME [PLUGIN]: prints the options that lead to the server's folder, and leaves there
# the SQL that makes the tests' user.
mysql_options() {
  echo "CREATE USER IF NOT EXISTS fairdraw@localhost${2:+ IDENTIFIED WITH $2};
GRANT ALL ON tests.* TO fairdraw@localhost;" >"$databases/$1/user.sql"
  chmod 644 "$databases/$1/user.sql"
  echo --no-defaults --datadir="$databases/$1/data" --tmpdir="$databases/$1"
  [ "$(id -u)" -ne 0 ] || echo --user=nobody
}

start_mariadb() {
  need mariadb-server-core mariadb-client-core
  make_server_folder mariadb
  set -- $(mysql_options mariadb)
  mariadb-install-db "$@" --skip-test-db --force --skip-name-resolve \
    >"$databases/mariadb.log" 2>&1 || fail_with_log mariadb
  serve mariadb env PATH="$PATH:/usr/sbin" mariadbd "$@" --init-file="$databases/mariadb/user.sql"
  export FAIRDRAW_MARIADB="$databases/mariadb/socket"
}

# Debian has no MySQL, so this needs conda.sh. RMariaDB there lacks MySQL's usual way to log in.
start_mysql() {
  make_server_folder mysql
  conda_env "$databases/mysql-server" mysql-server
  set -- "$databases/mysql-server/bin/mysqld" $(mysql_options mysql sha256_password)
  "$@" --initialize-insecure >"$databases/mysql.log" 2>&1 || fail_with_log mysql
  serve mysql "$@" --mysqlx=off --skip-log-bin --init-file="$databases/mysql/user.sql"
  export FAIRDRAW_MYSQL="$databases/mysql/socket"
}

# Spark comes from conda-forge too, inside pyspark. The tests start it, on loopback.
start_spark() {
  need default-jre-headless
  make_databases_folder
  conda_create "$databases/spark" --quiet --no-deps pyspark=3.5 python ||
    fail "conda-forge could not supply Spark."
  FAIRDRAW_SPARK=$(find "$databases/spark" -type d -path '*/site-packages/pyspark' | head -n 1)
  export FAIRDRAW_SPARK SPARK_LOCAL_IP=127.0.0.1
}

stop_databases() {
  [ -n "$databases" ] || return 0
  if [ -f "$databases/postgres/data/postmaster.pid" ]; then
    run_postgres pg_ctl stop --pgdata data --mode immediate --wait >/dev/null || true
  fi
  for pid in $server_pids; do
    kill "$pid" 2>/dev/null && wait "$pid" || true
  done
  rm -rf "$databases"
  databases=
  server_pids=
  unset FAIRDRAW_POSTGRES FAIRDRAW_ODBC FAIRDRAW_MARIADB FAIRDRAW_MYSQL FAIRDRAW_SPARK
}
