# Scratch database engines for the tests and the benchmark. Source it after prerequisites.sh.
#
# Each start_*() installs what is missing, and exports the variable by which the tests find the
# engine. A server listens only on a socket in a private folder. The caller must run stop_databases
# on exit, which stops the servers and removes the folder.

databases=
mariadb_pid=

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
  need postgresql r-cran-rpostgresql r-cran-dbplyr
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

start_mariadb() {
  need mariadb-server-core mariadb-client-core r-cran-rmysql r-cran-dbplyr
  make_server_folder mariadb
  set -- --no-defaults --datadir="$databases/mariadb/data" --tmpdir="$databases/mariadb"
  [ "$(id -u)" -ne 0 ] || set -- "$@" --user=nobody
  mariadb-install-db "$@" --auth-root-authentication-method=normal --skip-test-db --force \
    --skip-name-resolve >"$databases/mariadb.log" 2>&1 || fail_with_log mariadb
  PATH="$PATH:/usr/sbin" mariadbd "$@" --skip-networking --socket="$databases/mariadb/socket" \
    >>"$databases/mariadb.log" 2>&1 </dev/null &
  mariadb_pid=$!
  waited=0
  until grep -q "ready for connections" "$databases/mariadb.log"; do
    waited=$((waited + 1))
    { [ $waited -le 120 ] && kill -0 $mariadb_pid; } || fail_with_log mariadb
    sleep 1
  done
  export FAIRDRAW_MARIADB="$databases/mariadb/socket"
}

# Sets `engine_python` to a Python that has the package: python3 itself, or else a scratch one.
find_python_with() {
  need python3 r-cran-dbplyr r-cran-jsonlite r-cran-processx
  engine_python=$(command -v python3)
  ! "$engine_python" -c "import $1" 2>/dev/null || return 0
  need python3-venv
  make_databases_folder
  engine_python="$databases/python/bin/python"
  [ -x "$engine_python" ] || python3 -m venv "$databases/python"
  echo "Installing with pip, in a scratch folder: $1"
  "$engine_python" -m pip install --quiet --disable-pip-version-check "$1"
}

# DuckDB and Spark run inside a Python process that the tests start and stop.
start_duckdb() {
  find_python_with duckdb
  export FAIRDRAW_DUCKDB="$engine_python"
}

start_spark() {
  need default-jre-headless
  find_python_with pyspark
  export FAIRDRAW_SPARK="$engine_python"
}

stop_databases() {
  [ -n "$databases" ] || return 0
  if [ -f "$databases/postgres/data/postmaster.pid" ]; then
    run_postgres pg_ctl stop --pgdata data --mode immediate --wait >/dev/null || true
  fi
  if [ -n "$mariadb_pid" ]; then
    kill "$mariadb_pid" 2>/dev/null && wait "$mariadb_pid" || true
  fi
  rm -rf "$databases"
  databases=
  mariadb_pid=
  unset FAIRDRAW_POSTGRES FAIRDRAW_MARIADB FAIRDRAW_DUCKDB FAIRDRAW_SPARK
}
