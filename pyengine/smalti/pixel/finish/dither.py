"""Dithering with any palette."""

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.clustering import as_ordered_ints
from smalti.imaging.filters import dilate, gaussian_blur, neighbors, slope
from smalti.imaging.indexed import TRANSPARENT
from smalti.pixel.finish.diffusion import KERNELS, diffuse
from smalti.pixel.finish.scene import Scene, length
from smalti.pixel.finish.thresholds import bayer, blue_noise
from smalti.steps import Steps

_BAYER_SIDES = {"bayer2": 2, "bayer4": 4, "bayer8": 8, "selective": 4}
# Weights of L, a and b. A pattern must get lightness right even where the palette lacks the hue.
_AXES = np.array([1, 0.5, 0.5], np.float32)
_EXACT = 1.5  # ΔE: a pixel this near its colour is left clean
_GRAIN = 0.25  # how much a pattern's own variance counts against its better average
_SPARSE, _WORTHWHILE = 0.15, 0.6  # a share of the pixels, and of the miss that may be left
_FAR = np.float32(1e6)  # a squared distance beyond any two colours'
_HULL_ROUNDS = 3  # steps towards the nearest colour that the palette can mix
_RICH_PALETTE = 32  # colours beyond which one such step is near enough
_ROUGH = 3.0  # ΔE from the neighbours' mean that marks an edge or a texture
_SLOPES = 0.1, 6.0  # ΔE per pixel: less is flat, more is an edge
_BLOCK = 1 << 17  # pixels times colours worked out at once
_BLOCKS_PER_STEP = 12


def dither(labels: Ints, scene: Scene, kind: str, strength: float) -> Steps[Ints]:
    """Mix colours where the palette misses the scene's."""
    shown = np.moveaxis(scene.palette[labels], -1, 0)
    free = (labels != TRANSPARENT) & ~scene.pinned & (length(scene.colors - shown) > _EXACT)
    strengths = free * np.float32(strength)
    if scene.dither_area is not None:
        strengths *= scene.dither_area
    elif kind == "selective":
        strengths *= _gradients(scene)
    yield

    active = strengths > 0
    palette = (scene.palette * _AXES).astype(np.float32)
    colors = (scene.colors * _AXES[:, None, None]).astype(np.float32)
    targets, own = colors[:, active], labels[active]
    allowed = None if scene.allowed is None else scene.allowed[:, active]
    if kind in KERNELS:
        # Aim at colours that the palette can mix, or the error that it cannot pay off would smear.
        mixes = palette[own].T
        for _ in range(_HULL_ROUNDS if len(palette) <= _RICH_PALETTE else 1):
            partners, shares = yield from _find_partners(targets, mixes, palette, 0, allowed)
            mixes = mixes + shares * (palette[partners].T - mixes)
        colors[:, active] = mixes
        return (yield from diffuse(labels, colors, palette, strengths, kind, scene.allowed))

    partners, shares = yield from _find_partners(targets, palette[own].T, palette, _GRAIN, allowed)
    # Sparse dots of a colour that mends little of the miss would look like dirt.
    misses = targets - palette[own].T
    left_over = misses - shares * (palette[partners] - palette[own]).T
    shares[(shares < _SPARSE) & (length(left_over) > _WORTHWHILE * length(misses))] = 0
    # Less strength narrows the patterned band around the place where the two colours meet.
    shares = 0.5 + (shares - 0.5) / np.maximum(strengths[active], 1e-3)
    tile = blue_noise() if kind == "blue-noise" else bayer(_BAYER_SIDES[kind])
    rows, columns = np.nonzero(active)
    thresholds = tile[rows % len(tile), columns % len(tile)]
    # The lighter colour always takes the low thresholds, so patterns run on across a boundary.
    ranks = palette[:, 0].argsort().argsort()
    thresholds = np.where(ranks[partners] > ranks[own], thresholds, 1 - thresholds)
    dithered = labels.copy()
    dithered[active] = np.where(shares > thresholds, partners, own)
    return dithered


def _find_partners(
    targets: Floats, bases: Floats, palette: Floats, grain: float, allowed: Mask | None
) -> Steps[tuple[Ints, Floats]]:
    """For each target (3, count), the colour to mix into its base, and that colour's share."""
    count = targets.shape[1]
    partners, shares = np.empty(count, np.int16), np.empty(count, np.float32)
    size = _BLOCK // len(palette)
    for block, start in enumerate(range(0, count, size), 1):
        part = np.s_[..., start : start + size]
        ways = palette.T[:, None] - np.ascontiguousarray(bases[part])[..., None]
        spans = np.einsum("cnk,cnk->nk", ways, ways) + 1e-6
        along = np.einsum("cnk,cn->nk", ways, targets[part] - bases[part])
        if allowed is not None:
            along *= allowed[part].T
        share = (along / spans).clip(0, 1)
        gain = share * (2 * along - spans * share)  # the fall in squared error
        if grain:
            # The gentlest partner that helps is free; harsher ones pay for their added variance.
            gentlest = as_ordered_ints(np.where(along > 0, spans, _FAR)).min(axis=1, keepdims=True)
            gain -= grain * share * (1 - share) * (spans - gentlest.view(np.float32))
        partners[part] = best = gain.argmax(axis=1)
        shares[part] = share[np.arange(len(best)), best]
        if block % _BLOCKS_PER_STEP == 0:
            yield
    return partners, shares


def _gradients(scene: Scene) -> Floats:
    """1 on smooth gradients, 0 on faces, edges, textures and flat areas."""
    rough = length(scene.colors - sum(neighbors(scene.colors)[::2]) / 4) > _ROUGH
    slopes = slope(gaussian_blur(scene.colors, 1.0))
    avoided = dilate(rough | (slopes > _SLOPES[1])) | (scene.faces > 0.25)
    # Only areas with room for a pattern: scraps of one look like dirt.
    roomy = dilate(~dilate(avoided))
    return np.asarray(roomy & (slopes > _SLOPES[0]), np.float32)
