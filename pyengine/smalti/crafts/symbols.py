"""A symbol for each colour of a range. It depends on the range alone, so no edit changes it.

Each line of `symbols.txt` is a code point of the symbol font, the figure that it shows in whatever
frame, and its picture as 6 × 6 levels of ink. The clearest come first. All arithmetic here is in
integers, so that the page and the command agree.
"""

from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from smalti.imaging.arrays import Bytes, Ints
from smalti.imaging.color import Rgb
from smalti.imaging.palette import Palette

_ALIKE = 140  # the distance within which two colours can be taken for each other
_DISTINCT = 1200  # the squared distance between two pictures from which no one confuses them
_SAME_FIGURE = 1000  # how alike a figure is to itself in another frame, out of `_DISTINCT`
_SPARE = 40  # symbols on offer beyond one for each colour, so that the last have a choice too
_INK_WEIGHT = 150  # dark colours lean to heavy symbols, so that the picture shows in the chart
_RANK_WEIGHT = 90


@dataclass(frozen=True, eq=False)
class _Symbols:
    characters: str
    likeness: Ints  # (count, count): 0 for two that are distinct
    ink: Ints  # (count,): from about 50 to 300


@cache
def _symbols() -> _Symbols:
    text = Path(__file__).with_name("symbols.txt").read_text(encoding="utf-8")
    points, figures, levels = zip(*map(str.split, text.splitlines()), strict=True)
    pictures = np.array([[int(level, 16) for level in each] for each in levels], np.int32)
    squares = (pictures**2).sum(axis=1)
    gaps = squares[:, None] + squares - 2 * (pictures @ pictures.T)
    same = np.equal.outer(*[[ord(each) for each in figures]] * 2)
    likeness = np.maximum(_DISTINCT - gaps, _SAME_FIGURE * same)
    return _Symbols("".join(chr(int(each, 16)) for each in points), likeness, pictures.sum(axis=1))


def symbols_for(legend: Palette, range: Palette) -> list[str]:
    """A character of the symbol font for each colour. One that has none in `range` gets a spare."""
    own = _assigned(tuple(dict.fromkeys(each.rgb for each in range.swatches)))
    taken = {own.get(each.rgb) for each in legend.swatches}
    spare = (each for each in _symbols().characters if each not in taken)
    return [own.get(each.rgb) or next(spare) for each in legend.swatches]


@lru_cache(maxsize=4)
def _assigned(colors: tuple[Rgb, ...]) -> dict[Rgb, str]:
    """Each colour in turn takes a clear symbol unlike those of the colours that resemble it."""
    if not colors:
        return {}
    symbols, rgb = _symbols(), np.array(colors, np.uint8)
    order = _by_use(rgb)[: len(symbols.characters)]
    rgb = rgb[order]
    closeness = (_ALIKE - np.sqrt(_squared_gaps(rgb)).astype(np.int32)).clip(0)
    darkness = (765 - rgb.sum(axis=1, dtype=np.int32)) // 4
    free, chosen = list(range(len(symbols.characters)))[: len(order) + _SPARE], list[int]()
    for place in range(len(order)):
        offers, near = np.array(free), np.flatnonzero(closeness[place, :place])
        clashes = symbols.likeness[np.array(chosen, np.intp)[near]] * closeness[place, near, None]
        costs = clashes.max(axis=0, initial=0)[offers]
        costs += _INK_WEIGHT * np.abs(symbols.ink[offers] - darkness[place])
        chosen.append(free.pop(int((costs + _RANK_WEIGHT * offers).argmin())))
    return {colors[place]: symbols.characters[n] for place, n in zip(order, chosen, strict=True)}


def _by_use(rgb: Bytes) -> list[int]:
    """Black and white, then from the greys, skins and browns that fill most charts to the rest."""
    levels = rgb.astype(np.int32)
    red, green, blue = levels.T
    rarity = np.ptp(levels, axis=1) * np.where((red >= green) & (green >= blue), 1, 3)
    lightness = levels.sum(axis=1)
    rarity[[lightness.argmin(), lightness.argmax()]] = -1
    return [int(place) for place in np.argsort(rarity, kind="stable")]


def _squared_gaps(rgb: Bytes) -> Ints:
    """A rough perceptual distance between each two sRGB colours."""
    red, green, blue = ((each[:, None] - each) ** 2 for each in rgb.T.astype(np.int32))
    gaps: Ints = 3 * red + 4 * green + 2 * blue
    return gaps
