# Sourced by the scripts that install what they need.

PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

fail() {
  echo "$@" >&2
  exit 1
}

command -v cargo >/dev/null || fail "Rust is missing. Install it from https://rustup.rs."

# The folder of PostgreSQL's server programs, which Debian keeps off the PATH.
postgres_programs() {
  for initdb in "$(command -v initdb)" $(ls -dr /usr/lib/postgresql/*/bin/initdb 2>/dev/null); do
    [ ! -x "$initdb" ] || { dirname "$initdb" && return 0; }
  done
  return 1
}

postgres_odbc_driver() {
  for driver in /usr/lib/*/odbc/psqlodbcw.so /usr/lib*/psqlodbcw.so; do
    [ ! -f "$driver" ] || { echo "$driver" && return 0; }
  done
  return 1
}

# Whether a Debian package, or something else that does its job, is here.
have() {
  case $1 in
    r-base-dev) for tool in Rscript make cc; do command -v $tool >/dev/null || return 1; done ;;
    chromium) command -v "${CHROMIUM:-chromium}" >/dev/null ;;
    default-jre-headless) command -v java >/dev/null ;;
    mariadb-client-core) command -v my_print_defaults >/dev/null ;;
    mariadb-server-core) command -v mariadb-install-db >/dev/null ;;
    odbc-postgresql) postgres_odbc_driver >/dev/null ;;
    postgresql) postgres_programs >/dev/null ;;
    r-cran-*)
      Rscript -e 'quit(status = !commandArgs(TRUE) %in% tolower(.packages(TRUE)))' "${1#r-cran-}" \
        2>/dev/null
      ;;
    *) command -v "$1" >/dev/null ;;
  esac
}

# Installs those of the named Debian packages that are missing. Without apt, it names them and stops.
need() {
  missing=
  for package; do
    have "$package" || missing="$missing $package"
  done
  [ -n "$missing" ] || return 0
  command -v apt-get >/dev/null ||
    fail "Install these first:$missing (r-base-dev is R, make and a C compiler; r-cran-NAME is" \
      "the R package NAME)."
  sudo=
  if [ "$(id -u)" -ne 0 ]; then
    command -v sudo >/dev/null || fail "As root, run: apt-get install$missing"
    sudo=sudo
  fi
  echo "Installing with apt:$missing"
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
}
