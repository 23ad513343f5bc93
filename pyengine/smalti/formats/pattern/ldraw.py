"""An LDraw model of a brick mosaic, lying flat, with one building step for each baseplate.

A part's origin is the middle of its top, and its longer side lies along x. Up is −y, and the top
of the picture is +z.
"""

from itertools import groupby

from smalti.crafts.bricks import Piece, color_numbers
from smalti.crafts.chart import Chart
from smalti.imaging.color import to_hex
from smalti.steps import Steps

_STUD, _PLATE_HEIGHT = 20, 8  # LDraw units
_ALONG_X, _ALONG_Z = "1 0 0 0 1 0 0 0 1", "0 0 1 0 1 0 -1 0 0"


def write_model(chart: Chart) -> Steps[bytes]:
    """A colour that LDraw has no number for is written as a direct colour."""
    colors = [
        numbers.ldraw if (numbers := color_numbers(each)) else f"0x2{to_hex(each.rgb).upper()}"
        for each in chart.legend
    ]
    title = "".join(each if each.isprintable() else " " for each in chart.title).strip()
    # The title follows a word of ours, or one such as "STEP" would be a command.
    lines = [f"0 Mosaic {title}".strip(), "0 Name: mosaic.ldr", "0 Author: Smalti"]
    side, whole = chart.options.board, chart.whole

    def board_of(piece: Piece) -> tuple[int, int]:
        return piece.top // side, piece.left // side

    yield
    for _, pieces in groupby(sorted(chart.pieces, key=board_of), board_of):
        for left, top, width, height, place, part in pieces:
            x = (2 * left + width) * _STUD // 2
            z = (2 * (whole.height - top) - height) * _STUD // 2
            turn = _ALONG_X if width >= height else _ALONG_Z
            lines.append(f"1 {colors[place]} {x} {-_PLATE_HEIGHT} {z} {turn} {part.ldraw}.dat")
        lines.append("0 STEP")
        yield
    return "".join(f"{line}\r\n" for line in lines).encode()
