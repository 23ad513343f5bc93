"""A picture summed up along one axis: how much happens at each place."""

from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Floats, Picture
from smalti.recovery.lattice import Lines
from smalti.recovery.pixels import channel
from smalti.steps import Steps

_MOST_ROWS = 384
_BAND = 1 << 16  # pixels between yields
_CHROMA = 0.25  # JPEG keeps colour coarsely, and in blocks of its own
_BEND_REACHES = 2, 4  # pixels, even: noise hides the gentle bends of large cells from a short one


@dataclass(frozen=True, eq=False)
class Profiles:
    """Each has a value for each boundary between pixels, from 0 to the picture's width."""

    edges: Lines  # squared slope, which peaks between cells
    bends: list[Lines]  # squared curvature, which peaks mid-cell in a bilinear enlargement


def profiles_across(picture: Picture) -> Steps[Profiles]:
    """The profiles from left to right."""
    height, width = picture.shape[:2]
    rows = picture[:: -(-height // _MOST_ROWS)]
    edges, bends = np.zeros(width + 1), np.zeros((len(_BEND_REACHES), width + 1))
    band = max(1, _BAND // width)
    for top in range(0, len(rows), band):
        part = np.ascontiguousarray(rows[top : top + band])
        for index, weight in enumerate((1, _CHROMA, _CHROMA, _CHROMA)):
            plane = channel(part, index)
            slope = plane[:, 1:] - plane[:, :-1]
            edges[1:-1] += weight * (slope * slope).sum(axis=0)
            if index == 0:
                for profile, reach in zip(bends, _BEND_REACHES, strict=True):
                    _add_bends(profile, plane, reach)
        yield
    return Profiles(edges, list(bends))


def _add_bends(profile: Lines, plane: Floats, reach: int) -> None:
    count, margin = plane.shape[1] - reach + 1, 3 * reach // 2
    if count > 2 * reach:
        runs = sum((plane[:, at : at + count] for at in range(1, reach)), plane[:, :count])
        bend = runs[:, 2 * reach :] + runs[:, : -2 * reach] - 2 * runs[:, reach:-reach]
        profile[margin:-margin] += (bend * bend).sum(axis=0)
