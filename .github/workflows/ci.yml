name: CI

on:
  pull_request:
  workflow_call: # Publishing runs this for each push to main.

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    env:
      SMALTI_CHROME: google-chrome
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/cache@v5
        with:
          path: ~/.cache/smalti
          key: smalti-${{ hashFiles('pyengine/smalti/site/*.py') }}
          restore-keys: smalti-
      - run: .ci/run
