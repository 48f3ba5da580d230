# A GitHub workflow for a repository that holds databases: copy it to .github/workflows/, and set
# the repository variable DBMEND_REPOSITORY to the git URL that you get dbmend from.
name: Audit databases

on: [push, pull_request]

permissions:
  actions: read # the upload needs it in a private repository
  contents: read
  security-events: write

jobs:
  audit:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: Fetch dbmend
        env:
          DBMEND_REPOSITORY: ${{ vars.DBMEND_REPOSITORY }}
        run: git clone --depth 1 "$DBMEND_REPOSITORY" "$RUNNER_TEMP/dbmend"
      - name: Check
        run: |
          "$RUNNER_TEMP/dbmend/dbmend" check . --archives --report sarif > dbmend.sarif
      # Damage fails the step above, and that is when the report matters.
      - if: ${{ !cancelled() }}
        uses: github/codeql-action/upload-sarif@v3
        with:
          sarif_file: dbmend.sarif
          category: dbmend
