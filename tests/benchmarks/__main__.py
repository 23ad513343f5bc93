"""Measure speed and quality: `python build.py bench [SUITE...] [--photos DIR] [--out DIR]`.

A suite is a module of this folder with a function `run(bench)`; see `Bench` in harness.py.
"""

import argparse
from importlib import import_module
from pathlib import Path

from tests.benchmarks.harness import ROOT, Bench
from tests.benchmarks.release import FIRST_RELEASE
from tests.support.data import DATA

FOLDER = Path(__file__).parent
SUITES = sorted(
    path.stem for path in FOLDER.glob("*.py") if "\ndef run(bench" in path.read_text("utf-8")
)


def main():
    parser = argparse.ArgumentParser(
        prog="python build.py bench", description=__doc__.split("\n")[0]
    )
    parser.add_argument(
        "suites", nargs="*", metavar="SUITE", help=f"{', '.join(SUITES)}; all by default"
    )
    parser.add_argument("--photos", type=Path, help="a folder of photos to use")
    parser.add_argument(
        "--data",
        type=Path,
        default=DATA,
        help="a folder with photos/, sprites/ and roundtrip/; by default SMALTI_TEST_DATA",
    )
    parser.add_argument(
        "--out", type=Path, default=ROOT / "bench-out", help="for sheets and figures"
    )
    pictures = parser.add_argument_group("quality")
    pictures.add_argument("--half", choices=("tuning", "reporting"), help="every other picture")
    pictures.add_argument("--settings", default="32/12,64/16", help="size/colours, with commas")
    pictures.add_argument("--palettes", default="", help="fixed palettes to use, with commas")
    pictures.add_argument("--release", default=FIRST_RELEASE, help="the commit to compare with")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"there is no suite {unknown.pop()}; use {', '.join(SUITES)}")
    with Bench(arguments) as bench:
        for suite in arguments.suites or SUITES:
            with bench.suite(suite):
                import_module(f"tests.benchmarks.{suite}").run(bench)


if __name__ == "__main__":
    main()
