"""`python -m smalti`: the same as the `smalti` command."""

from smalti.cli import run

if __name__ == "__main__":
    run()
