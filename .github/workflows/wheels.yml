# Every platform's wheel is built on one machine, and then tested on its own. Nothing is uploaded to an index.
name: Wheels

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python -m pip install --editable ".[wheels]"
      - run: python tools/make_wheels.py
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: dist/
          if-no-files-found: error

  test:
    name: The wheel on ${{ matrix.os }}
    needs: build
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - uses: actions/download-artifact@v5
        with:
          name: dist
          path: dist
      - name: Install the wheel, and then what it needs
        run: |
          python -m pip install --no-index --no-deps --only-binary :all: --find-links dist nctdist
          python -m pip install nctdist pytest
      - run: nctdist cdf 1 --df 10 --nc 5
      - name: Check it on the reference values
        run: python -m pytest --noconftest tests/distribution/test_accuracy.py
