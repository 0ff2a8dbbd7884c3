# Builds the files of a release and tests them. The other two workflows call it.
name: Build

on:
  workflow_call:
    inputs:
      systems:
        description: The runners to build on, as a JSON list
        type: string
        required: true
      flags:
        description: For packaging/build
        type: string
        default: ''

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # It is built once, so that every system hands out the same page.
  playground:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: rustup update --no-self-update stable
      - run: playground/build
      - uses: actions/upload-artifact@v4
        with:
          name: playground
          path: target/playground/index.html

  files:
    needs: playground
    strategy:
      fail-fast: false
      matrix:
        system: ${{ fromJSON(inputs.systems) }}
    runs-on: ${{ matrix.system }}
    env:
      FLAGS: ${{ inputs.flags }}
      # With the C runtime inside, the binary needs no further download on Windows.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: '3.12'
      - uses: actions/download-artifact@v5
        with:
          name: playground
          path: target/playground
      - run: rustup update --no-self-update stable
      - run: python3 -m pip install --constraint packaging/requirements.txt maturin
      - run: python3 packaging/build --playground target/playground/index.html ${FLAGS:+"$FLAGS"}
      - run: packaging/test
      - uses: actions/upload-artifact@v4
        with:
          name: dist-${{ matrix.system }}
          path: dist
