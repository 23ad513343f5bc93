"""The checkerboard that image generators paint where they mean transparency."""

import numpy as np

from smalti.imaging.arrays import Mask, Picture
from smalti.imaging.filters import dilate
from smalti.imaging.flood import flood
from smalti.steps import Steps

_TOLERANCE = 12  # of 255
_CONTRAST = 14, 110  # between its two greys
_BORDER_SHARE = 0.8
_LEAST_SQUARES = 6  # along a side


def find_checkerboard(picture: Picture) -> Steps[Mask | None]:
    """Where it shows, if the border is two greys in turn and something stands on them."""
    sides = picture[0], picture[-1], picture[:, 0], picture[:, -1]
    border = np.concatenate(sides).astype(np.int16)
    dark, light = np.quantile(border[:, 1], (0.25, 0.75))
    if border[:, 3].min() < 255 or not _CONTRAST[0] <= light - dark <= _CONTRAST[1]:
        return None
    near = np.minimum(abs(border[:, :3] - dark).max(axis=1), abs(border[:, :3] - light).max(axis=1))
    turns = [np.flatnonzero(np.diff(side[:, 1] > (dark + light) / 2)) for side in sides]
    regular = [
        len(at) >= _LEAST_SQUARES
        and np.median(abs(np.diff(at, 2))) <= 1
        and np.median(np.diff(at)) >= 3
        for at in turns
    ]
    if np.mean(near <= _TOLERANCE) < _BORDER_SHARE or not (any(regular[:2]) and any(regular[2:])):
        return None
    red, green, blue = np.moveaxis(picture[..., :3].astype(np.int16), -1, 0)
    grey = (abs(red - green) <= _TOLERANCE) & (abs(blue - green) <= _TOLERANCE)
    grey &= (green >= dark - _TOLERANCE) & (green <= light + _TOLERANCE)
    yield
    # Only the board has its two greys side by side, so a white eye stays and a gap goes.
    solid = ~dilate(~grey, 2)
    meeting = (
        solid
        & dilate(abs(green - dark) <= _TOLERANCE / 2)
        & dilate(abs(green - light) <= _TOLERANCE / 2)
    )
    meeting[[0, -1]] = meeting[:, [0, -1]] = True
    board = yield from flood(meeting, grey)
    return None if board.all() else board


def without_checkerboard(picture: Picture) -> Steps[Picture]:
    """The picture, transparent where it had one."""
    board = yield from find_checkerboard(picture)
    return picture if board is None else picture * ~board[..., None]
