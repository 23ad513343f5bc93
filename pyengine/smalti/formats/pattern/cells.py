"""Cells on a page: each a patch of its colour, and its symbol as one character of text."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from smalti.crafts.chart import Chart
from smalti.formats.pattern import fonts
from smalti.formats.pattern.paper import BLACK, GREY, WHITE, Page, paint
from smalti.imaging.color import Rgb, rgb_to_lab

_TINT = 0.38  # of a thread's colour behind its symbol, so that black shows even on black
_DARK = 50  # L* below which a symbol on full colour is white
SHADE: Rgb = (222, 222, 222)  # a cell that is repeated from another page has no colour
_SHADED_INK: Rgb = (125, 125, 125)
_BEAD, _BEAD_EDGE = 0.92, 0.04  # of a cell
_ON_COLOR, _ON_BEAD = 0.85, 0.68  # the size of a symbol, so that the colour shows around it


class CellPainter:
    """Draws the cells of one chart."""

    def __init__(self, chart: Chart) -> None:
        options, self._symbols = chart.options, chart.symbols
        self._codes = [fonts.encoded(fonts.SYMBOLS, each) for each in chart.symbols]
        self._round = options.craft == "beads"
        self._size = 1.0 if options.craft == "cross-stitch" else _ON_COLOR
        if self._round and not options.black_and_white:
            self._size = _ON_BEAD
        self._grounds = [swatch.rgb for swatch in chart.legend]
        lightness = rgb_to_lab(chart.image.palette.colors)[:, 0].tolist()
        self._inks = [WHITE if each < _DARK else BLACK for each in lightness]
        if options.black_and_white or options.craft == "cross-stitch":
            tint = 0 if options.black_and_white else _TINT
            self._grounds = [_tinted(ground, tint) for ground in self._grounds]
            self._inks = [BLACK] * len(lightness)

    def draw(
        self,
        page: Page,
        rows: Sequence[Sequence[int]],
        corner: tuple[float, float],
        side: float,
        repeated: tuple[int, int] = (0, 0),
    ) -> None:
        """`rows` holds places in the legend. The first `repeated` columns and rows are shaded."""
        grounds: dict[Rgb, list[str]] = defaultdict(list)
        symbols: dict[Rgb, list[str]] = defaultdict(list)
        size, inset = f"{self._size:g} 0 0 {self._size:g}", (1 - self._size) / 2
        for row, places in enumerate(rows):
            y, x = -row - 1, 0
            shaded = len(places) if row < repeated[1] else repeated[0]
            for faint, part in ((True, places[:shaded]), (False, places[shaded:])):
                for place, run in groupby(part):
                    cells = range(x, x := x + len(list(run)))
                    if place < 0:
                        continue
                    ink = _SHADED_INK if faint else self._inks[place]
                    grounds[SHADE if faint else self._grounds[place]].append(self._patch(cells, y))
                    shown = f"{y + inset:g} Tm {self._codes[place]} Tj"
                    symbols[ink] += [f"{size} {n + inset:g} {shown}" for n in cells]
        drawn = []
        if self._round:  # a line of no length with round ends is a dot
            dots = " ".join(dot for patches in grounds.values() for dot in patches)
            drawn.append(f"1 J {paint(GREY)}{_BEAD + _BEAD_EDGE:g} w {dots} S {_BEAD:g} w")
        for ground, patches in grounds.items():
            drawn.append(f"{paint(ground)}{' '.join(patches)} {'S' if self._round else 'f'}")
        for ink, shown_cells in symbols.items():
            drawn.append(f"{paint(ink)}BT /{fonts.SYMBOLS} 1 Tf {' '.join(shown_cells)} ET")
        page.book.fonts[fonts.SYMBOLS].update(self._symbols)
        page.scaled(drawn, *corner, side)

    def _patch(self, cells: range, y: int) -> str:
        if self._round:
            return " ".join(f"{x + 0.5} {y + 0.5} m {x + 0.5} {y + 0.5} l" for x in cells)
        return f"{cells.start} {y} {len(cells)} 1 re"


def _tinted(color: Rgb, share: float) -> Rgb:
    red, green, blue = (round(255 - share * (255 - level)) for level in color)
    return red, green, blue
