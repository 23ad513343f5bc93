"""What a few pixels from each cell tell of a picture."""

import numpy as np

from smalti.imaging.arrays import Picture
from smalti.recovery.lattice import Lattice, Lines
from smalti.recovery.pixels import channel, has_few_colors, packed

_FLAT, _BOLD = 2, 24  # levels of 255 by which four cells at a corner differ from a plane
_OUTLINE = 80  # levels: a larger step counts as this
_BOLD_SHARE = 0.1  # of the corners that are not flat
_PLAIN = 0.45  # the most change within a cell, as a share of that between cells
_CRISP, _PLAIN_IF_CRISP = 48, 0.25  # up to 48 colours means no blur, so `_PLAIN` is stricter
_STRAYS = 0.02  # of the cells at an edge may be uneven in a picture that still counts as clean


def pick(picture: Picture, columns: Lines, rows: Lines, side: float, least: int = 0) -> Picture:
    """The pixel in the middle of each cell, or one a little towards either corner."""
    places = []
    for lines, length in zip((rows, columns), picture.shape, strict=False):
        lines = lines.clip(0, length)
        aside = side * ((np.diff(lines) - 2) / 6).clip(least)
        places.append(((lines[:-1] + lines[1:]) / 2 + aside).astype(np.intp).clip(0, length - 1))
    return np.asarray(picture[places[0][:, None], places[1]])


def is_clean(picture: Picture, columns: Lines, rows: Lines, middles: Picture) -> bool:
    """Whether the cells are even, so that their `middles` have the exact colours."""
    if not has_few_colors(middles):
        return False
    own = packed(middles)
    before, after = (packed(pick(picture, columns, rows, side)) for side in (-1, 1))
    uneven = ((own != before) | (own != after)).sum()
    return bool(uneven <= _STRAYS * (own[:, 1:] != own[:, :-1]).sum())


def stand_out(picture: Picture, lattice: Lattice) -> bool:
    """Whether the cells are plain within, unlike tiles, and bold, unlike a poor JPEG's blocks."""
    columns, rows = lattice.in_pixels(picture)
    picks = [pick(picture, columns, rows, side / 2, least=1) for side in (-1, 1)]
    middles, beside = (np.stack([channel(each, index) for index in range(4)]) for each in picks)
    within, between = (
        np.abs(gaps).max(axis=0).clip(0, _OUTLINE).mean()
        for gaps in (middles - beside, middles[:, 1:, 1:] - middles[:, :-1, :-1])
    )
    if within > (_PLAIN_IF_CRISP if has_few_colors(picks[0], _CRISP) else _PLAIN) * between:
        return False
    corners = np.abs(np.diff(np.diff(middles, axis=1), axis=2)).max(axis=0)
    corners = corners[corners > _FLAT]
    return len(corners) > 0 and bool(np.mean(corners > _BOLD) >= _BOLD_SHARE)
