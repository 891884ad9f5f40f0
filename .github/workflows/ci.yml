name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    # Debian, because .ci/run installs its browsers from there.
    container: node:20-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD"
      - run: npm install --global npm@11
      - run: bash .ci/run
      - if: failure()
        uses: actions/upload-artifact@v4
        with: { name: side-by-sides, path: reports }
