"""`python -m smalti`: the same as the `smalti` command."""

from smalti.cli import main

if __name__ == "__main__":
    main()
