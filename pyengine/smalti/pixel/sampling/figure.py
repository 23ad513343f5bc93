"""Setting a person off from the ground. Maps are (height, width).

The person gets more of the palette and a clean silhouette, and a plain wall becomes one colour.
"""

from dataclasses import replace

import numpy as np

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.filters import dilate, neighbors
from smalti.imaging.smoothing import mean_near, roughness
from smalti.pixel.sampling.samples import Samples

_SURE_GROUND = 0.15  # of cover
_GROUND_SAY = 0.4  # in the palette
_GROUND_SMOOTHING = 1.8  # times the colour sigma
_WALL, _WALL_SHARE = 14.0, 0.92  # a wall is plain if this share lies within so much CIELAB
_LEAST_WALL, _GRAIN = 0.5, 0.5  # or if this share of the ground is it, with so little L* of texture
# Faint differences from the ground are widened from these to those, so pale hair does not dissolve.
_FAINT, _WIDENED = (0, 3, 7, 17), (0, 3, 14, 17)
_RIM = 2  # pixels by which the cover may miss the silhouette


def set_off(samples: Samples, cover: Floats) -> Samples:
    """`cover` is how much of each pixel is a person, from 0 to 1."""
    cover = np.maximum(cover, samples.skin)
    person, ground = (cover > 0.5) & samples.opaque, (cover < _SURE_GROUND) & samples.opaque
    if samples.faithful or samples.flat_colors is not None or not (person.any() and ground.any()):
        return samples
    colors, free = samples.means, ~samples.drawn & (samples.skin < 0.5)
    behind = mean_near(colors, ground, 2.0)
    gap = colors - behind
    distance = np.linalg.norm(gap, axis=0) + 1e-6
    gain = (np.interp(distance, _FAINT, _WIDENED) / distance - 1).clip(0).astype(np.float32)
    colors = colors + gap * (gain * (free & person & dilate(ground, 3 * _RIM)))

    rim = dilate(person, _RIM) & dilate(~person, _RIM)
    nearer_ground = distance < np.linalg.norm(colors - mean_near(colors, person, 1.5), axis=0)
    colors, outside = _without_nubs(colors, np.where(rim, nearer_ground, ~person), rim & free)
    colors = _with_plain_wall(colors, ground, outside & (cover < 1 - _SURE_GROUND))
    return replace(
        samples.moved(colors - samples.means),
        prior=samples.prior * (_GROUND_SAY + (1 - _GROUND_SAY) * cover),
        smoothing=samples.smoothing * np.where(ground, np.float32(_GROUND_SMOOTHING), 1),
        figure=~outside & samples.opaque,
    )


def _without_nubs(colors: Floats, outside: Mask, free: Mask) -> tuple[Floats, Mask]:
    """A pixel with the other side of the silhouette on three of its sides goes over to it."""
    for side in (True, False):
        others = np.stack(neighbors(outside == side)[::2])
        going = free & (outside != side) & (others.sum(axis=0) >= 3)
        sums = (np.stack(neighbors(colors)[::2])[..., going] * others[:, None, going]).sum(axis=0)
        colors, outside = colors.copy(), outside ^ going
        colors[:, going] = sums / others[:, going].sum(axis=0)
    return colors, outside


def _with_plain_wall(colors: Floats, ground: Mask, outside: Mask) -> Floats:
    """The faint shading of a wall would come out as bands, and cost the person a colour."""
    wall = np.median(colors[:, ground], axis=1)[:, None, None]
    distance = np.linalg.norm(colors - wall, axis=0)
    # In a dull picture, a difference that small may be all that there is.
    reach = min(_WALL, 0.3 * distance[~ground].mean())
    # A picture or a plant may stand before the wall. A gradient would be cut through.
    plain, shaded = ((distance[ground] < each * reach).mean() for each in (1, 2))
    smooth = (roughness(colors[0]) < _GRAIN) & (distance < reach)
    if plain < _WALL_SHARE * (shaded if smooth[ground].mean() > _LEAST_WALL else 1):
        return colors
    return np.where(outside & (distance < 1.6 * reach), wall, colors)
