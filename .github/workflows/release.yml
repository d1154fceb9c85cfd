name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  archive:
    strategy:
      matrix:
        include:
          # The oldest runner, so that the program starts on older C libraries too.
          - { system: linux, os: ubuntu-22.04 }
          - { system: windows, os: ubuntu-latest }
          - { system: web, os: ubuntu-latest }
          - { system: macos, os: macos-latest }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup update stable
      - run: scripts/package ${{ matrix.system }} archives
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.system }}
          path: archives
          if-no-files-found: error

  publish:
    needs: archive
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: archives
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --verify-tag --generate-notes archives/*/*
        env:
          GH_TOKEN: ${{ github.token }}
