# What tools/test.sh and tools/test-current.sh share. Source it after prerequisites.sh and
# databases.sh. It makes the scratch folder `work`, which goes on exit, as do the databases.

root=$(pwd)
work=$(mktemp -d)
trap 'stop_databases; rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM

started=$(date +%s)

step() {
  printf '\n== %s (at %d s)\n' "$1" $(($(date +%s) - started))
}

# Turns on the tests that are slow, or that need the browser or other people's data.
enable_all_tests() {
  need chromium npm qpdf zip
  npm ci --no-audit --no-fund
  export NOT_CRAN=true
  export FAIRDRAW_BROWSER_DRIVER="$root/tools/browser/verdicts.mjs"
  # Some public test data are not ours to ship. Their tests run if they are at hand.
  export FAIRDRAW_PUBLIC_DATA="${FAIRDRAW_PUBLIC_DATA:-$root/../shared/vectors}"
}

# R CMD build and R CMD check each install a fresh copy of the sources. From here on, each copy's
# rust/target is a link to the folder $1, so cargo compiles only what it has not compiled before.
share_rust_builds() {
  mkdir -p "$1"
  printf 'rust-library: rust/target\nrust/target:\n\tln -s "%s" $@\n' "$1" >"$work/shared.mk"
  export MAKEFILES="$work/shared.mk"
}

# check_package ABSENT [COMMAND...]: builds the tarball in `work` and checks it there, with R run
# through the command if there is one. ABSENT lists the suggested packages that may be missing.
check_package() (
  absent=$1
  shift
  "$@" Rscript tools/suggests.R load $absent
  cd "$work"
  "$@" R CMD build "$root"
  # R CMD check would fetch the indexes of CRAN and Bioconductor, so it is given an empty one.
  mkdir -p repository/src/contrib
  : >repository/src/contrib/PACKAGES
  here="'file://$work/repository'"
  echo "options(repos = c(CRAN = $here, BioCsoft = $here, BioCann = $here, BioCexp = $here))" \
    >profile.R
  status=0
  "$@" env R_PROFILE_USER="$work/profile.R" _R_CHECK_FORCE_SUGGESTS_=false \
    R CMD check --no-manual fairdraw_*.tar.gz || status=$?
  sed -n '/^> test_check/,/^> /p' fairdraw.Rcheck/tests/testthat.Rout* || status=$?
  if [ $status -ne 0 ] || grep -E '^Status:.*(ERROR|WARNING)|R code for possible problems.*NOTE' \
    fairdraw.Rcheck/00check.log; then
    fail "R CMD check found problems."
  fi
)
