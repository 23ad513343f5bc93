name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    env:
      SMALTI_CHROME: google-chrome
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/cache@v4
        with:
          path: ~/.cache/smalti
          key: smalti-${{ hashFiles('pyengine/smalti/site/*.py') }}
          restore-keys: smalti-
      - run: .ci/run
