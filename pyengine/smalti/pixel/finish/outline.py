"""Outlines one pixel wide, drawn inside the shape so that its size stays the same."""

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.filters import dilate, gaussian_blur, neighbors
from smalti.imaging.indexed import TRANSPARENT
from smalti.pixel.finish.scene import IMPORTANT, Scene, length
from smalti.pixel.finish.shapes import Role, find_roles

_SHADE_DEPTH = 28.0  # L* that a selective line is meant to be darker than its area
_LEAST_DEPTH = 8.0  # L*: a shade less dark than this would not read as a line
_STRONG_EDGE = 15.0  # ΔE across an edge once textures are blurred away
_CRISP_EDGE = 16.0  # ΔE between the two pixels as they are shown
_TEXTURE_SIGMA = 0.9  # pixels


def silhouette(labels: Ints) -> Mask:
    """Opaque pixels that share a side with a transparent one: a line with no doubled corners."""
    clear = labels == TRANSPARENT
    rim: Mask = np.any(neighbors(clear)[::2], axis=0) & ~clear
    return rim


def draw_outline(labels: Ints, scene: Scene, kind: str) -> Ints:
    """Line the silhouette in the darkest colour or, selectively, all edges in their own shades."""
    rim = silhouette(labels) & ~scene.pinned
    if kind == "silhouette":
        # Of two colours about as dark, the greyer makes the better ink.
        ink = np.argmin(scene.palette[:, 0] + 0.1 * np.hypot(*scene.palette[:, 1:].T))
        return np.where(rim, np.int16(ink), labels)
    spared = scene.pinned | (scene.faces > 0.5) | (scene.importance >= IMPORTANT)
    # Beside the rim, a second line would only thicken the first.
    spared |= dilate(labels == TRANSPARENT, 2)
    lines = _long_lines(_strong_edges(labels, scene) & ~spared) | rim
    return np.where(lines, _shades(scene.palette)[labels], labels)


def _shades(palette: Floats) -> Ints:
    """For each colour, a darker one of similar hue, or itself if there is none."""
    wanted = palette * (1, 0.8, 0.8) - (_SHADE_DEPTH, 0, 0)
    misses = length(wanted.T[:, :, None] - palette.T[:, None])
    darker = palette[:, 0] <= palette[:, :1] - _LEAST_DEPTH
    best = np.where(darker, misses, np.inf).argmin(axis=1)
    return np.where(darker.any(axis=1), best, np.arange(len(palette))).astype(np.int16)


def _strong_edges(labels: Ints, scene: Scene) -> Mask:
    """The pixels on the darker side of the steepest step across each edge."""
    shown = np.moveaxis(scene.palette[labels], -1, 0)
    smooth = gaussian_blur(scene.colors, _TEXTURE_SIGMA)
    edges = np.zeros(labels.shape, bool)
    for side, (beside, smooth_beside) in enumerate(
        zip(neighbors(shown)[::2], neighbors(smooth)[::2], strict=True)
    ):
        step = length(smooth_beside - smooth)
        ahead, behind = (neighbors(step)[place % 8] for place in (2 * side, 2 * side + 4))
        steepest = (step >= ahead) & (step >= behind) & (step + (ahead + behind) / 2 > _STRONG_EDGE)
        crisp = length(beside - shown) > _CRISP_EDGE
        edges |= steepest & crisp & (smooth_beside[0] > smooth[0])
    return edges


def _long_lines(lines: Mask) -> Mask:
    """Drop scraps of up to four pixels, and the doubled corners of steps."""
    core = lines
    for _ in range(2):
        core = core & (np.sum(neighbors(core, 0), axis=0) >= 2)
    for _ in range(2):
        core = dilate(core) & lines
    # One colour of a chessboard at a time, so that a line never loses two pixels in a row.
    black = np.indices(lines.shape).sum(axis=0) % 2 == 0
    for squares in (black, ~black):
        core &= ~(squares & (find_roles(core.astype(np.int16) - 1) == Role.JAG))
    return core
