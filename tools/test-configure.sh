#!/bin/sh
# Checks the Rust target and the linker that a build chooses on each platform. The real configure
# scripts and Makevars run, with stand-ins for R, rustc and cargo. It needs GNU make.
set -eu
cd "$(dirname "$0")/.."
root=$(pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM
unset RUSTC CARGO_BUILD_TARGET R_COMPILED_BY R_ARCH_BIN MAKEFLAGS

mkdir -p "$work/R home/bin/x64" "$work/rust bin" "$work/targets"
# The stand-in asks a real R to run the code, with another platform's name in R.version.
cat >"$work/R home/bin/Rscript" <<'PROGRAM'
#!/bin/sh
while [ "$1" != -e ]; do shift; done
exec env -u R_HOME Rscript --vanilla --default-packages=NULL \
  -e "R.version[['platform']] <- '$PLATFORM'" "$@"
PROGRAM
cat >"$work/rust bin/rustc" <<'PROGRAM'
#!/bin/sh
case $* in
  --version) echo "rustc 1.999.0" ;;
  "--print target-libdir --target "*) printf '%s\r\n' "$WORK/targets/$4" ;;
  *) exit 1 ;;
esac
PROGRAM
cat >"$work/rust bin/cargo" <<'PROGRAM'
#!/bin/sh
[ "$1" != --version ] || exec echo "cargo 1.999.0"
for word; do
  case $word in --target=*) echo "$word" ;; esac
done
env | grep '^CARGO_TARGET_.*_LINKER=' || true
PROGRAM
chmod +x "$work/R home/bin/Rscript" "$work/rust bin/"*
cp "$work/R home/bin/Rscript" "$work/R home/bin/x64"
export WORK="$work" R_HOME="$work/R home" PATH="$work/rust bin:$PATH"
for variable in $(env | sed -n 's/^\(CARGO_TARGET_[A-Z0-9_]*_LINKER\)=.*/\1/p'); do
  unset "$variable"
done

# build PLATFORM CC [VARIABLE=VALUE...]: prints the folder that R would link from, and then the
# target and the linker that cargo was given.
build() (
  export PLATFORM="$1"
  compiler=$2
  shift 2
  case $PLATFORM in *mingw*) win=.win ;; *) win= ;; esac
  package=$(mktemp -d "$work/package.XXXXXX")
  cd "$package"
  mkdir -p src/rust inst
  cp -R "$root/inst/verifier" inst
  cp -R "$root/tools" "$root/configure$win" .
  cp "$root/src/Makevars$win.in" src
  cp "$root/src/rust/Cargo.toml" src/rust
  { env "$@" sh "./configure$win" >/dev/null; } 2>&1 || exit 0
  cd src
  printf 'folder:\n\t@echo $(filter -L%%,$(PKG_LIBS))\n' >folder.mk
  make -s -f "Makevars$win" -f folder.mk CC="$compiler" SHLIB=fairdraw.so folder rust-library
)

failures=0
passes=0

# expect PATTERN ARGUMENT...: compares what `build` prints, as one line, with a pattern of `case`.
expect() {
  pattern=$1
  shift
  found=$(build "$@" | tr '\n' ' ')
  # shellcheck disable=SC2254
  case ${found% } in
    $pattern) passes=$((passes + 1)) ;;
    *)
      printf 'For %s\n  expected: %s\n  found:    %s\n' "$*" "$pattern" "$found" >&2
      failures=$((failures + 1))
      ;;
  esac
}

# What `build` prints for a target that is installed.
built_for() {
  mkdir -p "$work/targets/$1"
  echo "-Lrust/target/$1/release --target=$1${2:+ $2}"
}

expect "*rustup target add aarch64-pc-windows-gnullvm'*" aarch64-w64-mingw32 clang
expect "*rustup target add x86_64-apple-darwin'*" x86_64-apple-darwin20 clang
expect "*needs an R for x86-64 or 64-bit ARM*" i386-w64-mingw32 gcc

linker=CARGO_TARGET_X86_64_PC_WINDOWS_GNU_LINKER
for compiler in gcc "gcc -std=gnu2x" "ccache gcc" "C:/bin/sccache.exe gcc -m64"; do
  expect "$(built_for x86_64-pc-windows-gnu $linker=gcc)" x86_64-w64-mingw32 "$compiler" \
    R_ARCH_BIN=/x64 R_COMPILED_BY="gcc 14.2.0" CARGO_BUILD_TARGET=x86_64-pc-windows-msvc
done
expect "$(built_for x86_64-pc-windows-gnu $linker=C:/tools/gcc)" x86_64-w64-mingw32 C:/tools/gcc
expect "$(built_for x86_64-pc-windows-gnullvm CARGO_TARGET_X86_64_PC_WINDOWS_GNULLVM_LINKER=clang)" \
  x86_64-w64-mingw32 clang R_COMPILED_BY="clang 19.1.7"
expect \
  "$(built_for aarch64-pc-windows-gnullvm CARGO_TARGET_AARCH64_PC_WINDOWS_GNULLVM_LINKER=clang)" \
  aarch64-w64-mingw32 "clang -std=gnu2x" R_COMPILED_BY="clang 19.1.7"

expect "$(built_for x86_64-apple-darwin)" x86_64-apple-darwin17.0 "clang -arch x86_64"
expect "$(built_for aarch64-apple-darwin)" aarch64-apple-darwin20 "clang -arch arm64"
expect "$(built_for aarch64-apple-darwin)" arm64-apple-darwin20.0.0 clang

expect -Lrust/target/release x86_64-pc-linux-gnu gcc
expect -Lrust/target/release aarch64-alpine-linux-musl gcc
expect "$(built_for x86_64-unknown-linux-gnu)" x86_64-conda-linux-gnu gcc \
  CARGO_BUILD_TARGET=x86_64-unknown-linux-gnu

if grep -qx 'name = "cc"' src/rust/Cargo.lock; then
  echo "A crate now compiles C, so cargo needs R's CC and MACOSX_DEPLOYMENT_TARGET." >&2
  failures=$((failures + 1))
fi

echo "$passes builds were as expected, and $failures checks failed."
[ "$failures" -eq 0 ]
