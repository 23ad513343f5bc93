"""Recovering pixel art in the library."""

from collections.abc import Iterable
from typing import TypeVar

from smalti import limits
from smalti.imaging.palette import Palette
from smalti.library.animation import Animation, to_moving
from smalti.library.inputs import ImageLike, paths_of, to_still
from smalti.library.keywords import Size, size_options
from smalti.library.pixel import PixelArt
from smalti.library.result import ProgressCallback
from smalti.pixel.options import PixelOptions
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document
from smalti.studio.styles.animation.edits import with_fps
from smalti.studio.styles.animation.state import AnimationState
from smalti.studio.styles.pixel.state import PixelState
from smalti.studio.values import palette_json

Made = TypeVar("Made", PixelArt, Animation)


def recover(
    image: ImageLike,
    size: Size | None = None,
    colors: int | None = None,
    *,
    progress: ProgressCallback | None = None,
) -> PixelArt:
    """Recover true pixel art from an enlarged, blurred or compressed copy, or from an imitation.

    Parameters
    ----------
    image : a path, a file's bytes, a Pillow image, or an array (height, width[, channels])
    size : the cells along the longer side, or (across, down). By default the grid is found
    colors : the most colours to use, 2 to 256. By default their number is found
    progress : called with the share that is done, from 0 to 1

    Raises `SmaltiError` for input that cannot be used, or that has no grid and no `size`.

    >>> import numpy as np, smalti
    >>> sprite = np.random.default_rng(1).integers(0, 4, (12, 16), dtype=np.uint8) * 80
    >>> art = smalti.recover(sprite.repeat(7, axis=0).repeat(7, axis=1))
    >>> art, np.array_equal(art.to_image().convert("L"), sprite)
    (<PixelArt 16×12, 4 colours>, True)
    """
    check_size_and_colors(size, colors)
    document = Document(to_still(image), "pixel", {"pixel": PixelState()})
    return _recovered(PixelArt(document, DocumentCache(), paths_of(image)), size, colors, progress)


def recover_animation(
    frames: ImageLike | Iterable[ImageLike],
    size: Size | None = None,
    colors: int | None = None,
    *,
    fps: float | None = None,
    progress: ProgressCallback | None = None,
) -> Animation:
    """Recover every frame of an enlarged animation, on one grid and in one palette.

    `frames` and `fps` are as for `animate`, and the other arguments are those of `recover`.

    >>> import numpy as np, smalti
    >>> sprites = np.random.default_rng(1).integers(0, 4, (3, 12, 16), dtype=np.uint8) * 80
    >>> smalti.recover_animation([each.repeat(7, axis=0).repeat(7, axis=1) for each in sprites])
    <Animation of 3 frames, 4 colours>
    """
    check_size_and_colors(size, colors)
    state = with_fps(AnimationState(), fps)
    source, inputs = to_moving(frames, fps is None)
    made = Animation(Document(source, "animation", {"animation": state}), DocumentCache(), inputs)
    return _recovered(made, size, colors, progress)


def check_size_and_colors(size: Size | None, colors: int | None) -> None:
    """Refuse bad ones before the picture is decoded."""
    sides = {} if size is None else size_options(size)
    PixelOptions().changed(sides if colors is None else {**sides, "colors": colors})


def _recovered(
    blank: Made, size: Size | None, colors: int | None, progress: ProgressCallback | None
) -> Made:
    sides = {} if size is None else size_options(size)
    sides.pop("exact", None)
    made = blank._edited("recover", **sides)
    if colors is not None:
        return made._edited("options", values={"colors": colors})._run(progress)
    made, own = made._run(progress), blank._document.source.decoded.palette
    # A document's palette keeps its order and names, if the picture has no other colours.
    if own and len(own) <= limits.ART_COLORS:
        used = Palette.from_colors(made.palette).swatches
        if {each.rgb for each in used} <= {each.rgb for each in own.swatches}:
            return made._edited("use_palette", palette=palette_json(own))._run()
    return made
