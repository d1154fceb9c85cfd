name: Test and build

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable
      - run: cargo test --locked --workspace
      - run: cargo build --locked --release
      - uses: actions/upload-artifact@v4
        with:
          name: deepbrot-${{ runner.os }}-${{ runner.arch }}
          path: |
            target/release/deepbrot
            target/release/deepbrot.exe
          if-no-files-found: error

  everything:
    runs-on: ubuntu-latest
    env:
      # Ubuntu's own chromium is a snap, which the runner lacks.
      CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: ~/.cache/deepbrot
          key: test-${{ hashFiles('Cargo.lock', 'scripts/setup') }}
          restore-keys: test-
      - run: rustup update stable
      - run: scripts/test
