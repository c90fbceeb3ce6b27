# Scratch environments from conda-forge. Source it after prerequisites.sh.

command -v micromamba >/dev/null ||
  fail "This needs micromamba, which brings programs from conda-forge. Install it first."

# conda_create FOLDER ARGUMENT...: micromamba's `create`, from conda-forge and no other channel.
conda_create() {
  micromamba create --yes --override-channels --channel conda-forge --prefix "$@"
}

# conda_env FOLDER SPEC...: makes an environment in FOLDER, which is a full path.
conda_env() {
  conda_create "$@" --quiet || fail "conda-forge could not supply the environment $1."
}

# in_conda_env FOLDER COMMAND...: runs a command in that environment. Its R sees no library and no
# settings but the environment's own. To add a library, start the command with `env R_LIBS=...`.
in_conda_env() (
  folder=$1
  shift
  unset R_HOME R_LIBS R_ENVIRON R_PROFILE R_MAKEVARS_SITE RUSTC
  export R_LIBS_USER=NULL R_LIBS_SITE=NULL
  none="$folder/no-such-file"
  export R_ENVIRON_USER="$none" R_PROFILE_USER="$none" R_MAKEVARS_USER="$none"
  export R_BUILD_ENVIRON="$none" R_CHECK_ENVIRON="$none"
  exec micromamba run --prefix "$folder" "$@"
)
