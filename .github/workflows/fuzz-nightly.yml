name: Fuzz nightly

on:
  schedule:
    - cron: '17 2 * * *'
  workflow_dispatch:

permissions:
  contents: read

jobs:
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

  mutants:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 360
    steps:
      - uses: actions/checkout@v4
      - run: ci/mutants "$GITHUB_RUN_NUMBER" 100
