"""The settings of a pattern, and what differs between the crafts."""

from dataclasses import dataclass

from smalti.crafts.ranges import OWN, RANGES
from smalti.options import Options, option

MM_PER_INCH = 25.4
STUD_PITCH = 8.0  # mm


@dataclass(frozen=True)
class Words:
    """What a craft calls itself, its cells and its boards. Cross-stitch has no boards."""

    label: str
    cell: str
    cells: str
    board: str = ""


CRAFTS = {
    "cross-stitch": Words("Cross-stitch", "stitch", "stitches"),
    "beads": Words("Fuse beads", "bead", "beads", "board"),
    "bricks": Words("Brick mosaic", "plate", "plates", "baseplate"),
}
_ANY = {"craft": list(CRAFTS)}
_STITCHES = {"craft": ["cross-stitch"]}
_BEADS = {"craft": ["beads"]}


@dataclass(frozen=True)
class CraftOptions(Options):
    """The materials, and how the pattern is shown and printed."""

    craft: str = option(
        "none",
        "Make it in",
        "Work in real colours, and print a pattern.",
        choices={"none": "No craft", **{key: words.label for key, words in CRAFTS.items()}},
    )
    range: str = option(
        "dmc",
        "Range",
        "The colours to choose from.",
        choices={**{key: each.label for key, each in RANGES.items()}, OWN: "My own chart"},
        when=_ANY,
    )
    fabric_count: int = option(
        14,
        "Fabric count",
        "Stitches to the inch. Over two threads, give half the fabric's count.",
        low=6,
        high=40,
        when=_STITCHES,
    )
    strands: int = option(
        2, "Strands", "In the needle, for counting skeins.", low=1, high=6, when=_STITCHES
    )
    peg_spacing: float = option(
        5.0,
        "Peg spacing (mm)",
        "About 5 for midi beads, 2.6 for mini and 10 for maxi.",
        low=2,
        high=12,
        step=0.05,
        when=_BEADS,
    )
    pegs: int = option(
        29, "Pegs a side", "Along one side of your square board.", low=10, high=120, when=_BEADS
    )
    studs: int = option(
        32,
        "Studs a side",
        "Along one side of your baseplate: 16, 32 or 48.",
        low=8,
        high=64,
        when={"craft": ["bricks"]},
    )
    unit: str = option(
        "cells",
        "Size in",
        "What the width and height count.",
        choices={"cells": "Cells", "boards": "Boards", "cm": "Centimetres", "in": "Inches"},
        when=_ANY,
    )
    textured: bool = option(
        True, "Preview as made", "Draw the result as stitches, beads or studs.", when=_ANY
    )
    paper: str = option(
        "a4", "Paper", "The PDF's page size.", choices={"a4": "A4", "letter": "Letter"}, when=_ANY
    )
    black_and_white: bool = option(
        False, "Black and white chart", "Print the chart's symbols without colour.", when=_ANY
    )

    @property
    def words(self) -> Words:
        """Those of the craft, which must be chosen."""
        return CRAFTS[self.craft]

    @property
    def pitch(self) -> float:
        """Millimetres from one cell to the next."""
        stitch = MM_PER_INCH / self.fabric_count
        return {"beads": self.peg_spacing, "bricks": STUD_PITCH}.get(self.craft, stitch)

    @property
    def board(self) -> int:
        """Cells along a board's side, or 0 if the craft has none."""
        return {"beads": self.pegs, "bricks": self.studs}.get(self.craft, 0)
