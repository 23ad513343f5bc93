"""Recovering pixel art in the library."""

from smalti.library.inputs import ImageLike, paths_of, to_source
from smalti.library.keywords import Size, size_options
from smalti.library.pixel import PixelArt
from smalti.library.result import ProgressCallback
from smalti.pixel.options import PixelOptions
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document
from smalti.studio.styles.pixel.state import PixelState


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
    sides = {} if size is None else size_options(size)
    count = {} if colors is None else {"colors": colors}
    PixelOptions().changed({**sides, **count})  # refused before the picture is decoded
    sides.pop("exact", None)
    document = Document(to_source(image), "pixel", {"pixel": PixelState()})
    art = PixelArt(document, DocumentCache(), paths_of(image))._edited("recover", **sides)
    return art._edited("options", values=count)._run(progress)
