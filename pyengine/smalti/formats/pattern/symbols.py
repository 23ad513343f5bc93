"""The chart's symbols, as PDF operators for a cell from -5 to 5. They take the current colour."""

import math
from dataclasses import dataclass

import numpy as np

from smalti.formats.pattern.fonts import width_of
from smalti.imaging.color import rgb_to_lab
from smalti.imaging.palette import Palette

_ARC = 0.5523  # how far along the tangent a quarter circle's control points lie
_LETTER_SIZE = 9.0


@dataclass(frozen=True)
class Symbol:
    """`weight` ranks how dark it prints."""

    operators: str
    weight: float


def circle(radius: float, x: float = 0, y: float = 0) -> str:
    """The path of a circle."""
    r, k = radius, radius * _ARC
    arcs = (r, k, k, r, 0, r), (-k, r, -r, k, -r, 0), (-r, -k, -k, -r, 0, -r), (k, -r, r, -k, r, 0)
    curves = (" ".join(f"{at + (x, y)[n % 2]:.2f}" for n, at in enumerate(arc)) for arc in arcs)
    return f"{x + r:.2f} {y:.2f} m {' c '.join(curves)} c h "


def _path(*numbers: float) -> str:
    points = [f"{x:.2f} {y:.2f}" for x, y in zip(numbers[::2], numbers[1::2], strict=True)]
    return f"{points[0]} m {' l '.join(points[1:])} l "


def _star() -> str:
    corners = [(n * math.pi / 5, 1.6 if n % 2 else 4.1) for n in range(10)]
    return _path(*(v for a, r in corners for v in (r * math.sin(a), r * math.cos(a) - 0.3)))


def _letter(letter: str) -> Symbol:
    left = -width_of(letter, _LETTER_SIZE) / 2
    return Symbol(f"BT /F0 {_LETTER_SIZE} Tf 2 Tr 0.3 w {left:.2f} -3.2 Td ({letter}) Tj ET", 2)


_SQUARE = "-2.8 -2.8 5.6 5.6 re "
_DIAMOND = _path(0, 3.7, 3, 0, 0, -3.7, -3, 0) + "h "
_TRIANGLE = _path(0, 3.1, 3.3, -2.7, -3.3, -2.7) + "h "
_HEART = "0 -3.4 m -6.4 1.4 -1.8 5.2 0 1.8 c 1.8 5.2 6.4 1.4 0 -3.4 c h "
_PLUS = _path(-3.3, 0, 3.3, 0) + _path(0, -3.3, 0, 3.3)
_CROSS = _path(-2.8, -2.8, 2.8, 2.8) + _path(-2.8, 2.8, 2.8, -2.8)
_HASH = "".join(_path(-3.3, at, 3.3, at) + _path(at, -3.3, at, 3.3) for at in (-1.3, 1.3))

# The most distinct come first. None is another turned or mirrored, as stitchers turn their work.
_SHAPES = [
    Symbol(circle(3.1) + "f", 4.5),
    Symbol(_CROSS + "S", 1.4),
    Symbol(_SQUARE + "S", 1.9),
    Symbol(_TRIANGLE + "f", 3.6),
    Symbol(circle(1) + "f", 0.1),
    Symbol(_path(-2.8, -2.8, 2.8, 2.8) + "S", 0.6),
    Symbol(_HEART + "f", 4),
    Symbol(circle(2.9) + "S", 1.5),
    Symbol(_path(-3, 1.3, 3, 1.3) + _path(-3, -1.3, 3, -1.3) + "S", 1),
    Symbol(_star() + "f", 3.2),
    Symbol("-3.3 -3.3 6.6 6.6 re f", 5),
    Symbol(_PLUS + "S", 1.1),
    Symbol(_DIAMOND + "S", 1.6),
    Symbol(_path(-3, 3, 3, 3, -3, -3, 3, -3) + "f", 3.5),
    Symbol(_HASH + "S", 2.6),
    Symbol("-3.4 -0.8 m -1 4.5 1 -4.5 3.4 0.8 c S", 0.7),
    Symbol(_TRIANGLE + "S", 1.7),
    Symbol(_DIAMOND + "f", 3.8),
    Symbol(circle(1.2, -1.9, 1.9) + circle(1.2, 1.9, -1.9) + "f", 0.8),
    Symbol(_path(-3.3, 0, 3, 0) + _path(0.4, 2.6, 3, 0, 0.4, -2.6) + "S", 1.3),
    Symbol("-3.3 0 3.3 3.3 re 0 -3.3 3.3 3.3 re f", 3.7),
    Symbol(_HEART + "S", 1.8),
    Symbol(circle(3.1) + "S " + circle(1.1) + "f", 2.5),
    Symbol(_SQUARE + "S " + _path(-2.8, -2.8, 2.8, -2.8, -2.8, 2.8) + "f", 4.2),
    Symbol("-3.5 -1.1 7 2.2 re f", 3),
    Symbol(_path(-3, 0, -1, -2.8, 3, 3) + "S", 0.9),
    Symbol(_SQUARE + _CROSS + "S", 3.1),
    Symbol("".join(circle(1, x, y) for x in (-2, 2) for y in (-2, 2)) + "f", 1.2),
]
# Left out: those that look like a shape or each other, such as O, X, B and 8, S and 5, M and W.
_LETTERS = "AEHKNRSTUY347GP?$%&@MFJ9"
_FIRST_SHAPES = 16
_PLAIN = [*_SHAPES[:_FIRST_SHAPES], *map(_letter, _LETTERS[:12])]
_PLAIN += [*_SHAPES[_FIRST_SHAPES:], *map(_letter, _LETTERS[12:])]
# Past the plain symbols, each comes again: smaller, with one of these marks.
_MARKS = (
    "-3.8 -4.2 7.6 1.2 re f 0.72 0 0 0.72 0 0.8 cm",
    "-4.2 -3.8 1.2 7.6 re f 0.72 0 0 0.72 0.8 0 cm",
    "0.6 w -4 -4 8 8 re S 1 w 0.68 0 0 0.68 0 0 cm",
    "0.6 w " + circle(4.3) + "S 1 w 0.62 0 0 0.62 0 0 cm",
)
SYMBOLS = _PLAIN + [
    Symbol(f"{mark} {plain.operators}", plain.weight) for mark in _MARKS for plain in _PLAIN
]


def symbols_for(legend: Palette) -> list[str]:
    """The operators for each colour. Dark colours get heavy symbols, so the picture shows."""
    heaviest_first = sorted(SYMBOLS[: len(legend)], key=lambda symbol: -symbol.weight)
    darkness_ranks = np.argsort(np.argsort(rgb_to_lab(legend.colors)[:, 0], kind="stable"))
    return [f"1 w 1 J 1 j {heaviest_first[rank].operators}" for rank in darkness_ranks.tolist()]
