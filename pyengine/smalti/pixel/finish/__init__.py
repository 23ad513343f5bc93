"""A pixel artist's finish: clean-up, dithering and outlines, all within the palette."""

import numpy as np

from smalti.imaging.arrays import Ints
from smalti.pixel.finish.cleanup import clean_up, remove_lone_pixels
from smalti.pixel.finish.dither import dither
from smalti.pixel.finish.options import FinishOptions
from smalti.pixel.finish.outline import draw_outline, silhouette
from smalti.pixel.finish.scene import Scene
from smalti.steps import Steps

__all__ = ["FinishOptions", "Scene", "finish"]


def finish(labels: Ints, scene: Scene, options: FinishOptions) -> Steps[Ints]:
    """Return new labels, (height, width) int16. Transparent (-1) and pinned pixels are kept."""
    labels = labels.astype(np.int16)
    if labels.max() < 0:
        return labels
    dithered = options.dither != "none" and options.dither_strength > 0
    if options.cleanup > 0:
        labels = yield from clean_up(labels, scene, options.cleanup)
    # Lines are found before dithering, which would break up the edges that they follow.
    outlined = labels
    if options.outline != "none":
        outlined = draw_outline(labels, scene, options.outline)
        yield
        if options.cleanup == 1:
            outlined = yield from remove_lone_pixels(outlined, scene)
    if not dithered:
        return outlined
    mixed = yield from dither(labels, scene, options.dither, options.dither_strength)
    kept = outlined != labels
    if options.outline != "none":
        kept |= silhouette(labels)
    return np.where(kept, outlined, mixed)
