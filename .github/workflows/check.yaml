name: check

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # The README's test command, and the checks on conda-forge's R. roxygen2 and lintr are Debian's, as
  # the generated files depend on them.
  all-checks:
    runs-on: ubuntu-latest
    container: rust:1-bookworm
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
          generate-run-shell: false
      - run: bash .ci/run

  platforms:
    name: ${{ matrix.target }}, R ${{ matrix.r }}, Rust ${{ matrix.rust }}
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        # `target` is the one that the package is built for there. `ignore` names suggested packages
        # that may have to be compiled there, which is slow.
        include:
          - os: ubuntu-latest
            target: x86_64-unknown-linux-gnu
            r: "4.2"
            rust: "1.89"
            ignore: arrow=?ignore duckdb=?ignore
          - { os: ubuntu-latest, target: x86_64-unknown-linux-gnu, r: release, rust: stable }
          - os: ubuntu-24.04-arm
            target: aarch64-unknown-linux-gnu
            r: release
            rust: stable
            ignore: arrow=?ignore duckdb=?ignore
          - { os: macos-latest, target: aarch64-apple-darwin, r: release, rust: stable }
          - { os: macos-15-intel, target: x86_64-apple-darwin, r: release, rust: stable }
          - { os: windows-latest, target: x86_64-pc-windows-gnu, r: release, rust: stable }
          - os: windows-11-arm
            target: aarch64-pc-windows-gnullvm
            r: release
            rust: stable
            ignore: arrow=?ignore duckdb=?ignore
    steps:
      - uses: actions/checkout@v4
      - run: rustup default ${{ matrix.rust }}
      - run: rustup target add ${{ matrix.target }}
      - uses: r-lib/actions/setup-pandoc@v2
      - uses: r-lib/actions/setup-r@v2
        with:
          r-version: ${{ matrix.r }}
          use-public-rspm: true
      # On Windows the tests link with Rtools, which lacks libgcc_eh. See src/Makevars.win.in.
      - if: runner.os == 'Windows'
        run: New-Item -Force -ItemType File "$env:RUNNER_TEMP/stand-in/libgcc_eh.a"
      - run: >-
          cargo test --locked --manifest-path src/rust/Cargo.toml
          -p fairdraw-core -p fairdraw-tables -p fairdraw-public
          --target ${{ matrix.target }} --target-dir ${{ runner.temp }}/target
        env:
          LIBRARY_PATH: ${{ runner.temp }}/stand-in
          CARGO_TARGET_X86_64_PC_WINDOWS_GNU_LINKER: gcc
          CARGO_TARGET_AARCH64_PC_WINDOWS_GNULLVM_LINKER: clang
      # These three drivers need servers, which this job does not start.
      - uses: r-lib/actions/setup-r-dependencies@v2
        with:
          extra-packages: >-
            any::rcmdcheck odbc=?ignore RMariaDB=?ignore sparklyr=?ignore ${{ matrix.ignore }}
      - uses: r-lib/actions/check-r-package@v2
