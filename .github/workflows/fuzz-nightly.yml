name: Fuzz nightly

on:
  schedule:
    - cron: '17 2 * * *'
  workflow_dispatch:

permissions: read-all

jobs:
  # ClusterFuzzLite keeps its corpus among the workflow's artifacts, from night to night.
  libfuzzer:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {sanitizer: address, mode: batch}
          - {sanitizer: undefined, mode: batch}
          - {sanitizer: memory, mode: batch}
          - {sanitizer: address, mode: prune}
    runs-on: ubuntu-latest
    timeout-minutes: 120
    steps:
      - uses: google/clusterfuzzlite/actions/build_fuzzers@v1
        with:
          language: c
          sanitizer: ${{ matrix.sanitizer }}
      - uses: google/clusterfuzzlite/actions/run_fuzzers@v1
        with:
          github-token: ${{ secrets.GITHUB_TOKEN }}
          mode: ${{ matrix.mode }}
          fuzz-seconds: 3600
          sanitizer: ${{ matrix.sanitizer }}

  afl:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
      - run: ci/fuzz afl 3600
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: afl-corpus
          path: corpus

  planted-bugs:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: ci/plant
