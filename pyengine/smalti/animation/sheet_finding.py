"""Proposing the grid of a sprite sheet, from the gaps between its sprites."""

from collections.abc import Iterator

import numpy as np

from smalti import limits
from smalti.animation.sheet_grid import SheetGrid
from smalti.imaging.arrays import Mask, Picture

_SMALLEST = 8  # pixels a frame
_WIDEST_GAP = 8  # pixels of margin or spacing that are tried
_MOST_ALONG = 64  # frames
_LEAST_FILLED = 0.3  # of a frame's width or height is drawn on, on average
_NOISE = 12  # sRGB levels by which a plain ground may vary


def propose_grid(picture: Picture) -> SheetGrid | None:
    """The grid of the most frames that cuts through no sprite, if the picture has such a grid.

    A margin and a clear border inside each frame look the same, so plainer grids are preferred.
    """
    drawn = _drawn(picture)
    axes = [np.asarray(drawn.any(axis=axis)) for axis in (0, 1)]
    best, best_rank = None, (1, 0, 0, False, 0)
    for margin in range(_WIDEST_GAP + 1):
        for spacing in range(_WIDEST_GAP + 1):
            across, down = (max(_fits(each, margin, spacing), default=None) for each in axes)
            if across and down and (count := across[0] * down[0]) <= limits.ANIMATION_FRAMES:
                usual = (across[1] % 8 == 0) + (down[1] % 8 == 0)
                rank = count, usual, across[2] + down[2], across[1] == down[1], -margin - spacing
                if count > 1 and rank > best_rank:
                    best, best_rank = SheetGrid(across[1], down[1], margin, spacing), rank
    return best


def _drawn(picture: Picture) -> Mask:
    """The pixels that are not the ground: transparency, or else the corner's colour."""
    if picture[..., 3].min() == 0:
        return picture[..., 3] > 0
    drawn = np.zeros(picture.shape[:2], bool)
    for channel, level in enumerate(picture[0, 0, :3].tolist()):
        plane = picture[..., channel]
        drawn |= (plane < max(0, level - _NOISE)) | (plane > min(255, level + _NOISE))
    return drawn


def _fits(drawn: Mask, margin: int, spacing: int) -> Iterator[tuple[int, int, int]]:
    """Along one axis, each count and size of frames whose borders all lie in the ground.

    The third number is minus the span that all frames draw in: the right grid lines them up.
    """
    for count in range(1, _MOST_ALONG + 1):
        side, rest = divmod(len(drawn) - 2 * margin - (count - 1) * spacing, count)
        if rest or not _SMALLEST <= side <= limits.EXPORT_SIDE:
            continue
        inside = drawn[(margin + np.arange(count) * (side + spacing))[:, None] + np.arange(side)]
        crossed = not spacing and (inside[:-1, -1] & inside[1:, 0]).any()
        filled = inside.any(axis=1).all() and inside.mean() >= _LEAST_FILLED
        if filled and not crossed and inside.sum() == drawn.sum():
            yield count, side, -int(inside.any(axis=0).sum())
