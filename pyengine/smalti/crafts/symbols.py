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

_ALIKE = 120  # the distance within which two colours can be taken for each other
_DISTINCT = 700  # the squared distance between two pictures from which no one confuses them
_SAME_FIGURE = 500  # how alike a figure is to itself in another frame, out of `_DISTINCT`
_CHOICES = 24  # the clearest free symbols that a colour chooses among
_INK_WEIGHT = 12  # dark colours lean to heavy symbols, so that the picture shows in the chart
_RANK_WEIGHT = 40


@dataclass(frozen=True, eq=False)
class _Symbols:
    characters: str
    likeness: Ints  # (count, count): 0 for two that are distinct
    ink: Ints  # (count,): about 0 to 255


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
    closeness = (_ALIKE - np.sqrt(_squared_gaps(rgb, rgb)).astype(np.int32)).clip(0)
    darkness = 255 - rgb.sum(axis=1, dtype=np.int32) // 3
    free, chosen = list(range(len(symbols.characters))), list[int]()
    for place in range(len(order)):
        offers, near = free[:_CHOICES], np.flatnonzero(closeness[place, :place])
        clashes = symbols.likeness[offers][:, np.array(chosen, np.intp)[near]]
        costs = (clashes * closeness[place, near]).max(axis=1, initial=0)
        costs += _INK_WEIGHT * np.abs(symbols.ink[offers] - darkness[place])
        chosen.append(free.pop(int((costs + _RANK_WEIGHT * np.arange(len(offers))).argmin())))
    return {colors[place]: symbols.characters[n] for place, n in zip(order, chosen, strict=True)}


def _by_use(rgb: Bytes) -> list[int]:
    """Black and white, then by how many of a photo's muted colours each is the nearest to."""
    vivid = np.indices((9, 9, 9)).reshape(3, -1).T * 255 // 8
    muted = (vivid + vivid.sum(axis=1, keepdims=True) // 3) // 2
    nearest = _squared_gaps(np.concatenate([vivid[::2], muted]), rgb).argmin(axis=1)
    use, lightness = np.bincount(nearest, minlength=len(rgb)), rgb.sum(axis=1)
    use[[lightness.argmin(), lightness.argmax()]] = len(nearest)
    return [int(place) for place in np.argsort(-use, kind="stable")]


def _squared_gaps(some: Ints, others: Ints) -> Ints:
    """A rough perceptual distance between sRGB colours, (some, others)."""
    one, other = some.astype(np.int32), others.astype(np.int32)
    red, green, blue = ((one[:, None, channel] - other[:, channel]) ** 2 for channel in range(3))
    gaps: Ints = 3 * red + 4 * green + 2 * blue
    return gaps
