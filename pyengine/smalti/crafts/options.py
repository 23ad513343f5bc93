"""The settings of a pattern, and what differs between the crafts."""

from dataclasses import dataclass, replace

from smalti.crafts.ranges import OWN, RANGES
from smalti.options import Options, option

MM_PER_INCH = 25.4
STUD_PITCH = 8.0  # mm
# Published figures for the crosses from a skein of 8 m, waste included: two strands on 14 count.
CAREFUL_CROSSES, THRIFTY_CROSSES = 1000, 1500


@dataclass(frozen=True)
class Words:
    """What a craft calls itself, its cells and its boards. Some have no boards."""

    label: str
    cell: str
    cells: str
    board: str = ""


CRAFTS = {
    "cross-stitch": Words("Cross-stitch", "stitch", "stitches"),
    "beads": Words("Fuse beads", "bead", "beads", "board"),
    "bricks": Words("Brick mosaic", "plate", "plates", "baseplate"),
    "diamonds": Words("Diamond painting", "drill", "drills"),
}
PIECES = {
    "plate": "Plates",
    "tile": "Tiles",
    "round-plate": "Round plates",
    "round-tile": "Round tiles",
}
_ANY = {"craft": list(CRAFTS)}
_STITCHES = {"craft": ["cross-stitch"]}
_BEADS = {"craft": ["beads"]}
_BRICKS = {"craft": ["bricks"]}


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
        when=_BRICKS,
    )
    piece: str = option("plate", "Pieces", "What covers the studs.", choices=PIECES, when=_BRICKS)
    large_pieces: bool = option(
        False,
        "Use larger pieces",
        "Cover runs of one colour with plates or tiles up to 2 × 4.",
        when={**_BRICKS, "piece": ["plate", "tile"]},
    )
    drill_size: float = option(
        2.5,
        "Drill size (mm)",
        "2.5 for square drills, 2.8 for round ones.",
        low=2,
        high=5,
        step=0.05,
        when={"craft": ["diamonds"]},
    )
    as_drawn: bool = option(
        True,
        "Chart pixel art as drawn",
        "A sprite keeps its pixels, and each of its colours gets one of the range.",
        when=_ANY,
    )
    unit: str = option(
        "cells",
        "Size in",
        "What the width and height count.",
        choices={"cells": "Cells", "boards": "Boards", "cm": "Centimetres", "in": "Inches"},
        when=_ANY,
    )
    textured: bool = option(
        True, "Preview as made", "Draw the result as it will look when made.", when=_ANY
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
        if self.craft != "bricks":
            return CRAFTS[self.craft]
        cell = "stud" if self.joins_cells else self.piece.removeprefix("round-")
        return replace(CRAFTS[self.craft], cell=cell, cells=f"{cell}s")

    @property
    def joins_cells(self) -> bool:
        """Whether one piece may cover several cells. Round ones come in one size."""
        return self.craft == "bricks" and self.large_pieces and not self.piece.startswith("round")

    @property
    def true_size(self) -> bool:
        """Whether the chart is printed to lie under the work."""
        return self.craft in ("beads", "diamonds")

    def cells_per_supply(self, crosses: int = CAREFUL_CROSSES) -> float:
        """The cells that a skein or a piece fills. Thread goes with strands, and against count."""
        if self.craft != "cross-stitch":
            return 1
        return crosses * 2 / self.strands * self.fabric_count / 14

    @property
    def pitch(self) -> float:
        """Millimetres from one cell to the next."""
        pitches = {"beads": self.peg_spacing, "bricks": STUD_PITCH, "diamonds": self.drill_size}
        return pitches.get(self.craft, MM_PER_INCH / self.fabric_count)

    @property
    def board(self) -> int:
        """Cells along a board's side, or 0 if the craft has none."""
        return {"beads": self.pegs, "bricks": self.studs}.get(self.craft, 0)
