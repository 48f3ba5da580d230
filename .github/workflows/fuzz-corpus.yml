# ClusterFuzzLite keeps each target's corpus as an artifact that is named after the target alone, and
# a run can have only one artifact of a name. So each sanitizer, and the pruning, gets a run of its
# own, which starts from the corpus of the one before.
name: Grow the corpus

on:
  schedule:
    - cron: '17 0 * * *' # address
    - cron: '17 2 * * *' # undefined
    - cron: '17 4 * * *' # memory
    - cron: '17 6 * * *' # prune
  workflow_dispatch:
    inputs:
      task:
        description: A sanitizer to fuzz with, or prune
        type: choice
        options: [address, undefined, memory, prune]

permissions:
  actions: read # for the artifacts of earlier runs
  contents: read

# Of two runs at once, the later upload would hide what the other found.
concurrency: fuzz-corpus

env:
  TASK: >-
    ${{ inputs.task
    || github.event.schedule == '17 2 * * *' && 'undefined'
    || github.event.schedule == '17 4 * * *' && 'memory'
    || github.event.schedule == '17 6 * * *' && 'prune'
    || 'address' }}

jobs:
  libfuzzer:
    runs-on: ubuntu-latest
    timeout-minutes: 110
    steps:
      - uses: google/clusterfuzzlite/actions/build_fuzzers@v1
        with:
          language: c
          github-token: ${{ secrets.GITHUB_TOKEN }}
          sanitizer: ${{ env.TASK == 'prune' && 'address' || env.TASK }}
      - uses: google/clusterfuzzlite/actions/run_fuzzers@v1
        with:
          language: c
          github-token: ${{ secrets.GITHUB_TOKEN }}
          mode: ${{ env.TASK == 'prune' && 'prune' || 'batch' }}
          fuzz-seconds: 3600
          sanitizer: ${{ env.TASK == 'prune' && 'address' || env.TASK }}
