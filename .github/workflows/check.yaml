name: check

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # The README's test command. roxygen2 and lintr are Debian's, as the generated files depend on them.
  all-checks:
    runs-on: ubuntu-latest
    container: rust:1-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  platforms:
    name: ${{ matrix.os }}, R ${{ matrix.r }}, Rust ${{ matrix.rust }}
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, r: "4.2", rust: "1.89" }
          - { os: ubuntu-latest, r: release, rust: stable }
          - { os: ubuntu-24.04-arm, r: release, rust: stable }
          - { os: macos-latest, r: release, rust: stable }
          - { os: windows-latest, r: release, rust: stable }
    steps:
      - uses: actions/checkout@v4
      - run: rustup default ${{ matrix.rust }}
      - if: runner.os == 'Windows'
        run: rustup target add x86_64-pc-windows-gnu
      - run: cargo test --locked --manifest-path src/rust/core/Cargo.toml --target-dir ${{ runner.temp }}/target
      - uses: r-lib/actions/setup-pandoc@v2
      - uses: r-lib/actions/setup-r@v2
        with:
          r-version: ${{ matrix.r }}
          use-public-rspm: true
      - uses: r-lib/actions/setup-r-dependencies@v2
        with:
          extra-packages: any::rcmdcheck
      - uses: r-lib/actions/check-r-package@v2
